#include "support/dd/snapshot.hpp"

#include <algorithm>

#include "support/base/sorted.hpp"
#include "support/dd/apply.hpp"
#include "support/dd/memo.hpp"

namespace veil::dd {
namespace {

NodeId copy(const Table& table, NodeId id, Memo& copies, std::vector<Node>& nodes) {
  if (const NodeId known = copies.find(id); known != no_node) return known;
  Node node = table.node(id);
  if (!node.is_terminal()) {
    node.low = copy(table, node.low, copies, nodes);
    node.high = copy(table, node.high, copies, nodes);
  }
  nodes.push_back(node);
  return copies.store(id, static_cast<NodeId>(nodes.size() - 1));
}

}  // namespace

Snapshot::Snapshot(std::span<const Diagram> diagrams) {
  if (diagrams.empty()) return;
  const Table& table = table_of(diagrams.front());
  Memo copies;
  for (const Diagram& diagram : diagrams) {
    roots_.push_back(copy(table, diagram.id(), copies, nodes_));
  }

  std::vector<Level> levels;
  for (const Node& node : nodes_) {
    if (!node.is_terminal()) levels.push_back(node.level);
  }
  levels = base::sorted_set(std::move(levels));
  for (const Level level : levels) order_.push_back(table.order()[level]);
  for (Node& node : nodes_) {
    if (node.is_terminal()) continue;
    node.level = static_cast<Level>(std::lower_bound(levels.begin(), levels.end(), node.level) -
                                    levels.begin());
  }
}

std::vector<Diagram> Snapshot::load(const Manager& manager,
                                    const Substitution& substitution) const {
  Table& table = table_of(manager);
  table.tidy();
  Memo replaced;
  for (const auto& [variable, function] : substitution) replaced.store(variable, function.id());
  std::vector<NodeId> tests;
  for (const Variable variable : order_) {
    const NodeId function = replaced.find(variable);
    tests.push_back(function != no_node ? function : manager.literal(variable).id());
  }

  std::vector<NodeId> loaded;
  loaded.reserve(nodes_.size());
  Apply apply(table);
  for (const Node& node : nodes_) {
    loaded.push_back(node.is_terminal()
                         ? table.terminal(node.low)
                         : apply.ite(tests[node.level], loaded[node.high], loaded[node.low]));
  }
  std::vector<Diagram> diagrams;
  diagrams.reserve(roots_.size());
  for (const NodeId root : roots_) diagrams.emplace_back(table, loaded[root]);
  return diagrams;
}

std::vector<std::uint32_t> Snapshot::key() const {
  std::vector<std::uint32_t> key = roots_;
  for (const Node& node : nodes_) {
    key.insert(key.end(),
               {node.is_terminal() ? terminal_level : order_[node.level], node.low, node.high});
  }
  return key;
}

}  // namespace veil::dd
