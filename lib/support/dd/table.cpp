#include "support/dd/table.hpp"

#include <algorithm>
#include <utility>

#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::dd {
namespace {

/// Most managers are tiny and short-lived, so a table starts small and collects late.
constexpr std::size_t first_buckets = 1U << 8;
constexpr std::size_t first_collection = 1U << 16;
constexpr std::size_t max_cache_entries = 1U << 22;
// Leaves the top of the range to the tags of operations.
constexpr std::size_t max_nodes = 1U << 30;
constexpr std::size_t first_sifting = 1U << 12;
constexpr runtime::Work work_between_pauses = 256 * 45UL;

}  // namespace

Table::Table()
    : nodes_{{terminal_level, 0, 0, no_node}, {terminal_level, 1, 0, no_node}},
      references_{1, 1},
      collect_at_(first_collection) {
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
  for (Node& node : nodes_) {
    if (node.level >= level && node.level < no_level) ++node.level;
  }
  rehash(buckets_.size());
}

void Table::allow_reordering(bool is_allowed) {
  sift_at_ = is_allowed ? first_sifting : never;
  if (is_allowed) collect_at_ = 4 * first_sifting;
}

NodeId Table::intern(Level level, NodeId low, NodeId high) {
  NodeId& bucket = buckets_[hash(level, low, high) & (buckets_.size() - 1)];
  // The newest node has no parent yet, so a node above it cannot be in the table. That saves a
  // search which would miss the processor's cache.
  const bool is_new = level != terminal_level && (low == newest_ || high == newest_);
  for (NodeId id = is_new ? no_node : bucket; id != no_node; id = nodes_[id].next) {
    const Node& node = nodes_[id];
    if (node.low == low && node.high == high && node.level == level) return id;
  }
  const NodeId id = newest_ = bucket = allocate({level, low, high, bucket});
  if (used_ > buckets_.size()) rehash(2 * buckets_.size());
  return id;
}

NodeId Table::allocate(const Node& node) {
  ++used_;
  if (free_ != no_node) {
    const NodeId id = std::exchange(free_, nodes_[free_].next);
    nodes_[id] = node;
    return id;
  }
  if (nodes_.size() >= max_nodes) throw runtime::TooLarge("a decision diagram grew too large");
  references_.push_back(0);
  nodes_.push_back(node);
  return static_cast<NodeId>(nodes_.size() - 1);
}

void Table::release_node(NodeId id) {
  nodes_[id] = {no_level, 0, 0, std::exchange(free_, id)};
  --used_;
}

void Table::rehash(std::size_t bucket_count) {
  buckets_.assign(bucket_count, no_node);
  for (NodeId id = true_node + 1; id < nodes_.size(); ++id) {
    Node& node = nodes_[id];
    if (node.level == no_level) continue;
    NodeId& bucket = buckets_[hash(node.level, node.low, node.high) & (bucket_count - 1)];
    node.next = bucket;
    bucket = id;
  }
  resize_cache(std::min(bucket_count, max_cache_entries));
}

void Table::pause() {
  // The solvers ask many questions of few nodes, so a busy cache grows even if the table does not.
  constexpr std::size_t max_entries_for_reuse = 1U << 16;
  if (steps_ > 4 * cache_.size()) resize_cache(std::min(2 * cache_.size(), max_entries_for_reuse));
  runtime::count_work(work_between_pauses);
  runtime::checkpoint();
}

void Table::resize_cache(std::size_t entries) {
  if (entries <= cache_.size()) return;
  const auto old = std::exchange(cache_, runtime::RandomAccessVector<CacheEntry>(entries));
  for (const CacheEntry& entry : old) cached(entry.a, entry.b, entry.c) = entry;
}

void Table::collect() {
  std::vector<bool> alive(nodes_.size());
  std::vector<NodeId> pending;
  const auto keep = [&](NodeId id) {
    if (alive[id]) return;
    alive[id] = true;
    if (!nodes_[id].is_terminal()) pending.push_back(id);
  };
  for (NodeId id = 0; id < nodes_.size(); ++id) {
    if (references_[id] > 0) keep(id);
  }
  while (!pending.empty()) {
    const Node node = nodes_[pending.back()];
    pending.pop_back();
    keep(node.low);
    keep(node.high);
  }

  free_ = newest_ = no_node;
  used_ = nodes_.size();
  for (auto id = static_cast<NodeId>(nodes_.size() - 1); id > true_node; --id) {
    if (!alive[id]) release_node(id);
  }
  const auto dead = [&](NodeId id) { return id < alive.size() && !alive[id]; };
  for (CacheEntry& entry : cache_) {
    if (dead(entry.a & ~ternary_flag) || dead(entry.b) || dead(entry.c) || dead(entry.result)) {
      entry = {};
    }
  }
  if (used_ >= sift_at_) sift();
  rehash(buckets_.size());
  collect_at_ = std::max({collect_at_, 3 * used_, nodes_.size() / 4 * 3});
}

}  // namespace veil::dd
