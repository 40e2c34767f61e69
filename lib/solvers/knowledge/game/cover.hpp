#pragma once

#include <cstdint>
#include <vector>

#include "solvers/knowledge/game/arena.hpp"

namespace veil::knowledge {

/// Which observations a strategy produces.
enum class Choices : bool {
  /// Just enough to answer all inputs, where it can towards beliefs that it has already.
  few,
  /// All that win, each with the greatest belief: it leaves her the most doubt.
  all,
};

/// The number of a belief.
using BeliefId = std::uint32_t;
inline constexpr BeliefId lost = 0;  ///< the empty belief

/// The letters of an observation, and the belief to which the strategy lets them lead.
struct BeliefEdge {
  dd::Diagram letters;
  BeliefId target;
};

/// Collects edges, one for each observation at most, until they answer all inputs in all situations
/// of a belief.
class Cover {
 public:
  /// The arena must outlive it.
  Cover(const BeliefArena& arena, Choices choices, const dd::Diagram& belief);

  /// The moves from the belief.
  [[nodiscard]] const dd::Diagram& steps() const { return steps_; }
  [[nodiscard]] bool is_complete() const { return open_.is_false() && stuck_.is_false(); }
  /// The situations and inputs for which an answer would be welcome.
  [[nodiscard]] dd::Diagram wanted() const { return open_ | stuck_; }
  /// The situations in which some input has no answer.
  [[nodiscard]] dd::Diagram failing() const;

  /// Whether the edge is worth an offer.
  [[nodiscard]] bool may_take(const BeliefEdge& edge) const;
  /// Takes the edge if it helps. It replaces one with the same letters and a smaller target.
  void offer(const BeliefEdge& edge, const dd::Diagram& entering_target);

  /// The edges, less those that later ones made needless.
  [[nodiscard]] std::vector<BeliefEdge> edges() const;

 private:
  const BeliefArena& arena_;
  bool takes_all_;
  dd::Diagram steps_;
  dd::Diagram required_;
  dd::Diagram open_;
  dd::Diagram stuck_;
  std::vector<BeliefEdge> edges_;
  std::vector<dd::Diagram> answered_;  ///< by edge
};

}  // namespace veil::knowledge
