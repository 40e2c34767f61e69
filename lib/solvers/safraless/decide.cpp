#include "solvers/safraless/decide.hpp"

#include "ltl/formula/order.hpp"
#include "ltl/rewrite/step_relations.hpp"
#include "machine/strategy.hpp"
#include "portfolio/portfolio.hpp"
#include "portfolio/stages.hpp"
#include "portfolio/subsets.hpp"
#include "solvers/safraless/antichains/backward.hpp"
#include "solvers/safraless/antichains/forward.hpp"
#include "solvers/safraless/latches/reactivity.hpp"
#include "solvers/safraless/latches/symbolic_counters.hpp"

namespace veil::safraless {
namespace {

namespace schedule = portfolio::schedule;
using portfolio::Contestants;
using portfolio::Technique;
using problem::Result;
using problem::Verdict;
using problem::Want;

/// The games of one player.
class PlayerGames {
 public:
  PlayerGames(const objective::Objective& objective, Want want, Player player,
              automata::Compiler& compiler, const portfolio::Settings& settings)
      : objective_(objective),
        want_(want),
        player_(player),
        compiler_(compiler),
        settings_(settings) {}

  std::optional<Result> operator()() const {
    if (!settings_.uses(Technique::forward) && !settings_.uses(Technique::backward))
      return std::nullopt;
    runtime::report("stage", "translating");
    runtime::Stopwatch watch;
    const automata::Automaton nbw = violations();

    const double translation_seconds = watch.lap();

    runtime::report("stage", "solving");
    runtime::report_size("ucw_states", nbw.size());
    const auto forward = [&] { return play(nbw, search_forward); };
    const auto backward = [&] { return play(violations(), solve_backward); };
    Contestants solvers;
    if (settings_.uses(Technique::forward)) solvers.push_back({forward, schedule::forward.share});
    if (settings_.uses(Technique::backward))
      solvers.push_back({backward, schedule::backward.share, schedule::backward.delay});
    auto result = portfolio::first_answer(solvers, settings_);
    if (result) {
      base::accumulate(result->stats,
                       {{"ucw_states", nbw.size()}, {"automata_seconds", translation_seconds}});
      if (settings_.keeps_stages) {
        portfolio::keep(*result, objective_,
                        {.violations = automata::StoredAutomaton(nbw), .protagonist = player_});
      }
    }
    return result;
  }

 private:
  /// In a manager of its own each time; the compiler translates it only once.
  [[nodiscard]] automata::Automaton violations() const {
    const dd::Manager manager(ltl::signal_order(objective_.formula));
    return compiler_.buchi(manager,
                           player_ == Player::system ? !objective_.formula : objective_.formula);
  }

  std::optional<Result> play(const automata::Automaton& nbw,
                             Outcome (*solve)(const CounterGame&)) const {
    runtime::Stopwatch watch;

    const Outcome outcome =
        solve(CounterGame(nbw, player_, objective_.turns,
                          settings_.uses(Technique::simd) ? simd_kernels() : scalar_kernels()));

    if (outcome.kind == Outcome::Kind::exceeded) return std::nullopt;
    const bool system_wins = (outcome.kind == Outcome::Kind::won) == (player_ == Player::system);
    Result result{
        system_wins ? Verdict::realizable : Verdict::unrealizable,
        player_ == Player::system ? "the system's bounded game" : "the environment's bounded game"};
    result.stats = {{"k", outcome.bound},
                    {"antichain_size", outcome.strategy ? outcome.strategy->size() : 0},
                    {"game_seconds", watch.lap()}};
    if (want_[system_wins ? Player::system : Player::environment] != problem::Form::none) {
      if (!outcome.strategy) return std::nullopt;
      runtime::report("stage", "extracting");
      result.controller = machine::implement(
          *outcome.strategy, system_wins ? objective_.turns : swapped(objective_.turns));
      result.stats["machine_seconds"] = watch.lap();
    }
    return result;
  }

  const objective::Objective& objective_;
  Want want_;
  Player player_;
  automata::Compiler& compiler_;
  const portfolio::Settings& settings_;
};

Result race_sides(const objective::Objective& objective, Want want, Games games,
                  automata::Compiler& compiler, const portfolio::Settings& settings) {
  const PlayerGames system(objective, want, Player::system, compiler, settings);
  const PlayerGames environment(objective, want, Player::environment, compiler, settings);
  Contestants sides;
  if (games != Games::of_environment) {
    sides.push_back(
        {system, (games == Games::mostly_of_environment ? schedule::system_game_in_refutation
                                                        : schedule::system_game)
                     .share});
  }
  if (games != Games::of_system && settings.uses(Technique::environment)) {
    sides.push_back(
        {environment, schedule::environment_game.share, schedule::environment_game.delay});
  }
  return portfolio::first_answer(sides, settings)
      .value_or(Result{Verdict::unknown, "no bounded game was won"});
}

}  // namespace

Result decide(const objective::Objective& objective, Want want, Games games,
              automata::Compiler& compiler, const portfolio::Settings& settings) {
  if (settings.method == portfolio::Method::paper) {
    portfolio::Settings bare = settings;
    bare.disabled.insert(Technique::forward);
    return race_sides(objective, want, games, compiler, bare);
  }
  const auto solver = [&](Games played) -> portfolio::GameSolver {
    return [&, played](const objective::Objective& part, Want wanted) {
      return race_sides(part, wanted, played, compiler, settings);
    };
  };
  const bool plays_both = games != Games::of_system && games != Games::of_environment;
  portfolio::Portfolio race(settings);
  race.add(schedule::counter_games, [&] { return solver(games)(objective, want); });
  if (plays_both) {
    race.add(Technique::weakening, schedule::counter_weakening, [&] {
      return solve_by_weakening(objective, want, compiler, settings, solver(Games::of_both));
    });
  }
  if (games != Games::of_environment) {
    race.add(Technique::strengthening, schedule::counter_strengthening, [&] {
      return solve_by_strengthening(objective, want, compiler, settings, solver(Games::of_system));
    });
  }
  race.add(Technique::breakpoints, schedule::breakpoints,
           [&] { return decide_by_breakpoints(objective, want, compiler, settings); });
  if (settings.uses(Technique::breakpoints)) {
    race.add(Technique::relations, schedule::relational_breakpoints, [&] {
      const ltl::Formula relational = ltl::look_back(objective.formula);
      if (relational == objective.formula) return Result{};
      return decide_by_breakpoints({relational, objective.turns}, want, compiler, settings);
    });
  }
  const auto add_symbolic = [&](Player player) {
    race.add(Technique::symbolic_counters, schedule::symbolic_counters,
             [&, player] { return count_on_latches(objective, player, want, compiler, settings); });
  };
  if (games == Games::of_system || games == Games::of_both) add_symbolic(Player::system);
  if (games != Games::of_system && settings.uses(Technique::environment))
    add_symbolic(Player::environment);
  return race.first_verdict();
}

}  // namespace veil::safraless
