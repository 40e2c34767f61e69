#include "solvers/knowledge/coinless/game.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "solvers/knowledge/coinless/step_solver.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::knowledge {
namespace {

/// The choices of a step grow with the square of this number.
constexpr std::uint32_t max_copies = 4;

/// A safety game on exact beliefs, solved on the fly. A belief counts as won until it is refuted.
class CoinlessGame {
 public:
  CoinlessGame(const ListedArena& arena, Tokenization tokenization)
      : arena_(arena),
        tokenization_(tokenization),
        lost_by_token_(arena.situations.size() * tokenization.per_situation()),
        seen_after_(arena.targets.size()) {}

  /// Whether the machine wins from a situation of which she is sure.
  bool is_won_from(ListedArena::SituationId start) {
    root_ = number({tokenization_.first_of(start)}, {start});
    pending_ = {root_};
    while (!pending_.empty() && !nodes_[root_].is_lost) {
      const NodeId id = pending_.front();
      pending_.pop_front();
      if (!nodes_[id].is_lost && !nodes_[id].assignment && is_needed(id)) settle(id);
    }
    return !nodes_[root_].is_lost;
  }

  /// The machine that has just won. It answers inputs that break the assumptions as it does the
  /// first that keep them.
  [[nodiscard]] machine::Machine machine(const problem::Problem& problem,
                                         const dd::Manager& manager) {
    machine::Machine machine{manager, problem.inputs(), problem.controlled()};
    base::Numbering<std::pair<NodeId, Token>> states;
    for (std::uint32_t i = states({root_, beliefs_[root_].front()}); i < states.size(); ++i) {
      runtime::checkpoint();
      const auto [id, token] = states[i];
      const Assignment& assignment = nodes_[id].assignment.value();
      const auto& inputs = arena_.situations[tokenization_.situation_of(token)].inputs;
      machine::Machine::State& state = machine.states.emplace_back();
      state.outputs.resize(machine.outputs.size());
      for (std::size_t k = 0; k < inputs.size(); ++k) {
        const auto& [move, target] = assignment.answers.at(token)[k];
        const auto set = [&](dd::Diagram& function, dd::Value value) {
          const dd::Diagram constant = manager.terminal(value);
          function = k == 0 ? constant : ite(inputs[k].letters, constant, function);
        };
        set(state.next, states({beliefs_(assignment.beliefs.at(move->observation)), target}));
        for (std::size_t j = 0; j < machine.outputs.size(); ++j)
          set(state.outputs[j], base::contains(move->outputs, machine.outputs[j]) ? 1 : 0);
      }
    }
    return minimize(machine);
  }

 private:
  using NodeId = std::uint32_t;
  using Observation = ListedArena::ObservationId;

  /// A solver, with how many beliefs after each observation it has been told to prefer.
  struct Step {
    Step(const ListedArena& arena, Tokenization tokenization, Tokens tokens)
        : solver(arena, tokenization, std::move(tokens)) {}

    StepSolver solver;
    std::map<Observation, std::size_t> told;
  };
  struct Node {
    Step* step;
    std::optional<Assignment> assignment;
    std::vector<NodeId> targets;  ///< of the assignment
    std::vector<NodeId> sources;  ///< all that ever had it as a target
    bool is_lost = false;
  };

  /// The belief lies among the tokens of these situations.
  NodeId number(const Tokens& belief, const std::vector<ListedArena::SituationId>& situations) {
    const NodeId id = beliefs_(belief);
    if (id < nodes_.size()) return id;
    if (!steps_.contains(situations)) {
      Tokens tokens;
      for (const ListedArena::SituationId situation : situations) {
        for (std::uint32_t copy = 0; copy < tokenization_.per_situation(); ++copy)
          tokens.push_back(tokenization_.first_of(situation) + copy);
      }
      steps_.try_emplace(situations, arena_, tokenization_, std::move(tokens));
    }
    nodes_.push_back({&steps_.at(situations)});
    return id;
  }

  [[nodiscard]] bool is_needed(NodeId id) const {
    return id == root_ || std::ranges::any_of(nodes_[id].sources, [&](NodeId source) {
             return std::ranges::count(nodes_[source].targets, id) > 0;
           });
  }

  [[nodiscard]] const BeliefRange* lost_range_with(const Tokens& belief) const {
    for (const Token token : belief) {
      for (const BeliefRange& range : lost_by_token_[token]) {
        if (base::is_subset(range.must, belief) && base::is_subset(belief, range.may))
          return &range;
      }
    }
    return nullptr;
  }

  void settle(NodeId id) {
    if (lost_range_with(beliefs_[id]) != nullptr) return lose(id);
    auto& [solver, told] = *nodes_[id].step;
    for (const Observation observation : solver.observations()) {
      for (std::size_t& count = told[observation]; count < seen_after_[observation].size();
           ++count) {
        const NodeId known = seen_after_[observation][count];
        if (!nodes_[known].is_lost) solver.prefer(observation, beliefs_[known]);
      }
    }
    while (std::optional<Assignment> assignment = solver.solve(beliefs_[id])) {
      bool is_refuted = false;
      for (const auto& [observation, belief] : assignment->beliefs) {
        const BeliefRange* range = lost_range_with(belief);
        if (range != nullptr) solver.forbid(observation, *range);
        is_refuted = is_refuted || range != nullptr;
      }
      if (!is_refuted) return choose(id, std::move(*assignment));
    }
    // The empty belief needs no move, so some token is to blame.
    BeliefRange range = solver.failing_range(beliefs_[id]);
    lost_by_token_[range.must.front()].push_back(std::move(range));
    lose(id);
  }

  void choose(NodeId id, Assignment assignment) {
    for (const auto& [observation, belief] : assignment.beliefs) {
      const NodeId target = number(belief, arena_.targets[observation]);
      if (std::ranges::count(seen_after_[observation], target) == 0)
        seen_after_[observation].push_back(target);
      nodes_[id].targets.push_back(target);
      nodes_[target].sources.push_back(id);
      if (!nodes_[target].assignment) pending_.push_back(target);
    }
    nodes_[id].assignment = std::move(assignment);
  }

  void lose(NodeId id) {
    nodes_[id].is_lost = true;
    for (const NodeId source : std::exchange(nodes_[id].sources, {})) {
      if (std::ranges::count(nodes_[source].targets, id) == 0) continue;
      nodes_[source].assignment.reset();
      nodes_[source].targets.clear();
      pending_.push_front(source);
    }
  }

  const ListedArena& arena_;
  Tokenization tokenization_;
  base::Numbering<Tokens> beliefs_;
  std::deque<Node> nodes_;  ///< by belief
  NodeId root_ = 0;
  std::deque<NodeId> pending_;
  std::map<std::vector<ListedArena::SituationId>, Step> steps_;
  /// The ranges of lost beliefs, each under the first token that it requires.
  std::vector<std::vector<BeliefRange>> lost_by_token_;
  /// By observation, the beliefs to which some assignment has let it lead.
  std::vector<std::vector<NodeId>> seen_after_;
};

}  // namespace

std::optional<machine::Machine> win_without_coins(const problem::Problem& problem,
                                                  const BeliefArena& arena,
                                                  bool has_endless_hindsight) {
  const ListedArena listed = list_arena(arena);
  for (std::uint32_t copies = 1; copies <= max_copies; ++copies) {
    for (const ListedArena::SituationId start : listed.starts) {
      CoinlessGame game(listed, {copies, has_endless_hindsight});
      if (game.is_won_from(start)) return game.machine(problem, arena.manager);
    }
  }
  return std::nullopt;
}

}  // namespace veil::knowledge
