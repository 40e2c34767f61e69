#include "ltl/parse/syntax.hpp"

#include <fmt/format.h>

#include "ltl/rewrite/finite.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {
namespace {

using Kind = Syntax::Kind;
using Node = Syntax::Node;
using Ref = Syntax::Ref;

/// How a node is used. One that is only a conjunct, or only a disjunct, may melt into its user.
enum class Use : std::uint8_t { none, conjunct, disjunct, whole };

Use negated(Use use) {
  return use == Use::conjunct ? Use::disjunct : use == Use::disjunct ? Use::conjunct : use;
}

/// Whether the node needs no formula of its own, as its user takes over its operands.
bool melts(Kind kind, Use use) {
  switch (kind) {
    case Kind::negation:
      return use != Use::whole;
    case Kind::conjunction:
      return use == Use::conjunct;
    case Kind::disjunction:
    case Kind::implication:
      return use == Use::disjunct;
    default:
      return false;
  }
}

std::pair<Use, Use> operand_uses(Kind kind, Use use) {
  switch (kind) {
    case Kind::negation:
      return {negated(use), Use::none};
    case Kind::conjunction:
      return {Use::conjunct, Use::conjunct};
    case Kind::disjunction:
      return {Use::disjunct, Use::disjunct};
    case Kind::implication:
      return {Use::conjunct, Use::disjunct};
    default:
      return {Use::whole, Use::whole};
  }
}

std::vector<Use> find_uses(const std::vector<Node>& nodes, const std::vector<Ref>& roots) {
  std::vector<Use> uses(nodes.size(), Use::none);
  const auto note = [&](Ref ref, Use use) {
    uses[ref] = uses[ref] == Use::none ? use : Use::whole;
  };
  for (const Ref root : roots) note(root, Use::whole);
  for (std::size_t ref = nodes.size(); ref-- > 0;) {
    if (uses[ref] == Use::none) continue;
    const Node& node = nodes[ref];
    const auto [left, right] = operand_uses(node.kind, uses[ref]);
    if (node.arity() >= 1) note(node.left, left);
    if (node.arity() == 2) note(node.right, right);
  }
  return uses;
}

struct Builder {
  const std::vector<Node>& nodes;
  const std::vector<Formula>& leaves;
  std::optional<Formula> alive;
  Pool& pool;
  const std::function<Formula(std::uint32_t)>& signal;
  std::vector<Use> uses;
  std::vector<Formula> built;

  /// The operands of a conjunction or disjunction, and of all that melt into it.
  [[nodiscard]] std::vector<Formula> junction_operands(Ref junction) const {
    std::vector<Formula> operands;
    std::vector<std::pair<Ref, bool>> pending{{junction, true}};
    while (!pending.empty()) {
      const auto [ref, positive] = pending.back();
      pending.pop_back();
      const Node& node = nodes[ref];
      if (ref != junction && !melts(node.kind, uses[ref])) {
        operands.push_back(positive ? built[ref] : !built[ref]);
        continue;
      }
      if (node.arity() == 2) pending.emplace_back(node.right, positive);
      const bool flips = node.kind == Kind::negation || node.kind == Kind::implication;
      pending.emplace_back(node.left, positive != flips);
    }
    return operands;
  }

  [[nodiscard]] Formula future(Op op, const Node& node) const {
    std::vector<Formula> operands{built[node.left]};
    if (node.arity() == 2) operands.push_back(built[node.right]);
    return alive ? FiniteWords(*alive).make(op, std::move(operands))
                 : pool.make(op, std::move(operands));
  }

