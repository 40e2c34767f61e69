#pragma once

#include <string>
#include <vector>

#include "problem/problem.hpp"
#include "problem/query.hpp"

namespace veil::knowledge {

/// One query, as a problem of its own. Threads may share a const one.
struct Instance {
  Instance(problem::Problem whole, const problem::Query& query);

  /// With just the queried secrets, and the query's hidden set and budget.
  problem::Problem problem;
  ltl::SignalSet hidden;
  problem::Want want;

  [[nodiscard]] problem::Observer observer_of(std::size_t secret) const {
    return problem.observer_of(secret, hidden);
  }
  /// The distinct sets that are hidden from those who know the transducer.
  [[nodiscard]] std::vector<ltl::SignalSet> hidden_sets() const;
  /// The signals that no observer who knows the transducer sees.
  [[nodiscard]] ltl::SignalSet hidden_from_all() const;

  [[nodiscard]] ltl::SignalSet coins_of(const machine::Controller& controller) const;
  /// The judge's word on a machine, whether or not the problem allows its coins.
  [[nodiscard]] bool is_solved_by(const machine::Controller& controller) const;
  /// Realizable for this reason if the judge accepts the machine, and else unknown.
  [[nodiscard]] problem::Result judged(machine::Controller controller, std::string reason) const;
};

}  // namespace veil::knowledge
