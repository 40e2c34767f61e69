#pragma once

#include <algorithm>
#include <utility>

#include "support/dd/table.hpp"

namespace veil::dd {

/// The cached recursions behind diagram.hpp, on bare nodes. No node is freed while one runs.
/// `Store` is a Table or a SharedTable.
template <class Store>
class Apply {
 public:
  explicit Apply(Store& table) : table_(table) {}

  /// The node that tests a level above both branches.
  NodeId branch(Level level, NodeId low, NodeId high) {
    if (low == high) return low;
    const NodeId sign = sign_of(low);
    return table_.intern(level, low ^ sign, high ^ sign) ^ sign;
  }

  /// One operand may have any terminals, which stay where the other is true.
  NodeId conjoin(NodeId f, NodeId g) {
    if (f > g) std::swap(f, g);
    if (f == false_node || f == g) return f;
    if (f == true_node) return g;
    if (f == complement(g)) return false_node;
    return binary<&Apply::conjoin>(f, g, and_tag);
  }
  NodeId disjoin(NodeId f, NodeId g) { return complement(conjoin(complement(f), complement(g))); }
  NodeId subtract(NodeId f, NodeId g) { return conjoin(f, complement(g)); }

  NodeId differ(NodeId f, NodeId g) {
    const NodeId sign = sign_of(f ^ g);
    f ^= sign_of(f);
    g ^= sign_of(g);
    if (f > g) std::swap(f, g);
    if (f == g) return sign;
    return (f == false_node ? g : binary<&Apply::differ>(f, g, xor_tag)) ^ sign;
  }

  bool intersects(NodeId f, NodeId g) {
    if (f > g) std::swap(f, g);
    if (f == false_node || f == complement(g)) return false;
    if (f == true_node || f == g) return true;
    return true_node == remembered(f, g, intersects_tag, [&] {
             const Level top = top_of(f, g);
             const auto [f0, f1] = children(f, top);
             const auto [g0, g1] = children(g, top);
             return intersects(f0, g0) || intersects(f1, g1) ? true_node : false_node;
           });
  }

  NodeId ite(NodeId f, NodeId g, NodeId h) {
    if (f == true_node || g == h) return g;
    if (f == false_node) return h;
    if (sign_of(f) != 0) {
      f = complement(f);
      std::swap(g, h);
    }
    if (g <= true_node) return conjoin(complement(f), h ^ g) ^ g;
    if (h <= true_node) return conjoin(f, g ^ h) ^ h;
    // A variable above both branches, as when a diagram is copied, is not worth a place in the
    // cache.
    if (const Node test = table_.node(f);
        test.low == false_node && test.high == true_node && test.level < top_of(g, h)) {
      table_.count_step();
      return branch(test.level, h, g);
    }
    const NodeId sign = sign_of(h);
    g ^= sign;
    h ^= sign;
    return sign ^ remembered(f, g, h, [&] {
             const Level top = std::min(level(f), top_of(g, h));
             return split(top, [&](bool high) {
               return ite(child(f, top, high), child(g, top, high), child(h, top, high));
             });
           });
  }

  NodeId exists(NodeId set, NodeId f) {
    if (f <= true_node) return f;
    const Node node = table_.node(f);
    set = from_level(set, node.level);
    if (set == true_node) return f;
    return remembered(f, set, exists_tag, [&] {
      const auto cofactor = [&](bool high) { return exists(set, high ? node.high : node.low); };
      return level(set) == node.level ? either(node.level, cofactor) : split(node.level, cofactor);
    });
  }

  NodeId and_exists(NodeId set, NodeId f, NodeId g) {
    if (f > g) std::swap(f, g);
    if (f == false_node || f == complement(g)) return false_node;
    if (f == true_node || f == g) return exists(set, g);
    const Level top = top_of(f, g);
    set = from_level(set, top);
    if (set == true_node) return conjoin(f, g);
    return remembered(f | ternary_flag, g, set, [&] {
      const auto cofactor = [&](bool high) {
        return and_exists(set, child(f, top, high), child(g, top, high));
      };
      return level(set) == top ? either(top, cofactor) : split(top, cofactor);
    });
  }

