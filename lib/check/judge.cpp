#include "check/judge.hpp"

#include <string>
#include <utility>

#include "check/definitions.hpp"
#include "check/independence.hpp"
#include "check/leaks.hpp"
#include "check/model_checker.hpp"
#include "check/ranges.hpp"
#include "check/window_cost.hpp"
#include "determinize/determinize.hpp"
#include "ltl/formula/signals.hpp"
#include "machine/runner.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"
#include "support/limits/time_slice.hpp"

namespace veil::check {

namespace {

/// A judge that is made when it is first asked, since that builds the diagrams of a machine in
/// gates.
class LazyJudge {
 public:
  LazyJudge(const problem::Problem& problem, const machine::Controller& controller)
      : problem_(problem), controller_(controller) {}

  Judge* operator->() {
    if (!judge_) judge_ = std::make_unique<Judge>(problem_, controller_);
    return judge_.get();
  }
  void reset() { judge_.reset(); }
  [[nodiscard]] std::size_t explored() const { return judge_ ? judge_->explored() : 0; }

 private:
  const problem::Problem& problem_;
  const machine::Controller& controller_;
  std::unique_ptr<Judge> judge_;
};

/// Only the gates on which the formulas depend become diagrams.
std::optional<ltl::Lasso> violation_in_gates(const problem::Problem& problem,
                                             const machine::Controller& controller) {
  const ltl::SignalSet read =
      base::set_union(signals_of(problem.spec), signals_of(problem.assumptions));
  const auto word = Judge(problem, controller.keep_outputs(read)).violation();
  if (!word) return std::nullopt;
  return machine::run(controller, *word);
}

/// Under a time limit each secret first gets a part of the time, so that one which is hard does not
/// cost the verdict on another that leaks.
void judge_secrets(const problem::Problem& problem, const machine::Controller& controller,
                   const ltl::SignalSet& hidden, problem::Privacy privacy, LazyJudge& judge,
                   problem::Judgement& judgement) {
  const std::size_t count = problem.secrets.size();
  judgement.leaks.resize(count);
  const auto decide = [&](std::size_t secret) {
    runtime::report("stage", "checking secret " + std::to_string(secret + 1));
    if (const ltl::SignalSet& inputs = problem.secrets[secret].independent_of; !inputs.empty()) {
      judgement.leaks[secret] =
          find_dependence(problem, controller, inputs, problem.observer_of(secret, hidden));
      return;
    }
    judgement.leaks[secret] = privacy == problem::Privacy::plain
                                  ? judge->leak(secret, hidden)
                                  : judge->bad_certificate(secret, hidden);
  };
  for (std::size_t secret = 0; secret < count; ++secret) {
    const auto left = runtime::time_left();
    if (!left || (secret + 1 == count && judgement.holds() && judgement.undecided.empty())) {
      decide(secret);
    } else if (!runtime::ends_within(*left / 2, [&] { decide(secret); })) {
      judgement.undecided.push_back(secret);
      judge.reset();
    }
  }
  while (judgement.holds() && !judgement.undecided.empty()) {
    decide(judgement.undecided.back());
    judgement.undecided.pop_back();
  }
}

}  // namespace

Judge::Judge(const problem::Problem& problem, const machine::Controller& controller)
    : own_compiler_(std::make_unique<automata::Compiler>(problem.automata,
                                                         determinize::complement_by_determinizing)),
      checker_(std::make_unique<ModelChecker>(problem, *own_compiler_, controller,
                                              problem.assumptions)) {}

Judge::Judge(const problem::Problem& problem, const machine::Controller& controller,
             automata::Compiler& compiler)
    : checker_(std::make_unique<ModelChecker>(problem, compiler, controller, problem.assumptions)) {
}

Judge::~Judge() = default;

std::optional<ltl::Lasso> Judge::find(ltl::Formula formula) { return checker_->find(formula); }

std::optional<ltl::Lasso> Judge::violation() { return find(!checker_->problem().spec); }

std::optional<problem::Leak> Judge::leak(std::size_t secret, const ltl::SignalSet& hidden) {
  return leak(secret, checker_->problem().observer_of(secret, hidden));
}

std::optional<problem::Leak> Judge::leak(std::size_t secret, const problem::Observer& observer) {
  return find_leak(*checker_, checker_->problem().secrets[secret], observer);
}

std::optional<problem::Leak> Judge::bad_certificate(std::size_t secret,
                                                    const ltl::SignalSet& hidden) {
  auto word = find(!certificate(checker_->problem(), secret, hidden));
  return word ? std::optional(problem::Leak{std::move(*word)}) : std::nullopt;
}

problem::Cost Judge::window_cost() {
  return greatest_window_cost(checker_->symbolic(), checker_->problem());
}

std::size_t Judge::explored() const { return checker_->explored(); }

problem::Judgement judge(const problem::Problem& problem, const machine::Controller& controller,
                         const ltl::SignalSet& hidden, problem::Privacy privacy) {
  LazyJudge judge(problem, controller);
  problem::Judgement judgement;
  runtime::Stopwatch stopwatch;

  runtime::report("stage", "checking the specification");
  judgement.violation =
      controller.gates() != nullptr ? violation_in_gates(problem, controller) : judge->violation();
  if (problem.window) {
    judgement.window_cost = judge->window_cost();
    judgement.over_budget = problem.budget && judgement.window_cost > problem.budget;
  }
  judgement.stats["check_spec_seconds"] = stopwatch.lap();

  judge_secrets(problem, controller, hidden, privacy, judge, judgement);
  judgement.stats["check_secrets_seconds"] = stopwatch.lap();
  judgement.stats["check_product_states"] = static_cast<double>(judge.explored());
  return judgement;
}

problem::Solver make_solver(const problem::Problem& problem,
                            const machine::Controller& controller) {
  const auto compiler = std::make_shared<automata::Compiler>(
      problem.automata, determinize::complement_by_determinizing);
  // Queries run side by side, so each loads the machine into a manager of its own.
  return [&problem, load = controller.share(),
          compiler](const problem::Query& query) -> problem::Result {
    Judge judge(problem, load(), *compiler);
    if (problem.window && query.budget && judge.window_cost() > *query.budget) {
      return {problem::Verdict::unrealizable, "the machine's masks cost more than the budget"};
    }
    for (const std::size_t secret : query.secrets) {
      if (judge.leak(secret, query.hidden)) {
        return {problem::Verdict::unrealizable,
                "the machine leaks " + problem.secrets[secret].name};
      }
    }
    return {problem::Verdict::realizable, "no computation of the machine leaks"};
  };
}

}  // namespace veil::check
