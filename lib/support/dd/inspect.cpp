#include "support/dd/inspect.hpp"

#include <cassert>
#include <unordered_map>

#include "support/base/sorted.hpp"
#include "support/dd/apply.hpp"
#include "support/dd/memo.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::dd {
namespace {

std::vector<NodeId> nodes_of(const Diagram& f) {
  const Table& table = table_of(f);
  std::vector<NodeId> nodes{f.id()};
  Memo seen;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Node node = table.node(nodes[i]);
    if (node.is_terminal()) continue;
    for (const NodeId child : {node.low, node.high}) {
      if (seen.find(child) == no_node) nodes.push_back(seen.store(child, child));
    }
  }
  return nodes;
}

/// Collects the cubes of an irredundant cover, without a memo: the work is bounded by the cubes.
class CubeCollector {
 public:
  CubeCollector(Table& table, std::size_t most) : table_(table), apply_(table), most_(most) {}

  /// Covers all of `lower` within `upper`, and returns the function of the cubes that it added.
  NodeId add(NodeId lower, NodeId upper) {
    if (lower == false_node || overflowed()) return false_node;
    if (upper == true_node) {
      cubes.push_back(path_);
      return true_node;
    }
    const Level top = apply_.top_of(lower, upper);
    const auto [lower0, lower1] = apply_.children(lower, top);
    const auto [upper0, upper1] = apply_.children(upper, top);
    path_.push_back({table_.order()[top], false});
    const NodeId low = add(apply_.subtract(lower0, upper1), upper0);
    path_.back().value = true;
    const NodeId high = add(apply_.subtract(lower1, upper0), upper1);
    path_.pop_back();
    const NodeId left = apply_.disjoin(apply_.subtract(lower0, low), apply_.subtract(lower1, high));
    const NodeId both = add(left, apply_.conjoin(upper0, upper1));
    return apply_.disjoin(apply_.branch(top, low, high), both);
  }

  [[nodiscard]] bool overflowed() const { return cubes.size() > most_; }

  std::vector<Cube> cubes;

 private:
  Table& table_;
  Apply<Table> apply_;
  std::size_t most_;
  Cube path_;
};

/// For each node, the regions of the values below it, ascending by value.
class RegionCollector {
 public:
  using Regions = std::vector<std::pair<Value, NodeId>>;

  explicit RegionCollector(Table& table) : table_(table) {}

  const Regions& operator()(NodeId f) {
    if (const auto known = memo_.find(f); known != memo_.end()) return known->second;
    const Node node = table_.node(f);
    if (node.is_terminal()) return memo_[f] = {{node.low, true_node}};
    const Regions& low = (*this)(node.low);
    const Regions& high = (*this)(node.high);
    Regions regions;
    for (auto l = low.begin(), h = high.begin(); l != low.end() || h != high.end();) {
      table_.count_step();
      const bool from_low = h == high.end() || (l != low.end() && l->first <= h->first);
      const Value value = from_low ? l->first : h->first;
      const NodeId if_low = from_low ? (l++)->second : false_node;
      const NodeId if_high = h != high.end() && h->first == value ? (h++)->second : false_node;
      regions.emplace_back(value, Apply(table_).branch(node.level, if_low, if_high));
    }
    return memo_[f] = std::move(regions);
  }

 private:
  Table& table_;
  std::unordered_map<NodeId, Regions> memo_;
};

}  // namespace

Value evaluate(const Diagram& f, const std::vector<Variable>& true_variables) {
  const Table& table = table_of(f);
  Node node = table.node(f.id());
  while (!node.is_terminal()) {
    const bool is_true = base::contains(true_variables, table.order()[node.level]);
    node = table.node(is_true ? node.high : node.low);
  }
  return node.low;
}

std::vector<Variable> support(const Diagram& f) {
  std::vector<Variable> variables;
  for (const NodeId id : nodes_of(f)) {
    const Node node = table_of(f).node(id);
    if (!node.is_terminal()) variables.push_back(table_of(f).order()[node.level]);
  }
  return base::sorted_set(std::move(variables));
}

std::size_t node_count(const Diagram& f) { return nodes_of(f).size(); }

Diagram simplified(const Diagram& f, const Diagram& care) {
  const Diagram restricted = restrict_to(f, care);
  return node_count(restricted) <= node_count(f) ? restricted : f;
}

Cube some_cube(const Diagram& f) {
  const Table& table = table_of(f);
  Cube cube;
  for (Node node = table.node(f.id()); !node.is_terminal();) {
    const bool value = node.low == false_node;
    cube.push_back({table.order()[node.level], value});
    node = table.node(value ? node.high : node.low);
  }
  return cube;
}

std::vector<Variable> some_assignment(const Diagram& f) {
  std::vector<Variable> variables;
  for (const auto& [variable, value] : some_cube(f)) {
    if (value) variables.push_back(variable);
  }
  return base::sorted_set(std::move(variables));
}

std::optional<std::vector<Cube>> cover(const Diagram& f, std::size_t most) {
  table_of(f).tidy();
  CubeCollector cover(table_of(f), most);
  cover.add(f.id(), f.id());
  if (cover.overflowed()) return std::nullopt;
  return std::move(cover.cubes);
}

std::vector<std::pair<Value, Diagram>> partition(const Diagram& f) {
  table_of(f).tidy();
  RegionCollector partition(table_of(f));
  std::vector<std::pair<Value, Diagram>> regions;
  for (const auto& [value, node] : partition(f.id())) {
    regions.emplace_back(value, Diagram(table_of(f), node));
  }
  return regions;
}

std::vector<std::vector<Variable>> assignments(const Diagram& f,
                                               const std::vector<Variable>& variables,
                                               std::size_t most) {
  std::vector<std::pair<Diagram, std::vector<Variable>>> partial;
  if (!f.is_false()) partial.emplace_back(f, std::vector<Variable>{});
  for (Diagram rest = f.manager().variables(variables); !rest.is_terminal(); rest = rest.high()) {
    runtime::checkpoint();
    for (auto& [node, chosen] : std::exchange(partial, {})) {
      const bool branches = !node.is_terminal() && node.variable() == rest.variable();
      const Diagram low = branches ? node.low() : node;
      const Diagram high = branches ? node.high() : node;
      if (!low.is_false()) partial.emplace_back(low, chosen);
      chosen.push_back(rest.variable());
      if (!high.is_false()) partial.emplace_back(high, std::move(chosen));
    }
    if (partial.size() > most) throw runtime::TooLarge("there are too many letters to list");
  }
  std::vector<std::vector<Variable>> all;
  all.reserve(partial.size());
  for (auto& [node, chosen] : partial) {
    assert(node.is_true());
    all.push_back(base::sorted_set(std::move(chosen)));
  }
  return all;
}

}  // namespace veil::dd
