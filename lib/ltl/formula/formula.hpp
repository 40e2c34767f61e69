#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <unordered_map>
#include <vector>

#include "support/base/numbering.hpp"

namespace veil::ltl {

/// A signal's number, which is also its variable in decision diagrams.
using Signal = std::uint32_t;
/// Sorted, without repeats: see base/sorted.hpp.
using SignalSet = std::vector<Signal>;

/// Formulas are in negation normal form, so each operator stands beside its dual.
enum class Op : std::uint8_t {
  // clang-format off
  truth,        falsity,
  signal,       not_signal,
  conjunction,  disjunction,     ///< two or more operands
  equivalence,  difference,      ///< <-> and xor
  relation,     not_relation,    ///< a Boolean function of the operands: see ltl/formula/relation.hpp
  eventually,   always,
  until,        release,
  weak_until,   strong_release,
  yesterday,    weak_yesterday,  ///< false, and true, at step 0
  since,        trigger,
  latch,        not_latch,       ///< of a circuit that reads the operands: see ltl/formula/latch.hpp
  // These six stand only under Boolean operators and quantifiers.
  automaton,    not_automaton,   ///< a language given elsewhere; operand i feeds its proposition i
  opaque,       not_opaque,      ///< likewise, for the language of an Opacity
  exists,       forall,          ///< the body, then the signals that range over all sequences
  next,                          ///< its own dual
  // clang-format on
};

class Pool;
struct CircuitLatch;
struct Opacity;
struct Relation;

/// A handle to an immutable formula, valid while its pool lives. Formulas are hash-consed: the same
/// structure gives the same handle. The constructors apply only identities that look at no more
/// than the operands; see ltl/rewrite/rewrite.hpp for the rest.
class Formula {
 public:
  Formula() = default;

  [[nodiscard]] Op op() const;
  [[nodiscard]] bool is(Op op) const { return this->op() == op; }
  [[nodiscard]] bool is_true() const { return is(Op::truth); }
  [[nodiscard]] bool is_false() const { return is(Op::falsity); }
  [[nodiscard]] const std::vector<Formula>& operands() const;
  [[nodiscard]] Formula operator[](std::size_t i) const { return operands()[i]; }
  /// The signal of a literal, or the number of an automaton, a Relation, a CircuitLatch or an
  /// Opacity.
  [[nodiscard]] std::uint32_t index() const;

  /// The operators on the longest path to a leaf. Algorithms recurse this deep.
  [[nodiscard]] std::uint32_t depth() const;
  /// It speaks of the present step alone.
  [[nodiscard]] bool is_boolean() const;
  /// It has an operator that looks back, or ahead. Automata look ahead.
  [[nodiscard]] bool has_past() const;
  [[nodiscard]] bool has_future() const;
  /// It holds no automaton and no quantifier.
  [[nodiscard]] bool is_ltl() const;
  /// By its syntax, every violation shows in a finite prefix.
  [[nodiscard]] bool is_safety() const;
  [[nodiscard]] bool is_cosafety() const { return (!*this).is_safety(); }
  /// By its syntax, it is in the class of G F p, so it has a deterministic Büchi automaton.
  [[nodiscard]] bool is_recurrence() const;
  [[nodiscard]] bool is_persistence() const { return (!*this).is_recurrence(); }
  /// By its syntax, f is equivalent to F f.
  [[nodiscard]] bool is_eventual() const;
  /// By its syntax, f is equivalent to G f.
  [[nodiscard]] bool is_universal() const { return (!*this).is_eventual(); }

  [[nodiscard]] Pool& pool() const;
  /// Rises with the time of creation; operands come before their formula.
  [[nodiscard]] std::uint32_t id() const;
  [[nodiscard]] std::size_t hash() const { return id(); }

  /// Takes constant time: a formula and its negation are made together.
  [[nodiscard]] Formula operator!() const;
  friend bool operator==(Formula a, Formula b) { return a.node_ == b.node_; }
  friend bool operator<(Formula a, Formula b) { return a.id() < b.id(); }

 private:
  friend class Pool;
  struct Node;
  explicit Formula(const Node* node) : node_(node) {}

