#include <algorithm>
#include <bit>
#include <deque>
#include <mutex>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

#include "support/dd/table.hpp"
#include "support/limits/run.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::dd {

/// Moves each block of tied variables in turn through the order, and leaves it where the table is
/// smallest [Rudell93]. Nodes keep their ids and meanings. Meanwhile a node's `level` names its
/// variable by the level that it started from, and its `next` counts its parents.
class Table::Sifting {
 public:
  explicit Sifting(Table& table)
      : table_(table), slots_(table.slots_), members_(table.order_.size()), at_(members_.size()) {
    std::iota(at_.begin(), at_.end(), 0);
    const auto group = [&](Level level) {
      const Variable variable = table.order_[level];
      return variable < table.groups_.size() ? table.groups_[variable] : variable;
    };
    for (Level first = 0, end = 0; first < at_.size(); first = end) {
      while (end < at_.size() && group(end) == group(first)) ++end;
      widths_.resize(end, end - first);
    }
    for (Index index = 0; index < slots_.size(); ++index) {
      if (slots_[index].level != no_level) slots_[index].next = table.references_[index];
    }
    for (Index index = 0; index < slots_.size(); ++index) {
      const Slot& slot = slots_[index];
      if (slot.level >= no_level) continue;
      members_[slot.level].push_back(index);
      ++at(slot.low).next;
      ++at(slot.high).next;
    }
    // A result of an interrupted operation has no parent and no handle, but must not be freed.
    for (const std::vector<Index>& level : members_) {
      for (const Index index : level) slots_[index].next = std::max(slots_[index].next, Index{1});
    }
  }

  /// Sifts the most populous blocks first, until it has touched `effort` nodes. Each node that it
  /// saves earns it more effort. Idle cores sift other blocks meanwhile, each in a copy of the
  /// nodes, and every thread tries the moves that have paid for another.
  void run(std::uint64_t effort) {
    Agenda agenda{blocks_by_population(), effort, table_.used_};
    std::vector<Table> copies(
        table_.used_ < nodes_worth_a_copy
            ? 0
            : std::min(runtime::idle_cores(), max_copied_slots / slots_.size()));
    std::deque<Sifting> helpers;
    for (Table& copy : copies) helpers.push_back(continued_in(copy));
    runtime::parallel_for(1 + helpers.size(), [&](std::size_t thread) {
      (thread == 0 ? *this : helpers[thread - 1]).work_on(agenda);
    });
    follow_moves(agenda);

    const std::vector<Variable> old_order = table_.order_;
    for (Level level = 0; level < at_.size(); ++level) {
      table_.order_[level] = old_order[at_[level]];
      table_.levels_[table_.order_[level]] = level;
      for (const Index index : members_[at_[level]]) slots_[index].level = level;
    }
  }

 private:
  static constexpr runtime::Work work_per_touched_node = 10;
  static constexpr std::uint64_t touches_per_saved_node = 256;
  static constexpr std::size_t nodes_worth_a_copy = 2000;
  /// Bounds the memory of all copies together, to about 160 MB.
  static constexpr std::size_t max_copied_slots = 1U << 23;

  /// A block has gone right below a variable, or to the top.
  struct Move {
    const Sifting* author;
    Level block;
    std::optional<Level> below;
  };
  /// What the threads share. A block is named by its first variable.
  struct Agenda {
    std::vector<Level> blocks;  ///< those that are left, with the next one last
    std::uint64_t effort;
    std::size_t size_before;
    std::uint64_t touched = 0;
    std::vector<Move> moves;
    std::mutex mutex;
  };

  Sifting(const Sifting& other, Table& copy)
      : table_(copy),
        slots_(copy.slots_),
        members_(other.members_),
        at_(other.at_),
        widths_(other.widths_) {}

  [[nodiscard]] Sifting continued_in(Table& copy) const {
    copy.slots_ = slots_;
    copy.free_ = table_.free_;
    copy.used_ = table_.used_;
    return {*this, copy};
  }

