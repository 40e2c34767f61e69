#include "ltl/parse/terms.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include "ltl/formula/relation.hpp"
#include "ltl/parse/bit_vector.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::ltl {
namespace {

using Kind = Terms::Kind;
using Node = Terms::Node;

/// A term, and how many steps ahead it is read.
using Occurrence = std::pair<Terms::Ref, std::int32_t>;

/// How many steps later an operator reads its operand.
std::int32_t shift_of(Kind kind) {
  return kind == Kind::next ? 1 : kind == Kind::previous ? -1 : 0;
}

/// All that lies below the roots. The set's order has operands before their operator.
std::set<Occurrence> occurrences(const std::vector<Node>& nodes, std::vector<Occurrence> pending) {
  std::set<Occurrence> found;
  while (!pending.empty()) {
    runtime::checkpoint();
    const auto [ref, ahead] = pending.back();
    pending.pop_back();
    if (!found.emplace(ref, ahead).second) continue;
    const Node& node = nodes[ref];
    if (node.arity() >= 1) pending.emplace_back(node.left, ahead + shift_of(node.kind));
    if (node.arity() == 2) pending.emplace_back(node.right, ahead);
  }
  return found;
}

/// The bits that the terms read, in the order of their diagram.
std::vector<Bit> interleaved_bits(const std::vector<Node>& nodes,
                                  const std::set<Occurrence>& terms) {
  std::vector<Bit> bits;
  for (const auto& [ref, ahead] : terms) {
    if (nodes[ref].kind != Kind::code) continue;
    std::uint32_t significance = 0;
    for (const Signal bit : nodes[ref].variable->bits) bits.push_back({bit, significance++, ahead});
  }
  const auto rank = [](const Bit& bit) {
    return std::tuple(~bit.significance, bit.signal, bit.ahead);
  };
  std::ranges::sort(bits, {}, rank);
  const auto alike = [&](const Bit& a, const Bit& b) { return rank(a) == rank(b); };
  bits.erase(std::unique(bits.begin(), bits.end(), alike), bits.end());
  return bits;
}

std::vector<dd::Variable> first_variables(std::size_t count) {
  std::vector<dd::Variable> order(count);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

/// Turns terms into bit vectors in which variable i is `bits[i]`.
class BitBlaster {
 public:
  explicit BitBlaster(const std::vector<Bit>& bits) : manager_(first_variables(bits.size())) {
    for (dd::Variable i = 0; i < bits.size(); ++i) variables_[{bits[i].signal, bits[i].ahead}] = i;
  }

  /// Requires that the operands were evaluated.
  const BitVector& evaluate(const Node& node, Occurrence occurrence) {
    return values_.emplace(occurrence, value_of(node, occurrence.second)).first->second;
  }

  [[nodiscard]] const BitVector& at(Terms::Ref ref, std::int32_t ahead) const {
    return values_.at({ref, ahead});
  }
  /// Where each variable that was read is within its range.
  [[nodiscard]] const dd::Diagram& domain() const { return domain_; }

  /// Greater distances count as the number of nodes, which spares a search of the whole graph.
  std::size_t farthest = std::numeric_limits<std::size_t>::max();

 private:
  BitVector value_of(const Node& node, std::int32_t ahead) {
    switch (node.kind) {
      case Kind::constant:
        return constant(node.numbers.front());
      case Kind::code:
        return code(*node.variable, ahead);
      case Kind::lookup:
        return lookup(at(node.left, ahead), node.numbers);
      case Kind::minus:
        return -at(node.left, ahead);
      case Kind::absolute:
        return at(node.left, ahead).absolute();
      case Kind::next:
      case Kind::previous:
        return at(node.left, ahead + shift_of(node.kind));
      case Kind::sum:
        return at(node.left, ahead) + at(node.right, ahead);
      case Kind::difference:
        return at(node.left, ahead) - at(node.right, ahead);
      case Kind::distance:
        return distance(node.variable->successors, at(node.left, ahead), at(node.right, ahead));
      case Kind::product:
        break;
    }
    return at(node.left, ahead) * at(node.right, ahead);
  }

  [[nodiscard]] BitVector constant(std::int64_t value) const {
    return BitVector::constant(manager_, value);
  }

  BitVector code(const DeclaredVariable& variable, std::int32_t ahead) {
    std::vector<dd::Diagram> bits;
    bits.reserve(variable.bits.size());
    for (const Signal bit : variable.bits) {
      bits.push_back(manager_.literal(variables_.at({bit, ahead})));
    }
    BitVector result = BitVector::natural(std::move(bits));
    domain_ -= constant(variable.max_code).is_below(result);
    return result;
  }

  [[nodiscard]] BitVector lookup(const BitVector& index,
                                 const std::vector<std::int64_t>& table) const {
    BitVector result = constant(0);
    std::int64_t row = 0;
    for (const std::int64_t entry : table) {
      result = BitVector::choose(index.equals(constant(row++)), constant(entry), result);
    }
    return result;
  }

  [[nodiscard]] BitVector distance(const std::vector<std::vector<std::uint32_t>>& successors,
                                   const BitVector& from, const BitVector& to) const {
    std::vector<dd::Diagram> is_target;
    for (std::int64_t node = 0; node < std::ssize(successors); ++node)
      is_target.push_back(to.equals(constant(node)));
    std::vector<dd::Diagram> by_distance;
    for (std::uint32_t source = 0; source < successors.size(); ++source) {
      const dd::Diagram is_source = from.equals(constant(source));
      base::Numbering<std::uint32_t> reached;
      std::uint32_t next = reached(source);
      for (std::size_t edges = 0;
           !is_source.is_false() && next < reached.size() && edges <= farthest; ++edges) {
        dd::Diagram layer = manager_.constant(false);
        for (const std::uint32_t end = reached.size(); next < end; ++next) {
          layer |= is_target[reached[next]];
          for (const std::uint32_t target : successors[reached[next]]) reached(target);
        }
        by_distance.resize(std::max(by_distance.size(), edges + 1), manager_.constant(false));
        by_distance[edges] |= is_source & layer;
      }
    }
    BitVector result = constant(std::ssize(successors));
    for (std::int64_t edges = 0; edges < std::ssize(by_distance); ++edges) {
      result = BitVector::choose(by_distance[edges], constant(edges), result);
    }
    return result;
  }

  dd::Manager manager_;
  dd::Diagram domain_ = manager_.constant(true);
  std::map<std::pair<Signal, std::int32_t>, dd::Variable> variables_;
  std::map<Occurrence, BitVector> values_;
};

dd::Diagram where(const BitVector& left, Comparator comparator, const BitVector& right) {
  switch (comparator) {
    case Comparator::equal:
      return left.equals(right);
    case Comparator::unequal:
      return !left.equals(right);
    case Comparator::less:
      return left.is_below(right);
    case Comparator::at_most:
      return !right.is_below(left);
    case Comparator::greater:
      return right.is_below(left);
    case Comparator::at_least:
      break;
  }
  return !left.is_below(right);
}

}  // namespace

Terms::Ref Terms::add(Node node) {
  nodes_.push_back(std::move(node));
  return static_cast<Ref>(nodes_.size() - 1);
}

Terms::Ref Terms::constant(std::int64_t value) {
  return add({.kind = Kind::constant, .numbers = {value}});
}

Terms::Ref Terms::decimal(std::string_view digits) {
  constexpr std::size_t chunk_digits = 18;  // what fits 63 bits
  std::optional<Ref> number;
  for (std::size_t start = 0; start < digits.size(); start += chunk_digits) {
    std::int64_t chunk = 0;
    std::int64_t scale = 1;
    for (const char digit : digits.substr(start, chunk_digits)) {
      chunk = 10 * chunk + (digit - '0');
      scale *= 10;
    }
    const Ref last = constant(chunk);
    number = number ? apply(Kind::sum, apply(Kind::product, *number, constant(scale)), last) : last;
  }
  return number ? *number : constant(0);
}

Terms::Ref Terms::code(const DeclaredVariable& variable) {
  return add({.kind = Kind::code, .variable = &variable});
}

Terms::Ref Terms::value(const DeclaredVariable& variable) {
  const Ref bits = code(variable);
  if (!variable.numbers.empty()) return lookup(bits, variable.numbers);
  return variable.low == 0 ? bits : apply(Kind::sum, bits, constant(variable.low));
}

Terms::Ref Terms::lookup(Ref index, std::vector<std::int64_t> table) {
  return add({Kind::lookup, index, 0, lookahead(index), lookbehind(index), std::move(table)});
}

Terms::Ref Terms::apply(Kind kind, Ref operand) {
  const auto moved = [](std::uint32_t steps, std::int32_t shift) {
    return static_cast<std::uint32_t>(std::max(0, static_cast<std::int32_t>(steps) + shift));
  };
  return add({kind, operand, 0, moved(lookahead(operand), shift_of(kind)),
              moved(lookbehind(operand), -shift_of(kind))});
}

Terms::Ref Terms::apply(Kind kind, Ref left, Ref right) {
  return add({kind, left, right, std::max(lookahead(left), lookahead(right)),
              std::max(lookbehind(left), lookbehind(right))});
}

Terms::Ref Terms::distance(const DeclaredVariable& variable, Ref from, Ref to) {
  const Ref term = apply(Kind::distance, from, to);
  nodes_[term].variable = &variable;
  return term;
}

std::optional<Formula> Terms::compare(Pool& pool, Comparator comparator, Ref left,
                                      Ref right) const {
  const std::set<Occurrence> terms = occurrences(nodes_, {{left, 0}, {right, 0}});
  const std::vector<Bit> bits = interleaved_bits(nodes_, terms);
  BitBlaster evaluator(bits);
  for (const auto& [one, other] : {std::pair(left, right), std::pair(right, left)}) {
    if (nodes_[one].kind != Kind::distance || nodes_[other].kind != Kind::constant) continue;
    evaluator.farthest =
        static_cast<std::size_t>(std::max<std::int64_t>(nodes_[other].numbers.front(), 0));
  }
  for (const Occurrence& term : terms) {
    if (evaluator.evaluate(nodes_[term.first], term).width() > max_term_bits) return std::nullopt;
  }
  const dd::Diagram holds = where(evaluator.at(left, 0), comparator, evaluator.at(right, 0));
  return yesterday(pool.constant(true), std::max(lookbehind(left), lookbehind(right))) &
         comparison(pool, holds & evaluator.domain(), bits);
}

std::optional<std::vector<std::pair<Formula, std::int64_t>>> Terms::summands(
    Pool& pool, Ref term, std::size_t max_bits) const {
  const std::set<Occurrence> terms = occurrences(nodes_, {{term, 0}});
  const std::vector<Bit> bits = interleaved_bits(nodes_, terms);
  BitBlaster evaluator(bits);
  for (const Occurrence& part : terms) {
    if (evaluator.evaluate(nodes_[part.first], part).width() > max_term_bits) return std::nullopt;
  }
  const BitVector& value = evaluator.at(term, 0);
  if (value.width() > max_bits) return std::nullopt;
  const Formula has_begun = yesterday(pool.constant(true), lookbehind(term));
  std::vector<std::pair<Formula, std::int64_t>> sum;
  for (std::size_t i = 0; i < value.width(); ++i) {
    const Formula is_set = has_begun & comparison(pool, value.bit(i) & evaluator.domain(), bits);
    const std::int64_t sign = i + 1 == value.width() ? -1 : 1;
    if (!is_set.is_false()) sum.emplace_back(is_set, sign * (std::int64_t{1} << i));
  }
  return sum;
}

Formula in_range(Pool& pool, const DeclaredVariable& variable) {
  Terms terms;
  const Terms::Ref code = terms.code(variable);
  return terms.compare(pool, Comparator::equal, code, code).value();
}

}  // namespace veil::ltl
