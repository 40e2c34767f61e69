#include "solvers/posterior/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

namespace veil::posterior {
namespace {

/// Beliefs are rounded to multiples of 1 / `grid`. This number has many divisors, so the fractions
/// of the machine's chances stay short.
constexpr std::int64_t grid = 720;

double total_of(const Sparse<double>& masses) {
  double total = 0;
  for (const auto& entry : masses) total += std::max(entry.second, 0.0);
  return total;
}

/// The belief itself, if it is a vertex with short fractions.
std::optional<Belief> recognized(const Sparse<double>& masses) {
  Belief belief;
  Rational total;
  for (const auto& [situation, mass] : masses) {
    const Rational share = Rational::near(std::max(mass, 0.0), 1e-9);
    if (share.denominator() > 2 * grid) return std::nullopt;
    if (share.sign() > 0) belief.emplace_back(situation, share);
    total += share;
  }
  return total == 1 ? std::optional(std::move(belief)) : std::nullopt;
}

}  // namespace

Belief rounded(const Sparse<double>& masses, std::int64_t parts) {
  const double total = total_of(masses);
  if (total <= 0) return {};
  std::vector<std::int64_t> counts;
  std::vector<std::pair<double, std::size_t>> remainders;
  std::int64_t left = parts;
  for (const auto& entry : masses) {
    const double exact = std::max(entry.second, 0.0) / total * static_cast<double>(parts);
    remainders.emplace_back(std::floor(exact) - exact, counts.size());
    counts.push_back(static_cast<std::int64_t>(exact));
    left -= counts.back();
  }
  std::ranges::sort(remainders);
  for (std::size_t i = 0; left > 0; --left) ++counts[remainders[i++ % counts.size()].second];
  Belief belief;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] > 0) belief.emplace_back(masses[i].first, Rational(counts[i], parts));
  }
  return belief;
}

std::vector<Belief> beliefs_near(const Sparse<double>& bargain, const Sparse<double>& arriving) {
  const double mass = total_of(arriving);
  std::vector<Belief> beliefs;
  if (auto vertex = recognized(bargain)) {
    beliefs.push_back(std::move(*vertex));
  } else {
    // A bargain is on the border of the feasible beliefs, and rounding could push it outside. The
    // arriving masses are feasible, so the bargain is first moved a little towards them.
    const double step = mass > 0 ? 0.02 : 0;
    Sparse<double> inner = bargain;
    for (std::size_t i = 0; step > 0 && i < inner.size(); ++i) {
      inner[i].second = (1 - step) * inner[i].second + step * arriving[i].second / mass;
    }
    beliefs.push_back(rounded(inner, grid));
  }
  // The arriving belief is a candidate too. It may be good only because it can lead back to itself,
  // which no dual price shows.
  if (mass > 0) beliefs.push_back(rounded(arriving, grid));
  return beliefs;
}

std::vector<Belief> mixed_beliefs(const Sparse<double>& arriving) {
  Belief uniform;
  for (const auto& entry : arriving)
    uniform.emplace_back(entry.first, Rational(1, std::ssize(arriving)));
  if (total_of(arriving) <= 0) return {uniform};
  return {rounded(arriving, grid), uniform};
}

}  // namespace veil::posterior