  [[nodiscard]] std::vector<Level> blocks_by_population() const {
    std::vector<std::pair<std::size_t, Level>> sizes;
    for (Level level = 0; level < at_.size(); level += width_from(level)) {
      std::size_t nodes = 0;
      for (Level i = 0; i < width_from(level); ++i) nodes += members_[level + i].size();
      if (nodes > 0) sizes.emplace_back(nodes, level);
    }
    std::ranges::sort(sizes);
    std::vector<Level> blocks;
    blocks.reserve(sizes.size());
    for (const auto& [nodes, block] : sizes) blocks.push_back(block);
    return blocks;
  }

  void work_on(Agenda& agenda) {
    while (const std::optional<Level> block = take_block(agenda)) {
      follow_moves(agenda);
      const Level start = level_of(*block);
      const auto bottom = static_cast<Level>(at_.size() - width_from(start));
      const bool is_low = start > bottom / 2;
      const Level best = move_to_best(start, {is_low ? bottom : 0, is_low ? 0 : bottom});
      if (best == start) continue;
      const std::scoped_lock lock(agenda.mutex);
      agenda.moves.push_back(
          {this, *block, best > 0 ? std::optional(at_[best - 1]) : std::nullopt});
    }
  }

  std::optional<Level> take_block(Agenda& agenda) {
    if (runtime::should_stop()) return std::nullopt;
    const std::scoped_lock lock(agenda.mutex);
    agenda.touched += std::exchange(touched_, 0);
    const std::size_t saved = agenda.size_before - std::min(agenda.size_before, table_.used_);
    if (agenda.blocks.empty() || agenda.touched > agenda.effort + touches_per_saved_node * saved) {
      return std::nullopt;
    }
    const Level block = agenda.blocks.back();
    agenda.blocks.pop_back();
    return block;
  }

  void follow_moves(Agenda& agenda) {
    std::unique_lock lock(agenda.mutex);
    const std::vector<Move> moves(agenda.moves.begin() + moves_read_, agenda.moves.end());
    moves_read_ = std::ssize(agenda.moves);
    lock.unlock();
    for (const auto& [author, block, below] : moves) {
      if (author == this) continue;
      const Level start = level_of(block);
      const Level gap = below ? level_of(*below) + 1 : 0;
      move_to_best(start, {gap > start ? gap - width_from(start) : gap});
    }
  }

  [[nodiscard]] Level level_of(Level variable) const {
    return static_cast<Level>(std::ranges::find(at_, variable) - at_.begin());
  }

  /// How many variables the block has that starts at a level, or that ends above it.
  [[nodiscard]] Level width_from(Level level) const { return widths_[at_[level]]; }
  [[nodiscard]] Level width_above(Level level) const { return widths_[at_[level - 1]]; }

  /// Exchanges the block that starts at a level with the one below it.
  void swap_blocks(Level level) {
    const std::uint64_t touched_before = touched_;
    const Level upper = width_from(level);
    const Level lower = width_from(level + upper);
    for (Level i = upper; i-- > 0;) {
      for (Level j = 0; j < lower; ++j) swap_with_next(level + i + j);
    }
    runtime::count_work((touched_ - touched_before) * work_per_touched_node);
  }

  /// Moves the block at `start` towards each of the goals, and then to the best level that it has
  /// passed, which it returns.
  Level move_to_best(Level start, std::initializer_list<Level> goals) {
    Level level = start;
    const Level width = width_from(level);
    Level best = level;
    std::size_t least = table_.used_;
    const auto move_to = [&](Level goal, bool may_give_up) {
      while (level != goal &&
             !(may_give_up && (table_.used_ > least + least / 8 || runtime::should_stop()))) {
        const Level next =
            level < goal ? level + width_from(level + width) : level - width_above(level);
        swap_blocks(std::min(level, next));
        level = next;
        if (table_.used_ < least) std::tie(best, least) = std::pair(level, table_.used_);
      }
    };
    for (const Level goal : goals) {
      move_to(start, false);
      move_to(goal, true);
    }
    move_to(best, false);
    return best;
  }

