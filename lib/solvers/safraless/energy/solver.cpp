#include "solvers/safraless/energy/solver.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "machine/strategy.hpp"
#include "solvers/safraless/energy/search.hpp"
#include "support/limits/stopped.hpp"
#include "support/limits/time_slice.hpp"

namespace veil::safraless {
namespace {

using problem::Result;
using problem::Verdict;

/// A greater bound lowers the average ever less. With a machine in hand, the search ends at this
/// bound or after a game with this many positions. Without one, it ends once both are reached.
constexpr Bound enough_bound = 16;
constexpr std::size_t enough_positions = 5'000;

class Minimizer {
 public:
  Minimizer(const problem::Problem& problem, const problem::Query& query,
            const portfolio::Settings& settings)
      : max_average_(problem.running_cost.value().max_average),
        rules_(model::rules_of(problem, query, settings.privacy)),
        compiler_(problem.automata),
        game_(problem, rules_, compiler_,
              settings.uses(portfolio::Technique::simd) ? simd_kernels() : scalar_kernels()) {}

  /// Keeps `result` true of the game at all times, so that it outlasts a stop.
  void run(Result& result) {
    Rational& lower_bound = result.lower_bound.emplace(game_.least_cost());
    const EnergyOutcome closure = search_least_average(game_, game_.closure(), 1, lower_bound);
    if (!closure.strategy) {
      result = {Verdict::unrealizable, "the environment wins the safety closure"};
    } else if (!is_affordable(lower_bound)) {
      result.reason = "no machine that keeps the assumptions satisfiable is within the bound";
    } else if (const auto counters = game_.with_liveness()) {
      raise_bound(*counters, result);
    } else {
      adopt(closure, result);
    }
  }

 private:
  [[nodiscard]] bool is_affordable(const Rational& average) const {
    return average <= max_average_.value_or(average);
  }

  void adopt(const EnergyOutcome& outcome, Result& result) const {
    result.controller = machine::implement(outcome.strategy.value(), rules_.turns);
    result.verdict = Verdict::realizable;
    result.reason = "the system's energy game";
    result.stats["antichain_size"] = static_cast<double>(outcome.positions);
  }

  void raise_bound(const CounterGame& counters, Result& result) {
    std::optional<Rational> least;
    bool is_done = false;
    for (Bound bound = 1; !is_done; bound = std::min(2 * bound, greatest_bound)) {
      runtime::report_size("k", bound);
      const auto play = [&] {
        Rational average = result.lower_bound.value();
        const EnergyOutcome outcome = search_least_average(game_, counters, bound, average);
        if (outcome.strategy && is_affordable(average) && (!least || average < *least)) {
          adopt(outcome, result);
          result.stats["k"] = bound;
          least = average;
        }
        const bool is_patient = bound >= enough_bound;
        const bool is_large = outcome.positions >= enough_positions;
        is_done =
            least ? least == result.lower_bound || is_patient || is_large : is_patient && is_large;
      };
      // A machine in hand still has to be measured, so a better one may not take all the time.
      const auto left = least ? runtime::time_left() : std::nullopt;
      if (!runtime::ends_within(left ? std::optional(*left / 2) : std::nullopt, play)) return;
      is_done = is_done || bound == greatest_bound;
    }
  }

  std::optional<Rational> max_average_;
  model::Rules rules_;
  automata::Compiler compiler_;
  EnergyGame game_;
};

}  // namespace

Result minimize_worst_average(const problem::Problem& problem, const problem::Query& query,
                              const portfolio::Settings& settings) {
  runtime::report("stage", "solving");
  Result result{.reason = "no energy game was won"};
  try {
    Minimizer(problem, query, settings).run(result);
  } catch (const runtime::Stopped& stop) {
    if (!result.controller) result.reason = stop.what();
  }
  if (model::game_has_every_machine(problem)) return result;
  result.lower_bound.reset();
  if (result.verdict != Verdict::unrealizable) return result;
  return {.reason = "no machine that keeps the assumptions satisfiable solves the problem"};
}

}  // namespace veil::safraless
