#include "support/dd/transfer.hpp"

#include "support/dd/apply.hpp"
#include "support/dd/memo.hpp"

namespace veil::dd {
namespace {

NodeId branch_on(Table& table, Variable variable, NodeId low, NodeId high) {
  Apply apply(table);
  const Level level = table.level_of(variable);
  if (level >= apply.top_of(low, high)) {
    return apply.ite(apply.branch(level, false_node, true_node), high, low);
  }
  table.count_step();
  return apply.branch(level, low, high);
}

class Copy {
 public:
  Copy(const Table& from, Table& to, const TerminalMap& terminals)
      : from_(from), to_(to), pin_(to), terminals_(terminals) {}

  NodeId operator()(NodeId f) {
    if (const NodeId known = memo_.find(f); known != no_node) return known;
    const Node node = from_.node(f);
    if (node.is_terminal()) return memo_.store(f, to_.terminal(terminals_(node.low)));
    const NodeId low = (*this)(node.low);
    return memo_.store(f, branch_on(to_, from_.order()[node.level], low, (*this)(node.high)));
  }

 private:
  const Table& from_;
  Table& to_;
  Table::Pin pin_;
  const TerminalMap& terminals_;
  Memo memo_;
};

}  // namespace

Diagram copy_to(const Manager& manager, const Diagram& f, const TerminalMap& terminals) {
  Table& table = table_of(manager);
  table.tidy();
  return {table, Copy(table_of(f), table, terminals)(f.id())};
}

Parcel Sender::pack(std::span<const Diagram> diagrams) {
  Parcel parcel;
  for (const Diagram& diagram : diagrams) {
    const std::uint32_t before = count_;
    parcel.roots_.push_back(number(table_of(diagram), diagram.id(), parcel));
    if (count_ > before) sent_.push_back(diagram);
  }
  return parcel;
}

std::uint32_t Sender::number(const Table& table, NodeId id, Parcel& parcel) {
  if (id >= numbers_.size()) numbers_.resize(2 * std::size_t{id} + 2, no_node);
  if (numbers_[id] != no_node) return numbers_[id];
  Node node = table.node(id);
  if (!node.is_terminal()) {
    node = {table.order()[node.level], number(table, node.low, parcel),
            number(table, node.high, parcel)};
  }
  parcel.nodes_.push_back(node);
  return numbers_[id] = count_++;
}

std::vector<Diagram> Receiver::open(const Parcel& parcel, const TerminalMap& terminals) {
  Table& table = table_of(manager_);
  table.tidy();
  for (const Node& node : parcel.nodes_) {
    nodes_.emplace_back(
        table, node.is_terminal()
                   ? table.terminal(terminals(node.low))
                   : branch_on(table, node.level, nodes_[node.low].id(), nodes_[node.high].id()));
  }
  std::vector<Diagram> diagrams;
  diagrams.reserve(parcel.roots_.size());
  for (const std::uint32_t root : parcel.roots_) diagrams.push_back(nodes_[root]);
  return diagrams;
}

}  // namespace veil::dd
