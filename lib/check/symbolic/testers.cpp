#include "check/symbolic/testers.hpp"

#include <algorithm>
#include <map>

#include "ltl/formula/latch.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/formula/relation.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::Op;

/// A junction's diagram can be exponential in its operands. Beyond this size a variable stands for
/// what it has so far, which leaves the parts to meet only within an image.
constexpr std::size_t max_test_nodes = 500;

TransitionSystem with(const TransitionSystem& system, std::uint32_t component) {
  return base::set_union(system, {component});
}

/// An equivalence as the disjunction of two cases.
std::vector<Formula> agreeing_cases(Formula f) {
  const Formula other = f.is(Op::equivalence) ? f[1] : !f[1];
  return {f[0] & other, (!f[0]) & (!other)};
}

}  // namespace

Testers::Testers(StateSpace& space, automata::Compiler& compiler)
    : space_(space), compiler_(compiler), letters_(space.manager()) {}

dd::Diagram Testers::literal(dd::Variable variable) const {
  return space_.manager().literal(variable);
}

dd::Diagram Testers::truth() const { return space_.manager().constant(true); }

TransitionSystem Testers::language(Formula formula) { return require(formula, truth()); }

Test Testers::watch(Formula formula) {
  const Test& tested = test(formula);
  if (!readers_.contains(formula)) readers_[formula] = space_.add_reader(support(tested.steps));
  return {tested.steps, with(tested.system, readers_[formula])};
}

void Testers::offer_copy(Formula signal, std::uint32_t component) {
  tests_.try_emplace(yesterday(signal),
                     Test{literal(space_[component].bits.front().now), {component}});
}

Formula Testers::instantiate(Formula quantifier) {
  std::map<ltl::Signal, dd::Variable> instances;
  const ltl::SignalSet bound = bound_signals(quantifier);
  dd::Variable anchor = space_.bottom();
  std::vector<ltl::Signal> upwards = ltl::signal_order(quantifier[0]);
  std::ranges::reverse(upwards);
  for (const ltl::Signal signal : upwards) {
    // A bound signal goes beside its namesake, or else beside its neighbour in the formula.
    if (base::contains(space_.signals(), signal)) anchor = signal;
    if (base::contains(bound, signal)) anchor = instances[signal] = space_.add_to_letter(anchor);
  }
  return substitute(quantifier[0], [&](ltl::Signal signal) {
    return quantifier.pool().signal(base::contains(bound, signal) ? instances.at(signal) : signal);
  });
}

const TransitionSystem& Testers::require(Formula formula, const dd::Diagram& guard) {
  const std::pair key(formula, guard);
  if (const auto known = required_.find(key); known != required_.end()) return known->second;
  runtime::checkpoint();
  TransitionSystem system = build(formula, guard);
  return required_[key] = std::move(system);
}

TransitionSystem Testers::build(Formula f, const dd::Diagram& guard) {
  if (f.is_true()) return {};
  if (f.is_ltl() && !f.has_future()) return require_at(first_step(), f, guard);
  if (f.is(Op::disjunction)) return require_any(f.operands(), guard);
  if (is_equivalence(f)) return require_any(agreeing_cases(f), guard);
  if (f.is(Op::exists)) return require(instantiate(f), guard);

  const std::vector<Formula> parts =
      f.is(Op::conjunction) ? f.operands() : ltl::conjuncts(f, ltl::Guards::boolean);
  if (parts.size() > 1) {
    TransitionSystem system;
    for (const Formula part : parts) system = base::set_union(system, require(part, guard));
    return system;
  }
  if (f.is(Op::always)) return require_always(f[0], guard);
  if (f.is_ltl()) return require_at(first_step(), f, guard);
  // The translator has variables of its own, so it works in another manager.
  const automata::StoredAutomaton nbw(compiler_.buchi(dd::Manager(ltl::signal_order(f)), f));
  return {space_.add(nbw.load(space_.manager()), guard)};
}