  [[nodiscard]] Formula make(Ref ref) const {
    const Node& node = nodes[ref];
    switch (node.kind) {
      case Kind::truth:
      case Kind::falsity:
        return pool.constant(node.kind == Kind::truth);
      case Kind::signal:
        return signal(node.left);
      case Kind::formula:
        return leaves[node.left];
      case Kind::negation:
        return !built[node.left];
      case Kind::yesterday:
        return yesterday(built[node.left]);
      case Kind::weak_yesterday:
        return weak_yesterday(built[node.left]);
      case Kind::once:
        return once(built[node.left]);
      case Kind::historically:
        return historically(built[node.left]);
      case Kind::since:
        return since(built[node.left], built[node.right]);
      case Kind::trigger:
        return trigger(built[node.left], built[node.right]);
      case Kind::next:
        return future(Op::next, node);
      case Kind::strong_next:
        return alive ? FiniteWords(*alive).strong_next(built[node.left]) : next(built[node.left]);
      case Kind::eventually:
        return future(Op::eventually, node);
      case Kind::always:
        return future(Op::always, node);
      case Kind::conjunction:
        return pool.all_of(junction_operands(ref));
      case Kind::disjunction:
      case Kind::implication:
        return pool.any_of(junction_operands(ref));
      case Kind::equivalence:
        return iff(built[node.left], built[node.right]);
      case Kind::difference:
        return !iff(built[node.left], built[node.right]);
      case Kind::until:
        return future(Op::until, node);
      case Kind::release:
        return future(Op::release, node);
      case Kind::weak_until:
        return future(Op::weak_until, node);
      case Kind::strong_release:
        break;
    }
    return future(Op::strong_release, node);
  }
};

std::string too_deep() {
  return fmt::format("the formula is too deep: the limit is {} operators within one another",
                     max_depth);
}

std::string too_large() {
  return fmt::format("the formula is too large: the limit is {} operators", max_operators);
}

}  // namespace

Ref Syntax::add(std::size_t offset, Kind kind, Ref left, Ref right) {
  if (nodes_.size() >= max_operators) source_.fail(offset, too_large());
  nodes_.push_back({kind, left, right, static_cast<std::uint32_t>(offset)});
  return static_cast<Ref>(nodes_.size() - 1);
}

Ref Syntax::leaf(std::size_t offset, Formula formula) {
  leaves_.push_back(formula);
  return add(offset, Kind::formula, static_cast<Ref>(leaves_.size() - 1));
}

Ref Syntax::delay(std::size_t offset, std::uint64_t steps, Ref f, Kind step) {
  if (steps > max_depth) source_.fail(offset, too_deep());
  for (; steps > 0; --steps) f = add(offset, step, f);
  return f;
}

Ref Syntax::bounded(std::size_t offset, Kind kind, std::uint64_t first, std::uint64_t last, Ref f,
                    Kind step) {
  if (last > max_depth) source_.fail(offset, too_deep());
  const bool is_universal = kind == Kind::always || kind == Kind::historically;
  const Kind junction = is_universal ? Kind::conjunction : Kind::disjunction;
  Ref window = f;
  for (std::uint64_t i = first; i < last; ++i) {
    window = add(offset, junction, f, add(offset, step, window));
  }
  return delay(offset, first, window, step);
}

std::vector<Formula> Syntax::build(Pool& pool, const std::vector<Ref>& roots,
                                   const std::function<Formula(std::uint32_t)>& signal,
                                   std::optional<Formula> alive) const {
  Builder builder{nodes_,
                  leaves_,
                  alive,
                  pool,
                  signal,
                  find_uses(nodes_, roots),
                  std::vector<Formula>(nodes_.size())};
  // The pool copies the operands of a shared conjunction into each conjunction that uses it.
  std::size_t operand_count = 0;
  for (Ref ref = 0; ref < nodes_.size(); ++ref) {
    const Node& node = nodes_[ref];
    if (builder.uses[ref] == Use::none || melts(node.kind, builder.uses[ref])) continue;
    runtime::checkpoint();
    const Formula formula = builder.built[ref] = builder.make(ref);
    operand_count += formula.operands().size();
    if (formula.depth() > max_depth) source_.fail(node.offset, too_deep());
    if (operand_count > 2 * max_operators) source_.fail(node.offset, too_large());
  }
  std::vector<Formula> formulas;
  formulas.reserve(roots.size());
  for (const Ref root : roots) formulas.push_back(builder.built[root]);
  return formulas;
}

}  // namespace veil::ltl
