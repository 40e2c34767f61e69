#include "ltl/formula/formula.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <deque>
#include <mutex>
#include <stdexcept>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "ltl/formula/latch.hpp"
#include "ltl/formula/opacity.hpp"
#include "ltl/formula/relation.hpp"
#include "support/base/sorted.hpp"

namespace veil::ltl {
namespace {

using Operands = std::vector<Formula>;

Op dual(Op op) { return op == Op::next ? op : static_cast<Op>(static_cast<unsigned>(op) ^ 1U); }

/// Of two dual operators, the first is the one that the identities below are written for.
bool is_primal(Op op) { return static_cast<unsigned>(op) % 2 == 0; }

/// The operands that the dual operator needs to make the negation.
Operands dual_operands(Op op, Operands operands) {
  switch (op) {
    case Op::equivalence:
    case Op::difference:
    case Op::relation:
    case Op::not_relation:
    case Op::latch:
    case Op::not_latch:
    case Op::automaton:
    case Op::not_automaton:
    case Op::opaque:
    case Op::not_opaque:
      break;
    case Op::exists:
    case Op::forall:
      operands[0] = !operands[0];
      break;
    default:
      // A formula and its negation have adjacent ids, so a sorted list stays sorted.
      for (Formula& operand : operands) operand = !operand;
  }
  return operands;
}

bool all(const Operands& operands, bool (Formula::*property)() const) {
  return std::all_of(operands.begin(), operands.end(), [&](Formula f) { return (f.*property)(); });
}

bool any(const Operands& operands, bool (Formula::*property)() const) {
  return std::any_of(operands.begin(), operands.end(), [&](Formula f) { return (f.*property)(); });
}

bool looks_back(Op op) { return op >= Op::yesterday && op <= Op::not_latch; }
bool looks_ahead(Op op) { return op >= Op::eventually && !looks_back(op); }

bool is_safety(Op op, const Operands& operands) {
  switch (op) {
    case Op::equivalence:
    case Op::difference:
    case Op::relation:
    case Op::not_relation:
      return all(operands, &Formula::is_safety) && all(operands, &Formula::is_cosafety);
    case Op::eventually:
    case Op::until:
    case Op::strong_release:
    case Op::not_opaque:
    case Op::automaton:
    case Op::not_automaton:
      return false;
    default:
      return all(operands, &Formula::is_safety);
  }
}

/// The class of [MP90]: no greatest fixpoint is needed again and again inside a least one.
bool is_recurrence(Op op, const Operands& operands) {
  switch (op) {
    case Op::equivalence:
    case Op::difference:
    case Op::relation:
    case Op::not_relation:
      return all(operands, &Formula::is_recurrence) && all(operands, &Formula::is_persistence);
    case Op::eventually:
      return operands[0].is_cosafety();
    case Op::until:
      return operands[0].is_recurrence() && operands[1].is_cosafety();
    case Op::strong_release:
      return operands[0].is_cosafety() && operands[1].is_recurrence();
    case Op::automaton:
    case Op::not_automaton:
      return false;
    case Op::exists:
      return operands[0].is_safety() || operands[0].is_cosafety();
    default:
      return all(operands, &Formula::is_recurrence);
  }
}

bool is_eventual(Op op, const Operands& operands) {
  switch (op) {
    case Op::truth:
    case Op::falsity:
    case Op::eventually:
      return true;
    case Op::conjunction:
    case Op::disjunction:
    case Op::next:
    case Op::always:
    case Op::weak_until:
    case Op::release:
    case Op::strong_release:
      return all(operands, &Formula::is_eventual);
    default:
      return false;
  }
}

/// The simpler formula that an identity gives for a primal operator on these operands, or a null
/// formula if no identity applies.
Formula reduced(Op op, const Operands& operands) {
  const Formula a = operands.front();
  const Formula b = operands.back();
  switch (op) {
    case Op::equivalence:
      if (a == b || a == !b) return a.pool().constant(a == b);
      if (a.is_true() || a.is_false()) return a.is_true() ? b : !b;
      if (b.is_true() || b.is_false()) return b.is_true() ? a : !a;
      break;
    case Op::next:
      if (a.is_eventual() && a.is_universal()) return a;
      break;
    case Op::eventually:
      if (a.is_eventual()) return a;
      break;
    case Op::until:
      if (b.is_eventual() || a.is_false() || a == b) return b;
      if (a.is_true() || a == !b) return eventually(b);
      break;
    case Op::weak_until:
      if (a.is_true() || b.is_true() || a == !b) return a.pool().constant(true);
      if (a.is_false() || a == b) return b;
      if (b.is_false()) return always(a);
      break;
    case Op::yesterday:
      if (a.is_false()) return a;
      break;
    case Op::since:
      if (b.is_true() || b.is_false() || a.is_false() || a == b) return b;
      break;
    case Op::exists:
      if (operands.size() == 1 || a.is_true() || a.is_false()) return a;
      break;
    default:
      throw std::logic_error("not an operator over formulas");
  }
  return {};
}

/// A numbered list of the objects that leaves refer to by index, such as relations. Threads may
/// share it.
template <class Key, class Value>
class Definitions {
 public:
  std::uint32_t index_of(const Key& key, const Value& value) {
    const std::scoped_lock lock(mutex_);
    const std::uint32_t index = indices_(key);
    if (index == values_.size()) values_.push_back(value);
    return index;
  }