/// Each option gets a bit that never changes and says whether it is chosen. So the option's
/// conjuncts stay separate constraints.
TransitionSystem Testers::require_any(const std::vector<Formula>& options,
                                      const dd::Diagram& guard) {
  TransitionSystem system;
  dd::Diagram some_chosen = !guard;
  for (const Formula option : options) {
    const StateBit bit =
        space_.add_bit(space_.top_of(space_.manager().variables(signals_of(option))));
    const dd::Diagram chosen = literal(bit.now);
    some_chosen |= chosen;
    system = with(base::set_union(system, require(option, chosen)),
                  space_.add({{bit}, truth(), !(chosen ^ literal(bit.next))}));
  }
  return with(system, space_.add({{}, some_chosen, truth()}));
}

TransitionSystem Testers::require_always(Formula body, const dd::Diagram& guard) {
  if (!body.is(Op::eventually)) return require_at({truth(), {}}, body, guard);
  const Test& goal = test(body[0]);
  return with(goal.system, space_.add({{}, truth(), truth(), {(!guard) | goal.steps}}));
}

TransitionSystem Testers::require_at(const Test& when, Formula formula, const dd::Diagram& guard) {
  const Test& tested = test(formula);
  const Component condition{{}, truth(), (!(guard & when.steps)) | tested.steps};
  return with(base::set_union(when.system, tested.system), space_.add(condition));
}

const Test& Testers::first_step() {
  if (!first_step_) {
    const StateBit bit = space_.add_bit(space_.top());
    first_step_ = {literal(bit.now), {space_.add({{bit}, literal(bit.now), !literal(bit.next)})}};
  }
  return *first_step_;
}

const Test& Testers::test(Formula formula) {
  if (const auto known = tests_.find(formula); known != tests_.end()) return known->second;
  runtime::checkpoint();
  Test tested = compute(formula);
  return tests_[formula] = std::move(tested);
}

Test Testers::compute(Formula f) {
  if (f.is_boolean()) return {letters_(f), {}};
  if (is_junction(f)) return test_junction(f);
  if (is_equivalence(f)) return test(f.pool().any_of(agreeing_cases(f)));
  if (is_relation(f)) return test_relation(f);
  if (f.is(Op::next)) return test_next(f[0]);
  if (!is_past_operator(f)) return test_future(f);
  if (f.is(Op::latch)) return test_latch(f);
  if (f.has_future() || f.is(Op::yesterday) || f.is(Op::since)) return test_past(f);
  // A formula that only looks back has an exact value in each step, so one bit serves it and its
  // negation.
  const Test& negation = test(!f);
  return {!negation.steps, negation.system};
}

Test Testers::test_junction(Formula junction) {
  const bool is_conjunction = junction.is(Op::conjunction);
  Test whole{space_.manager().constant(is_conjunction), {}};
  for (const Formula operand : junction.operands()) {
    const Test& part = test(operand);
    whole.steps = is_conjunction ? whole.steps & part.steps : whole.steps | part.steps;
    whole.system = base::set_union(whole.system, part.system);
    if (junction.has_future() && dd::node_count(whole.steps) > max_test_nodes) {
      const dd::Diagram name = literal(space_.add_to_letter(space_.top_of(whole.steps)));
      whole = {name, with(whole.system, space_.add({{}, truth(), (!name) | whole.steps}))};
    }
  }
  return whole;
}

Test Testers::test_relation(Formula atom) {
  TransitionSystem system;
  std::vector<dd::Diagram> values;
  for (const Formula operand : atom.operands()) {
    values.push_back(test(operand).steps);
    system = base::set_union(system, test(operand).system);
    if (!operand.has_future()) continue;
    // A relation is not monotone, so the path must commit itself to the operand or its negation.
    system = with(base::set_union(system, test(!operand).system),
                  space_.add({{}, truth(), values.back() | test(!operand).steps}));
  }
  return {ltl::apply_relation(atom, space_.manager(), values), system};
}

