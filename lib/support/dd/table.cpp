#include "support/dd/table.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::dd {
namespace {

/// Most managers are tiny and short-lived, so a table starts small and collects late.
constexpr std::size_t first_buckets = 1U << 8;
constexpr std::size_t first_collection = 1U << 16;
constexpr std::size_t max_cache_entries = 1U << 22;
// Leaves the top of the range to the tags of operations.
constexpr std::size_t max_nodes = 1U << 29;
constexpr std::size_t first_sifting = 1U << 12;
/// So much of the cache is worth sweeping on another core.
constexpr std::size_t entries_per_block = 1U << 14;
constexpr runtime::Work work_between_pauses = 256 * 45UL;

}  // namespace

Table::Table()
    : slots_{{terminal_level, 0, 0, no_index}}, references_{1}, collect_at_(first_collection) {
  runtime::count_work(work_between_pauses / 2);
  rehash(first_buckets);
}

void Table::destroy() { delete this; }

Level Table::level_of(Variable variable) {
  if (variable >= levels_.size()) levels_.resize(variable + std::size_t{1}, no_level);
  if (levels_[variable] == no_level) {
    levels_[variable] = static_cast<Level>(order_.size());
    order_.push_back(variable);
  }
  return levels_[variable];
}

void Table::declare_above(Variable variable, std::optional<Variable> anchor) {
  const Level level = anchor ? level_of(*anchor) : 0;
  level_of(variable);
  std::rotate(order_.begin() + level, order_.end() - 1, order_.end());
  for (Level below = level; below < order_.size(); ++below) levels_[order_[below]] = below;
  for (Slot& slot : slots_) {
    if (slot.level >= level && slot.level < no_level) ++slot.level;
  }
  rehash(buckets_.size());
}

void Table::allow_reordering(bool is_allowed) {
  sift_at_ = is_allowed ? first_sifting : never;
  if (is_allowed) collect_at_ = 4 * first_sifting;
  interrupt_at_ = is_allowed ? used_ + 4 * collect_at_ : never;
}

void Table::tie(Variable variable, Variable partner) {
  while (groups_.size() <= std::max(variable, partner)) groups_.push_back(groups_.size());
  groups_[variable] = groups_[partner];
}

NodeId Table::intern(Level level, NodeId low, NodeId high) {
  Index& bucket = bucket_of(level, low, high);
  // The newest node has no parent yet, so a node above it cannot be in the table. That saves a
  // search which would miss the processor's cache.
  const bool is_new =
      level != terminal_level && (index_of(low) == newest_ || index_of(high) == newest_);
  const Index known = is_new ? no_index : find(bucket, level, low, high);
  if (known != no_index) return id_of(known);
  const Index index = newest_ = bucket = allocate({level, low, high, bucket});
  if (used_ > buckets_.size()) rehash(2 * buckets_.size());
  return id_of(index);
}

Table::Index Table::allocate(const Slot& slot) {
  ++used_;
  if (free_ != no_index) {
    const Index index = std::exchange(free_, slots_[free_].next);
    slots_[index] = slot;
    return index;
  }
  if (slots_.size() >= max_nodes) throw runtime::TooLarge("a decision diagram grew too large");
  references_.push_back(0);
  slots_.push_back(slot);
  return static_cast<Index>(slots_.size() - 1);
}

void Table::make_room() {
  grow_busy_cache();
  newest_ = std::numeric_limits<Index>::max();
  if (used_ >= buckets_.size()) rehash(2 * buckets_.size());
  if (free_ != no_index) return;
  const std::size_t size = slots_.size();
  if (size >= max_nodes) throw runtime::TooLarge("a decision diagram grew too large");
  references_.resize(size + size / 2 + 1);
  slots_.resize(references_.size());
  used_ = slots_.size();
  for (std::size_t index = slots_.size(); index-- > size;) release_slot(static_cast<Index>(index));
}

void Table::release_slot(Index index) {
  slots_[index] = {no_level, 0, 0, std::exchange(free_, index)};
  --used_;
}

void Table::rehash(std::size_t bucket_count) {
  buckets_.assign(bucket_count, no_index);
  for (Index index = 1; index < slots_.size(); ++index) {
    Slot& slot = slots_[index];
    if (slot.level == no_level) continue;
    Index& bucket = bucket_of(slot.level, slot.low, slot.high);
    slot.next = bucket;
    bucket = index;
  }
  resize_cache(std::min(bucket_count, max_cache_entries));
}

void Table::grow_busy_cache() {
  // The solvers ask many questions of few nodes, so a busy cache grows even if the table does not.
  constexpr std::size_t max_entries_for_reuse = 1U << 16;
  if (steps_ > 4 * cache_.size()) resize_cache(std::min(2 * cache_.size(), max_entries_for_reuse));
}

void Table::pause() {
  grow_busy_cache();
  runtime::count_work(work_between_pauses);
  runtime::checkpoint();
  if (!is_attempting_) return;
  if (has_outgrown_order()) throw Outgrown{};
  if (steps_ < share_at_) return;
  share_at_ += steps_before_sharing;
  if (runtime::idle_cores() > 0) throw WorthSharing{};
}

void Table::sift_in_operation() {
  const std::size_t outgrown = used_;
  // The nodes that the operation has made show what the order must suit, so they stay for now.
  sift();
  sweep();
  sift_at_ = 2 * used_;
  least_interruption_ = 2 * outgrown;
  rebuild();
}

void Table::resize_cache(std::size_t entries) {
  if (entries <= cache_.size()) return;
  const auto old = std::exchange(cache_, runtime::RandomAccessVector<CacheEntry>(entries));
  for (const CacheEntry& entry : old) cached(entry.a, entry.b, entry.c) = entry;
}

void Table::collect() {
  sweep();
  if (used_ >= sift_at_) sift();
  rebuild();
}

void Table::sweep() {
  std::vector<bool> alive(slots_.size());
  std::vector<Index> pending;
  const auto keep = [&](Index index) {
    if (alive[index]) return;
    alive[index] = true;
    if (slots_[index].level != terminal_level) pending.push_back(index);
  };
  for (Index index = 0; index < slots_.size(); ++index) {
    if (references_[index] > 0) keep(index);
  }
  while (!pending.empty()) {
    const Slot slot = slots_[pending.back()];
    pending.pop_back();
    keep(index_of(slot.low));
    keep(index_of(slot.high));
  }

  free_ = no_index;
  newest_ = std::numeric_limits<Index>::max();
  used_ = slots_.size();
  for (auto index = static_cast<Index>(slots_.size() - 1); index > 0; --index) {
    if (!alive[index]) release_slot(index);
  }
  const auto dead = [&](NodeId id) { return index_of(id) < alive.size() && !alive[index_of(id)]; };
  runtime::for_blocks(cache_.size(), entries_per_block, [&](std::size_t begin, std::size_t end) {
    for (CacheEntry& entry : std::span(cache_).subspan(begin, end - begin)) {
      if (dead(entry.a & ~ternary_flag) || dead(entry.b) || dead(entry.c) || dead(entry.result)) {
        entry = {};
      }
    }
  });
}

void Table::rebuild() {
  rehash(buckets_.size());
  collect_at_ = std::max({collect_at_, 3 * used_, slots_.size() / 4 * 3});
  if (interrupt_at_ != never)
    interrupt_at_ = std::max(least_interruption_, collect_at_ + 4 * used_);
}

}  // namespace veil::dd
