#include <array>
#include <map>
#include <string>

#include "check/counter_strategy.hpp"
#include "check/judge.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "portfolio/input_restriction.hpp"
#include "portfolio/portfolio.hpp"
#include "portfolio/subsets.hpp"
#include "solvers/dpw/decide.hpp"
#include "solvers/dpw/solver.hpp"
#include "solvers/safraless/solver.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil {
namespace {

using portfolio::Settings;
using portfolio::Technique;
using problem::Privacy;
using problem::Problem;
using problem::Result;
using problem::Verdict;

/// A random problem, with the verdict of the paper's construction, which simplifies nothing.
struct Instance {
  Instance(Problem given, Privacy privacy)
      : problem(std::move(given)),
        privacy(privacy),
        query(query_for(problem, problem.hidden.value())),
        expected(dpw::make_solver(problem, {privacy, portfolio::Method::paper})(query).verdict) {}

  /// A result must have the same verdict, and a machine that the judge accepts.
  void confirm(const Result& result) const {
    REQUIRE(result.verdict == expected);
    if (expected != Verdict::realizable) return;
    REQUIRE(check::judge(problem, result.controller.value(), query.hidden, privacy).holds());
  }

  [[nodiscard]] std::string text() const {
    std::string text = "spec " + test::text_of(problem.spec);
    for (const auto& secret : problem.secrets) {
      text += ", secret " + test::text_of(secret.formula) + " if " + test::text_of(secret.trigger);
    }
    return text;
  }

