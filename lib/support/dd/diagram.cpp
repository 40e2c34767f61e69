#include "support/dd/diagram.hpp"

#include <algorithm>
#include <cassert>
#include <cstdint>

#include "support/base/sorted.hpp"
#include "support/dd/apply.hpp"
#include "support/dd/memo.hpp"
#include "support/dd/shared_table.hpp"
#include "support/limits/clock.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::dd {
namespace {

/// Operations of one kind tend to be of one length. Quantifications differ by their variables too.
enum Kind : std::uint8_t { conjunction, difference, choice, restriction, composition, quantifier };

std::size_t kind_of_quantifier(const Diagram& variables) { return quantifier + variables.id(); }

/// Runs an operation, which takes a Table or a SharedTable. Garbage is collected first, idle cores
/// help, and the operation starts again if the table must be sifted.
template <class Operation>
Diagram run(Table& table, std::size_t kind, const Operation& operation) {
  constexpr runtime::Work work_per_operation = 35;
  runtime::count_work(work_per_operation);
  table.tidy();
  const std::uint64_t start = table.steps();
  NodeId result = no_node;
  if (table.expects_long(kind) && runtime::idle_cores() > 0) {
    result = SharedTable::run(table, operation);
  }
  while (result == no_node) {
    try {
      const Table::Attempt attempt(table);
      result = operation(table);
    } catch (const Table::Outgrown&) {
      table.sift_in_operation();
    } catch (const Table::WorthSharing&) {
      result = SharedTable::run(table, operation);
    }
  }
  table.note_length(kind, table.steps() - start);
  return {table, result};
}

template <class... Others>
Table& common_table(const Diagram& f, [[maybe_unused]] const Others&... others) {
  assert(((f.manager() == others.manager()) && ...) && "diagrams of two managers");
  return table_of(f);
}

template <class Store>
class Composition {
 public:
  /// `by_level` has the function that stands in for each level, or `no_node`.
  Composition(Store& table, const std::vector<NodeId>& by_level)
      : table_(table), by_level_(by_level) {}

  NodeId operator()(NodeId f) {
    if (sign_of(f) != 0) return complement((*this)(complement(f)));
    const Node node = table_.node(f);
    if (node.level >= by_level_.size()) return f;
    if (const NodeId known = memo_.find(f); known != no_node) return known;
    NodeId test = by_level_[node.level];
    if (test == no_node) test = Apply(table_).branch(node.level, false_node, true_node);
    const NodeId low = test == true_node ? false_node : (*this)(node.low);
    const NodeId high = test == false_node ? false_node : (*this)(node.high);
    return memo_.store(f, Apply(table_).ite(test, high, low));
  }

 private:
  Store& table_;
  const std::vector<NodeId>& by_level_;
  Memo memo_;
};

std::vector<NodeId> by_level(Table& table, const Substitution& substitution) {
  std::vector<NodeId> functions;
  for (const auto& [variable, function] : substitution) {
    assert(&table_of(function) == &table);
    const Level level = table.level_of(variable);
    if (level >= functions.size()) functions.resize(level + std::size_t{1}, no_node);
    functions[level] = function.id();
  }
  return functions;
}

/// The conjunction of a test of one level with a diagram below it.
NodeId above(Table& table, Level level, bool value, NodeId rest) {
  return Apply(table).branch(level, value ? false_node : rest, value ? rest : false_node);
}

}  // namespace

Cube cube_of(const std::vector<Variable>& variables, const std::vector<Variable>& raised) {
  Cube cube;
  for (const Variable variable : variables) {
    cube.push_back({variable, base::contains(raised, variable)});
  }
  return cube;
}

Manager::Manager(std::span<const Variable> order) : Manager(*new Table) {
  for (const Variable variable : order) table_->level_of(variable);
}

Diagram Manager::constant(bool value) const { return {*table_, value ? true_node : false_node}; }

Diagram Manager::terminal(Value value) const { return {*table_, table_->terminal(value)}; }

Diagram Manager::literal(Variable variable, bool value) const {
  return {*table_, above(*table_, table_->level_of(variable), value, true_node)};
}

