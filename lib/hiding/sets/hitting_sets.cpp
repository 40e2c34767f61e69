#include "hiding/sets/hitting_sets.hpp"

#include <algorithm>
#include <limits>

#include "support/base/sorted.hpp"
#include "support/sat/encode.hpp"

namespace veil::hiding {

using problem::Cost;

HittingSets::HittingSets(const problem::Problem& problem, const ltl::SignalSet& universe) {
  for (const ltl::Signal signal : universe) {
    hides_[signal] = sat_.fresh();
    if (const Cost cost = problem.cost_of({signal}); cost > 0) penalties_[-hides_[signal]] = cost;
  }
}

void HittingSets::require_one_of(const ltl::SignalSet& set) {
  sat::Literals clause;
  for (const ltl::Signal signal : set) clause.push_back(hides_.at(signal));
  sat_.add(clause);
}

void HittingSets::forbid_supersets(const ltl::SignalSet& set) {
  sat::Literals clause;
  for (const ltl::Signal signal : set) clause.push_back(-hides_.at(signal));
  sat_.add(clause);
}

void HittingSets::forbid_exactly(const ltl::SignalSet& set) {
  sat::Literals clause;
  for (const auto& [signal, hides] : hides_) {
    clause.push_back(base::contains(set, signal) ? -hides : hides);
  }
  sat_.add(clause);
}

std::optional<problem::Choice> HittingSets::cheapest() {
  // Heavy assumptions go first: their cores raise the bound in a few long steps.
  Cost least_penalty = heaviest_below(std::numeric_limits<Cost>::max()) / 2;
  while (true) {
    const sat::Literals assumed = assumptions(least_penalty);
    if (!sat_.solve(assumed)) {
      const sat::Literals core = minimize(sat_.core(assumed));
      if (core.empty()) return std::nullopt;
      pay_for(core);
    } else if (assumed.size() < penalties_.size()) {
      least_penalty = heaviest_below(least_penalty) / 2;
    } else {
      break;
    }
  }
  problem::Choice choice{.cost = paid_};
  for (const auto& [signal, hides] : hides_) {
    if (sat_.value(hides)) choice.hidden.push_back(signal);
  }
  return choice;
}

Cost HittingSets::heaviest_below(Cost ceiling) const {
  Cost heaviest = 0;
  for (const auto& [assumption, penalty] : penalties_) {
    if (penalty < ceiling) heaviest = std::max(heaviest, penalty);
  }
  return heaviest;
}

sat::Literals HittingSets::assumptions(Cost least_penalty) const {
  sat::Literals assumed;
  for (const auto& [assumption, penalty] : penalties_) {
    if (penalty >= least_penalty) assumed.push_back(assumption);
  }
  return assumed;
}

sat::Literals HittingSets::minimize(sat::Literals core) {
  for (const sat::Literal assumption : sat::Literals(core)) {
    sat::Literals rest = core;
    if (std::erase(rest, assumption) > 0 && !sat_.solve(rest)) core = sat_.core(rest);
  }
  return core;
}

void HittingSets::pay_for(const sat::Literals& core) {
  Cost price = std::numeric_limits<Cost>::max();
  for (const sat::Literal assumption : core) price = std::min(price, penalties_.at(assumption));
  paid_ += price;

  sat::Literals broken;
  for (const sat::Literal assumption : core) {
    broken.push_back(-assumption);
    penalties_[assumption] -= price;
    if (penalties_[assumption] == 0) penalties_.erase(assumption);
    if (looser_.contains(assumption)) penalties_[looser_[assumption]] += price;
  }
  sat_.add(broken);

  // The bound now pays for one broken assumption of this core. Each further broken one will cost as
  // much again.
  const sat::Literals more_than = sat::count(sat_, broken);
  if (more_than.size() > 1) penalties_[-more_than[1]] = price;
  for (std::size_t k = 2; k < more_than.size(); ++k) looser_[-more_than[k - 1]] = -more_than[k];
}

}  // namespace veil::hiding