  Problem problem;
  Privacy privacy;
  problem::Query query;
  Verdict expected;
};

/// Without secrets, but with assumptions and guarantees, so that the games are larger.
Problem ordinary_problem(test::Random& random) {
  Problem problem = random.problem();
  problem.secrets.clear();
  const auto part = [&] {
    const ltl::Formula f =
        random.formula(*problem.pool, problem.signals.size(), 1 + random.below(3));
    return random.coin() ? always(eventually(f)) : random.coin() ? always(f) : f;
  };
  const ltl::Formula assumed = problem.pool->all_of({part(), part(), part()});
  const ltl::Formula guaranteed = problem.pool->all_of({part(), part(), part()});
  problem.spec = random.below(4) == 0 ? iff(assumed, guaranteed) : implies(assumed, guaranteed);
  return problem;
}

/// A Boolean combination of safety and response conditions. In some, a request is answered only
/// after two steps, so that runs wait in a component of several states.
Problem reactivity_problem(test::Random& random) {
  Problem problem = random.problem();
  problem.secrets.clear();
  const auto atom = [&] {
    return random.formula(*problem.pool, problem.signals.size(), random.below(2));
  };
  const auto part = [&](const auto& self, std::uint32_t depth) -> ltl::Formula {
    if (depth == 0) {
      const std::array atoms{atom(), atom(), atom()};
      const auto& [a, b, c] = atoms;
      const std::array parts{always(eventually(a)),
                             always(implies(a, eventually(b))),
                             always(implies(a, until(b, c))),
                             always(implies(a, next(b))),
                             always(implies(a, eventually(b & next(c)))),
                             a};
      return parts[random.below(parts.size())];
    }
    const ltl::Formula left = self(self, depth - 1);
    const ltl::Formula right = self(self, random.below(depth));
    const std::array combinations{left & right,         left & right,  left | right,
                                  implies(left, right), left & !right, iff(left, right)};
    return combinations[random.below(combinations.size())];
  };
  problem.spec = part(part, 1 + random.below(2));
  return problem;
}

TEST_CASE("every engine agrees with the paper's construction, and its machines pass the judge") {
  const runtime::Run run({.threads = 2});
  const auto privacy = GENERATE(Privacy::plain, Privacy::certified);
  test::Random random(privacy == Privacy::plain ? 30 : 31);
  int realizable = 0;
  for (int round = 0; round < 400; ++round) {
    const Instance instance(round % 4 == 0 ? ordinary_problem(random) : random.problem(), privacy);
    INFO("round " << round << ": " << instance.text());
    realizable += instance.expected == Verdict::realizable ? 1 : 0;
    const auto without = [&](Technique engine) {
      Settings settings{.privacy = privacy, .disabled = {engine}};
      // The simplifications settle many small problems, which the engines must also see.
      if (round % 2 == 0) {
        settings.disabled.insert(
            {Technique::polarity, Technique::invariants, Technique::decomposition});
      }
      return settings;
    };
    instance.confirm(
        dpw::make_solver(instance.problem, {privacy, portfolio::Method::paper})(instance.query));
    instance.confirm(
        dpw::make_solver(instance.problem, without(Technique::symbolic_product))(instance.query));
    instance.confirm(
        dpw::make_solver(instance.problem, without(Technique::lazy_product))(instance.query));
    instance.confirm(
        safraless::make_solver(instance.problem, without(Technique::backward))(instance.query));
    instance.confirm(
        safraless::make_solver(instance.problem, without(Technique::forward))(instance.query));
  }
  CHECK(realizable > 40);
}

TEST_CASE("the bounded games on latches agree with the exact pipeline") {
  const runtime::Run run({.threads = 2});
  test::Random random(35);
  std::map<Verdict, int> verdicts;
  for (int round = 0; round < 600; ++round) {
    Instance instance(ordinary_problem(random), Privacy::certified);
    INFO("round " << round << ": " << instance.text());
    const Settings settings{.privacy = instance.privacy,
                            .disabled = {Technique::polarity, Technique::invariants},
                            .alone = Technique::symbolic_counters};
    const Result result = safraless::make_solver(instance.problem, settings)(instance.query);
    instance.confirm(result);
    ++verdicts[result.verdict];
  }
  CHECK(verdicts[Verdict::realizable] > 50);
  CHECK(verdicts[Verdict::unrealizable] > 30);
}

TEST_CASE(
    "the game on breakpoints agrees with the exact pipeline, and both players' machines win") {
  const runtime::Run run({.threads = 2});
  test::Random random(36);
  std::map<Verdict, int> verdicts;
  for (int round = 0; round < 1000; ++round) {
    Instance instance(reactivity_problem(random), Privacy::certified);
    INFO("round " << round << ": " << instance.text());
    const problem::Form form = random.coin() ? problem::Form::listed : problem::Form::any;
    instance.query.want = {form, form};
    const Settings settings{
        .privacy = instance.privacy,
        .disabled = {Technique::polarity, Technique::invariants, Technique::decomposition,
                     Technique::listing},
        .alone = round % 4 == 0 ? Technique::relations : Technique::breakpoints};
    const Result result = safraless::make_solver(instance.problem, settings)(instance.query);
    ++verdicts[result.verdict];
    if (result.verdict == Verdict::unknown) continue;
    instance.confirm(result);
    if (result.verdict == Verdict::unrealizable) {
      REQUIRE_FALSE(check::lost_play(instance.problem, result.controller.value(), instance.query,
                                     instance.privacy));
    }
  }
  CHECK(verdicts[Verdict::realizable] > 150);
  CHECK(verdicts[Verdict::unrealizable] > 150);
}

TEST_CASE("a plan that is kept in latches wins, and sets no output too late") {
  const runtime::Run run({.threads = 2});
  test::Random random(34);
  int with_memory = 0;
  for (int round = 0; round < 1500; ++round) {
    Instance instance(round % 4 == 0 ? random.problem() : ordinary_problem(random),
                      round % 8 == 0 ? Privacy::plain : Privacy::certified);
    INFO("round " << round << ": " << instance.text());
    Settings settings{.privacy = instance.privacy,
                      .disabled = {Technique::listing, Technique::lazy_product}};
    if (round % 3 > 0) settings.disabled.insert({Technique::polarity, Technique::invariants});
    instance.query.want = problem::Want::circuit;
    const Result result = dpw::make_solver(instance.problem, settings)(instance.query);
    instance.confirm(result);
    if (!result.controller || result.controller->is_listed()) continue;
    with_memory += result.controller->size() == 0 ? 0 : 1;
    if (instance.problem.semantics == problem::Semantics::moore) {
      REQUIRE(base::set_intersection(reacting_variables(result.controller->in_latches()),
                                     instance.problem.outputs())
                  .empty());
    }
  }
  CHECK(with_memory > 50);
}

/// In a race these would rarely answer first on small problems, so they are asked directly.
TEST_CASE("the shortcuts are right whenever they answer") {
  const runtime::Run run({.threads = 2});
  test::Random random(32);
  std::map<std::string, int> answers;
  for (int round = 0; round < 500; ++round) {
    const Instance instance(round % 2 == 0 ? ordinary_problem(random) : random.problem(),
                            Privacy::certified);
    INFO("round " << round << ": " << instance.text());
    dpw::Determinizer determinizer(instance.problem);
    const portfolio::GameSolver solve = [&](const objective::Objective& objective,
                                            problem::Want want) {
      return dpw::decide_by_components(objective, want, determinizer, {});
    };
    const auto confirm = [&](const std::string& shortcut, const Result& result) {
      INFO(shortcut);
      if (result.verdict == Verdict::unknown) return;
      instance.confirm(result);
      ++answers[shortcut];
    };
    const objective::Objective theta =
        objective::certified_objective(instance.problem, instance.query);
    confirm("weakening", portfolio::solve_by_weakening(theta, problem::Want::machine,
                                                       determinizer.compiler(), {}, solve));
    confirm("strengthening", portfolio::solve_by_strengthening(theta, problem::Want::machine,
                                                               determinizer.compiler(), {}, solve));
    confirm("sides", portfolio::prove_by_sides(instance.problem, instance.query, solve));
    confirm("narrow certificates",
            portfolio::prove_by_narrow_certificates(instance.problem, instance.query, solve));
    confirm("input restriction",
            portfolio::refute_by_restricting_inputs(instance.problem, instance.query,
                                                    objective::certified_objective, solve));
  }
  for (const char* shortcut : {"weakening", "strengthening", "sides", "input restriction"}) {
    INFO(shortcut);
    CHECK(answers[shortcut] > 30);
  }
  // Few random secrets mention two hidden signals.
  CHECK(answers["narrow certificates"] > 5);
}

TEST_CASE("each kind of witness proves plain privacy only where it holds") {
  test::Random random(33);
  int proofs = 0;
  for (int round = 0; round < 300; ++round) {
    const Instance instance(random.problem(), Privacy::plain);
    INFO("round " << round << ": " << instance.text());
    dpw::Determinizer determinizer(instance.problem);
    const objective::Witnesses witnesses{1 + random.below(2), random.below(2)};
    Result result = dpw::decide_by_components(
        objective::witness_objective(instance.problem, instance.query, witnesses),
        problem::Want::machine, determinizer, {});
    if (result.verdict != Verdict::realizable) continue;
    result.controller = result.controller.value().keep_outputs(instance.problem.outputs());
    instance.confirm(result);
    ++proofs;
  }
  CHECK(proofs > 20);
}

}  // namespace
}  // namespace veil
