#include "solvers/bounded/solver.hpp"

#include <algorithm>
#include <limits>
#include <memory>
#include <new>
#include <string>
#include <utility>

#include "determinize/determinize.hpp"
#include "portfolio/portfolio.hpp"
#include "solvers/bounded/shape.hpp"
#include "solvers/bounded/sized_query.hpp"
#include "support/limits/stopped.hpp"
#include "support/text/error.hpp"

namespace veil::bounded {
namespace {

using problem::Knowledge;
using problem::Problem;
using problem::Query;
using problem::Result;
using problem::Verdict;

/// Without a bound, a machine is not split by its labels into more states than this.
constexpr State max_labelled_states = 1 << 16;

void validate(const Problem& problem, const SizeOptions& options) {
  if (options.max_states == 0U) throw text::InputError("a machine needs at least one state");
  if (problem.greatest_knowledge() == Knowledge::transducer &&
      options.privacy != problem::Privacy::plain) {
    throw text::InputError(
        "certified privacy is not defined for an observer who knows the "
        "transducer; ask for plain privacy");
  }
}

automata::Compiler::Complement complement_for(Route route) {
  return route == Route::exact ? determinize::complement_by_determinizing : automata::complement;
}

/// Tries sizes that grow by half each time, up to `bound`. Small sizes are quick to decide, and the
/// sizes just below the least are the slowest to refute, so most of those are skipped.
Result decide_within(SizedQuery& instance, State bound) {
  for (State size = 1;; size += std::min(bound - size, std::max<State>(1, size / 2))) {
    Result result = instance.decide(size, size == bound ? Coins::enough : Coins::few);
    if (result.verdict == Verdict::realizable || size == bound) return result;
  }
}

class BoundedSolver {
 public:
  BoundedSolver(const Problem& problem, const SizeOptions& options, const Pipeline& pipeline)
      : problem_(problem),
        options_(options),
        compiler_(problem.automata, complement_for(options.route)),
        unbounded_(pipeline ? pipeline(problem) : nullptr) {}

  Result solve(const Query& query) {
    std::string obstacle = "the SAT solver ran out of memory";
    portfolio::Portfolio race;
    race.add(portfolio::schedule::within_bound, [&] {
      Result result = solve_by_sat(query);
      if (result.verdict == Verdict::unknown) obstacle = result.reason;
      return result;
    });
    if (unbounded_)
      race.add(portfolio::schedule::beyond_bound, [&] { return solve_unbounded(query); });
    Result result = race.first_verdict();
    runtime::checkpoint();
    if (result.verdict == Verdict::unknown) result.reason = obstacle;
    if (result.verdict == Verdict::realizable && query.want.system == problem::Form::none)
      result.controller.reset();
    return result;
  }

 private:
  Result solve_by_sat(const Query& query) {
    try {
      SizedQuery instance(problem_, compiler_, options_, query);
      return decide_within(instance,
                           options_.max_states.value_or(std::numeric_limits<State>::max()));
    } catch (const runtime::TooLarge& limit) {
      return {.reason = limit.what()};
    }
  }

  /// What a game settles: it refutes all sizes, or its machine happens to fit.
  [[nodiscard]] Result solve_unbounded(Query query) const {
    query.want.system = problem::Form::listed;
    Result result = unbounded_(query);
    if (result.verdict != Verdict::realizable || !options_.max_states) return result;
    result.controller = fit(result.controller.value().listed(), options_.counting,
                            problem_.outputs(), *options_.max_states);
    return result.controller ? std::move(result) : Result{};
  }

  const Problem& problem_;
  SizeOptions options_;
  automata::Compiler compiler_;
  problem::Solver unbounded_;
};

/// Improves `best` until no smaller machine exists, or none is found.
void shrink(const Problem& problem, const SizeOptions& options, const ltl::SignalSet& hidden,
            Smallest& best) {
  automata::Compiler compiler(problem.automata, complement_for(options.route));
  SizedQuery instance(problem, compiler, options, problem::query_for(problem, hidden));
  State bound = options.max_states.value_or(max_labelled_states);
  const auto adopt = [&](machine::Machine machine) {
    best.machine = std::move(machine);
    bound = static_cast<State>(best.machine.states.size()) - 1;
  };
  auto fitted = fit(best.machine, options.counting, problem.outputs(), bound);
  if (fitted) adopt(std::move(*fitted));

  // The first machine is sought by rising sizes. From there the size falls, which lets each step
  // reuse the SAT solver.
  for (bool is_first = true; bound > 0; is_first = false) {
    Result result = is_first ? decide_within(instance, bound) : instance.decide(bound);
    if (!result.controller) {
      best.proved = result.verdict == Verdict::unrealizable && (fitted || !is_first);
      return;
    }
    adopt(result.controller->listed());
  }
  best.proved = true;
}

}  // namespace

problem::Solver make_solver(const Problem& problem, const SizeOptions& options,
                            const Pipeline& unbounded) {
  validate(problem, options);
  const auto solver = std::make_shared<BoundedSolver>(problem, options, unbounded);
  return [solver](const Query& query) { return solver->solve(query); };
}

Smallest smallest(const Problem& problem, const SizeOptions& options, const ltl::SignalSet& hidden,
                  machine::Machine known) {
  validate(problem, options);
  Smallest best{std::move(known)};
  try {
    runtime::report("stage", "shrinking the machine");
    shrink(problem, options, hidden, best);
  } catch (const runtime::Stopped&) {
    best.proved = false;
  } catch (const std::bad_alloc&) {
    best.proved = false;
  }
  return best;
}

}  // namespace veil::bounded
