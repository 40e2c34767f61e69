#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "automata/translate/compiler.hpp"
#include "problem/answer.hpp"

/// Judges machines by language inclusion, with no code of the game solvers.
///
/// A machine is taken as the set of its computations: check/shape.hpp sees to its timing. Nobody
/// sees its coins. All functions throw runtime::Stopped when their task is stopped.
namespace veil::check {

class ModelChecker;

/// Answers questions about the computations of one machine that satisfy the assumptions, and keeps
/// what the questions have in common. Like the machine, it belongs to one thread at a time.
class Judge {
 public:
  /// The problem, and the compiler if one is lent, must outlive it.
  Judge(const problem::Problem& problem, const machine::Controller& controller);
  Judge(const problem::Problem& problem, const machine::Controller& controller,
        automata::Compiler& compiler);
  ~Judge();
  Judge(const Judge&) = delete;
  Judge& operator=(const Judge&) = delete;

  /// A computation that satisfies the formula.
  std::optional<ltl::Lasso> find(ltl::Formula formula);

  /// A computation that violates the specification.
  std::optional<ltl::Lasso> violation();

  /// A computation on which the secret's observer knows it, with `hidden` hidden from everyone.
  std::optional<problem::Leak> leak(std::size_t secret, const ltl::SignalSet& hidden);
  /// The same for any observer, from whom just her own set is hidden.
  std::optional<problem::Leak> leak(std::size_t secret, const problem::Observer& observer);

  /// A computation that violates the secret's conjunct of Θ. The machine must set the secret's copy
  /// of each hidden signal. Where certificates are not defined, that is a text::InputError.
  std::optional<problem::Leak> bad_certificate(std::size_t secret, const ltl::SignalSet& hidden);

  /// The most that the masks cost in a window of any run, even one that breaks the assumptions.
  problem::Cost window_cost();

  /// The states of all listed products so far.
  [[nodiscard]] std::size_t explored() const;

 private:
  std::unique_ptr<automata::Compiler> own_compiler_;
  std::unique_ptr<ModelChecker> checker_;
};

/// Whether the machine meets the specification, keeps each secret from its observer, and with a
/// window stays within the problem's budget.
problem::Judgement judge(const problem::Problem& problem, const machine::Controller& controller,
                         const ltl::SignalSet& hidden, problem::Privacy privacy);

/// The machine as a solver for hiding::search: a query is realizable if the machine keeps its
/// secrets under plain privacy, within its budget. The specification is not judged, and results
/// hold no machine.
problem::Solver make_solver(const problem::Problem& problem, const machine::Controller& controller);

}  // namespace veil::check