  NodeId restrict_to(NodeId f, NodeId care) {
    if (care <= true_node || level(f) == terminal_level) return f;
    if (sign_of(f) != 0) return complement(restrict_to(complement(f), care));
    return remembered(f, care, restrict_tag, [&] {
      const Level top = top_of(f, care);
      const auto cofactor = [&](bool high) {
        return restrict_to(child(f, top, high), child(care, top, high));
      };
      const auto [care0, care1] = children(care, top);
      if (care0 == false_node || care1 == false_node) return cofactor(care0 == false_node);
      return level(f) == top ? split(top, cofactor) : restrict_to(f, disjoin(care0, care1));
    });
  }

  template <class Function>
  NodeId combine(NodeId f, NodeId g, const Function& function) {
    return combine(f, g, function, [&](NodeId a, NodeId b, const auto& compute) {
      return remembered(a, b, combine_tag, compute);
    });
  }

  /// `remember(f, g, compute)` returns what `compute()` does, perhaps from an earlier call.
  template <class Function, class Remember>
  NodeId combine(NodeId f, NodeId g, const Function& function, const Remember& remember) {
    return remember(f, g, [&]() -> NodeId {
      const Level top = top_of(f, g);
      if (top == terminal_level) {
        return table_.terminal(function(table_.node(f).low, table_.node(g).low));
      }
      const auto [f0, f1] = children(f, top);
      const auto [g0, g1] = children(g, top);
      const NodeId low = combine(f0, g0, function, remember);
      return branch(top, low, combine(f1, g1, function, remember));
    });
  }

  [[nodiscard]] Level level(NodeId f) const { return table_.node(f).level; }
  [[nodiscard]] Level top_of(NodeId f, NodeId g) const { return std::min(level(f), level(g)); }

  /// The cofactors by the variable at `top`, which is not below f.
  [[nodiscard]] std::pair<NodeId, NodeId> children(NodeId f, Level top) const {
    const Node node = table_.node(f);
    return node.level == top ? std::pair(node.low, node.high) : std::pair(f, f);
  }

 private:
  enum Tag : NodeId {
    and_tag = no_node - 16,
    xor_tag,
    intersects_tag,
    exists_tag,
    restrict_tag,
    combine_tag,
  };

  template <class Compute>
  NodeId remembered(NodeId a, NodeId b, NodeId c, Compute compute) {
    if (const NodeId known = table_.lookup(a, b, c); known != no_node) return known;
    table_.count_step();
    const NodeId result = compute();
    table_.store(a, b, c, result);
    return result;
  }

  [[nodiscard]] NodeId child(NodeId f, Level top, bool high) const {
    const auto [f0, f1] = children(f, top);
    return high ? f1 : f0;
  }

  /// The node whose branches are `cofactor(false)` and `cofactor(true)`.
  template <class Cofactor>
  NodeId split(Level top, const Cofactor& cofactor) {
    const bool starts_high = table_.starts_high(top);
    const NodeId first = cofactor(starts_high);
    const NodeId second = cofactor(!starts_high);
    return starts_high ? branch(top, second, first) : branch(top, first, second);
  }

  /// The disjunction of the two cofactors.
  template <class Cofactor>
  NodeId either(Level top, const Cofactor& cofactor) {
    const bool starts_high = table_.starts_high(top);
    const NodeId first = cofactor(starts_high);
    return first == true_node ? first : disjoin(first, cofactor(!starts_high));
  }

  template <NodeId (Apply::*Operation)(NodeId, NodeId)>
  NodeId binary(NodeId f, NodeId g, Tag tag) {
    return remembered(f, g, tag, [&] {
      const Level top = top_of(f, g);
      return split(top, [&](bool high) {
        return (this->*Operation)(child(f, top, high), child(g, top, high));
      });
    });
  }

  [[nodiscard]] NodeId from_level(NodeId set, Level top) const {
    while (level(set) < top) set = table_.node(set).high;
    return set;
  }

  Store& table_;
};

}  // namespace veil::dd
