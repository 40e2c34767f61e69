#include "check/bayes/bound.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include "support/base/numbering.hpp"
#include "support/lp/program.hpp"

namespace veil::check {
namespace {

using Exact = Filter<Rational>;
using Wide = __int128;

/// Probabilities and coefficients are integers with this many binary places. Products of two fit
/// into a Wide, and so do their sums over a distribution.
constexpr int places = 58;
constexpr std::int64_t one = std::int64_t{1} << places;

/// The inequality that the sum of belief × coefficient is at most 0. Greater coefficients make it
/// stronger, so rounding them up is sound, and so is scaling them all.
using Inequality = Sparse<std::int64_t>;

std::int64_t rounded_up(const Rational& value) { return -(-value * one).floor().integer().value(); }

/// Scales an inequality, so that its greatest coefficient has a magnitude between `one / 2` and
/// `one`.
Inequality normalized(const std::map<std::uint32_t, Wide>& sums) {
  Wide greatest = 1;
  for (const auto& entry : sums) greatest = std::max({greatest, entry.second, -entry.second});
  int shift = 0;
  while ((greatest >> shift) >= one) ++shift;
  Wide factor = 1;
  while (greatest * factor < one / 2) factor *= 2;
  Inequality result;
  for (const auto& [state, sum] : sums) {
    result.emplace_back(state, static_cast<std::int64_t>(-(-sum * factor >> shift)));
  }
  return result;
}

bool is_trivial(const Inequality& inequality) {
  return std::ranges::all_of(inequality, [](const auto& entry) { return entry.second <= 0; });
}

class BackwardSearch {
 public:
  BackwardSearch(const Exact& filter, const Rational& bound, numbers::Effort& effort)
      : entering_(filter.branches.size()), effort_(effort) {
    std::map<Observation, std::map<std::uint32_t, Wide>> last_steps;
    for (std::uint32_t state = 0; state < filter.branches.size(); ++state) {
      for (const auto& [seen, mass, guilt, targets] : filter.branches[state]) {
        last_steps[seen][state] = rounded_up(guilt - bound * mass);
        for (const auto& [target, chance] : targets) {
          entering_[target].push_back({seen, state, -rounded_up(-chance), rounded_up(chance)});
        }
      }
    }
    for (const auto& [seen, sums] : last_steps) pending_.push_back({normalized(sums), {seen}});
  }

  Attempt run() {
    for (; !pending_.empty(); pending_.pop_front()) {
      auto& [inequality, view] = pending_.front();
      if (!effort_.spend(inequality.size())) return {};
      if (inequality.front().first == 0) {
        if (inequality.front().second > 0) return {false, view};
        // If no step leads back to the first state, no later belief gives it mass, so its
        // coefficient can go.
        if (entering_[0].empty()) inequality.erase(inequality.begin());
      }
      if (is_trivial(inequality) || is_implied(inequality)) continue;
      widen(inequality, view.size());
      extend(inequality, view);
      kept_.push_back(std::move(inequality));
    }
    return {true};
  }

 private:
  struct Arrow {
    Observation seen;
    std::uint32_t source;
    std::int64_t least, most;  ///< its probability is between these
  };
  struct Obligation {
    Inequality inequality;
    Observations view;  ///< the further observations that it is about
  };

  /// Inequalities often converge without ever repeating. Making one a little stronger than
  /// necessary lets it imply those near it, so that the search ends. The coefficient of state 0
  /// stays, because the first belief was just checked against it.
  static void widen(Inequality& inequality, std::size_t depth) {
    constexpr std::size_t exact_depth = 2;
    constexpr std::int64_t parts = 4096;
    if (depth <= exact_depth) return;
    for (auto& [state, coefficient] : inequality) {
      if (state != 0) coefficient += std::abs(coefficient) / parts;
    }
  }

  void extend(const Inequality& inequality, const Observations& view) {
    std::map<Observation, std::map<std::uint32_t, Wide>> sums;
    for (const auto& [state, coefficient] : inequality) {
      effort_.spend(entering_[state].size());
      for (const auto& [seen, source, least, most] : entering_[state]) {
        sums[seen][source] += Wide{coefficient} * (coefficient > 0 ? most : least);
      }
    }
    for (const auto& [seen, sum] : sums) {
      Obligation& longer = pending_.emplace_back(Obligation{normalized(sum), {seen}});
      longer.view.insert(longer.view.end(), view.begin(), view.end());
    }
  }

