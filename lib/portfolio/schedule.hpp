#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <string_view>

#include "support/limits/run.hpp"

/// Every number that steers a race. None changes a verdict, only how soon it comes.
namespace veil::portfolio::schedule {

using namespace std::chrono_literals;

/// A contestant's share of the cores beside the others of its race, and how long it waits first.
/// A delay lets easy problems end before the contestant costs them anything.
struct RaceTerms {
  double share = 1;
  runtime::Seconds delay{0};

  /// For contestant i of a list, in which the later ones are ever less likely to win.
  [[nodiscard]] constexpr RaceTerms staggered(std::size_t i) const {
    return {share, delay * i * i};
  }
};

/// The given terms, unless the environment variable VEIL_SCHEDULE has others for the name, as in
/// "theta=3:0,sides=0.5:20" with a share and a delay in milliseconds. bench/tune sets it.
RaceTerms tuned(std::string_view name, RaceTerms terms);

// The exact pipeline.

/// Decides every query, and is usually the first to.
inline const RaceTerms exact_objective = tuned("exact_objective", {3});
/// Witnesses, sides, one secret: for a projection that blows up.
inline const RaceTerms exact_shortcut = tuned("exact_shortcut", {1, 20ms});
/// Half the automata of Θ, where a secret speaks of many signals. Both pipelines use it.
inline const RaceTerms narrow_certificate = tuned("narrow_certificate", {4, 200ms});
/// The whole game wins most races against its parts.
inline const RaceTerms exact_game = tuned("exact_game", {5});
/// Takes several rounds, so it pays only on slow games.
inline const RaceTerms exact_weakening = tuned("exact_weakening", {1, 30ms});
/// Strengthening also takes several rounds, and each of them solves two games.
inline const RaceTerms exact_strengthening = tuned("exact_strengthening", {1, 50ms});
/// Needs no set-up, so it settles small games first, and alone copes with beliefs.
inline const RaceTerms lazy_product = tuned("lazy_product", {2});
/// Wins most of the large ones.
inline const RaceTerms symbolic_product = tuned("symbolic_product", {2, 1ms});
/// Its share halves as a component outgrows each of these, and after the last it gives up.
inline constexpr std::array<std::size_t, 4> symbolic_component_sizes{400, 1'200, 4'000, 20'000};
/// The lazy and the symbolic product together, in their race against the relational one.
inline const RaceTerms automata_products = tuned("automata_products", {1});
/// Needs no automaton for a transition relation, but has more latches where those are small.
inline const RaceTerms relational_product = tuned("relational_product", {1, 100ms});

// The Safraless pipeline on certified privacy.

/// The only contestant that decides both ways.
inline const RaceTerms theta = tuned("theta", {3});
/// Split among many tiny games, hence the large share.
inline const RaceTerms theta_input_restriction = tuned("theta_input_restriction", {6, 3ms});
/// Most refutations need one secret only.
inline const RaceTerms theta_one_secret = tuned("theta_one_secret", {3, 8ms});
/// A plain leak refutes too, but seldom sooner.
inline const RaceTerms theta_by_leak = tuned("theta_by_leak", {0.5, 20ms});
/// A far smaller game, which loses where a secret's value varies.
inline const RaceTerms sides = tuned("sides", {1, 20ms});

// The same on plain privacy.

/// Proves nearly all realizable problems.
inline const RaceTerms two_witnesses = tuned("two_witnesses", {4});
/// Proves all unrealizable ones, in the end.
inline const RaceTerms leak = tuned("leak", {2, 1ms});
/// A certificate needs fewer copies of the hidden signals than two witnesses, but asks more of the
/// machine.
inline const RaceTerms certificate = tuned("certificate", {0.5, 20ms});
/// Only for secrets that look ahead.
inline const RaceTerms lag = tuned("lag", {0.5, 30ms});
/// Exact but costly, so it starts last.
inline const RaceTerms complement = tuned("complement", {3, 40ms});
/// Within `leak`: all secrets at once.
inline const RaceTerms leak_objective = tuned("leak_objective", {1});
/// A smaller automaton, if there are several secrets.
inline const RaceTerms leak_one_secret = tuned("leak_one_secret", {1, 5ms});
/// A smaller alphabet, if there are many inputs.
inline const RaceTerms leak_input_restriction = tuned("leak_input_restriction", {1, 10ms});

// Its counter games.

/// The whole objective.
inline const RaceTerms counter_games = tuned("counter_games", {4});
/// The environment's UCW is a product, so a part is much smaller.
inline const RaceTerms counter_weakening = tuned("counter_weakening", {3, 8ms});
/// Helps only with many assumptions.
inline const RaceTerms counter_strengthening = tuned("counter_strengthening", {1, 20ms});
/// For each player. It wins where the UCW would be a product of many safety conditions.
inline const RaceTerms symbolic_counters = tuned("symbolic_counters", {2, 60ms});
/// Decides both ways where it applies, and else leaves at once.
inline const RaceTerms breakpoints = tuned("breakpoints", {8, 20ms});
/// The same with relations between steps in latches.
inline const RaceTerms relational_breakpoints = tuned("relational_breakpoints", {8, 40ms});
/// Neither verdict is more likely than the other.
inline const RaceTerms system_game = tuned("system_game", {1});
/// Trivial games are over before it needs a thread.
inline const RaceTerms environment_game = tuned("environment_game", {1, 500us});
/// Where only a refutation is of use, the system's game serves just to end a hopeless attempt.
inline const RaceTerms system_game_in_refutation = tuned("system_game_in_refutation", {0.2});
/// Visits few positions, and wins nearly always.
inline const RaceTerms forward = tuned("forward", {6});
/// For the games in which the search wanders.
inline const RaceTerms backward = tuned("backward", {1, 50ms});

// Lists of contestants, to be staggered.

/// A problem may have hundreds of secrets.
inline const RaceTerms each_secret = tuned("each_secret", {1, 5ms});
/// A side is a fixed value for each secret, and at most four are tried.
inline const RaceTerms each_side = tuned("each_side", {1, 1ms});
/// Each secret is tried with three restrictions of the inputs.
inline const RaceTerms each_input_restriction = tuned("each_input_restriction", {1, 2ms});

/// Independent parts solved at once: a hard one must not delay the refutation of a later one.
inline constexpr std::size_t max_parts_at_once = 4;
/// Games that can be won are mostly won within this bound; each loss up to it halves the share.
inline constexpr unsigned greatest_likely_bound = 5;
/// The forward search runs this many bounds in turns, each long enough to use its caches.
inline constexpr std::size_t max_open_bounds = 3;
inline constexpr std::size_t visits_per_bound = 64;
/// No query of the search for a hidden set counts as slow sooner: a thread may wait that long.
inline constexpr runtime::Seconds least_query_patience = 20ms;
/// An explanation may take as long as the verdict did, or this long, which nobody minds.
inline constexpr runtime::Seconds least_time_to_explain = 1s;

// The observer who knows the transducer.

/// Decides both ways where it is exact, and else gives the strongest refutations.
inline const RaceTerms knowledge_game = tuned("knowledge_game", {4});
/// Without coins it finds nearly all machines, but it refutes nothing, so the game above starts
/// first.
inline const RaceTerms coinless_game = tuned("coinless_game", {8, 10ms});
/// Is quick to refute, and its machine is often private too.
inline const RaceTerms weaker_observer = tuned("weaker_observer", {1, 20ms});
/// Decides both ways, wherever it applies.
inline const RaceTerms replay = tuned("replay", {4});
/// Needs no beliefs in the machine, so it pays where the game is large.
inline const RaceTerms permissive_machine = tuned("permissive_machine", {2, 50ms});
/// Each of the two games that only propose machines.
inline const RaceTerms candidate_game = tuned("candidate_game", {1, 5ms});
/// Wins where liveness makes the beliefs too many.
inline const RaceTerms two_runs = tuned("two_runs", {3, 20ms});
/// Finds only tiny machines, but of any kind.
inline const RaceTerms machines_by_size = tuned("machines_by_size", {1, 50ms});

/// Once there is a machine with coins: to make it smaller, and to find one without. Small problems
/// need a fraction of either, and on large ones far more would not do.
inline constexpr runtime::Seconds time_to_reduce = 500ms;
inline constexpr runtime::Seconds time_to_avoid_coins = 300ms;

// Costs.

/// The game without costs. It alone explains a refutation, and its machine is the fallback.
inline const RaceTerms beside_minimizer = tuned("beside_minimizer", {1});
/// The search for the cheapest machine. It has to run anyway, so its work is lost only if it loses.
inline const RaceTerms minimizer = tuned("minimizer", {2, 200ms});

// Budgets for masks.

/// The game with an automaton for the budget decides every query, but grows with the window.
inline const RaceTerms budget_automaton = tuned("budget_automaton", {1});
/// The game without a budget settles most long windows, if its letters are few enough to list.
inline const RaceTerms budget_averages = tuned("budget_averages", {1, 5ms});

// Bounded synthesis.

/// The SAT search, which decides every query.
inline const RaceTerms within_bound = tuned("within_bound", {1});
/// A game, which refutes all sizes at once, or whose machine happens to fit.
inline const RaceTerms beyond_bound = tuned("beyond_bound", {1});

// The search for what to hide.

/// Only a candidate's answer can end the search.
inline const RaceTerms search_candidate = tuned("search_candidate", {1});
/// A better upper bound, which may be on the way to the best.
inline const RaceTerms search_descent = tuned("search_descent", {0.5});
/// Growing a failing set to a maximal one cannot end the search; it only rules out candidates.
inline const RaceTerms search_climb = tuned("search_climb", {0.5});
/// The share is multiplied by how often the analysis has succeeded. One answer saves all the
/// queries that would grow a failing set.
inline const RaceTerms search_leak_analysis = tuned("search_leak_analysis", {2});
/// Asked once, and often gives the cheapest set.
inline const RaceTerms search_letterwise = tuned("search_letterwise", {1});
/// Beside the game of the same query, which has share 1.
inline const RaceTerms search_machine_reuse = tuned("search_machine_reuse", {1, 2ms});
/// A search that ends sooner does not pay for setting up its shortcuts.
inline constexpr runtime::Seconds search_shortcut_delay = 10ms;
/// A solver that gave up so often gets no new questions: there may be exponentially many.
inline constexpr std::size_t max_undecided_queries = 256;
/// The search for a core passes over a part that takes longer, and doubles this when it comes back.
inline constexpr runtime::Seconds first_core_patience = 200ms;

}  // namespace veil::portfolio::schedule
