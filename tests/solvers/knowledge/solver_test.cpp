#include "solvers/knowledge/solver.hpp"

#include <atomic>
#include <string>

#include "check/judge.hpp"
#include "helpers/catch.hpp"
#include "io/problem/load.hpp"
#include "solvers/dpw/solver.hpp"
#include "solvers/knowledge/two_runs.hpp"
#include "support/text/error.hpp"

namespace veil::knowledge {
namespace {

using problem::Problem;
using problem::Result;
using problem::Verdict;

Problem load(const std::string& keys) {
  const std::string text = R"({"observer_knows": "transducer", )" + keys + "}";
  return io::load_problem({.problem = io::Input{"problem.json", text}}).problem;
}

problem::Solver pipeline(const Problem& problem) { return dpw::make_solver(problem, {}); }

/// Solves the problem without bounded synthesis, and judges the machine if there is one.
Result solve(const Problem& problem, GameOptions options = {}) {
  options.pipeline = pipeline;
  const ltl::SignalSet& hidden = problem.hidden.value();
  Result result = make_solver(problem, options)(query_for(problem, hidden));
  REQUIRE(result.controller.has_value() == (result.verdict == Verdict::realizable));
  if (result.controller)
    REQUIRE(check::judge(problem, *result.controller, hidden, problem::Privacy::plain).holds());
  return result;
}

Verdict by_games(const std::string& keys) {
  return solve(load(R"("coins": true, )" + keys),
               {.settings = {.alone = portfolio::Technique::knowledge_game}})
      .verdict;
}

std::size_t coins_of(const Problem& problem, const Result& result) {
  return result.controller.value().inputs().size() - problem.inputs().size();
}

TEST_CASE("a street needs no coins, since a walk's own history supplies the alibis") {
  const std::string hindsight = GENERATE("2", R"("forever")");
  const Problem street = load(R"j("inputs": [{"name": "block", "range": [0, 6]}],
      "outputs": [{"name": "reported", "range": [0, 6]}], "hidden": ["block"],
      "assume": ["block == 0", "G(abs(next(block) - block) <= 1)"],
      "spec": "G(abs(reported - block) <= 1)",
      "secrets": [{"never_knows": "block == 3", "hindsight": )j" +
                              hindsight + "}]");
  const Result result = solve(street, {.settings = {.alone = portfolio::Technique::coinless_game}});
  REQUIRE(result.verdict == Verdict::realizable);
  CHECK(coins_of(street, result) == 0);
}

constexpr auto hidden_bit = R"j("outputs": ["o"], "hidden": ["o"],
    "secrets": [{"never_knows": "o"}, {"never_knows": "!o"}])j";

TEST_CASE("a hidden output that she must never know takes one coin and one state") {
  Problem problem = load(std::string(R"("inputs": ["i"], )") + hidden_bit);
  CHECK(solve(problem).verdict == Verdict::unrealizable);
  problem.coins = true;
  const Result result = solve(problem);
  CHECK(coins_of(problem, result) == 1);
  CHECK(result.controller.value().size() == 1);
}

TEST_CASE("a Moore machine has tossed no coin at step 0") {
  CHECK(by_games(std::string(R"("semantics": "moore", )") + hidden_bit) == Verdict::unrealizable);
  CHECK(by_games(R"j("semantics": "moore", "outputs": ["o"], "hidden": ["o"],
      "secrets": [{"never_knows": "o & Y true"}, {"never_knows": "!o & Y true"}])j") ==
        Verdict::realizable);
}

TEST_CASE("a hidden input serves in place of a coin") {
  Problem problem = load(R"j("inputs": ["i"], "outputs": ["o"], "hidden": ["i", "o"],
      "secrets": [{"never_knows": "o"}, {"never_knows": "!o"}])j");
  CHECK(coins_of(problem, solve(problem)) == 0);
  problem.coins = true;
  CHECK(coins_of(problem, solve(problem)) == 0);
}

TEST_CASE("where only coins were found to help, the answer is unknown and says so") {
  const Problem problem = load(R"j("inputs": ["i"], "outputs": ["o"], "hidden": ["i", "o"],
      "assume": "G i", "secrets": [{"never_knows": "o"}, {"never_knows": "!o"}])j");
  std::atomic<int> calls = 0;
  const Result result = solve(problem, {.when_coins_help = [&](const auto&) { ++calls; }});
  CHECK(result.verdict == Verdict::unknown);
  CHECK(result.reason == "a machine with coins would do, but none without was found");
  CHECK(calls == 1);
}

TEST_CASE("hindsight sees through a delay") {
  const auto with_hindsight = [](const std::string& hindsight) {
    return by_games(R"j("inputs": ["i"], "outputs": ["o"], "hidden": ["i"],
        "spec": "G(o <-> Y Y Y Y Y Y i)", "secrets": [{"never_knows": "i", "hindsight": )j" +
                    hindsight + "}]");
  };
  CHECK(with_hindsight("5") == Verdict::realizable);
  CHECK(with_hindsight("6") == Verdict::unrealizable);
  CHECK(with_hindsight(R"("forever")") == Verdict::unrealizable);
}

TEST_CASE("a machine may break assumptions that mention its outputs") {
  const std::string exposed = R"j("inputs": ["i"], "outputs": ["o"], "hidden": [],
      "secrets": [{"never_knows": "i"}], "assume": )j";
  CHECK(by_games(exposed + R"j("G(o -> X !o)")j") == Verdict::realizable);
  CHECK(by_games(exposed + R"j("G(o -> X i)")j") == Verdict::unrealizable);
  // The specification raises o, so from step 1 on only runs with i satisfy the assumptions.
  CHECK(by_games(R"j("inputs": ["i"], "outputs": ["o"], "hidden": ["i", "o"],
      "assume": "G(i | !Y o)", "spec": "G o", "secrets": [{"never_knows": "i"}])j") ==
        Verdict::unrealizable);
}

constexpr auto errand = R"j("inputs": ["order"], "outputs": ["out", "there"], "hidden": ["there"],
    "spec": ["G(order -> F there)", "G(there -> out)", "GF !out"],
    "secrets": [{"never_knows": "there", "hindsight": "forever"}])j";

TEST_CASE("liveness and endless hindsight are won by counters, and by two runs") {
  CHECK(by_games(errand) == Verdict::realizable);
  const Problem problem = load(std::string(R"("coins": true, )") + errand);
  const Instance instance(problem, query_for(problem, problem.hidden.value()));
  const Result result = prove_by_two_runs(instance, pipeline);
  REQUIRE(result.verdict == Verdict::realizable);
  CHECK(coins_of(problem, result) == 1);
}

TEST_CASE("a whole-run secret needs an alibi for each value") {
  const std::string lamp = R"j("outputs": ["o"], "hidden": ["o"], "secrets": ["GF o"], "spec": )j";
  CHECK(by_games(lamp + R"("true")") == Verdict::realizable);
  CHECK(by_games(R"j("inputs": ["i"], "outputs": ["o"], "hidden": ["i"], "secrets": ["G i"],
      "spec": "G(o <-> Y i)")j") == Verdict::unrealizable);
}

TEST_CASE("two observers are each kept in doubt, though together they would know") {
  const Problem problem = load(R"j("inputs": ["i"], "outputs": ["a", "b"], "hidden": ["i"],
      "spec": "G(i <-> (a xor b))", "coins": true,
      "observers": {"left": {"sees": ["a"]}, "right": {"sees": ["b"]}},
      "secrets": [{"never_knows": "i", "from": "left"}, {"never_knows": "!i", "from": "left"},
                  {"never_knows": "i", "from": "right"}, {"never_knows": "!i", "from": "right"}])j");
  CHECK(coins_of(problem, solve(problem)) == 1);
}

TEST_CASE("only the queried secrets count, and a machine comes only if it is wanted") {
  const Problem problem = load(std::string(R"("inputs": ["i"], )") + hidden_bit);
  const Result result = make_solver(
      problem, {.pipeline = pipeline})({problem.hidden.value(), {1}, problem::Want::verdict});
  CHECK(result.verdict == Verdict::realizable);
  CHECK(!result.controller);
}

TEST_CASE("certified privacy is refused") {
  const GameOptions options{{.privacy = problem::Privacy::certified}, pipeline};
  CHECK_THROWS_AS(make_solver(load(hidden_bit), options), text::InputError);
}

}  // namespace
}  // namespace veil::knowledge
