#pragma once

#include <memory>
#include <vector>

namespace veil::sat {

/// As in DIMACS: a variable is a positive number, and minus negates.
using Literal = int;
using Literals = std::vector<Literal>;

/// The literal that holds in every model of every solver.
inline constexpr Literal truth = 1;

/// An incremental SAT solver that obeys the limits of the run. It tries false first.
class Solver {
 public:
  Solver();
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  Literal fresh() { return ++last_variable_; }
  Literals fresh(std::size_t count);

  void add(const Literals& clause);

  /// Whether the clauses have a model in which the assumptions hold. Throws runtime::Stopped.
  bool solve(const Literals& assumptions = {});
  /// The same with one more clause, which binds in this call alone and is not empty.
  bool solve(const Literals& assumptions, const Literals& clause);

  /// The literal's value in the last model. Clauses may have been added since.
  [[nodiscard]] bool value(Literal literal) const;

  /// Right after a solve that failed: those of its assumptions that the refutation used.
  [[nodiscard]] Literals core(const Literals& assumptions) const;

 private:
  struct Engine;
  std::unique_ptr<Engine> engine_;
  Literal last_variable_ = truth;
  std::vector<bool> model_;
};

}  // namespace veil::sat