  const Value& operator[](std::uint32_t index) {
    const std::scoped_lock lock(mutex_);
    return values_[index];
  }

 private:
  std::mutex mutex_;
  base::Numbering<Key> indices_;
  std::deque<Value> values_;
};

}  // namespace

struct Pool::Store {
  using Node = Formula::Node;
  struct ByStructure {
    std::size_t operator()(const Node* node) const {
      return base::Hash{}(std::tie(node->op, node->index, node->operands));
    }
    bool operator()(const Node* a, const Node* b) const {
      return a->op == b->op && a->index == b->index && a->operands == b->operands;
    }
  };

  Node& add(Pool& pool, Op op, std::uint32_t index, Operands operands) {
    Node node{.op = op,
              .past = looks_back(op) || any(operands, &Formula::has_past),
              .future = looks_ahead(op) || any(operands, &Formula::has_future),
              .ltl = (op < Op::automaton || op == Op::next) && all(operands, &Formula::is_ltl),
              .safety = is_safety(op, operands),
              .recurrence = is_recurrence(op, operands),
              .eventual = is_eventual(op, operands),
              .index = index,
              .id = static_cast<std::uint32_t>(nodes.size()),
              .pool = &pool};
    for (const Formula operand : operands) node.depth = std::max(node.depth, operand.depth() + 1);
    node.operands = std::move(operands);
    Node& stored = nodes.emplace_back(std::move(node));
    table.insert(&stored);
    return stored;
  }

