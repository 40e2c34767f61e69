#include "solvers/knowledge/solver.hpp"

#include <algorithm>
#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "portfolio/portfolio.hpp"
#include "solvers/knowledge/approximation.hpp"
#include "solvers/knowledge/conditions/assumptions.hpp"
#include "solvers/knowledge/reduction.hpp"
#include "solvers/knowledge/relaxation.hpp"
#include "solvers/knowledge/two_runs.hpp"
#include "support/limits/stopped.hpp"
#include "support/limits/time_slice.hpp"
#include "support/tasks/task_group.hpp"
#include "support/text/error.hpp"

namespace veil::knowledge {
namespace {

namespace schedule = portfolio::schedule;
using portfolio::Portfolio;
using portfolio::Technique;
using problem::Form;
using problem::Query;
using problem::Result;
using problem::Verdict;

/// Up to this size, a list of states makes a smaller circuit than the monitors do.
constexpr std::size_t max_states_for_circuit = 16;

/// A machine like the given one that needs no coins, if hidden inputs can stand in for them.
Result with_noisy_inputs(const Instance& instance, const machine::Machine& machine) {
  std::optional<machine::Machine> coinless = with_inputs_as_coins(instance, machine);
  if (!coinless) return {};
  return instance.judged(std::move(*coinless), "one choice from the strategy with coins");
}

/// One choice from a machine with coins, if some is private.
Result without_coins(const Instance& instance, Result result) {
  const machine::Controller& controller = result.controller.value();
  if (instance.coins_of(controller).empty()) return result;
  Reduction reduction(instance, controller.with_states_listed().listed());
  reduction.drop_choices();
  return with_noisy_inputs(instance, reduction.best());
}

void reduce(machine::Controller& controller, const Instance& instance) {
  std::optional<Reduction> reduction;
  runtime::improve_for(schedule::time_to_reduce, [&] {
    reduction.emplace(instance, controller.with_states_listed().listed());
    reduction->drop_choices();
    reduction->merge_states();
    reduction->drop_choices();
  });
  if (!reduction) return;
  const machine::Machine& reduced = reduction->best();
  const bool spares_coins =
      reduced.inputs == instance.problem.inputs() && reduced.inputs != controller.inputs();
  if (controller.is_listed() || reduced.states.size() <= max_states_for_circuit || spares_coins)
    controller = reduced;
}

/// What the queries about one problem have in common.
struct Shared {
  Shared(const problem::Problem& whole, GameOptions given)
      : problem(whole),
        options(std::move(given)),
        compiler(whole.automata),
        weaker(with_weaker_observers(whole)),
        against_weaker(options.pipeline(weaker)) {}

  const problem::Problem& problem;
  GameOptions options;
  automata::Compiler compiler;
  problem::Problem weaker;
  problem::Solver against_weaker;
};

/// The race on one query.
class Routes {
 public:
  Routes(Shared& shared, const Query& query)
      : shared_(shared), query_(query), instance_(shared.problem, query) {
    // Without coins, it takes a machine to tell whether a win needs them.
    if (!instance_.problem.coins && query.want.system == Form::none)
      instance_.want.system = Form::any;
  }

  Result solve() {
    if (instance_.hidden_sets().empty()) return shared_.against_weaker(query_);
    Portfolio race(shared_.options.settings);
    add_relaxed_games(race);
    add_candidates(race);
    add_other_routes(race);
    Result result = race.first_verdict();
    if (result.verdict == Verdict::realizable) finish(result);
    if (result.verdict == Verdict::unknown) {
      result.reason = coins_would_help_
                          ? "a machine with coins would do, but none without was found"
                          : "no relaxation is lost, and no machine that was found is private";
    }
    return result;
  }

 private:
  /// Adds an attempt whose machine may have coins although the problem allows none.
  void add_game(Portfolio& race, schedule::RaceTerms terms, Portfolio::Attempt attempt) {
    race.add(Technique::knowledge_game, terms, [this, attempt = std::move(attempt)] {
      Result result = attempt();
      if (result.verdict != Verdict::realizable || instance_.problem.coins) return result;
      if (!coins_would_help_.exchange(true) && shared_.options.when_coins_help)
        shared_.options.when_coins_help(query_);
      return without_coins(instance_, std::move(result));
    });
  }

