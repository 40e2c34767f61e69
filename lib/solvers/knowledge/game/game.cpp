#include "solvers/knowledge/game/game.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "support/limits/run.hpp"
#include "support/tasks/task_group.hpp"
#include "support/tasks/work_split.hpp"

namespace veil::knowledge {
namespace {

using dd::Diagram;

/// Progress is reported under a lock, so only after this many beliefs.
constexpr std::size_t beliefs_per_report = 256;
/// A smaller game is over before a second responder has filled its caches.
constexpr std::size_t least_beliefs_for_helpers = 16;
/// The most beliefs that a core answers in one round. A longer round saves little waiting, and more
/// of its answers rest on beliefs that have shrunk meanwhile.
constexpr std::size_t max_round_per_core = 64;

}  // namespace

KnowledgeGame::KnowledgeGame(const BeliefArena& arena)
    : arena_(arena), nodes_{{lost}}, new_beliefs_{arena.manager.constant(false)} {
  beliefs_(new_beliefs_.front());
}

std::optional<Diagram> KnowledgeGame::solve(Choices choices) {
  if (std::exchange(choices_, choices) != choices) {
    for (Node& node : nodes_) node.is_settled = false;
  }
  const Diagram escaped = arena_.initial & arena_.assumptions.defeated;
  if (!escaped.is_false()) return arena_.some_situation(escaped);

  // No coin is tossed before the first early signals, so one value of them must win alone.
  for (Diagram starts = beliefs_[winning_part(arena_.initial & arena_.safe)]; !starts.is_false();) {
    Diagram start = arena_.some_situation(starts);
    if (winning_part(start) != lost) return start;
    starts -= start;
  }
  return std::nullopt;
}

Strategy KnowledgeGame::strategy_from(const Diagram& start) {
  Strategy strategy{start};
  if (implies(start, arena_.assumptions.defeated)) return strategy;
  base::Numbering<BeliefId> reached;
  std::vector<Diagram> entering;  // by node
  for (std::uint32_t i = reached(number(start)); i < reached.size(); ++i) {
    Strategy::Node node{beliefs_[reached[i]]};
    for (const auto& [letters, target] : nodes_[reached[i]].chosen) {
      const std::uint32_t next = reached(target);
      while (entering.size() <= next) {
        entering.push_back(arena_.entering(beliefs_[reached[entering.size()]]));
      }
      node.edges.push_back({letters, entering[next], next});
    }
    strategy.nodes.push_back(std::move(node));
  }
  return strategy;
}

BeliefId KnowledgeGame::number(const Diagram& belief) {
  const BeliefId id = beliefs_(belief);
  if (id == nodes_.size()) {
    nodes_.push_back({id});
    new_beliefs_.push_back(belief);
  }
  return id;
}

BeliefId KnowledgeGame::winning_part(const Diagram& belief) {
  if (arena_.reveals(belief)) return lost;
  for (const BeliefId whole = number(belief); remainder(whole) != lost;) {
    const std::vector<BeliefId> round = next_round(remainder(whole));
    if (round.empty()) return remainder(whole);
    settle(round);
  }
  return lost;
}

std::vector<BeliefId> KnowledgeGame::next_round(BeliefId root) {
  if (!nodes_[root].is_settled) return {root};
  const std::size_t helpers = explored_ < least_beliefs_for_helpers ? 0 : runtime::idle_cores();
  const std::size_t most = helpers == 0 ? 1 : (1 + helpers) * max_round_per_core;
  std::vector<BeliefId> round;
  for (; !pending_.empty() && round.size() < most; pending_.pop_front()) {
    const BeliefId id = pending_.front();
    if (!nodes_[id].is_settled && nodes_[id].remainder == id && is_needed(id) &&
        std::ranges::count(round, id) == 0) {
      round.push_back(id);
    }
  }
  return round;
}

bool KnowledgeGame::is_needed(BeliefId id) const {
  return std::ranges::any_of(nodes_[id].dependents, [&](BeliefId source) {
    return std::ranges::count(nodes_[source].chosen, id, &BeliefEdge::target) > 0;
  });
}

void KnowledgeGame::settle(const std::vector<BeliefId>& round) {
  news_.beliefs = sender_.pack(std::exchange(new_beliefs_, {}));
  bulletins_.push_back(std::exchange(news_, {}));

  const std::size_t count = runtime::workers_for(round.size(), 1);
  while (workers_.size() < count) {
    workers_.push_back({Responder(arena_), dd::Receiver(arena_.manager)});
  }
  // The others would wait for one that collects its garbage, so they all do it in the same round.
  bool collects = false;
  for (std::size_t worker = 0; count > 1 && worker < count; ++worker) {
    collects = collects || workers_[worker].responder.is_about_to_collect();
  }
  runtime::WorkSplit split(round.size(), count);
  std::vector<std::vector<Response>> responses(count);
  runtime::parallel_for(count, [&](std::size_t worker) {
    Responder& responder = workers_[worker].responder;
    if (collects) responder.collect_garbage();
    while (const auto job = split.take(worker)) {
      responder.catch_up(bulletins_);
      responses[worker].push_back(responder.respond(round[*job], choices_));
    }
  });
  for (std::size_t worker = 0; worker < count; ++worker) {
    for (const Response& response : responses[worker]) apply(response, workers_[worker].receiver);
  }
}

void KnowledgeGame::apply(const Response& response, dd::Receiver& receiver) {
  const BeliefId id = response.belief;
  if (!std::exchange(nodes_[id].is_explored, true) && ++explored_ % beliefs_per_report == 0) {
    runtime::report_size("beliefs", explored_);
  }
  const std::vector<Diagram> diagrams = receiver.open(response.diagrams);
  if (!response.is_complete) return shrink(id, number(diagrams.front()));

  std::vector<BeliefEdge> edges;
  for (std::size_t i = 0; i < diagrams.size(); i += 2) {
    edges.push_back({diagrams[i], number(diagrams[i + 1])});
  }
  const auto has_shrunk = [&](const BeliefEdge& edge) {
    return remainder(edge.target) != edge.target;
  };
  if (std::ranges::any_of(edges, has_shrunk)) {
    pending_.push_front(id);
  } else {
    choose(id, std::move(edges));
  }
}

void KnowledgeGame::shrink(BeliefId id, BeliefId subset) {
  news_.shrunk.emplace_back(id, subset);
  for (const BeliefId source : std::exchange(nodes_[id], {subset}).dependents) {
    nodes_[source].is_settled = false;
    pending_.push_front(source);
  }
}

void KnowledgeGame::choose(BeliefId id, std::vector<BeliefEdge> edges) {
  Node& node = nodes_[id];
  for (const BeliefEdge& edge : edges) {
    Node& target = nodes_[edge.target];
    if (std::ranges::count(node.chosen, edge.target, &BeliefEdge::target) == 0)
      target.dependents.push_back(id);
    if (!target.is_settled) pending_.push_back(edge.target);
    if (!std::exchange(target.is_chosen, true)) news_.chosen.push_back(edge.target);
  }
  node.chosen = std::move(edges);
  node.is_settled = true;
}

}  // namespace veil::knowledge
