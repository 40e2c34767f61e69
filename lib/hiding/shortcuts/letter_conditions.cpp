#include "hiding/shortcuts/letter_conditions.hpp"

#include <utility>

#include "support/limits/run.hpp"

namespace veil::hiding {

using ltl::Formula;
using ltl::Op;
using Id = LetterConditions::Id;

Id LetterConditions::preserved(Formula f) {
  if (const auto known = preserved_.find(f); known != preserved_.end()) return known->second;
  runtime::checkpoint();
  const Id id = f.is_boolean() ? leaf((!pairs_.letters(f)) | immediate(f))
                               : any_of({preserved_by_operands(f), established(f)});
  return preserved_[f] = id;
}

Id LetterConditions::preserved_by_operands(Formula f) {
  if (is_quantifier(f)) return any_of({});
  const bool is_monotone =
      !is_equivalence(f) && !is_relation(f) && !is_latch(f) && !is_automaton(f);
  std::vector<Id> conditions;
  std::vector<Formula> present;
  for (const Formula operand : f.operands()) {
    if (is_junction(f) && operand.is_boolean()) {
      present.push_back(operand);
    } else {
      conditions.push_back(preserved(operand));
      if (!is_monotone) conditions.push_back(preserved(!operand));
    }
  }
  // The Boolean operands are kept true together, as one formula. In a disjunction, the alternative
  // may instead satisfy any other operand.
  if (!present.empty()) {
    const Formula part = with_operands(f, std::move(present));
    conditions.push_back(
        leaf((!pairs_.letters(part)) | immediate(f.is(Op::disjunction) ? f : part)));
  }
  return all_of(std::move(conditions));
}

Id LetterConditions::established(Formula f) {
  if (const auto known = established_.find(f); known != established_.end()) return known->second;
  runtime::checkpoint();
  const Id id = f.is_boolean() ? leaf(immediate(f)) : established_by_operands(f);
  return established_[f] = id;
}

Id LetterConditions::established_by_operands(Formula f) {
  std::vector<Id> conditions;
  switch (f.op()) {
    case Op::conjunction:
    case Op::strong_release:
      for (const Formula operand : f.operands()) conditions.push_back(established(operand));
      return all_of(std::move(conditions));
    case Op::disjunction:
    case Op::weak_until: {
      dd::Diagram some = pairs_.manager().constant(false);
      for (const Formula operand : f.operands()) {
        some |= immediate(operand);
        if (!operand.is_boolean()) conditions.push_back(established(operand));
      }
      conditions.insert(conditions.begin(), leaf(some));
      return any_of(std::move(conditions));
    }
    case Op::next:
    case Op::eventually:
    case Op::always:
    case Op::until:
    case Op::release:
    case Op::weak_yesterday:
    case Op::since:
    case Op::trigger:
      return established(f.operands().back());
    default:
      return any_of({});
  }
}

dd::Diagram LetterConditions::immediate(Formula f) {
  if (const auto known = immediate_.find(f); known != immediate_.end()) return known->second;
  dd::Diagram letters = pairs_.manager().constant(false);
  if (f.is_boolean()) {
    letters = pairs_.letters(pairs_.primed(f));
  } else if (f.is(Op::disjunction)) {
    for (const Formula operand : f.operands()) letters |= immediate(operand);
  } else if (f.is(Op::conjunction) || f.is(Op::release) || f.is(Op::strong_release)) {
    letters = !letters;
    for (const Formula operand : f.operands()) letters &= immediate(operand);
  } else if (f.is(Op::eventually) || f.is(Op::until) || f.is(Op::weak_until) || f.is(Op::since)) {
    letters = immediate(f.operands().back());
  }
  return immediate_[f] = letters;
}

Id LetterConditions::all_of(std::vector<Id> operands) {
  if (operands.size() == 1) return operands.front();
  nodes_.push_back({Node::Kind::all, std::move(operands)});
  return nodes_.size() - 1;
}

Id LetterConditions::any_of(std::vector<Id> operands) {
  if (operands.size() == 1) return operands.front();
  nodes_.push_back({Node::Kind::any, std::move(operands)});
  return nodes_.size() - 1;
}

Id LetterConditions::leaf(const dd::Diagram& pairs) {
  if (pairs.is_terminal()) return pairs.is_true() ? all_of({}) : any_of({});
  const auto [entry, is_new] = leaves_.try_emplace(pairs, nodes_.size());
  if (is_new) nodes_.push_back({Node::Kind::leaf, {}, pairs});
  return entry->second;
}

}  // namespace veil::hiding
