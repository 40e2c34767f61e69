#include "check/bayes/measure.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "check/bayes/average.hpp"
#include "check/bayes/posterior.hpp"
#include "check/bayes/worst_average.hpp"

namespace veil::check {
namespace {

problem::Average worst_average_of(const problem::Problem& problem,
                                  const machine::Controller& controller) {
  if (auto average = worst_average(problem, controller)) return std::move(*average);
  throw NoProbabilities("no run of the machine satisfies the assumptions");
}

problem::Average expectation(const problem::RunningCost& cost, const Chain& chain,
                             const std::function<problem::Estimate(std::size_t)>& accuracy_of) {
  problem::Average average = expected_average(chain, cost.max_average.has_value());
  for (const auto& [secret, price] : cost.guesses) {
    const problem::Estimate accuracy = accuracy_of(secret);
    average = {average.value + price.to_double() * accuracy.value, std::nullopt,
               average.error.value_or(0) + price.to_double() * accuracy.error};
  }
  return average;
}

}  // namespace

void measure(const problem::Problem& problem, const machine::Controller& controller,
             const ltl::SignalSet& hidden, const Measurement& measurement,
             problem::Figures& figures) {
  const bool has_posteriors = measurement.has_posteriors(problem);
  if (has_posteriors) figures.posteriors.emplace(problem.secrets.size());
  const bool has_guessed_secret = std::ranges::any_of(
      problem.secrets, [](const problem::Secret& s) { return s.guessed_formula().has_value(); });
  if (!problem.running_cost && !(has_posteriors && has_guessed_secret)) return;

  runtime::report("stage", "measuring");
  if (problem.running_cost && problem.running_cost->mean == problem::Mean::worst) {
    figures.average = worst_average_of(problem, controller);
    if (!(has_posteriors && has_guessed_secret)) return;
  }
  const Chain chain = chain_of(problem, controller, max_chain_edges);
  const auto add_average = [&] {
    figures.average = expectation(*problem.running_cost, chain, [&](std::size_t secret) {
      return figures.posteriors.value()[secret].value().long_run.accuracy;
    });
  };
  if (problem.running_cost && !figures.average && problem.running_cost->guesses.empty())
    add_average();
  for (std::size_t secret = 0; has_posteriors && secret < problem.secrets.size(); ++secret) {
    if (!problem.secrets[secret].guessed_formula()) continue;
    figures.posteriors.value()[secret] =
        BayesianObserver(problem, chain, secret, hidden).measure(measurement.horizon);
  }
  if (problem.running_cost && !figures.average) add_average();
}

problem::Average average_of(const problem::Problem& problem, const machine::Controller& controller,
                            const ltl::SignalSet& hidden) {
  if (problem.running_cost.value().mean == problem::Mean::worst) {
    return worst_average_of(problem, controller);
  }
  const Chain chain = chain_of(problem, controller, max_chain_edges);
  return expectation(problem.running_cost.value(), chain, [&](std::size_t secret) {
    return BayesianObserver(problem, chain, secret, hidden).long_run().accuracy;
  });
}

}  // namespace veil::check