/// The latches of a circuit read each other, so all get their bits before any gets its function.
Test Testers::test_latch(Formula latch) {
  const std::vector<Formula> cone = latch_cone(latch);
  std::vector<Formula> added;
  dd::Variable anchor = space_.top();
  for (const Formula member : cone) {
    if (!circuit_latches_.contains(member)) {
      // The last operand is usually the data bit, and the earlier ones serve the whole register.
      const std::vector<Formula> read = direct_operands(member);
      if (!read.empty()) anchor = space_.top_of(test(read.back()).steps);
      circuit_latches_[member].first = space_.add_bit(anchor);
      added.push_back(member);
    }
    anchor = circuit_latches_[member].first.now;
  }
  const auto as_signal = [&](Formula member) {
    return latch.pool().signal(circuit_latches_.at(member).first.now);
  };
  for (const Formula member : added) {
    const Test& next = test(next_value(member, as_signal));
    auto& [bit, own] = circuit_latches_.at(member);
    own = with(next.system,
               space_.add({{bit}, !literal(bit.now), !(literal(bit.next) ^ next.steps)}));
  }
  TransitionSystem system;
  for (const Formula member : cone)
    std::ranges::copy(circuit_latches_.at(member).second, std::back_inserter(system));
  return {literal(circuit_latches_.at(latch).first.now), base::sorted_set(std::move(system))};
}

Test Testers::test_next(Formula operand) {
  const Test& tested = test(operand);
  if (!promises_.contains(operand)) {
    const StateBit bit = space_.add_bit(space_.top_of(tested.steps));
    const dd::Diagram unpromised = !literal(bit.now);
    const std::uint32_t keeps = space_.add({{bit}, unpromised, unpromised | tested.steps});
    promises_[operand] = {literal(bit.next), with(tested.system, keeps)};
  }
  return promises_[operand];
}

Test Testers::test_future(Formula f) {
  const bool waits = f.is(Op::eventually) || f.is(Op::until) || f.is(Op::weak_until);
  const bool must_end = f.is(Op::eventually) || f.is(Op::until) || f.is(Op::strong_release);
  // F b is true U b, and G b is false R b.
  const Test& left = test(f.operands().size() == 2 ? f[0] : f.pool().constant(waits));
  const Test& right = test(f.operands().back());

  const StateBit bit = space_.add_bit(space_.top_of(right.steps));
  const dd::Diagram later = literal(bit.next);
  const dd::Diagram steps =
      waits ? right.steps | (left.steps & later) : right.steps & (left.steps | later);
  const dd::Diagram unpromised = !literal(bit.now);
  Component keeps{{bit}, unpromised, unpromised | steps};
  if (must_end) keeps.fairness = {unpromised | (waits ? right.steps : left.steps)};

  const TransitionSystem system =
      with(base::set_union(left.system, right.system), space_.add(keeps));
  promises_[f] = {later, system};
  return {steps, system};
}

Test Testers::test_past(Formula f) {
  const Test& left = test(f[0]);
  const Test& right = test(f.operands().back());
  const StateBit bit = space_.add_bit(space_.top_of(right.steps));
  const dd::Diagram before = literal(bit.now);
  if (f.is(Op::yesterday) && f[0].is(Op::signal)) space_.tie(bit, f[0].index());

  dd::Diagram steps = before;
  if (f.is(Op::since)) steps = right.steps | (left.steps & before);
  if (f.is(Op::trigger)) steps = right.steps & (left.steps | before);
  const dd::Diagram& remembered = f.operands().size() == 2 ? steps : right.steps;
  const bool starts_true = f.is(Op::weak_yesterday) || f.is(Op::trigger);
  const Component latch{{bit}, starts_true ? before : !before, !(literal(bit.next) ^ remembered)};
  return {steps, with(base::set_union(left.system, right.system), space_.add(latch))};
}

}  // namespace veil::check
