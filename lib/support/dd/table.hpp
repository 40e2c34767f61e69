#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "support/os/huge_pages.hpp"

namespace veil::dd {

using Variable = std::uint32_t;
using Value = std::uint32_t;
using Level = std::uint32_t;
/// Twice the position of a node in its table, plus one for the node's complement [BRB90]. The
/// complement has the lowest bit of each terminal flipped, so it negates a Boolean diagram.
using NodeId = std::uint32_t;

inline constexpr NodeId false_node = 0;
inline constexpr NodeId true_node = 1;
inline constexpr NodeId no_node = std::numeric_limits<NodeId>::max();
/// Marks the first word of a cache entry whose three words are nodes, to tell it from `ite`'s.
inline constexpr NodeId ternary_flag = NodeId{1} << 31U;
inline constexpr Level terminal_level = std::numeric_limits<Level>::max();

constexpr NodeId complement(NodeId id) { return id ^ 1U; }
/// 1 for the complement of a stored node, and else 0.
constexpr NodeId sign_of(NodeId id) { return id & 1U; }

struct Node {
  Level level;
  NodeId low;  ///< for a terminal, its value
  NodeId high;

  [[nodiscard]] bool is_terminal() const { return level == terminal_level; }
};

/// The nodes behind a Manager: a unique table, a cache of operations, and garbage collection.
/// Only the operations of this folder use it directly.
class Table {
 public:
  Table();

  [[nodiscard]] Node node(NodeId id) const {
    const Slot& slot = slots_[index_of(id)];
    return {slot.level, slot.low ^ sign_of(id), slot.high ^ sign_of(id)};
  }
  [[nodiscard]] const std::vector<Variable>& order() const { return order_; }
  /// Puts a new variable at the bottom.
  Level level_of(Variable variable);

  /// Puts a new variable right above another, or at the top.
  void declare_above(Variable variable, std::optional<Variable> anchor);
  /// Lets the table change its order, between operations, when it has grown much.
  void allow_reordering(bool is_allowed);
  /// Makes reordering move two variables as one, for as long as they are neighbours.
  void tie(Variable variable, Variable partner);

  /// The node with these fields, of which `low` is no complement. Apply::branch takes any.
  NodeId intern(Level level, NodeId low, NodeId high);
  NodeId terminal(Value value) {
    if (value <= true_node) return value;
    return intern(terminal_level, value ^ sign_of(value), 0) ^ sign_of(value);
  }

  /// One thread alone takes the low branch first. See SharedTable.
  static constexpr bool starts_high(Level /*level*/) { return false; }

  /// A result in the cache is found by three words, of which the last may be an operation's tag.
  /// Gives `no_node` if there is none.
  NodeId lookup(NodeId a, NodeId b, NodeId c) {
    const CacheEntry& entry = cached(a, b, c);
    return entry.a == a && entry.b == b && entry.c == c ? entry.result : no_node;
  }
  void store(NodeId a, NodeId b, NodeId c, NodeId result) { cached(a, b, c) = {a, b, c, result}; }

  /// Counts a step of a recursion, and passes a checkpoint every so often.
  void count_step() {
    if (++steps_ % steps_between_pauses == 0) pause();
  }

  /// Frees the nodes that no Diagram reaches, if there may be many. Operations call it first.
  void tidy() {
    if (used_ >= collect_at_ && pins_ == 0) collect();
  }

  /// An operation has made so many nodes that the order seems bad for it.
  struct Outgrown {};
  /// An operation has taken so long that an idle core should help.
  struct WorthSharing {};

  /// While an Attempt lives, a step may throw Outgrown or WorthSharing. The operation is then
  /// started again, so it must keep nothing of the attempt but the cache.
  class Attempt {
   public:
    explicit Attempt(Table& table) : table_(table) {
      table_.is_attempting_ = table_.pins_ == 0;
      table_.share_at_ = table_.steps_ + steps_before_sharing;
    }
    ~Attempt() { table_.is_attempting_ = false; }
    Attempt(const Attempt&) = delete;
    Attempt& operator=(const Attempt&) = delete;

   private:
    Table& table_;
  };
  /// The answer to Outgrown.
  void sift_in_operation();

  /// A fixpoint repeats its operations on much the same diagrams. So an operation is likely to be
  /// long if the last of its kind was, and then it is shared from its start.
  [[nodiscard]] bool expects_long(std::size_t kind) const {
    return was_long_[kind % was_long_.size()] && pins_ == 0;
  }
  void note_length(std::size_t kind, std::uint64_t steps) {
    was_long_[kind % was_long_.size()] = steps >= steps_worth_sharing;
  }
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  /// Whether `tidy` will soon collect. Threads that wait for each other do well to collect
  /// together.
  [[nodiscard]] bool is_nearly_full() const { return used_ >= collect_at_ / 4 * 3; }
  void tidy_now() {
    if (pins_ == 0) collect();
  }

