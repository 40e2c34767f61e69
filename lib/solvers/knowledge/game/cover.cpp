#include "solvers/knowledge/game/cover.hpp"

#include <algorithm>
#include <utility>

namespace veil::knowledge {

using dd::Diagram;

Cover::Cover(const BeliefArena& arena, Choices choices, const Diagram& belief)
    : arena_(arena),
      takes_all_(choices == Choices::all),
      steps_(belief & arena.moves),
      required_(belief - arena.excused),
      open_(required_),
      // A situation is an alibi only if some computation from it satisfies the assumptions.
      stuck_(arena.assumptions.mention_outputs ? belief : arena.manager.constant(false)) {}

Diagram Cover::failing() const { return exists(arena_.players.inputs, open_) | stuck_; }

bool Cover::may_take(const BeliefEdge& edge) const {
  if (edge.target == lost || (is_complete() && !takes_all_)) return false;
  const auto old = std::ranges::find(edges_, edge.letters, &BeliefEdge::letters);
  return old == edges_.end() || old->target != edge.target;
}

void Cover::offer(const BeliefEdge& edge, const Diagram& entering_target) {
  Diagram answered = and_exists(arena_.players.choices, steps_ & edge.letters, entering_target);
  if (!takes_all_ && !intersects(answered, open_) && !intersects(answered, stuck_)) return;
  open_ -= answered;
  if (!stuck_.is_false()) stuck_ -= exists(arena_.players.inputs, answered);
  if (const auto old = std::ranges::find(edges_, edge.letters, &BeliefEdge::letters);
      old != edges_.end()) {
    answered_.erase(answered_.begin() + (old - edges_.begin()));
    edges_.erase(old);
  }
  edges_.push_back(edge);
  answered_.push_back(std::move(answered));
}

std::vector<BeliefEdge> Cover::edges() const {
  if (takes_all_ || arena_.assumptions.mention_outputs) return edges_;
  std::vector<Diagram> left{required_};  // after the edges before each
  for (const Diagram& answered : answered_) left.push_back(left.back() - answered);
  std::vector<BeliefEdge> needed;
  Diagram later = arena_.manager.constant(false);
  for (std::size_t i = edges_.size(); i-- > 0;) {
    if (implies(left[i], later)) continue;
    needed.push_back(edges_[i]);
    later |= answered_[i];
  }
  return needed;
}

}  // namespace veil::knowledge
