// Leaving out a conjunct asks less of the machine and tells the observer less, and leaving out a
// secret asks less too. So realizability is monotone in both, and bisection finds a minimal core,
// much as in QuickXplain [Junker04].

#include "explain/core.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "hiding/bisection.hpp"
#include "hiding/query_pool.hpp"
#include "hiding/units.hpp"
#include "portfolio/schedule.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/time_slice.hpp"

namespace veil::explain {
namespace {

using namespace hiding;  // NOLINT(google-build-using-namespace): a core is found by its searches.
using problem::Core;
using problem::Verdict;
using Indices = std::vector<std::size_t>;

Indices first_indices(std::size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

Verdict verdict_on(const problem::Problem& problem, const SolverFactory& make_solver) {
  const problem::Solver solver = make_solver(problem);
  if (!problem.hidden && problem.budget) {
    const SearchOptions options{.want = problem::Want::verdict, .explain = false};
    return search(problem, solver, options).result.verdict;
  }
  const ltl::SignalSet hidden = problem.hidden ? *problem.hidden : relevant_signals(problem);
  return ask_solver(solver, problem::query_for(problem, hidden, problem::Want::verdict)).verdict;
}

class CoreSearch {
 public:
  /// `core` is unrealizable at all times, so the search may be stopped at any query.
  CoreSearch(const problem::Problem& problem, const SolverFactory& make_solver, Core& core)
      : problem_(problem), make_solver_(make_solver), core_(core) {}

  /// A part may be harder to decide than the whole. So a slow query is given up, and asked again
  /// with more time once the others have made the core smaller.
  void run() {
    for (patience_ = portfolio::schedule::first_core_patience;; patience_ *= 2) {
      was_impatient_ = was_undecided_ = false;
      // The secrets go first, so that none is blamed if the specification fails alone.
      shrink(&Core::secrets);
      shrink(&Core::conjuncts);
      if (!was_impatient_) break;
    }
    core_.minimal = !was_undecided_;
  }

 private:
  void shrink(Indices Core::*parts) {
    const Bisection::Set start((core_.*parts).begin(), (core_.*parts).end());
    Bisection(start, start).advance([&](const Bisection::Set& kept) {
      Core part = core_;
      (part.*parts).assign(kept.begin(), kept.end());
      if (!is_refuted(part)) return Bisection::Answer::refuse;
      core_ = std::move(part);
      return Bisection::Answer::accept;
    });
  }

  bool is_refuted(const Core& part) {
    const auto includes_part = [&](const Core& whole) {
      return base::is_subset(part.conjuncts, whole.conjuncts) &&
             base::is_subset(part.secrets, whole.secrets);
    };
    if (std::ranges::any_of(realizable_, includes_part)) return false;

    Verdict verdict = Verdict::unknown;
    const bool has_ended = runtime::ends_within(
        patience_, [&] { verdict = verdict_on(restricted_to(problem_, part), make_solver_); });
    if (verdict == Verdict::realizable) realizable_.push_back(part);
    // Only a query that leaves out a single part is needed to prove the core minimal.
    if (verdict == Verdict::unknown && size_of(part) + 1 == size_of(core_)) {
      (has_ended ? was_undecided_ : was_impatient_) = true;
    }
    return verdict == Verdict::unrealizable;
  }

  static std::size_t size_of(const Core& core) {
    return core.conjuncts.size() + core.secrets.size();
  }

  const problem::Problem& problem_;
  const SolverFactory& make_solver_;
  Core& core_;
  std::vector<Core> realizable_;
  runtime::Seconds patience_{0};
  bool was_impatient_ = false;
  bool was_undecided_ = false;
};

}  // namespace

problem::Problem restricted_to(const problem::Problem& problem, const Core& core) {
  problem::Problem part = problem;
  part.secrets.clear();
  for (const std::size_t k : core.secrets) part.secrets.push_back(problem.secrets[k]);
  if (core.conjuncts.size() == problem.conjuncts.size()) return part;

  part.conjuncts.clear();
  std::vector<ltl::Formula> guarantees{problem.output_ranges};
  for (const std::size_t k : core.conjuncts) {
    part.conjuncts.push_back(problem.conjuncts[k]);
    guarantees.push_back(problem.conjuncts[k].formula);
  }
  part.spec = problem.pool->all_of(guarantees);
  part.premise.reset();
  return part;
}

Core find_core(const problem::Problem& problem, const SolverFactory& make_solver,
               const std::optional<problem::Explanation>& known,
               std::optional<runtime::Seconds> allowance) {
  Core core{first_indices(problem.conjuncts.size()), first_indices(problem.secrets.size())};
  if (known && known->cause != problem::Cause::budget) core.secrets = known->secrets;
  runtime::report("stage", "looking for a core");
  runtime::improve_for(allowance, [&] { CoreSearch(problem, make_solver, core).run(); });
  return core;
}

}  // namespace veil::explain