  /// While a Pin lives, no node is freed or moved: for operations that call back into user code.
  class Pin {
   public:
    explicit Pin(Table& table) : table_(table) { ++table_.pins_; }
    ~Pin() { --table_.pins_; }
    Pin(const Pin&) = delete;
    Pin& operator=(const Pin&) = delete;

   private:
    Table& table_;
  };

  /// Counts the handles to a node. The table is destroyed with the last handle to any.
  void hold(NodeId id) {
    ++references_[index_of(id)];
    ++handles_;
  }
  void release(NodeId id) {
    --references_[index_of(id)];
    if (--handles_ == 0) destroy();
  }

 private:
  class Sifting;
  friend class SharedTable;

  struct CacheEntry {
    NodeId a = no_node, b = no_node, c = no_node, result = no_node;
  };

  /// The position of a slot.
  using Index = std::uint32_t;
  /// Of a function and its complement, the one that is stored has an even `low`.
  struct Slot {
    Level level;
    NodeId low;
    NodeId high;
    Index next;  ///< in its hash bucket, or in the free list
  };

  /// Ends a list of slots. The terminal false stands there, which is in no list.
  static constexpr Index no_index = 0;
  /// The level of a free node, and of a variable that is not in the order.
  static constexpr Level no_level = terminal_level - 1;
  static constexpr std::size_t never = std::numeric_limits<std::size_t>::max();
  static constexpr std::uint64_t steps_between_pauses = 256;
  /// These take about a millisecond, several times as long as starting again with a helper.
  static constexpr std::uint64_t steps_before_sharing = 1U << 14;
  /// These take several times as long as waking a helper.
  static constexpr std::uint64_t steps_worth_sharing = 1U << 10;

  static constexpr Index index_of(NodeId id) { return id >> 1U; }
  static constexpr NodeId id_of(Index index) { return index << 1U; }
  static std::size_t hash(NodeId a, NodeId b, NodeId c) {
    return (a * 0x9E3779B97F4A7C15ULL + b * 0xC2B2AE3D27D4EB4FULL + c * 0x165667B19E3779F9ULL) >>
           32;
  }

  CacheEntry& cached(NodeId a, NodeId b, NodeId c) {
    return cache_[hash(a, b, c) & (cache_.size() - 1)];
  }
  Index& bucket_of(Level level, NodeId low, NodeId high) {
    return buckets_[hash(level, low, high) & (buckets_.size() - 1)];
  }
  /// Searches a bucket's list from the given slot on.
  [[nodiscard]] Index find(Index index, Level level, NodeId low, NodeId high) const {
    for (; index != no_index; index = slots_[index].next) {
      const Slot& slot = slots_[index];
      if (slot.low == low && slot.high == high && slot.level == level) break;
    }
    return index;
  }

  /// Whether a node can be added while no array grows, and the growth that makes it so.
  [[nodiscard]] bool has_room() const { return free_ != no_index && used_ < buckets_.size(); }
  void make_room();
  [[nodiscard]] bool has_outgrown_order() const { return used_ >= interrupt_at_; }

  Index allocate(const Slot& slot);
  void release_slot(Index index);
  void rehash(std::size_t bucket_count);
  void resize_cache(std::size_t entries);
  void pause();
  void grow_busy_cache();
  void collect();
  /// Frees the dead nodes. The buckets are stale afterwards.
  void sweep();
  /// Rebuilds the buckets, and sets the sizes at which the table next collects and interrupts.
  void rebuild();
  void sift();
  void destroy();

  runtime::RandomAccessVector<Slot> slots_;
  runtime::RandomAccessVector<std::uint32_t> references_;
  runtime::RandomAccessVector<Index> buckets_;
  runtime::RandomAccessVector<CacheEntry> cache_;
  std::vector<Variable> order_;
  std::vector<Level> levels_;
  Index free_ = no_index;
  Index newest_ = std::numeric_limits<Index>::max();
  std::size_t used_ = 0;
  std::size_t collect_at_;
  std::size_t sift_at_ = never;
  std::uint64_t steps_at_sifting_ = 0;
  std::size_t handles_ = 0;
  std::uint64_t steps_ = 0;
  unsigned pins_ = 0;
  /// For each variable, one that stands for all that are tied to it.
  std::vector<Variable> groups_;
  bool is_attempting_ = false;
  std::size_t interrupt_at_ = never;  ///< so many nodes make an attempt throw Outgrown
  /// Twice the nodes at the last Outgrown, so that an operation which needs them gets further.
  std::size_t least_interruption_ = 0;
  std::uint64_t share_at_ = never;  ///< in steps
  std::bitset<256> was_long_;       ///< by kind of operation
};

}  // namespace veil::dd
