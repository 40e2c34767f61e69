#pragma once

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
using NodeId = std::uint32_t;

inline constexpr NodeId false_node = 0;
inline constexpr NodeId true_node = 1;
inline constexpr NodeId no_node = std::numeric_limits<NodeId>::max();
/// Marks the first word of a cache entry whose three words are nodes, to tell it from `ite`'s.
inline constexpr NodeId ternary_flag = NodeId{1} << 31U;
inline constexpr Level terminal_level = std::numeric_limits<Level>::max();

struct Node {
  Level level;
  NodeId low;  ///< for a terminal, its value
  NodeId high;
  NodeId next;  ///< in its hash bucket, or in the free list

  [[nodiscard]] bool is_terminal() const { return level == terminal_level; }
};

/// The nodes behind a Manager: a unique table, a cache of operations, and garbage collection.
/// Only the operations of this folder use it directly.
class Table {
 public:
  /// A result in the cache is found by three words, of which the last may be an operation's tag.
  struct CacheEntry {
    NodeId a = no_node, b = no_node, c = no_node, result = no_node;
  };

  Table();

  [[nodiscard]] const Node& node(NodeId id) const { return nodes_[id]; }
  [[nodiscard]] const std::vector<Variable>& order() const { return order_; }
  /// Puts a new variable at the bottom.
  Level level_of(Variable variable);

  /// Puts a new variable right above another, or at the top.
  void declare_above(Variable variable, std::optional<Variable> anchor);
  /// Lets the table change its order, between operations, when it has grown much.
  void allow_reordering(bool is_allowed);

  NodeId branch(Level level, NodeId low, NodeId high) {
    return low == high ? low : intern(level, low, high);
  }
  NodeId terminal(Value value) {
    return value <= true_node ? value : intern(terminal_level, value, 0);
  }

  /// The cache may move when a node is made, so look the entry up again to store a result.
  CacheEntry& cached(NodeId a, NodeId b, NodeId c) {
    return cache_[hash(a, b, c) & (cache_.size() - 1)];
  }

  /// Counts a step of a recursion, and passes a checkpoint every so often.
  void count_step() {
    if (++steps_ % 256 == 0) pause();
  }

  /// Frees the nodes that no Diagram reaches, if there may be many. Operations call it first.
  void tidy() {
    if (used_ >= collect_at_ && pins_ == 0) collect();
  }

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

  void attach() { ++handles_; }
  void detach() {
    if (--handles_ == 0) destroy();
  }
  void hold(NodeId id) {
    ++references_[id];
    attach();
  }
  void release(NodeId id) {
    --references_[id];
    detach();
  }

 private:
  class Sifting;
  /// The level of a free node, and of a variable that is not in the order.
  static constexpr Level no_level = terminal_level - 1;
  static constexpr std::size_t never = std::numeric_limits<std::size_t>::max();

  static std::size_t hash(NodeId a, NodeId b, NodeId c) {
    return (a * 0x9E3779B97F4A7C15ULL + b * 0xC2B2AE3D27D4EB4FULL + c * 0x165667B19E3779F9ULL) >>
           32;
  }

  NodeId intern(Level level, NodeId low, NodeId high);
  NodeId allocate(const Node& node);
  void release_node(NodeId id);
  void rehash(std::size_t bucket_count);
  void resize_cache(std::size_t entries);
  void pause();
  void collect();
  void sift();
  void destroy();

  runtime::RandomAccessVector<Node> nodes_;
  runtime::RandomAccessVector<std::uint32_t> references_;
  runtime::RandomAccessVector<NodeId> buckets_;
  runtime::RandomAccessVector<CacheEntry> cache_;
  std::vector<Variable> order_;
  std::vector<Level> levels_;
  NodeId free_ = no_node;
  NodeId newest_ = no_node;
  std::size_t used_ = 0;
  std::size_t collect_at_;
  std::size_t sift_at_ = never;
  std::uint64_t steps_at_sifting_ = 0;
  std::size_t handles_ = 0;
  std::uint64_t steps_ = 0;
  unsigned pins_ = 0;
};

}  // namespace veil::dd