  void swap_with_next(Level level) {
    const Level upper = at_[level];
    const Level lower = at_[level + 1];
    std::swap(at_[level], at_[level + 1]);
    std::vector<Index>& uppers = members_[upper];
    touched_ += uppers.size() + 1;
    const auto tangled = std::partition(uppers.begin(), uppers.end(), [&](Index index) {
      return at(slots_[index].low).level != lower && at(slots_[index].high).level != lower;
    });
    if (tangled == uppers.end()) return;
    moved_.assign(tangled, uppers.end());
    uppers.erase(tangled, uppers.end());

    unique_.assign(std::bit_ceil(2 * (uppers.size() + 2 * moved_.size())), no_index);
    for (const Index index : uppers) find(slots_[index].low, slots_[index].high) = index;
    const auto children = [&](NodeId id) {
      const Node node = table_.node(id);
      return node.level == lower ? std::pair(node.low, node.high) : std::pair(id, id);
    };
    for (const Index index : moved_) {
      const Slot old = slots_[index];
      const auto [f00, f01] = children(old.low);
      const auto [f10, f11] = children(old.high);
      // `old.low` is no complement, so neither is f00, nor the new `low`.
      const NodeId low = child(upper, f00, f10);
      const NodeId high = child(upper, f01, f11);
      slots_[index] = {lower, low, high, old.next};
      --at(old.low).next;
      --at(old.high).next;
    }
    // Only nodes of the lower variable can have lost their last parent.
    std::vector<Index>& lowers = members_[lower];
    touched_ += lowers.size() + 4 * moved_.size();
    std::erase_if(lowers, [&](Index index) {
      if (slots_[index].next > 0) return false;
      --at(slots_[index].low).next;
      --at(slots_[index].high).next;
      table_.release_slot(index);
      return true;
    });
    lowers.insert(lowers.end(), moved_.begin(), moved_.end());
  }

  Slot& at(NodeId id) { return slots_[index_of(id)]; }

  /// The entry of `unique_` that has the node with these children, or that is free for it.
  Index& find(NodeId low, NodeId high) {
    std::size_t probe = hash(low, high, 0) & (unique_.size() - 1);
    while (unique_[probe] != no_index &&
           (slots_[unique_[probe]].low != low || slots_[unique_[probe]].high != high)) {
      probe = (probe + 1) & (unique_.size() - 1);
    }
    return unique_[probe];
  }

  /// The node of the variable that moves down, with one more parent.
  NodeId child(Level variable, NodeId low, NodeId high) {
    NodeId id = low;
    if (low != high) {
      const NodeId sign = sign_of(low);
      Index& known = find(low ^ sign, high ^ sign);
      if (known == no_index) {
        known = table_.allocate({variable, low ^ sign, high ^ sign, 0});
        members_[variable].push_back(known);
        ++at(low).next;
        ++at(high).next;
      }
      id = id_of(known) ^ sign;
    }
    ++at(id).next;
    return id;
  }

  Table& table_;
  runtime::RandomAccessVector<Slot>& slots_;
  std::vector<std::vector<Index>> members_;  ///< by variable
  std::vector<Level> at_;                    ///< the variable at each level
  std::vector<Level> widths_;                ///< of each variable's block
  std::vector<Index> moved_;
  std::vector<Index> unique_;
  std::uint64_t touched_ = 0;  ///< since it last took a block
  std::ptrdiff_t moves_read_ = 0;
};

void Table::sift() {
  // Reordering may cost about as much as the operations have so far. An early one is cheap, and is
  // worth the most, so it gets some milliseconds in any case.
  constexpr std::uint64_t least_touches = 1'000'000;
  constexpr std::uint64_t touches_per_step = 16;
  Sifting(*this).run(least_touches + touches_per_step * (steps_ - steps_at_sifting_));
  steps_at_sifting_ = steps_;
  std::fill(cache_.begin(), cache_.end(), CacheEntry{});
  sift_at_ = 2 * used_;
}

}  // namespace veil::dd
