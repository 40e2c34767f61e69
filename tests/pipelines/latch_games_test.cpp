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
#include "symbolic/extraction.hpp"
#include "symbolic/muller/recursion.hpp"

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

TEST_CASE("a circuit wins, whether its outputs come from one relation or layer by layer") {
  using automata::Player;
  int with_rounds = 0;
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    problem::Problem problem;
    for (const char* name : {"a", "b"}) problem.signals.declare({name, problem::Role::input});
    for (const char* name : {"x", "y"}) problem.signals.declare({name, problem::Role::output});
    // A rule, an assumed goal, and two goals of the system.
    std::vector<ltl::Formula> parts(4);
    for (ltl::Formula& part : parts) part = random.formula_with_past(*problem.pool, 4, 3, false);
    const auto recurs = [&](std::size_t i) { return always(eventually(parts[i])); };
    problem.spec = always(parts[0]) & implies(recurs(1), recurs(2) & recurs(3));

    automata::Turns turns{{Player::environment, problem.inputs()},
                          {Player::system, problem.outputs()}};
    if (seed % 3 == 0) std::swap(turns[0], turns[1]);
    model::System system(parts, turns, model::System::Order::fixed);
    const dd::Manager colouring;
    const symbolic::MullerCondition condition{
        {system.transitions_of(parts[1]), system.transitions_of(parts[2]),
         system.transitions_of(parts[3])},
        colouring.literal(0, false) | (colouring.literal(1) & colouring.literal(2))};
    const dd::Diagram broken = !system.transitions_of(parts[0]);
    const symbolic::Arena arena{std::move(system), {broken.manager().constant(false), broken}};
    const auto plan = solve_muller_game(arena, condition, symbolic::Record::plan);
    if (!plan) continue;

    with_rounds += plan->back().phases.size() > 1 ? 1 : 0;
    for (const std::size_t max_relation_nodes : {std::size_t{0}, automata::any_size}) {
      const machine::SymbolicMachine circuit = to_latches(*plan, arena, max_relation_nodes);
      REQUIRE(check::judge(problem, circuit, {}, problem::Privacy::plain).holds());
      if (seed % 3 == 0) REQUIRE(reacting_variables(circuit) == problem.inputs());
    }
  }
  CHECK(with_rounds > 20);
}

}  // namespace
}  // namespace veil
