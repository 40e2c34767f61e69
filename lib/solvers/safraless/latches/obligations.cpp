#include "solvers/safraless/latches/obligations.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "ltl/rewrite/rewrite.hpp"
#include "solvers/safraless/latches/run_latches.hpp"
#include "support/limits/stopped.hpp"

namespace veil::safraless {

using ltl::Formula;

namespace {

bool is_connective(Formula f) { return is_junction(f) || is_equivalence(f); }

/// A disjunction whose violation is a product of automata.
bool is_alternative(Formula f) {
  return f.is(ltl::Op::disjunction) &&
         std::ranges::count_if(f.operands(), &Formula::has_future) > 1;
}

/// The operands of a connective, where those of a junction that have a property are joined in one.
template <class Property>
std::vector<Formula> grouped(Formula f, const Property& has_property) {
  std::vector<Formula> operands = f.operands();
  if (!is_junction(f)) return operands;
  std::vector<Formula> group;
  std::ranges::copy_if(operands, std::back_inserter(group), has_property);
  if (group.size() < 2) return operands;
  std::erase_if(operands, has_property);
  operands.push_back(with_operands(f, std::move(group)));
  return operands;
}

}  // namespace

bool Obligations::is_obligation(Formula f) {
  if (f.is_safety() || f.is_cosafety()) return true;
  if (!is_connective(f)) return false;
  if (const auto known = obligations_.find(f); known != obligations_.end()) return known->second;
  const bool all = std::ranges::all_of(f.operands(), [&](Formula g) { return is_obligation(g); });
  return obligations_[f] = all;
}

Formula Obligations::replace(Formula f) {
  if (f.is_boolean()) return f;
  if (f.is_safety()) return always(intact(f));
  if (f.is_cosafety()) return eventually(!intact(!f));
  if (is_obligation(f)) return eventually(always(limit(f)));
  if (!is_connective(f)) return f;
  if (const auto known = replaced_.find(f); known != replaced_.end()) return known->second;
  std::vector<Formula> operands = grouped(f, [&](Formula g) { return is_obligation(g); });
  for (Formula& operand : operands) operand = replace(operand);
  return replaced_[f] = with_operands(f, std::move(operands));
}

Formula Obligations::limit(Formula obligation) {
  if (obligation.is_safety()) return intact(obligation);
  if (obligation.is_cosafety()) return !intact(!obligation);
  if (obligation.is(ltl::Op::disjunction)) return !limit(!obligation);
  if (const auto known = limits_.find(obligation); known != limits_.end()) return known->second;
  std::vector<Formula> operands = grouped(obligation, [](Formula g) { return g.is_safety(); });
  for (Formula& operand : operands) operand = limit(operand);
  return limits_[obligation] = with_operands(obligation, std::move(operands));
}

Formula Obligations::intact(Formula safety) {
  if (const auto known = intact_.find(safety); known != intact_.end()) return known->second;
  if (is_alternative(safety)) {
    std::vector<Formula> operands = safety.operands();
    for (Formula& operand : operands) operand = intact(operand);
    return intact_[safety] = safety.pool().any_of(operands);
  }
  const dd::Variable violated = system_.remember(watch(safety).violation).variable();
  return intact_[safety] = !safety.pool().signal(violated);
}

dd::Diagram Obligations::discharged(Formula safety) {
  if (!is_alternative(safety)) return watch(safety).discharged;
  dd::Diagram states = system_.manager().constant(false);
  for (const Formula operand : safety.operands()) {
    states |= system_.transitions_of(intact(operand)) & discharged(operand);
  }
  return states;
}

Obligations::Watch Obligations::watch(Formula safety) {
  Watch all{system_.manager().constant(false), system_.manager().constant(true)};
  for (const Formula part : joined_conditions(conjuncts(safety, ltl::Guards::boolean))) {
    if (!watches_.contains(part)) {
      const Formula watched = is_alternative(part) ? always(intact(part)) : part;
      RunLatches runs(compiler_.buchi(system_.manager(), !watched), system_);
      // Only a past operator that looks ahead keeps such an automaton from ending in a sink.
      if (runs.counts()) throw runtime::TooLarge("a violation does not show in a finite prefix");
      const dd::Diagram violation = runs.add_to(system_.latches, 0);
      watches_[part] = {violation, runs.extinct()};
    }
    all.violation |= watches_.at(part).violation;
    all.discharged &= watches_.at(part).discharged;
  }
  return all;
}

}  // namespace veil::safraless