  void add_relaxed_games(Portfolio& race) {
    for (const ltl::SignalSet& hidden : instance_.hidden_sets()) {
      add_game(race, schedule::knowledge_game, [this, hidden] {
        return play(instance_, shared_.compiler,
                    [&](std::uint32_t horizon) { return relaxed(instance_, hidden, horizon); });
      });
    }
  }

  /// The ways to a machine that the relaxed games do not have already.
  void add_candidates(Portfolio& race) {
    const auto add = [&](Conditions (*conditions)(const Instance&, std::uint32_t)) {
      add_game(race, schedule::candidate_game, [this, conditions] {
        return play(instance_, shared_.compiler, std::bind_front(conditions, std::cref(instance_)));
      });
    };
    const problem::Problem& problem = instance_.problem;
    const Conditions first = with_counters(instance_, 1);
    const bool is_safety = std::ranges::all_of(first.guarantees, &ltl::Formula::is_safety);
    if (!is_safety || !first.alibis.empty() || instance_.hidden_sets().size() > 1 ||
        assumptions_mention_outputs(problem))
      add(with_counters);
    if (strengthened(instance_, 1).facts != first.facts) add(strengthened);
    if (problem.coins && is_safety) {
      add_game(race, schedule::permissive_machine,
               [this] { return try_most_permissive(instance_, shared_.compiler); });
    }
    if (problem.coins && !(is_safety && first.has_exact_secrets)) {
      race.add(schedule::two_runs,
               [this] { return prove_by_two_runs(instance_, shared_.options.pipeline); });
    }
  }

  /// The routes that give a machine coins only if the problem allows them.
  void add_other_routes(Portfolio& race) {
    if (can_replay(instance_)) {
      race.add(schedule::replay,
               [this] { return solve_by_replay(instance_, shared_.options.pipeline); });
    }
    // With coins it is still of use, since no other game keeps alibis for an endless hindsight.
    const problem::Problem& problem = instance_.problem;
    const bool may_help = !problem.coins || with_counters(instance_, 1).is_cut_off;
    if (may_help && !problem.window && !assumptions_mention_outputs(problem)) {
      race.add(Technique::coinless_game, schedule::coinless_game,
               [this] { return play_without_coins(instance_, shared_.compiler); });
    }
    race.add(schedule::weaker_observer, [this] {
      Query query = query_;
      query.want.system = Form::listed;
      return from_weaker_observers(instance_, shared_.against_weaker(query));
    });
    if (!shared_.options.by_size) return;
    race.add(schedule::machines_by_size, [this] {
      const problem::Problem& posed = instance_.problem;
      return shared_.options.by_size(posed)(query_for(posed, instance_.hidden));
    });
  }

  /// Gives the machine its wanted form, and as few coins and states as a short search finds.
  void finish(Result& result) {
    if (query_.want.system == Form::none) {
      result.controller.reset();
      return;
    }
    machine::Controller& controller = result.controller.value();
    if (query_.want.system == Form::listed) controller = controller.with_states_listed();
    reduce(controller, instance_);
    if (instance_.coins_of(controller).empty()) return;

    instance_.problem.coins = false;
    runtime::improve_for(schedule::time_to_avoid_coins, [&] {
      Portfolio race(shared_.options.settings);
      add_other_routes(race);
      Result coinless;
      if (controller.is_listed()) coinless = with_noisy_inputs(instance_, controller.listed());
      if (!coinless.controller) coinless = race.first_verdict();
      if (coinless.verdict == Verdict::realizable) result = std::move(coinless);
    });
  }

  Shared& shared_;
  const Query& query_;
  Instance instance_;
  std::atomic<bool> coins_would_help_ = false;
};

}  // namespace

problem::Solver make_solver(const problem::Problem& problem, GameOptions options) {
  if (options.settings.privacy != problem::Privacy::plain) {
    throw text::InputError(
        "certified privacy is not defined for an observer who knows the "
        "transducer; ask for plain privacy");
  }
  const auto shared = std::make_shared<Shared>(problem, std::move(options));
  return [shared](const Query& query) { return Routes(*shared, query).solve(); };
}

}  // namespace veil::knowledge
