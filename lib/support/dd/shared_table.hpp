#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>

#include "support/dd/table.hpp"

namespace veil::dd {

/// One thread's access to a table while several run the same operation on it. They share the nodes
/// and the cache, and descend into the branches in different orders. So each finds in the cache
/// what the others have done, and no work has to be handed out. Meanwhile the table does not grow.
class SharedTable {
 public:
  using Operation = std::function<NodeId(SharedTable&)>;

  /// Runs an operation on this core and the idle ones. Gives `no_node` if the table should be
  /// sifted first.
  static NodeId run(Table& table, const Operation& operation);

  SharedTable(const SharedTable&) = delete;
  SharedTable& operator=(const SharedTable&) = delete;
  ~SharedTable();

  [[nodiscard]] Node node(NodeId id) const { return table_.node(id); }
  [[nodiscard]] bool starts_high(Level level) const {
    return (directions_ >> level % 64 & 1U) != 0;
  }

  NodeId intern(Level level, NodeId low, NodeId high);

  /// An entry of the cache is locked by putting `busy` in place of its result. A thread that finds
  /// it locked goes on without it.
  NodeId lookup(NodeId a, NodeId b, NodeId c) {
    Table::CacheEntry& entry = table_.cached(a, b, c);
    const auto matches = [&] {
      return read(entry.a) == a && read(entry.b) == b && read(entry.c) == c;
    };
    if (!matches()) return no_node;
    const NodeId result = std::atomic_ref(entry.result).exchange(busy, std::memory_order_acquire);
    if (result == busy) return no_node;
    const bool still_matches = matches();
    std::atomic_ref(entry.result).store(result, std::memory_order_release);
    return still_matches ? result : no_node;
  }
  void store(NodeId a, NodeId b, NodeId c, NodeId result) {
    Table::CacheEntry& entry = table_.cached(a, b, c);
    if (std::atomic_ref(entry.result).exchange(busy, std::memory_order_acquire) == busy) return;
    write(entry.a, a);
    write(entry.b, b);
    write(entry.c, c);
    std::atomic_ref(entry.result).store(result, std::memory_order_release);
  }

  void count_step() {
    if (++steps_ % Table::steps_between_pauses == 0) pause();
  }

 private:
  using Index = Table::Index;
  static constexpr NodeId busy = no_node - 1;

  /// What the threads of one round have in common. A round ends when one of them has the result,
  /// or finds no room for a node.
  struct Round {
    std::mutex mutex;  ///< guards the table's free list and its counts
    /// Every thread polls it, so it has a cache line of its own.
    alignas(64) std::atomic<bool> is_over = false;
  };
  struct RoundOver {};

  SharedTable(Table& table, Round& round, std::size_t thread);

  static NodeId read(NodeId& word) { return std::atomic_ref(word).load(std::memory_order_relaxed); }
  static void write(NodeId& word, NodeId value) {
    std::atomic_ref(word).store(value, std::memory_order_relaxed);
  }

  void take_free_slots();
  void pause();

  Table& table_;
  Round& round_;
  std::uint64_t directions_;      ///< a bit for each level
  Index free_ = Table::no_index;  ///< the list of the free slots that this thread has taken
  std::uint64_t steps_ = 0;
};

}  // namespace veil::dd
