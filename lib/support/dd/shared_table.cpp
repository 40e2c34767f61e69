#include "support/dd/shared_table.hpp"

#include <utility>

#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::dd {

NodeId SharedTable::run(Table& table, const Operation& operation) {
  std::atomic<NodeId> result = no_node;
  while (result == no_node && !table.has_outgrown_order()) {
    table.make_room();
    Round round;
    runtime::parallel_for(1 + runtime::idle_cores(), [&](std::size_t thread) {
      if (round.is_over) return;
      try {
        SharedTable shared(table, round, thread);
        result = operation(shared);
      } catch (const RoundOver&) {
        return;
      }
    });
  }
  return result;
}

/// The first two threads start at opposite ends, and meet only when the work is done.
SharedTable::SharedTable(Table& table, Round& round, std::size_t thread)
    : table_(table), round_(round), directions_(thread < 2 ? 0 : base::mix(0, thread / 2)) {
  if (thread % 2 == 1) directions_ = ~directions_;
}

SharedTable::~SharedTable() {
  round_.is_over = true;
  const std::scoped_lock lock(round_.mutex);
  while (free_ != Table::no_index)
    table_.release_slot(std::exchange(free_, table_.slots_[free_].next));
  table_.steps_ += steps_;
}

NodeId SharedTable::intern(Level level, NodeId low, NodeId high) {
  const std::atomic_ref bucket(table_.bucket_of(level, low, high));
  Index first = bucket.load(std::memory_order_acquire);
  for (;;) {
    if (const Index known = table_.find(first, level, low, high); known != Table::no_index) {
      return Table::id_of(known);
    }
    if (free_ == Table::no_index) take_free_slots();
    Table::Slot& slot = table_.slots_[free_];
    const Index next_free = slot.next;
    slot = {level, low, high, first};
    if (bucket.compare_exchange_strong(first, free_, std::memory_order_acq_rel)) {
      return Table::id_of(std::exchange(free_, next_free));
    }
    // Another thread has added a node to the bucket, which may be this one.
    slot.next = next_free;
  }
}

void SharedTable::take_free_slots() {
  constexpr std::size_t slots_at_a_time = 256;
  const std::scoped_lock lock(round_.mutex);
  if (!table_.has_room() || table_.has_outgrown_order()) throw RoundOver{};
  free_ = table_.free_;
  Index last = free_;
  for (std::size_t i = 0; i < slots_at_a_time && table_.free_ != Table::no_index; ++i) {
    last = std::exchange(table_.free_, table_.slots_[table_.free_].next);
    ++table_.used_;
  }
  table_.slots_[last].next = Table::no_index;
}

void SharedTable::pause() {
  if (round_.is_over.load(std::memory_order_relaxed)) throw RoundOver{};
  runtime::checkpoint();
}

}  // namespace veil::dd