  const Node* node_ = nullptr;
};

template <class T>
using FormulaMap = std::unordered_map<Formula, T, base::Hash>;

/// Owns formulas. Threads may share it.
class Pool {
 public:
  Pool();
  ~Pool();
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  Formula constant(bool value);
  Formula signal(Signal signal);
  /// Nested conjunctions are flattened, so collect a long one first: repeated `&` is quadratic.
  Formula all_of(const std::vector<Formula>& operands);
  Formula any_of(std::vector<Formula> operands);
  /// The language of automaton `number`, whose proposition i is `arguments[i]`, which does not look
  /// ahead.
  Formula automaton(std::uint32_t number, std::vector<Formula> arguments);
  Formula relation(const Relation& relation, std::vector<Formula> arguments);
  Formula latch(const CircuitLatch& latch, std::vector<Formula> operands);
  Formula opaque(const Opacity& opacity);
  [[nodiscard]] const CircuitLatch& latch_of(Formula latch) const;
  [[nodiscard]] const Relation& relation_of(Formula atom) const;
  [[nodiscard]] const Opacity& opacity_of(Formula leaf) const;
  /// Any operator that has no index, and is no constant, applied to its operands.
  Formula make(Op op, std::vector<Formula> operands);

 private:
  friend Formula with_operands(Formula f, std::vector<Formula> operands);
  Formula intern(Op op, std::uint32_t index, std::vector<Formula> operands);

  struct Store;
  std::unique_ptr<Store> store_;
};

Formula operator&(Formula a, Formula b);
Formula operator|(Formula a, Formula b);
Formula implies(Formula a, Formula b);
Formula iff(Formula a, Formula b);
Formula next(Formula f, std::uint32_t steps = 1);
Formula eventually(Formula f);
Formula always(Formula f);
Formula until(Formula a, Formula b);
Formula release(Formula a, Formula b);
Formula weak_until(Formula a, Formula b);
Formula strong_release(Formula a, Formula b);
Formula yesterday(Formula f, std::uint32_t steps = 1);
Formula weak_yesterday(Formula f);
Formula once(Formula f);
Formula historically(Formula f);
Formula since(Formula a, Formula b);
Formula trigger(Formula a, Formula b);
/// The projection of `body`: the words that satisfy it for some values of `signals`.
Formula exists(const SignalSet& signals, Formula body);

inline bool is_literal(Formula f) { return f.is(Op::signal) || f.is(Op::not_signal); }
inline bool is_junction(Formula f) { return f.is(Op::conjunction) || f.is(Op::disjunction); }
inline bool is_equivalence(Formula f) { return f.is(Op::equivalence) || f.is(Op::difference); }
inline bool is_relation(Formula f) { return f.is(Op::relation) || f.is(Op::not_relation); }
inline bool is_latch(Formula f) { return f.is(Op::latch) || f.is(Op::not_latch); }
inline bool is_past_operator(Formula f) {
  return f.op() >= Op::yesterday && f.op() <= Op::not_latch;
}
/// A leaf that stands for a whole language, or its complement.
inline bool is_automaton(Formula f) { return f.op() >= Op::automaton && f.op() <= Op::not_opaque; }
inline bool is_quantifier(Formula f) { return f.is(Op::exists) || f.is(Op::forall); }

/// The signals that a quantifier binds.
SignalSet bound_signals(Formula quantifier);
/// The formula with the operator of `f` and other operands.
Formula with_operands(Formula f, std::vector<Formula> operands);
/// The operands of `f` if its operator is the conjunction or disjunction `op`, else `f` alone.
std::vector<Formula> operands_of(Op op, Formula f);

struct Formula::Node {
  Op op;
  bool past, future, ltl, safety, recurrence, eventual;
  std::uint32_t index, id, depth;
  std::vector<Formula> operands;
  const Node* negation;
  Pool* pool;
};

inline Op Formula::op() const { return node_->op; }
inline const std::vector<Formula>& Formula::operands() const { return node_->operands; }
inline std::uint32_t Formula::index() const { return node_->index; }
inline std::uint32_t Formula::depth() const { return node_->depth; }
inline bool Formula::is_boolean() const { return !node_->past && !node_->future; }
inline bool Formula::has_past() const { return node_->past; }
inline bool Formula::has_future() const { return node_->future; }
inline bool Formula::is_ltl() const { return node_->ltl; }
inline bool Formula::is_safety() const { return node_->safety; }
inline bool Formula::is_recurrence() const { return node_->recurrence; }
inline bool Formula::is_eventual() const { return node_->eventual; }
inline Pool& Formula::pool() const { return *node_->pool; }
inline std::uint32_t Formula::id() const { return node_->id; }
inline Formula Formula::operator!() const { return Formula(node_->negation); }

}  // namespace veil::ltl