  /// Whether some sum of multiples of the kept inequalities is at least as strong. A linear program
  /// proposes the multiples with the widest margin, and integers check them.
  bool is_implied(const Inequality& inequality) {
    lp::Program program;
    std::map<std::uint32_t, lp::Row> rows;
    Sparse<Rational> margin;
    for (const auto& [state, coefficient] : inequality) {
      rows[state] = program.add_row(lp::Relation::at_most, Rational(-coefficient, one));
      margin.emplace_back(rows[state], Rational(std::abs(coefficient), one));
    }
    std::vector<const Inequality*> helpers;
    std::size_t entries = 0;
    for (const Inequality& kept : kept_) {
      effort_.spend(kept.size());
      // A known inequality can help only if it has no negative coefficient on a state that this one
      // lacks.
      const bool fits = std::ranges::all_of(
          kept, [&](const auto& entry) { return entry.second >= 0 || rows.contains(entry.first); });
      if (!fits) continue;
      Sparse<Rational> column;
      for (const auto& [state, coefficient] : kept) {
        if (rows.contains(state)) column.emplace_back(rows[state], Rational(-coefficient, one));
      }
      entries += column.size();
      program.add_column(0, std::move(column));
      helpers.push_back(&kept);
    }
    if (helpers.empty()) return false;
    // Each row must hold with a margin in proportion to its coefficient. The program maximizes that
    // proportion, up to 1.
    margin.emplace_back(program.add_row(lp::Relation::at_most, 1), 1);
    program.add_column(-1, std::move(margin));

    constexpr std::size_t overhead = 2'000;
    effort_.spend(overhead + 4 * entries);
    const auto solution = lp::solve(program);
    return solution && is_covered(inequality, helpers, solution->values);
  }

  static bool is_covered(const Inequality& inequality,
                         const std::vector<const Inequality*>& helpers,
                         const std::vector<double>& multiples) {
    constexpr int multiple_places = 36;
    constexpr double greatest_multiple = 1 << 12;
    std::map<std::uint32_t, Wide> surplus;
    for (const auto& [state, coefficient] : inequality) {
      surplus[state] = -coefficient * (Wide{1} << multiple_places);
    }
    for (std::size_t i = 0; i < helpers.size(); ++i) {
      const Wide multiple = std::llround(
          std::ldexp(std::clamp(multiples[i], 0.0, greatest_multiple), multiple_places));
      if (multiple == 0) continue;
      for (const auto& [state, coefficient] : *helpers[i]) surplus[state] += multiple * coefficient;
    }
    return std::ranges::all_of(surplus, [](const auto& entry) { return entry.second >= 0; });
  }

  std::vector<std::vector<Arrow>> entering_;  ///< by target
  numbers::Effort& effort_;
  std::deque<Obligation> pending_;
  std::vector<Inequality> kept_;
};

}  // namespace

Rational told_bound(const Exact& filter) {
  Rational bound;
  for (const auto& branches : filter.branches) {
    runtime::checkpoint();
    for (const Exact::Branch& branch : branches) bound = std::max(bound, branch.posterior());
  }
  return bound;
}

std::optional<std::pair<Observations, Rational>> highest_of_finitely_many(const Exact& filter,
                                                                          numbers::Effort& effort) {
  base::Numbering<Exact::Belief> beliefs;
  std::vector<Observations> views(1);  // by belief, a view that leads to it
  std::pair<Observations, Rational> highest{{}, -1};
  for (std::uint32_t belief = beliefs(filter.start()); belief < beliefs.size(); ++belief) {
    for (const Exact::Branch& branch : filter.steps(beliefs[belief], effort)) {
      Observations view = views[belief];
      view.push_back(branch.seen);
      if (branch.posterior() > highest.second) highest = {view, branch.posterior()};
      if (beliefs(branch.belief()) == views.size()) views.push_back(std::move(view));
    }
    if (effort.is_spent()) return std::nullopt;
  }
  return highest;
}

Attempt prove_bound(const Exact& filter, const Rational& bound, numbers::Effort& effort) {
  assert(bound >= 0 && bound <= 1);
  return BackwardSearch(filter, bound, effort).run();
}

}  // namespace veil::check
