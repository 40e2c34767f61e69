#include "solvers/knowledge/game/responder.hpp"

#include "support/limits/run.hpp"

namespace veil::knowledge {
namespace {

using dd::Diagram;

/// Up to this many observations of a belief are split off at once, so that the best can be chosen.
/// Further ones are split off only when needed.
constexpr std::size_t max_eager_observations = 64;
/// The search for a known subset of a belief must stay cheaper than exploring that belief.
constexpr std::size_t max_subset_tests = 32;

}  // namespace

Responder::Responder(const BeliefArena& arena)
    : arena_(arena, dd::Manager(arena.manager.order())),
      receiver_(arena_.manager),
      nodes_{{lost}},
      samples_(arena_.manager.constant(false)) {
  beliefs_(arena_.manager.constant(false));
}

void Responder::catch_up(const std::deque<Bulletin>& bulletins) {
  for (; bulletins_read_ < bulletins.size(); ++bulletins_read_) {
    const Bulletin& bulletin = bulletins[bulletins_read_];
    for (const Diagram& belief : receiver_.open(bulletin.beliefs)) {
      own_numbers_.push_back(number(belief));
    }
    for (const auto& [belief, subset] : bulletin.shrunk) {
      nodes_[own_numbers_[belief]] = {own_numbers_[subset]};
    }
    for (const BeliefId belief : bulletin.chosen) mark_chosen(own_numbers_[belief]);
  }
}

Response Responder::respond(BeliefId belief, Choices choices) {
  runtime::checkpoint();
  const BeliefId id = own_numbers_[belief];
  Cover cover(arena_, choices, beliefs_[id]);
  answer_inputs(id, choices, cover);
  std::vector<Diagram> diagrams;
  if (cover.is_complete()) {
    for (const auto& [letters, target] : cover.edges()) {
      mark_chosen(target);
      diagrams.insert(diagrams.end(), {letters, beliefs_[target]});
    }
  } else {
    const BeliefId subset = number(beliefs_[id] - cover.failing());
    nodes_[id] = {subset};
    diagrams.push_back(beliefs_[subset]);
  }
  return {belief, cover.is_complete(), sender_.pack(diagrams)};
}

BeliefId Responder::number(const Diagram& belief) {
  if (arena_.reveals(belief)) return lost;
  const BeliefId id = beliefs_(belief);
  if (id == nodes_.size()) nodes_.push_back({id});
  return id;
}

void Responder::mark_chosen(BeliefId id) {
  if (std::exchange(nodes_[id].is_chosen, true)) return;
  const Diagram sample = arena_.some_situation(beliefs_[id]);
  samples_ |= sample;
  by_sample_[sample].push_back(id);
}

BeliefId Responder::chosen_subset(BeliefId id) {
  if (id == lost || nodes_[id].is_chosen) return id;
  BeliefId best = lost;
  std::size_t tests = 0;
  for (Diagram samples = beliefs_[id] & samples_; !samples.is_false();) {
    const Diagram sample = arena_.some_situation(samples);
    samples -= sample;
    std::vector<BeliefId>& others = by_sample_.at(sample);
    std::erase_if(others, [&](BeliefId other) { return nodes_[other].remainder != other; });
    if (others.empty()) samples_ -= sample;
    for (const BeliefId other : others) {
      if (++tests > max_subset_tests) return best;
      if (implies(beliefs_[best], beliefs_[other]) && implies(beliefs_[other], beliefs_[id]))
        best = other;
    }
  }
  return best;
}

void Responder::answer_inputs(BeliefId id, Choices choices, Cover& cover) {
  Node& node = nodes_[id];
  if (!node.outcomes) node.outcomes = arena_.outcomes(cover.steps());
  const Diagram& unsplit = *node.outcomes;
  while (!unsplit.is_false() &&
         (choices == Choices::all || node.observations.size() < max_eager_observations)) {
    split_off(id, unsplit);
  }
  if (choices == Choices::few) {
    for (const auto& [letters, target] : node.observations) {
      if (!cover.is_complete()) offer(cover, {letters, chosen_subset(remainder(target))});
    }
  }
  for (const auto& [letters, target] : node.observations)
    offer(cover, {letters, remainder(target)});
  while (!unsplit.is_false() && !cover.is_complete()) {
    const Diagram helpful = arena_.seen(unsplit) & arena_.seen(cover.steps() & cover.wanted());
    if (helpful.is_false()) return;
    const auto [letters, target] = split_off(id, helpful);
    offer(cover, {letters, remainder(target)});
  }
}

void Responder::offer(Cover& cover, const BeliefEdge& edge) {
  if (!cover.may_take(edge)) return;
  std::optional<Diagram>& entering = nodes_[edge.target].entering;
  if (!entering) entering = arena_.entering(beliefs_[edge.target]);
  cover.offer(edge, *entering);
}

BeliefEdge Responder::split_off(BeliefId id, const Diagram& letters) {
  runtime::checkpoint();
  Diagram& outcomes = nodes_[id].outcomes.value();
  const Observation observation = arena_.observe(outcomes, letters);
  outcomes -= observation.letters;
  const BeliefId target = number(observation.belief);
  return nodes_[id].observations.emplace_back(BeliefEdge{observation.letters, target});
}

}  // namespace veil::knowledge
