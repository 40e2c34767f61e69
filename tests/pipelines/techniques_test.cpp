// Easy problems end before a delayed technique starts, so here each runs alone, and all at once.

#include <cstdlib>
#include <map>
#include <string>

#include "check/counter_strategy.hpp"
#include "check/judge.hpp"
#include "check/shape.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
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

/// Unknown if it takes long, as a technique that runs alone may search for ever.
problem::Result bounded_in_time(const problem::Solver& solve, const problem::Query& query,
                                runtime::Seconds time) {
  const runtime::Run run({.time = time, .threads = 2});
  try {
    return solve(query);
  } catch (const runtime::Stopped&) {
    return {};
  }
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

TEST_CASE("each technique, alone or with all others at once, has evidence for its verdict") {
  constexpr std::array techniques{Technique::weakening,
                                  Technique::strengthening,
                                  Technique::sides,
                                  Technique::narrow_certificate,
                                  Technique::input_restriction,
                                  Technique::two_witnesses,
                                  Technique::certificate,
                                  Technique::lag,
                                  Technique::complement,
                                  Technique::lazy_product,
                                  Technique::symbolic_product,
                                  Technique::relations,
                                  Technique::symbolic_counters,
                                  Technique::breakpoints};
  const std::uint32_t first = from_environment("VEIL_TEST_SEED", 0);
  const std::uint32_t rounds = from_environment("VEIL_TEST_ROUNDS", 600);
  std::map<Verdict, std::uint32_t> verdicts;
  std::map<Technique, std::uint32_t> answers;
  for (std::uint32_t seed = first; seed < first + rounds; ++seed) {
    INFO("seed " << seed);
    test::Random random(seed);
    problem::Problem problem = random.unusual_problem();
    const Privacy privacy = random.coin() ? Privacy::plain : Privacy::certified;
    if (privacy == Privacy::plain && random.below(4) == 0) random.add_masks(problem);
    const problem::Form form = random.coin() ? problem::Form::listed : problem::Form::any;
    const problem::Query query = query_for(problem, problem.hidden.value(), {form, form});

    portfolio::Settings settings{.privacy = privacy};
    if (random.coin())
      settings.disabled = {Technique::polarity, Technique::invariants, Technique::listing};
    for (const auto make_solver : {dpw::make_solver, safraless::make_solver}) {
      settings.at_once = random.below(4) == 0;
      settings.alone = settings.at_once
                           ? std::nullopt
                           : std::optional(techniques[random.below(techniques.size())]);
      const problem::Result result = bounded_in_time(make_solver(problem, settings), query,
                                                     runtime::Seconds(settings.at_once ? 1 : 0.05));
      CAPTURE(result.reason, privacy, settings.alone.value_or(Technique::polarity), query.hidden,
              problem.inputs(), problem.semantics, problem.window.value_or(0));
      INFO(written(problem));
      ++verdicts[result.verdict];
      if (settings.alone) answers[*settings.alone] += result.verdict != Verdict::unknown;
      if (result.verdict != Verdict::unknown) require_evidence(problem, query, privacy, result);
    }
  }
  for (const Technique technique : techniques) {
    CAPTURE(technique);
    CHECK(answers[technique] > rounds / 100);
  }
  CHECK(verdicts[Verdict::realizable] > rounds / 20);
  CHECK(verdicts[Verdict::unrealizable] > rounds / 20);
}

}  // namespace
}  // namespace veil
