#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "automata/prefix_monitor.hpp"
#include "model/listed/rules.hpp"
#include "problem/cost_diagram.hpp"
#include "solvers/safraless/antichains/counter_game.hpp"

namespace veil::safraless {

using numbers::Rational;

/// The game for the least worst average of a problem. A position has two parts. The counters follow
/// the UCW of the guarantee, and lower ones are better for the machine. The context holds what has
/// no such order: the state of the assumptions, the observer's beliefs, and the past that the costs
/// read. Letters are never listed.
class EnergyGame {
 public:
  using Context = automata::State;
  static constexpr Context initial_context = automata::PrefixMonitor::initial;

  /// The letters of a context, by what they cost.
  struct Tariff {
    std::vector<Rational> costs;        ///< descending
    std::vector<dd::Diagram> at_least;  ///< by cost, the letters that cost as much or more

    /// The position of a letter's cost among `costs`.
    [[nodiscard]] std::size_t rank_of(const ltl::SignalSet& letter) const;
  };

  struct Letters {
    /// Those whose inputs the assumptions rule out. The machine has won after them.
    dd::Diagram excused;
    /// Those that keep the assumptions, and the parts of the guarantee that are in the context.
    dd::Diagram legal;
    const Tariff* tariff;
  };

  /// The problem must have a running cost, and outlive the game like the compiler.
  EnergyGame(const problem::Problem& problem, const model::Rules& rules,
             automata::Compiler& compiler, Kernels kernels);

  /// The counters for the guarantee's safety closure, which every machine has to keep.
  [[nodiscard]] const CounterGame& closure() const { return closure_; }
  /// The counters for the whole guarantee. Absent if that is its own safety closure.
  [[nodiscard]] std::optional<CounterGame> with_liveness() const;

  const Letters& letters(Context context);
  /// The context after a legal letter, and some letters that lead there too.
  std::pair<Context, dd::Diagram> successor(Context context, const ltl::SignalSet& letter);

  /// No step costs less.
  [[nodiscard]] Rational least_cost() const { return cost_.costs.front(); }
  /// No step costs more.
  [[nodiscard]] Rational greatest_cost() const { return cost_.costs.back(); }
  /// The letters whose output variables are in their ranges.
  [[nodiscard]] dd::Diagram in_range() const;
  [[nodiscard]] dd::Diagram unmasked() const;

 private:
  /// The conjuncts of the guarantee, by where they are followed.
  struct Parts {
    std::vector<ltl::Formula> counted;
    /// The assumptions, and then the conjuncts whose safety closure is part of the context.
    std::vector<automata::PrefixMonitor::Language> followed;
    std::vector<ltl::Formula> liveness;
  };

  [[nodiscard]] Parts parts_of(ltl::Formula guarantee) const;
  [[nodiscard]] CounterGame counters_for(const std::vector<ltl::Formula>& conjuncts) const;
  const Tariff& tariff_of(const dd::Diagram& cost);

  const problem::Problem& problem_;
  automata::Compiler& compiler_;
  automata::Turns turns_;
  Kernels kernels_;
  Parts parts_;
  automata::PrefixMonitor monitor_;
  CounterGame closure_;
  problem::CostDiagram cost_;  ///< over the signals and the monitor's latches
  std::unordered_map<dd::Diagram, Tariff, base::Hash> tariffs_;
  std::unordered_map<Context, Letters> letters_;
};

}  // namespace veil::safraless
