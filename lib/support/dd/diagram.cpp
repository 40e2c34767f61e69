#include "support/dd/diagram.hpp"

#include <algorithm>

#include "support/dd/apply.hpp"
#include "support/dd/memo.hpp"

namespace veil::dd {
namespace {

/// Starts an operation on the table of `f`: the one moment at which garbage may be collected.
Apply begin(const Diagram& f) {
  f.table().tidy();
  return Apply(f.table());
}

class Composition {
 public:
  Composition(Table& table, const Substitution& substitution) : table_(table) {
    for (const auto& [variable, function] : substitution) {
      const Level level = table.level_of(variable);
      if (level >= by_level_.size()) by_level_.resize(level + std::size_t{1}, no_node);
      by_level_[level] = function.id();
    }
  }

  NodeId operator()(NodeId f) {
    const Node node = table_.node(f);
    if (node.level >= by_level_.size()) return f;
    if (const NodeId known = memo_.find(f); known != no_node) return known;
    NodeId test = by_level_[node.level];
    if (test == no_node) test = table_.branch(node.level, false_node, true_node);
    const NodeId low = test == true_node ? false_node : (*this)(node.low);
    const NodeId high = test == false_node ? false_node : (*this)(node.high);
    return memo_.store(f, Apply(table_).ite(test, high, low));
  }

 private:
  Table& table_;
  std::vector<NodeId> by_level_;
  Memo memo_;
};

class Combination {
 public:
  Combination(Table& table, const std::function<Value(Value, Value)>& function)
      : table_(table), pin_(table), function_(function) {}

  NodeId operator()(NodeId f, NodeId g) {
    const std::uint64_t key = Memo::key(f, g);
    if (const NodeId known = memo_.find(key); known != no_node) return known;
    table_.count_step();
    const Apply apply(table_);
    const Level top = apply.top_of(f, g);
    if (top == terminal_level) {
      return memo_.store(key, table_.terminal(function_(table_.node(f).low, table_.node(g).low)));
    }
    const auto [f0, f1] = apply.children(f, top);
    const auto [g0, g1] = apply.children(g, top);
    const NodeId low = (*this)(f0, g0);
    return memo_.store(key, table_.branch(top, low, (*this)(f1, g1)));
  }

 private:
  Table& table_;
  Table::Pin pin_;
  const std::function<Value(Value, Value)>& function_;
  Memo memo_;
};

}  // namespace

Manager::Manager(std::span<const Variable> order) : Manager(*new Table) {
  for (const Variable variable : order) table_->level_of(variable);
}

Diagram Manager::constant(bool value) const { return {*table_, value ? true_node : false_node}; }

Diagram Manager::terminal(Value value) const { return {*table_, table_->terminal(value)}; }

Diagram Manager::literal(Variable variable, bool value) const {
  const Level level = table_->level_of(variable);
  return {*table_, value ? table_->branch(level, false_node, true_node)
                         : table_->branch(level, true_node, false_node)};
}

Diagram Manager::cube(const Cube& literals) const {
  std::vector<std::pair<Level, bool>> tests;
  tests.reserve(literals.size());
  for (const auto& [variable, value] : literals) {
    tests.emplace_back(table_->level_of(variable), value);
  }
  std::sort(tests.rbegin(), tests.rend());
  NodeId rest = true_node;
  for (const auto& [level, value] : tests) {
    rest =
        value ? table_->branch(level, false_node, rest) : table_->branch(level, rest, false_node);
  }
  return {*table_, rest};
}

Diagram Manager::variables(std::span<const Variable> set) const {
  Cube literals;
  for (const Variable variable : set) literals.push_back({variable, true});
  return cube(literals);
}

Diagram operator!(const Diagram& f) { return {f.table(), begin(f).subtract(true_node, f.id())}; }
Diagram operator&(const Diagram& f, const Diagram& g) {
  return {f.table(), begin(f).conjoin(f.id(), g.id())};
}
Diagram operator|(const Diagram& f, const Diagram& g) {
  return {f.table(), begin(f).disjoin(f.id(), g.id())};
}
Diagram operator^(const Diagram& f, const Diagram& g) {
  return {f.table(), begin(f).differ(f.id(), g.id())};
}
Diagram operator-(const Diagram& f, const Diagram& g) {
  return {f.table(), begin(f).subtract(f.id(), g.id())};
}

bool intersects(const Diagram& f, const Diagram& g) {
  return Apply(f.table()).intersects(f.id(), g.id());
}
bool implies(const Diagram& f, const Diagram& g) {
  return Apply(f.table()).implies(f.id(), g.id());
}

Diagram exists(const Diagram& variables, const Diagram& f) {
  return {f.table(), begin(f).exists(variables.id(), f.id())};
}
Diagram forall(const Diagram& variables, const Diagram& f) {
  return {f.table(), begin(f).forall(variables.id(), f.id())};
}

Diagram and_exists(const Diagram& variables, const Diagram& f, const Diagram& g) {
  return {f.table(), begin(f).and_exists(variables.id(), f.id(), g.id())};
}

Diagram ite(const Diagram& condition, const Diagram& then, const Diagram& otherwise) {
  return {then.table(), begin(then).ite(condition.id(), then.id(), otherwise.id())};
}

Diagram restrict_to(const Diagram& f, const Diagram& care) {
  return {f.table(), begin(f).restrict_to(f.id(), care.id())};
}

Diagram compose(const Diagram& f, const Substitution& substitution) {
  f.table().tidy();
  return {f.table(), Composition(f.table(), substitution)(f.id())};
}

Diagram map_terminals(const Diagram& f, const std::function<Value(Value)>& function) {
  return combine(f, f, [&](Value value, Value /*same*/) { return function(value); });
}

Diagram combine(const Diagram& f, const Diagram& g,
                const std::function<Value(Value, Value)>& function) {
  f.table().tidy();
  return {f.table(), Combination(f.table(), function)(f.id(), g.id())};
}

Diagram combine_cached(const Diagram& f, const Diagram& g,
                       const std::function<Value(Value, Value)>& function) {
  Apply apply = begin(f);
  const Table::Pin pin(f.table());
  return {f.table(), apply.combine(f.id(), g.id(), function)};
}

}  // namespace veil::dd
