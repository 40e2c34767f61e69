#pragma once

#include <map>
#include <optional>

#include "problem/answer.hpp"
#include "support/sat/solver.hpp"

namespace veil::hiding {

/// The cheapest set of signals that meets a growing list of constraints.
///
/// It is core-guided MaxSAT (OLL, [MDM14]). Costs never enter the clauses, so their size does not
/// matter, and what is learned outlasts each new constraint.
class HittingSets {
 public:
  /// All signals of the universe can be hidden. Every set below is a part of it.
  HittingSets(const problem::Problem& problem, const ltl::SignalSet& universe);

  void require_one_of(const ltl::SignalSet& set);
  void forbid_supersets(const ltl::SignalSet& set);
  void forbid_exactly(const ltl::SignalSet& set);

  /// For constraints with variables of their own, whose values `cheapest` leaves in the model.
  sat::Solver& solver() { return sat_; }
  [[nodiscard]] sat::Literal hides(ltl::Signal signal) const { return hides_.at(signal); }

  /// Nothing if no set meets the constraints.
  std::optional<problem::Choice> cheapest();

 private:
  /// An assumption, and what it costs beyond `paid_` to break it.
  using Penalties = std::map<sat::Literal, problem::Cost>;

  [[nodiscard]] problem::Cost heaviest_below(problem::Cost ceiling) const;
  [[nodiscard]] sat::Literals assumptions(problem::Cost least_penalty) const;
  sat::Literals minimize(sat::Literals core);
  void pay_for(const sat::Literals& core);

  sat::Solver sat_;
  std::map<ltl::Signal, sat::Literal> hides_;
  Penalties penalties_;
  /// From the assumption "at most k of a core are broken" to the one for k + 1.
  std::map<sat::Literal, sat::Literal> looser_;
  problem::Cost paid_ = 0;
};

}  // namespace veil::hiding
