// Random formulas seldom have the shape of a reactive specification, in which the games on latches
// find rules, invariants and relations of different delays. These do.

#include <fmt/format.h>

#include <map>
#include <string>

#include "check/counter_strategy.hpp"
#include "check/judge.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "io/problem/load.hpp"
#include "solvers/dpw/solver.hpp"
#include "solvers/safraless/solver.hpp"

namespace veil {
namespace {

using portfolio::Technique;
using problem::Form;
using problem::Verdict;

class Specifications {
 public:
  explicit Specifications(std::uint32_t seed) : random_(seed) {}

  /// Initial conditions, rules that the system keeps while the environment does, and fairness.
  std::string next() {
    const std::string assumed = rule(inputs);
    const std::string start = random_.coin() ? literal(inputs) : "X " + literal(inputs);
    std::string text = fmt::format("({}) -> ((", start);
    for (int i = 0; i < 3; ++i) text += rule(all) + " & ";
    text += fmt::format("true) W !{0}) & ((G {0} & ", assumed);
    text += fairness(inputs) + ") -> (";
    text += fairness(all) + " & ";
    return text + fairness(all) + "))";
  }

 private:
  static constexpr std::uint32_t inputs = 2;
  static constexpr std::uint32_t all = 5;

  std::string literal(std::uint32_t signals) {
    const std::string sign = random_.coin() ? "!" : "";
    return sign + "p" + std::to_string(random_.below(signals));
  }

  std::string rule(std::uint32_t signals) {
    std::string text = "(" + literal(all) + " | ";
    text += literal(all) + " | ";
    for (std::uint32_t steps = random_.below(3); steps > 0; --steps) text += "X ";
    return text + literal(signals) + ")";
  }

  std::string fairness(std::uint32_t signals) {
    std::string text = random_.coin() ? "(F G " + literal(all) + " | " : "(";
    return text + "G F " + literal(signals) + ")";
  }

  test::Random random_;
};

TEST_CASE("the games on latches agree with the listed game, and their machines pass the judge") {
  constexpr auto plain = problem::Privacy::plain;
  Specifications specifications(7);
  std::map<Verdict, int> verdicts;
  for (int round = 0; round < 60; ++round) {
    const std::string spec = specifications.next();
    INFO(spec);
    const std::string file = fmt::format(
        R"({{"inputs": ["p0", "p1"], "outputs": ["p2", "p3", "p4"], "hidden": [], "spec": "{}"}})",
        spec);
    const problem::Problem problem =
        io::load_problem({.problem = io::Input{"problem.json", file}}).problem;
    const Form form = round % 2 == 0 ? Form::listed : Form::any;
    const problem::Query query = query_for(problem, {}, {form, form});
    const auto alone = [&](Technique technique) {
      portfolio::Settings settings{.disabled = {Technique::listing, Technique::decomposition}};
      settings.alone = technique;
      return settings;
    };
    const Verdict expected =
        dpw::make_solver(problem, alone(Technique::lazy_product))(query).verdict;

    for (const problem::Solver& solve :
         {dpw::make_solver(problem, alone(Technique::symbolic_product)),
          dpw::make_solver(problem, alone(Technique::relations)),
          safraless::make_solver(problem, alone(Technique::breakpoints)),
          safraless::make_solver(problem, alone(Technique::relations))}) {
      const problem::Result result = solve(query);
      ++verdicts[result.verdict];
      // A specification without a relation between steps leaves `relations` nothing to do.
      if (result.verdict == Verdict::unknown) continue;
      REQUIRE(result.verdict == expected);
      if (expected == Verdict::realizable) {
        REQUIRE(check::judge(problem, result.controller.value(), {}, plain).holds());
      } else {
        REQUIRE_FALSE(check::lost_play(problem, result.controller.value(), query, plain));
      }
    }
  }
  CHECK(verdicts[Verdict::realizable] > 30);
  CHECK(verdicts[Verdict::unrealizable] > 30);
}

}  // namespace
}  // namespace veil
