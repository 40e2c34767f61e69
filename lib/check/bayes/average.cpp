#include "check/bayes/average.hpp"

#include <cstddef>
#include <optional>
#include <vector>

#include "check/bayes/sampling.hpp"
#include "support/numbers/markov.hpp"

namespace veil::check {
namespace {

/// The effort of exact elimination counts products of machine words, and that in floating point
/// counts entries of the matrix.
constexpr std::size_t effort_of_exact_elimination = 2'000'000;
constexpr std::size_t effort_of_elimination = 20'000'000;

template <class Number>
std::optional<Number> gain_of(const Chain& chain, std::size_t operations) {
  std::vector<numbers::Sparse<Number>> rows(chain.edges.size());
  std::vector<Number> costs(rows.size());
  for (std::size_t state = 0; state < rows.size(); ++state) {
    for (const auto& [chance, letter, facts, target] : chain.edges[state]) {
      rows[state].emplace_back(target, numbers::as<Number>(chance));
      costs[state] += rows[state].back().second * numbers::as<Number>(chain.facts[facts].second);
    }
  }
  numbers::Effort effort(operations);
  const auto solved = numbers::SolvedChain<Number>::of(rows, effort);
  return solved ? std::optional(solved->gains(costs)[0]) : std::nullopt;
}

}  // namespace

problem::Average expected_average(const Chain& chain, bool must_be_exact) {
  require_probabilities(chain);
  const std::size_t effort =
      must_be_exact ? numbers::Effort::unlimited : effort_of_exact_elimination;
  if (const auto exact = gain_of<Rational>(chain, effort)) return {exact->to_double(), exact};
  if (const auto value = gain_of<double>(chain, effort_of_elimination)) return {*value};
  const problem::Estimate estimate = sample_cost(chain);
  return {estimate.value, {}, estimate.error};
}

}  // namespace veil::check
