#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "helpers/random.hpp"
#include "io/problem/load.hpp"
#include "ltl/formula/lasso.hpp"
#include "machine/chance.hpp"
#include "support/base/sorted.hpp"

/// Brute force over all runs, with formulas evaluated on the run itself. It knows no assumptions.
namespace veil::test {

using numbers::Rational;
using Steps = std::vector<ltl::SignalSet>;

inline problem::Problem problem_of(const std::string& keys) {
  return io::load_problem({.problem = io::Input{"problem.json", "{" + keys + "}"}}).problem;
}

/// For a long run of the seeded tests: VEIL_TEST_ROUNDS=20000.
inline std::uint32_t rounds_or(std::uint32_t usual) {
  const char* text = std::getenv("VEIL_TEST_ROUNDS");
  return text != nullptr ? static_cast<std::uint32_t>(std::stoul(text)) : usual;
}

/// Whether a formula that does not look ahead holds at a step.
inline bool holds_at(ltl::Formula formula, const Steps& run, std::size_t step) {
  return ltl::holds(next(formula, step), {run, {{}}});
}

/// For each view of the last step: its probability, and the part of it on which the secret holds.
using Views = std::map<Steps, std::pair<Rational, Rational>>;

/// The views of each number of steps up to the horizon, for the first secret.
inline std::vector<Views> all_views(const problem::Problem& problem,
                                    const machine::ChanceMachine& table, std::size_t horizon) {
  const problem::Secret& secret = problem.secrets[0];
  const std::size_t hindsight = secret.hindsight.value();
  const ltl::SignalSet inputs = problem.inputs();
  std::vector<std::tuple<Steps, std::uint32_t, Rational>> runs{{{}, 0, 1}};
  std::vector<Views> views(horizon);
  for (std::size_t step = 0; step < horizon; ++step) {
    for (const auto& [run, state, chance] : std::exchange(runs, {})) {
      std::map<ltl::SignalSet, Rational> weights;
      Rational total;
      for (std::uint32_t code = 0; code >> inputs.size() == 0; ++code) {
        Steps longer = run;
        longer.emplace_back();
        for (std::size_t i = 0; i < inputs.size(); ++i) {
          if ((code >> i & 1U) != 0) longer.back().push_back(inputs[i]);
        }
        Rational& weight = weights[longer.back()] = 1;
        for (const auto& [when, factor] :
             problem.weights.value_or(std::vector<problem::Weight>{})) {
          if (holds_at(when, longer, step)) weight *= factor;
        }
        total += weight;
      }
      for (const auto& [letter, weight] : weights) {
        for (const auto* row : table.states[state].rows_for(letter)) {
          Steps longer = run;
          longer.push_back(base::set_union(letter, row->outputs));
          const Rational mass = chance * weight / total * row->chance;
          Steps view = longer;
          for (auto& seen : view) seen = base::set_difference(seen, problem.hidden.value());
          views[step][view].first += mass;
          if (step >= hindsight && holds_at(secret.formula, longer, step - hindsight)) {
            views[step][view].second += mass;
          }
          runs.emplace_back(std::move(longer), row->target, mass);
        }
      }
    }
  }
  return views;
}

inline Rational worst_posterior(const std::vector<Views>& views) {
  Rational worst;
  for (const Views& of_step : views) {
    for (const auto& [view, masses] : of_step)
      worst = std::max(worst, masses.second / masses.first);
  }
  return worst;
}

/// A problem with the hidden input 0 and the output 1, one step secret, and a weight.
inline problem::Problem random_problem(Random& random) {
  problem::Problem problem = problem_of(R"("inputs": ["i"], "outputs": ["o"], "hidden": ["i"],
      "secrets": [{"never_knows": "i"}], "observer_knows": "transducer", "coins": true)");
  ltl::Pool& pool = *problem.pool;
  problem::Secret& secret = problem.secrets[0];
  secret.hindsight = random.below(3);
  if (random.coin()) {
    const ltl::Formula past = random.formula_with_past(pool, 2, 2, /*future=*/false);
    secret.formula = secret.formula & next(past, random.below(*secret.hindsight + 1));
  }
  const ltl::Formula before = yesterday(random.formula_with_past(pool, 2, 1, /*future=*/false));
  problem.weights = {{iff(pool.signal(0), before), Rational(1 + random.below(6), 2)}};
  return problem;
}

inline machine::ChanceMachine random_table(Random& random) {
  machine::ChanceMachine table{{0}, {1}};
  table.states.resize(1 + random.below(3));
  const auto states = static_cast<std::uint32_t>(table.states.size());
  for (auto& state : table.states) {
    for (const bool input : {false, true}) {
      const Rational chance(1 + random.below(6), 7);
      state.rows.push_back({{{0, input}}, {1}, chance, random.below(states)});
      state.rows.push_back({{{0, input}},
                            random.below(5) == 0 ? ltl::SignalSet{1} : ltl::SignalSet{},
                            1 - chance,
                            random.below(states)});
    }
  }
  return table;
}

}  // namespace veil::test