  std::mutex mutex;
  std::deque<Node> nodes;
  std::unordered_set<const Node*, ByStructure, ByStructure> table;
  Formula truth;
  Definitions<std::pair<std::vector<std::uint32_t>, std::vector<std::uint32_t>>, Relation>
      relations;
  Definitions<std::pair<std::uintptr_t, std::uint32_t>, CircuitLatch> latches;
  Definitions<std::tuple<Formula, Formula, SignalSet, Hindsight>, Opacity> opacities;
};

Pool::Pool() : store_(std::make_unique<Store>()) { store_->truth = intern(Op::truth, 0, {}); }
Pool::~Pool() = default;

Formula Pool::intern(Op op, std::uint32_t index, Operands operands) {
  Formula::Node probe{.op = op, .index = index, .operands = std::move(operands)};
  const std::scoped_lock lock(store_->mutex);
  if (const auto known = store_->table.find(&probe); known != store_->table.end()) {
    return Formula(*known);
  }
  Operands others = dual_operands(op, probe.operands);
  Formula::Node& node = store_->add(*this, op, index, std::move(probe.operands));
  Formula::Node& negation = store_->add(*this, dual(op), index, std::move(others));
  node.negation = &negation;
  negation.negation = &node;
  return Formula(&node);
}

Formula Pool::constant(bool value) { return value ? store_->truth : !store_->truth; }
Formula Pool::signal(Signal signal) { return intern(Op::signal, signal, {}); }

Formula Pool::automaton(std::uint32_t number, Operands arguments) {
  return intern(Op::automaton, number, std::move(arguments));
}

Formula Pool::relation(const Relation& relation, Operands arguments) {
  const std::uint32_t index =
      store_->relations.index_of({relation.function.key(), relation.significance}, relation);
  return intern(Op::relation, index, std::move(arguments));
}

Formula Pool::latch(const CircuitLatch& latch, Operands operands) {
  const auto circuit = std::bit_cast<std::uintptr_t>(latch.circuit.get());
  return intern(Op::latch, store_->latches.index_of({circuit, latch.position}, latch),
                std::move(operands));
}

Formula Pool::opaque(const Opacity& opacity) {
  const auto& [known, secret, hidden, hindsight] = opacity;
  Operands arguments;
  for (const Signal visible : opacity.visible()) arguments.push_back(signal(visible));
  return intern(Op::opaque, store_->opacities.index_of({known, secret, hidden, hindsight}, opacity),
                std::move(arguments));
}

const CircuitLatch& Pool::latch_of(Formula latch) const { return store_->latches[latch.index()]; }
const Relation& Pool::relation_of(Formula atom) const { return store_->relations[atom.index()]; }
const Opacity& Pool::opacity_of(Formula leaf) const { return store_->opacities[leaf.index()]; }

Formula Pool::all_of(const Operands& operands) {
  Operands flat;
  for (const Formula operand : operands) {
    if (operand.is_false()) return operand;
    if (operand.is(Op::conjunction)) {
      flat.insert(flat.end(), operand.operands().begin(), operand.operands().end());
    } else if (!operand.is_true()) {
      flat.push_back(operand);
    }
  }
  flat = base::sorted_set(std::move(flat));
  const auto contradicts = [&](Formula f) {
    return f.is(Op::disjunction) ? base::is_subset((!f).operands(), flat)
                                 : base::contains(flat, !f);
  };
  if (std::any_of(flat.begin(), flat.end(), contradicts)) return constant(false);
  if (flat.size() < 2) return flat.empty() ? constant(true) : flat.front();
  return intern(Op::conjunction, 0, std::move(flat));
}

Formula Pool::any_of(Operands operands) {
  return !all_of(dual_operands(Op::disjunction, std::move(operands)));
}

Formula Pool::make(Op op, Operands operands) {
  assert((op < Op::eventually || (op > Op::trigger && op != Op::next) ||
          std::ranges::all_of(operands, &Formula::is_ltl)) &&
         "an automaton or a quantifier under a temporal operator");
  if (!is_primal(op)) return !make(dual(op), dual_operands(op, std::move(operands)));
  if (op == Op::conjunction) return all_of(operands);
  if (const Formula simpler = reduced(op, operands); simpler != Formula()) return simpler;
  if (op != Op::equivalence) return intern(op, 0, std::move(operands));

  // Of the four ways to write an equivalence, store the one whose operands have even ids.
  bool is_negated = false;
  for (Formula& operand : operands) {
    if (operand.id() % 2 == 0) continue;
    operand = !operand;
    is_negated = !is_negated;
  }
  const Formula stored = intern(op, 0, base::sorted_set(std::move(operands)));
  return is_negated ? !stored : stored;
}

Formula operator&(Formula a, Formula b) { return a.pool().all_of({a, b}); }
Formula operator|(Formula a, Formula b) { return a.pool().any_of({a, b}); }
Formula implies(Formula a, Formula b) { return (!a) | b; }
Formula iff(Formula a, Formula b) { return a.pool().make(Op::equivalence, {a, b}); }
Formula eventually(Formula f) { return f.pool().make(Op::eventually, {f}); }
Formula always(Formula f) { return f.pool().make(Op::always, {f}); }
Formula until(Formula a, Formula b) { return a.pool().make(Op::until, {a, b}); }
Formula release(Formula a, Formula b) { return a.pool().make(Op::release, {a, b}); }
Formula weak_until(Formula a, Formula b) { return a.pool().make(Op::weak_until, {a, b}); }
Formula strong_release(Formula a, Formula b) { return a.pool().make(Op::strong_release, {a, b}); }

Formula next(Formula f, std::uint32_t steps) {
  for (; steps > 0; --steps) f = f.pool().make(Op::next, {f});
  return f;
}

Formula yesterday(Formula f, std::uint32_t steps) {
  for (; steps > 0; --steps) f = f.pool().make(Op::yesterday, {f});
  return f;
}

Formula weak_yesterday(Formula f) { return !yesterday(!f); }
Formula once(Formula f) { return since(f.pool().constant(true), f); }
Formula historically(Formula f) { return !once(!f); }
Formula since(Formula a, Formula b) { return a.pool().make(Op::since, {a, b}); }
Formula trigger(Formula a, Formula b) { return !since(!a, !b); }

Formula exists(const SignalSet& signals, Formula body) {
  Operands operands{body};
  for (const Signal signal : signals) operands.push_back(body.pool().signal(signal));
  return body.pool().make(Op::exists, std::move(operands));
}

SignalSet bound_signals(Formula quantifier) {
  SignalSet signals;
  for (std::size_t i = 1; i < quantifier.operands().size(); ++i) {
    signals.push_back(quantifier[i].index());
  }
  return signals;
}

Formula with_operands(Formula f, Operands operands) {
  if (operands == f.operands()) return f;
  if (!is_automaton(f) && !is_relation(f) && !is_latch(f))
    return f.pool().make(f.op(), std::move(operands));
  if (!is_primal(f.op())) return !with_operands(!f, std::move(operands));
  return f.pool().intern(f.op(), f.index(), std::move(operands));
}

Operands operands_of(Op op, Formula f) { return f.is(op) ? f.operands() : Operands{f}; }

}  // namespace veil::ltl
