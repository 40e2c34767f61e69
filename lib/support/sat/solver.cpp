#include "support/sat/solver.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <cstdlib>
#include <iterator>

#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::sat {
namespace {

// The exit codes of the SAT competition.
constexpr int satisfiable = 10;
constexpr int unsatisfiable = 20;
/// What CaDiCaL does before it asks again whether to stop.
constexpr runtime::Work work_between_calls = 4'000;

}  // namespace

struct Solver::Engine : CaDiCaL::Terminator {
  bool terminate() override {
    runtime::count_work(work_between_calls);
    return runtime::should_stop();
  }

  CaDiCaL::Solver cadical;
};

Solver::Solver() : engine_(std::make_unique<Engine>()) {
  engine_->cadical.set("quiet", 1);
  engine_->cadical.set("phase", 0);
  // Its guesses of constant models, and its clocks, cost more than our many small calls do.
  engine_->cadical.set("lucky", 0);
  engine_->cadical.set("profile", 0);
  // Newer versions would add variables of their own, and ask that ours be declared first.
  engine_->cadical.set("factor", 0);
  engine_->cadical.connect_terminator(engine_.get());
  engine_->cadical.add(truth);
  engine_->cadical.add(0);
}

Solver::~Solver() = default;

Literals Solver::fresh(std::size_t count) {
  Literals variables(count);
  for (Literal& variable : variables) variable = fresh();
  return variables;
}

void Solver::add(const Literals& clause) {
  runtime::checkpoint();
  if (std::ranges::find(clause, truth) != clause.end()) return;
  for (const Literal literal : clause) engine_->cadical.add(literal);
  engine_->cadical.add(0);
}

bool Solver::solve(const Literals& assumptions) {
  runtime::checkpoint();
  for (const Literal literal : assumptions) engine_->cadical.assume(literal);
  const int status = engine_->cadical.solve();
  if (status == unsatisfiable) return false;
  if (status != satisfiable) {
    runtime::checkpoint();
    throw runtime::Stopped("the SAT solver was interrupted");
  }
  model_.assign(last_variable_ + 1, false);
  // CaDiCaL knows only the variables up to the greatest that it was told of.
  const Literal known = std::min(last_variable_, engine_->cadical.vars());
  for (Literal variable = 1; variable <= known; ++variable) {
    model_[variable] = engine_->cadical.val(variable) > 0;
  }
  return true;
}

bool Solver::solve(const Literals& assumptions, const Literals& clause) {
  for (const Literal literal : clause) engine_->cadical.constrain(literal);
  engine_->cadical.constrain(0);
  return solve(assumptions);
}

bool Solver::value(Literal literal) const { return model_.at(std::abs(literal)) == (literal > 0); }

Literals Solver::core(const Literals& assumptions) const {
  Literals used;
  std::ranges::copy_if(assumptions, std::back_inserter(used),
                       [&](Literal literal) { return engine_->cadical.failed(literal); });
  return used;
}

}  // namespace veil::sat
