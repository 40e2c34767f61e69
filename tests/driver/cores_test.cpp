// Random problems end before a second core joins in, so these are larger, and nothing races.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <string>
#include <vector>

#include "check/counter_strategy.hpp"
#include "check/judge.hpp"
#include "helpers/catch.hpp"
#include "io/problem/load.hpp"
#include "solvers/dpw/solver.hpp"
#include "solvers/knowledge/solver.hpp"
#include "solvers/safraless/solver.hpp"
#include "support/limits/run.hpp"

namespace veil {
namespace {

using portfolio::Technique;
using problem::Form;
using problem::Problem;
using problem::Verdict;

Problem load(const std::string& keys) {
  return io::load_problem({.problem = io::Input{"problem.json", "{" + keys + "}"}}).problem;
}

/// Each user gets the resource alone, only after a request, and as soon as `eventually` says.
Problem scheduler(int users, const std::string& eventually) {
  std::string spec = "true";
  std::vector<std::string> requests;
  std::vector<std::string> grants;
  for (int user = 0; user < users; ++user) {
    requests.push_back(fmt::format(R"("r{}")", user));
    grants.push_back(fmt::format(R"("g{}")", user));
    spec += fmt::format(" & G(r{0} -> {1} g{0}) & (!g{0} W r{0}) & G(g{0} -> X(!g{0} W r{0}))",
                        user, eventually);
    for (int other = 0; other < user; ++other) spec += fmt::format(" & G!(g{} & g{})", user, other);
  }
  return load(fmt::format(R"("inputs": [{}], "outputs": [{}], "spec": "{}", "hidden": [])",
                          fmt::join(requests, ","), fmt::join(grants, ","), spec));
}

/// A phone on a grid reports a nearby walk, and must hide when it is at the `place`.
Problem location(const std::string& place) {
  return load(R"j(
      "inputs": [{"name": "x", "range": [0, 6]}, {"name": "y", "range": [0, 6]}],
      "outputs": [{"name": "u", "range": [0, 6]}, {"name": "v", "range": [0, 6]}],
      "assume": ["x == 0 & y == 0", "G(abs(next(x) - x) + abs(next(y) - y) <= 1)"],
      "spec": ["G(abs(next(u) - u) + abs(next(v) - v) <= 1)", "G(abs(u - x) + abs(v - y) <= 1)"],
      "hidden": ["x", "y"], "observer_knows": "transducer", "coins": true,
      "secrets": [{"never_knows": ")j" +
              place + R"("}])");
}

/// The result of a run in which a helper took part, if the machine has a core for one. A busy
/// system may wake every helper too late, so that may take several runs.
problem::Result with_helpers(const std::function<problem::Solver()>& make_solver,
                             const problem::Query& query, unsigned threads) {
  const bool can_be_helped = threads > 1 && runtime::thread_count() > 1;
  for (int attempt = 0;; ++attempt) {
    REQUIRE(attempt < 50);
    const runtime::Run run({.threads = threads});
    problem::Result result = make_solver()(query);
    if (threads == 1) CHECK(run.bodies_run_by_helpers() == 0);
    if (!can_be_helped || run.bodies_run_by_helpers() > 0) return result;
  }
}

/// The verdict, with a machine that the judge accepts.
Verdict judged(const Problem& problem, const std::function<problem::Solver()>& make_solver,
               problem::Want want) {
  const problem::Query query = query_for(problem, problem.hidden.value(), want);
  const problem::Result result = with_helpers(make_solver, query, GENERATE(1U, 2U, 4U));
  constexpr auto plain = problem::Privacy::plain;
  if (result.verdict == Verdict::realizable) {
    REQUIRE(check::judge(problem, result.controller.value(), query.hidden, plain).holds());
  } else if (want.environment != Form::none) {
    REQUIRE_FALSE(check::lost_play(problem, result.controller.value(), query, plain));
  }
  return result.verdict;
}

const portfolio::Settings in_turn{.disabled = {Technique::racing, Technique::forward}};

TEST_CASE("the lazy product is the same game on any number of cores") {
  const auto [eventually, verdict] = GENERATE(
      table<std::string, Verdict>({{"F", Verdict::realizable}, {"F[0:2]", Verdict::unrealizable}}));
  const Problem problem = scheduler(4, eventually);
  const auto solver = [&] { return dpw::make_solver(problem, in_turn); };
  CHECK(judged(problem, solver, {Form::any, Form::any}) == verdict);
}

TEST_CASE("the antichain fixpoint finds a machine on any number of cores") {
  const Problem problem = scheduler(5, "F");
  const auto solver = [&] { return safraless::make_solver(problem, in_turn); };
  CHECK(judged(problem, solver, {Form::any, Form::none}) == Verdict::realizable);
}

TEST_CASE("beliefs shrink alike on any number of cores") {
  // Each report near the middle of the second place is near nothing outside of it.
  const auto [place, verdict] = GENERATE(
      table<std::string, Verdict>({{"x >= 4 & y >= 4 & (x == 4 | y == 4)", Verdict::realizable},
                                   {"x >= 4 & y >= 4", Verdict::unrealizable}}));
  const Problem problem = location(place);
  const auto pipeline = [](const Problem& weaker) { return dpw::make_solver(weaker, {}); };
  const auto solver = [&] {
    return knowledge::make_solver(problem, {.settings = in_turn, .pipeline = pipeline});
  };
  CHECK(judged(problem, solver, {Form::any, Form::none}) == verdict);
}

}  // namespace
}  // namespace veil
