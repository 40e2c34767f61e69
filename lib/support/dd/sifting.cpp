#include <algorithm>
#include <bit>
#include <numeric>
#include <tuple>
#include <utility>

#include "support/dd/table.hpp"
#include "support/limits/run.hpp"

namespace veil::dd {

/// Moves each variable in turn through the order and leaves it where the table is smallest
/// [Rudell93]. Nodes keep their ids and meanings. Meanwhile a node's `level` names its
/// variable by the level that it started from, and its `next` counts its parents.
class Table::Sifting {
 public:
  explicit Sifting(Table& table)
      : table_(table), nodes_(table.nodes_), members_(table.order_.size()), at_(members_.size()) {
    std::iota(at_.begin(), at_.end(), 0);
    for (NodeId id = 0; id < nodes_.size(); ++id) {
      if (nodes_[id].level != no_level) nodes_[id].next = table.references_[id];
    }
    for (NodeId id = 0; id < nodes_.size(); ++id) {
      const Node& node = nodes_[id];
      if (node.level >= no_level) continue;
      members_[node.level].push_back(id);
      ++nodes_[node.low].next;
      ++nodes_[node.high].next;
    }
  }

  /// Sifts the most populous variables first, until it has touched `effort` nodes.
  void run(std::uint64_t effort) {
    std::vector<Level> queue = at_;
    std::sort(queue.begin(), queue.end(),
              [&](Level a, Level b) { return members_[a].size() > members_[b].size(); });
    for (const Level variable : queue) {
      if (touched_ > effort || members_[variable].empty() || runtime::should_stop()) break;
      sift(static_cast<Level>(std::find(at_.begin(), at_.end(), variable) - at_.begin()));
    }
    const std::vector<Variable> old_order = table_.order_;
    for (Level level = 0; level < at_.size(); ++level) {
      table_.order_[level] = old_order[at_[level]];
      table_.levels_[table_.order_[level]] = level;
      for (const NodeId id : members_[at_[level]]) nodes_[id].level = level;
    }
  }

 private:
  static constexpr runtime::Work work_per_touched_node = 10;

  void sift(Level level) {
    const Level start = level;
    Level best = level;
    std::size_t least = table_.used_;
    const auto move_to = [&](Level goal, bool may_give_up) {
      while (level != goal &&
             !(may_give_up && (table_.used_ > least + least / 8 || runtime::should_stop()))) {
        const std::uint64_t touched_before = touched_;
        swap_with_next(level < goal ? level++ : --level);
        runtime::count_work((touched_ - touched_before) * work_per_touched_node);
        if (table_.used_ < least) std::tie(best, least) = std::pair(level, table_.used_);
      }
    };
    const auto bottom = static_cast<Level>(at_.size() - 1);
    const bool is_low = level > bottom / 2;
    move_to(is_low ? bottom : 0, true);
    move_to(start, false);
    move_to(is_low ? 0 : bottom, true);
    move_to(best, false);
  }

  void swap_with_next(Level level) {
    const Level upper = at_[level];
    const Level lower = at_[level + 1];
    std::swap(at_[level], at_[level + 1]);
    std::vector<NodeId>& uppers = members_[upper];
    touched_ += uppers.size() + 1;
    const auto tangled = std::partition(uppers.begin(), uppers.end(), [&](NodeId id) {
      return nodes_[nodes_[id].low].level != lower && nodes_[nodes_[id].high].level != lower;
    });
    if (tangled == uppers.end()) return;
    moved_.assign(tangled, uppers.end());
    uppers.erase(tangled, uppers.end());

    unique_.assign(std::bit_ceil(2 * (uppers.size() + 2 * moved_.size())), no_node);
    for (const NodeId id : uppers) slot(nodes_[id].low, nodes_[id].high) = id;
    const auto children = [&](NodeId id) {
      return nodes_[id].level == lower ? std::pair(nodes_[id].low, nodes_[id].high)
                                       : std::pair(id, id);
    };
    for (const NodeId id : moved_) {
      const Node old = nodes_[id];
      const auto [f00, f01] = children(old.low);
      const auto [f10, f11] = children(old.high);
      const NodeId low = child(upper, f00, f10);
      const NodeId high = child(upper, f01, f11);
      nodes_[id] = {lower, low, high, old.next};
      --nodes_[old.low].next;
      --nodes_[old.high].next;
    }
    // Only nodes of the lower variable can have lost their last parent.
    std::vector<NodeId>& lowers = members_[lower];
    touched_ += lowers.size() + 4 * moved_.size();
    std::erase_if(lowers, [&](NodeId id) {
      if (nodes_[id].next > 0) return false;
      --nodes_[nodes_[id].low].next;
      --nodes_[nodes_[id].high].next;
      table_.release_node(id);
      return true;
    });
    lowers.insert(lowers.end(), moved_.begin(), moved_.end());
  }

  NodeId& slot(NodeId low, NodeId high) {
    std::size_t at = hash(low, high, 0) & (unique_.size() - 1);
    while (unique_[at] != no_node &&
           (nodes_[unique_[at]].low != low || nodes_[unique_[at]].high != high)) {
      at = (at + 1) & (unique_.size() - 1);
    }
    return unique_[at];
  }

  /// The node of the variable that moves down, with one more parent.
  NodeId child(Level variable, NodeId low, NodeId high) {
    NodeId id = low;
    if (low != high) {
      NodeId& known = slot(low, high);
      if (known == no_node) {
        known = table_.allocate({variable, low, high, 0});
        members_[variable].push_back(known);
        ++nodes_[low].next;
        ++nodes_[high].next;
      }
      id = known;
    }
    ++nodes_[id].next;
    return id;
  }

  Table& table_;
  runtime::RandomAccessVector<Node>& nodes_;
  std::vector<std::vector<NodeId>> members_;  ///< by variable
  std::vector<Level> at_;                     ///< the variable at each level
  std::vector<NodeId> moved_;
  std::vector<NodeId> unique_;
  std::uint64_t touched_ = 0;
};

void Table::sift() {
  // Reordering may cost about as much as the operations have so far.
  constexpr std::uint64_t touches_per_step = 16;
  Sifting(*this).run(touches_per_step * (steps_ - steps_at_sifting_));
  steps_at_sifting_ = steps_;
  std::fill(cache_.begin(), cache_.end(), CacheEntry{});
  sift_at_ = 2 * used_;
}

}  // namespace veil::dd
