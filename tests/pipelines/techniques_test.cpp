// Easy problems end before a delayed technique starts, so here each runs alone, and all at once.

#include <algorithm>
#include <cstdlib>
#include <map>
#include <string>
#include <vector>

#include "check/counter_strategy.hpp"
#include "check/judge.hpp"
#include "check/shape.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "io/problem/load.hpp"
#include "solvers/dpw/solver.hpp"
#include "solvers/safraless/solver.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil {
namespace {

using portfolio::Technique;
using problem::Privacy;
using problem::Verdict;

/// For a long run: VEIL_TEST_ROUNDS=20000, and VEIL_TEST_SEED for another start.
std::uint32_t from_environment(const char* name, std::uint32_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? static_cast<std::uint32_t>(std::stoul(text)) : otherwise;
}

/// Unknown if it takes much work, as a technique that runs alone may search for ever.
problem::Result within(runtime::Work work, const problem::Solver& solve,
                       const problem::Query& query) {
  const runtime::Run run({.work = work});
  try {
    return solve(query);
  } catch (const runtime::Stopped&) {
    return {};
  }
}

/// A quarter of the problems are read from a file, since only the reader makes variables and finite
/// words.
problem::Problem problem_for(test::Random& random, Privacy privacy) {
  if (random.below(4) == 0) {
    return io::load_problem({.problem = io::Input{"problem.json", random.problem_file()}}).problem;
  }
  problem::Problem problem = random.unusual_problem();
  if (privacy == Privacy::plain && random.below(4) == 0) random.add_masks(problem);
  return problem;
}

std::string written(const problem::Problem& problem) {
  std::string lines =
      "assume " + test::text_of(problem.assumptions) + "\nspec " + test::text_of(problem.spec);
  for (const problem::Secret& secret : problem.secrets) {
    lines += (secret.hindsight ? "\nstep secret " : "\nsecret ") + test::text_of(secret.formula) +
             " if " + test::text_of(secret.trigger);
  }
  return lines;
}

void require_evidence(const problem::Problem& problem, const problem::Query& query, Privacy privacy,
                      const problem::Result& result) {
  const machine::Controller& controller = result.controller.value();
  const automata::Player winner = result.verdict == Verdict::realizable
                                      ? automata::Player::system
                                      : automata::Player::environment;
  const auto fault = check::shape_fault(problem, controller, winner, query.hidden, privacy);
  INFO(fault.value_or(""));
  REQUIRE_FALSE(fault);
  if (winner == automata::Player::system) {
    REQUIRE(check::judge(problem, controller, query.hidden, privacy).holds());
  } else {
    REQUIRE_FALSE(check::lost_play(problem, controller, query, privacy));
  }
}

/// A technique, the pipeline and the question in whose races it takes part, and what it can prove.
struct Entrant {
  Technique technique;
  problem::Solver (*make_solver)(const problem::Problem&, const portfolio::Settings&);
  std::optional<Privacy> privacy;
  std::vector<Verdict> verdicts;
};

std::vector<Entrant> entrants() {
  constexpr auto exact = dpw::make_solver;
  constexpr auto safraless = safraless::make_solver;
  constexpr auto yes = Verdict::realizable;
  constexpr auto no = Verdict::unrealizable;
  return {{Technique::weakening, exact, std::nullopt, {no}},
          {Technique::weakening, safraless, std::nullopt, {no}},
          {Technique::strengthening, exact, std::nullopt, {yes}},
          {Technique::strengthening, safraless, std::nullopt, {yes}},
          {Technique::sides, exact, Privacy::certified, {yes}},
          {Technique::sides, safraless, Privacy::certified, {yes}},
          {Technique::narrow_certificate, exact, Privacy::certified, {yes}},
          {Technique::narrow_certificate, safraless, Privacy::certified, {yes}},
          {Technique::input_restriction, safraless, std::nullopt, {no}},
          {Technique::two_witnesses, exact, Privacy::plain, {yes}},
          {Technique::two_witnesses, safraless, Privacy::plain, {yes}},
          {Technique::certificate, safraless, Privacy::plain, {yes}},
          {Technique::lag, safraless, Privacy::plain, {yes}},
          {Technique::complement, safraless, Privacy::plain, {yes, no}},
          {Technique::lazy_product, exact, std::nullopt, {yes, no}},
          {Technique::symbolic_product, exact, std::nullopt, {yes, no}},
          {Technique::relations, exact, std::nullopt, {yes, no}},
          {Technique::relations, safraless, Privacy::certified, {yes, no}},
          {Technique::symbolic_counters, safraless, Privacy::certified, {yes, no}},
          {Technique::breakpoints, safraless, Privacy::certified, {yes, no}}};
}

/// Solves the random problem of a seed, and checks the machine that proves the verdict.
problem::Result judged(const Entrant& entrant, portfolio::Settings settings, std::uint32_t seed,
                       runtime::Work work) {
  test::Random random(seed);
  settings.privacy = entrant.privacy.value_or(random.coin() ? Privacy::plain : Privacy::certified);
  const problem::Problem problem = problem_for(random, settings.privacy);
  const problem::Form form = random.coin() ? problem::Form::listed : problem::Form::any;
  const problem::Query query = query_for(problem, problem.hidden.value(), {form, form});
  if (random.coin())
    settings.disabled = {Technique::polarity, Technique::invariants, Technique::listing};

  problem::Result result = within(work, entrant.make_solver(problem, settings), query);
  CAPTURE(seed, result.reason, settings.privacy, query.hidden, problem.inputs(), problem.semantics,
          problem.window.value_or(0));
  INFO(written(problem));
  if (result.verdict != Verdict::unknown)
    require_evidence(problem, query, settings.privacy, result);
  return result;
}

TEST_CASE("each technique alone gives the verdicts that it can, with evidence") {
  constexpr runtime::Work work = 20'000'000;
  constexpr std::uint32_t wanted = 3;
  const std::uint32_t least_rounds = from_environment("VEIL_TEST_ROUNDS", 800) / 20;
  std::uint32_t seed = from_environment("VEIL_TEST_SEED", 0);
  for (const Entrant& entrant : entrants()) {
    CAPTURE(entrant.technique, entrant.make_solver == dpw::make_solver);
    // Simplification settles many problems first, and those say nothing of the technique.
    std::map<Verdict, std::uint32_t> own;
    const auto has_enough = [&] {
      return std::ranges::all_of(entrant.verdicts, [&](Verdict v) { return own[v] >= wanted; });
    };
    for (std::uint32_t round = 0; round < least_rounds || !has_enough(); ++round) {
      REQUIRE(round < least_rounds + 2000);
      const problem::Result result = judged(entrant, {.alone = entrant.technique}, seed++, work);
      own[result.verdict] += result.stats.contains("by_lone_technique") ? 1 : 0;
    }
  }
}

TEST_CASE("all techniques at once give a verdict with evidence") {
  constexpr runtime::Work work = 1'000'000'000;
  const std::uint32_t first = from_environment("VEIL_TEST_SEED", 0);
  const std::uint32_t rounds = from_environment("VEIL_TEST_ROUNDS", 800) / 5;
  for (const auto make_solver : {dpw::make_solver, safraless::make_solver}) {
    std::map<Verdict, std::uint32_t> verdicts;
    for (std::uint32_t seed = first; seed < first + rounds; ++seed)
      ++verdicts[judged({.make_solver = make_solver}, {.at_once = true}, seed, work).verdict];
    CHECK(verdicts[Verdict::realizable] > rounds / 10);
    CHECK(verdicts[Verdict::unrealizable] > rounds / 10);
    CHECK(verdicts[Verdict::unknown] <= rounds / 50);
  }
}

}  // namespace
}  // namespace veil
