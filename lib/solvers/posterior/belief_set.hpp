#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <vector>

#include "machine/chance.hpp"
#include "solvers/posterior/step_program.hpp"

namespace veil::posterior {

/// A finite set of beliefs, each with a step whose outcomes split into beliefs of the set.
///
/// Its machine remembers a belief and a situation. An observer who was told each next belief would
/// have exactly that belief, and so stay within the bounds. The real one knows less, so her
/// posterior is a mixture of the other's, and stays within them too.
///
/// The steps are improved by policy iteration, and the set grows by column generation.
class BeliefSet {
 public:
  /// It starts with the beliefs that are sure of one situation. The game must outlive it.
  BeliefSet(const GuessingGame& game, Aim aim);
  /// The beliefs of another set, under another aim.
  BeliefSet(const BeliefSet& other, Aim aim);

  /// Drops the beliefs that have no step, and improves the steps of the others. False if the first
  /// belief has none, which under Aim::excess takes a failure of the simplex.
  bool solve();
  /// Adds beliefs that promise to lower the value, and drops those that have long been idle. False
  /// if it finds none to add. Requires a solved set.
  bool grow();

  /// A solved set with just the sure beliefs and the `count` others that are most used, if that
  /// still keeps the bounds. Requires a solved set.
  [[nodiscard]] std::optional<BeliefSet> most_used(std::size_t count) const;

  /// The discounted mean cost of a step, from the start.
  [[nodiscard]] double value() const;
  [[nodiscard]] std::size_t size() const;

  /// The machine, if all steps that it needs can be made exact. Beliefs whose step cannot are
  /// dropped, and the set is solved again. Requires a solved set and Aim::cost.
  std::optional<machine::ChanceMachine> machine();

 private:
  struct Node {
    Belief belief;
    bool is_usable = true;
    std::optional<StepProgram::Plan> plan;
    double value = 0;
    std::size_t idle_rounds = 0;
  };

  [[nodiscard]] double discount() const;
  [[nodiscard]] Destinations destinations() const;
  [[nodiscard]] std::vector<std::uint32_t> usable() const;
  /// Tells whether some plan became clearly better.
  bool replan(const std::vector<std::uint32_t>& numbers);
  void close();
  void evaluate();
  /// By belief, how much of the discounted time the machine spends there; never 0 if it gets there.
  [[nodiscard]] std::vector<double> occupancy() const;
  bool add(const Belief& belief);

  const GuessingGame& game_;
  Aim aim_;
  std::vector<Node> nodes_;
  std::map<Belief, std::uint32_t> numbers_;
  double value_before_ = std::numeric_limits<double>::lowest();  ///< at the last growth
};

}  // namespace veil::posterior