Diagram Manager::cube(const Cube& literals) const {
  std::vector<std::pair<Level, bool>> tests;
  tests.reserve(literals.size());
  for (const auto& [variable, value] : literals) {
    tests.emplace_back(table_->level_of(variable), value);
  }
  std::sort(tests.rbegin(), tests.rend());
  NodeId rest = true_node;
  for (const auto& [level, value] : tests) rest = above(*table_, level, value, rest);
  return {*table_, rest};
}

Diagram Manager::variables(std::span<const Variable> set) const {
  Cube literals;
  for (const Variable variable : set) literals.push_back({variable, true});
  return cube(literals);
}

Diagram operator!(const Diagram& f) { return {table_of(f), complement(f.id())}; }
Diagram operator&(const Diagram& f, const Diagram& g) {
  return run(common_table(f, g), conjunction,
             [&](auto& table) { return Apply(table).conjoin(f.id(), g.id()); });
}
Diagram operator|(const Diagram& f, const Diagram& g) {
  return run(common_table(f, g), conjunction,
             [&](auto& table) { return Apply(table).disjoin(f.id(), g.id()); });
}
Diagram operator^(const Diagram& f, const Diagram& g) {
  return run(common_table(f, g), difference,
             [&](auto& table) { return Apply(table).differ(f.id(), g.id()); });
}
Diagram operator-(const Diagram& f, const Diagram& g) {
  return run(common_table(f, g), conjunction,
             [&](auto& table) { return Apply(table).subtract(f.id(), g.id()); });
}

bool intersects(const Diagram& f, const Diagram& g) {
  return Apply(common_table(f, g)).intersects(f.id(), g.id());
}
bool implies(const Diagram& f, const Diagram& g) { return !intersects(f, !g); }

Diagram exists(const Diagram& variables, const Diagram& f) {
  return run(common_table(variables, f), kind_of_quantifier(variables),
             [&](auto& table) { return Apply(table).exists(variables.id(), f.id()); });
}
Diagram forall(const Diagram& variables, const Diagram& f) { return !exists(variables, !f); }

Diagram and_exists(const Diagram& variables, const Diagram& f, const Diagram& g) {
  return run(common_table(variables, f, g), kind_of_quantifier(variables),
             [&](auto& table) { return Apply(table).and_exists(variables.id(), f.id(), g.id()); });
}

Diagram ite(const Diagram& condition, const Diagram& then, const Diagram& otherwise) {
  return run(common_table(condition, then, otherwise), choice, [&](auto& table) {
    return Apply(table).ite(condition.id(), then.id(), otherwise.id());
  });
}

Diagram restrict_to(const Diagram& f, const Diagram& care) {
  return run(common_table(f, care), restriction,
             [&](auto& table) { return Apply(table).restrict_to(f.id(), care.id()); });
}

Diagram compose(const Diagram& f, const Substitution& substitution) {
  // A new variable gets its level here, since threads that share the table cannot give it one.
  for (const auto& [variable, function] : substitution) table_of(f).level_of(variable);
  return run(table_of(f), composition, [&](auto& table) {
    return Composition(table, by_level(table_of(f), substitution))(f.id());
  });
}

Diagram map_terminals(const Diagram& f, const std::function<Value(Value)>& function) {
  return combine(f, f, [&](Value value, Value /*same*/) { return function(value); });
}

Diagram combine(const Diagram& f, const Diagram& g,
                const std::function<Value(Value, Value)>& function) {
  assert(f.manager() == g.manager());
  table_of(f).tidy();
  const Table::Pin pin(table_of(f));
  // The table's cache cannot tell one function from another, so this call has a memo of its own.
  Memo memo;
  const auto remember = [&](NodeId a, NodeId b, const auto& compute) {
    if (const NodeId known = memo.find(Memo::key(a, b)); known != no_node) return known;
    table_of(f).count_step();
    const NodeId result = compute();
    return memo.store(Memo::key(a, b), result);
  };
  return {table_of(f), Apply(table_of(f)).combine(f.id(), g.id(), function, remember)};
}

Diagram combine_cached(const Diagram& f, const Diagram& g,
                       const std::function<Value(Value, Value)>& function) {
  assert(f.manager() == g.manager());
  table_of(f).tidy();
  const Table::Pin pin(table_of(f));
  return {table_of(f), Apply(table_of(f)).combine(f.id(), g.id(), function)};
}

}  // namespace veil::dd
