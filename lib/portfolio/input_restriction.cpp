#include "portfolio/input_restriction.hpp"

#include <algorithm>
#include <utility>

#include "ltl/formula/order.hpp"
#include "ltl/formula/signals.hpp"
#include "portfolio/portfolio.hpp"
#include "support/base/sorted.hpp"

namespace veil::portfolio {
namespace {

using ltl::SignalSet;

objective::Objective restricted(objective::Objective objective, const SignalSet& inputs) {
  ltl::Pool& pool = objective.formula.pool();
  objective.formula = substitute(objective.formula, [&](ltl::Signal signal) {
    return base::contains(inputs, signal) ? pool.constant(false) : pool.signal(signal);
  });
  for (automata::Turn& turn : objective.turns) {
    turn.signals = base::set_difference(turn.signals, inputs);
  }
  return objective;
}

/// The inputs that a secret does not mention. Those that stand closest to its signals in
/// `order` come first.
std::vector<ltl::Signal> unrelated_inputs(const SignalSet& inputs, const SignalSet& own,
                                          const std::vector<dd::Variable>& order) {
  runtime::checkpoint();
  std::vector<std::size_t> distances(order.size(), order.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    distances[i] = base::contains(own, order[i]) ? 0 : i > 0 ? distances[i - 1] + 1 : order.size();
  }
  std::vector<std::pair<std::size_t, ltl::Signal>> by_distance;
  for (std::size_t i = order.size(); i-- > 0;) {
    if (i + 1 < order.size()) distances[i] = std::min(distances[i], distances[i + 1] + 1);
    if (distances[i] > 0 && base::contains(inputs, order[i]))
      by_distance.emplace_back(distances[i], order[i]);
  }
  std::ranges::sort(by_distance);
  std::vector<ltl::Signal> unrelated(by_distance.size());
  std::ranges::transform(by_distance, unrelated.begin(),
                         [](const auto& entry) { return entry.second; });
  return unrelated;
}

}  // namespace

problem::Result refute_by_restricting_inputs(const problem::Problem& problem,
                                             const problem::Query& query,
                                             const ObjectiveOf& objective_of,
                                             const GameSolver& solve) {
  // An input that the assumptions tie down could not just stay false.
  const SignalSet inputs = base::set_difference(problem.inputs(), signals_of(problem.assumptions));
  const std::vector<dd::Variable> order = ltl::signal_order(problem.spec);
  const auto refute = [&](std::size_t secret, std::size_t free) -> problem::Result {
    const problem::Secret& kept = problem.secrets[secret];
    const std::vector<ltl::Signal> unrelated = unrelated_inputs(
        inputs, base::set_union(signals_of(kept.formula), signals_of(kept.trigger)), order);
    if (2 * free >= unrelated.size()) return {};
    const SignalSet fixed = base::sorted_set(
        std::vector(unrelated.begin() + static_cast<std::ptrdiff_t>(free), unrelated.end()));
    const problem::Query alone = about_secret(query, secret);
    return only(problem::Verdict::unrealizable,
                solve(restricted(objective_of(problem, alone), fixed), alone.want));
  };

  Portfolio race;
  std::size_t count = 0;
  for (const std::size_t free : {0, 1, 2}) {
    for (const std::size_t secret : query.secrets) {
      schedule::RaceTerms terms = schedule::each_input_restriction.staggered(count++);
      terms.share /= static_cast<double>(1 + free);
      race.add(terms, [&, secret, free] { return refute(secret, free); });
    }
  }
  return race.first_verdict();
}

}  // namespace veil::portfolio
