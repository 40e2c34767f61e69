#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "support/dd/table.hpp"

namespace veil::dd {

struct Literal {
  Variable variable;
  bool value;
  friend bool operator==(const Literal&, const Literal&) = default;
};

/// A conjunction of literals over distinct variables.
using Cube = std::vector<Literal>;

/// The cube over `variables` in which just those of the sorted set `raised` are true.
Cube cube_of(const std::vector<Variable>& variables, const std::vector<Variable>& raised);

class Diagram;

/// A handle to one table of nodes; copies share the table, which lives as long as any handle or
/// diagram. A table and its diagrams belong to one thread at a time: share a Snapshot instead.
class Manager {
 public:
  /// `order` lists variables from the top. Others go to the bottom when they are first used.
  explicit Manager(std::span<const Variable> order = {});
  explicit Manager(Table& table) noexcept : table_(&table) { table_->hold(false_node); }
  Manager(const Manager& other) noexcept : Manager(*other.table_) {}
  Manager& operator=(Manager other) noexcept {
    std::swap(table_, other.table_);
    return *this;
  }
  ~Manager() { table_->release(false_node); }

  [[nodiscard]] Diagram constant(bool value) const;
  /// The terminals 0 and 1 are false and true.
  [[nodiscard]] Diagram terminal(Value value) const;
  [[nodiscard]] Diagram literal(Variable variable, bool value = true) const;
  [[nodiscard]] Diagram cube(const Cube& literals) const;
  /// The conjunction of the variables: the form in which quantifiers take a set.
  [[nodiscard]] Diagram variables(std::span<const Variable> set) const;

  [[nodiscard]] const std::vector<Variable>& order() const { return table_->order(); }
  /// Gives the level of a variable, and puts a new one at the bottom.
  Level declare(Variable variable) const {
    return table_->level_of(variable);
  }  // NOLINT(modernize-use-nodiscard)
  /// Puts a new variable right above another, or at the top.
  void declare_above(Variable variable, std::optional<Variable> anchor) const {
    table_->declare_above(variable, anchor);
  }
  /// Lets the order change, between operations, when the diagrams have grown much.
  void allow_reordering(bool is_allowed) const { table_->allow_reordering(is_allowed); }
  /// Makes reordering move two variables as one, for as long as they are neighbours.
  void tie(Variable variable, Variable partner) const { table_->tie(variable, partner); }
  /// Threads that wait for each other do well to collect their garbage at the same time.
  [[nodiscard]] bool is_about_to_collect() const { return table_->is_nearly_full(); }
  void collect_garbage() const { table_->tidy_now(); }

  friend bool operator==(const Manager&, const Manager&) = default;

 private:
  /// For the operations of this folder alone.
  friend Table& table_of(const Manager& manager) { return *manager.table_; }

  Table* table_;
};

/// A function from assignments to integers, as a reduced ordered decision diagram. Equal functions
/// of one manager have equal diagrams. A default-constructed one can only be assigned to.
class Diagram {
 public:
  Diagram() = default;
  Diagram(Table& table, NodeId node) : table_(&table), node_(node) { table.hold(node); }
  Diagram(const Diagram& other) : table_(other.table_), node_(other.node_) {
    if (table_ != nullptr) table_->hold(node_);
  }
  Diagram(Diagram&& other) noexcept
      : table_(std::exchange(other.table_, nullptr)), node_(other.node_) {}
  Diagram& operator=(Diagram other) noexcept {
    std::swap(table_, other.table_);
    std::swap(node_, other.node_);
    return *this;
  }
  ~Diagram() {
    if (table_ != nullptr) table_->release(node_);
  }

  [[nodiscard]] bool is_false() const { return node_ == false_node; }
  [[nodiscard]] bool is_true() const { return node_ == true_node; }
  [[nodiscard]] bool is_terminal() const { return table_->node(node_).is_terminal(); }
  [[nodiscard]] Value value() const { return table_->node(node_).low; }
  [[nodiscard]] Variable variable() const { return table_->order()[table_->node(node_).level]; }
  [[nodiscard]] Diagram low() const { return {*table_, table_->node(node_).low}; }
  [[nodiscard]] Diagram high() const { return {*table_, table_->node(node_).high}; }

  /// Unique within the manager for as long as the diagram lives.
  [[nodiscard]] NodeId id() const { return node_; }
  [[nodiscard]] std::size_t hash() const { return node_; }
  /// The position of its variable in the order; terminals are below all variables.
  [[nodiscard]] Level level() const { return table_->node(node_).level; }
  [[nodiscard]] Manager manager() const { return Manager(*table_); }

  friend bool operator==(const Diagram& a, const Diagram& b) { return a.node_ == b.node_; }
  friend bool operator<(const Diagram& a, const Diagram& b) { return a.node_ < b.node_; }

 private:
  /// For the operations of this folder alone.
  friend Table& table_of(const Diagram& f) { return *f.table_; }

  Table* table_ = nullptr;
  NodeId node_ = false_node;
};

// Operations on Boolean diagrams of one manager. Any that makes nodes passes checkpoints.

Diagram operator!(const Diagram& f);
Diagram operator&(const Diagram& f, const Diagram& g);
Diagram operator|(const Diagram& f, const Diagram& g);
Diagram operator^(const Diagram& f, const Diagram& g);
/// f and not g.
Diagram operator-(const Diagram& f, const Diagram& g);
inline Diagram& operator&=(Diagram& f, const Diagram& g) { return f = f & g; }
inline Diagram& operator|=(Diagram& f, const Diagram& g) { return f = f | g; }
inline Diagram& operator-=(Diagram& f, const Diagram& g) { return f = f - g; }

/// These two tests make no nodes, so they are cheaper than a conjunction.
bool intersects(const Diagram& f, const Diagram& g);
bool implies(const Diagram& f, const Diagram& g);

Diagram exists(const Diagram& variables, const Diagram& f);
Diagram forall(const Diagram& variables, const Diagram& f);
/// exists(variables, f & g), without building the conjunction.
Diagram and_exists(const Diagram& variables, const Diagram& f, const Diagram& g);

// Operations in which `f`, `then` and `otherwise` may have any terminals.

Diagram ite(const Diagram& condition, const Diagram& then, const Diagram& otherwise);

/// A diagram that agrees with f wherever `care` holds, and is usually smaller [CM90].
/// When `care` is a cube, it is the cofactor.
Diagram restrict_to(const Diagram& f, const Diagram& care);

/// Boolean diagrams that stand in for variables, all at once.
using Substitution = std::vector<std::pair<Variable, Diagram>>;
Diagram compose(const Diagram& f, const Substitution& substitution);

/// Applies a function to the terminals, once for each distinct value or pair of values.
Diagram map_terminals(const Diagram& f, const std::function<Value(Value)>& function);
Diagram combine(const Diagram& f, const Diagram& g,
                const std::function<Value(Value, Value)>& function);
/// Like `combine`, but later calls reuse its work. So all calls on one manager must pass the same
/// function, which may be asked again about a pair.
Diagram combine_cached(const Diagram& f, const Diagram& g,
                       const std::function<Value(Value, Value)>& function);

}  // namespace veil::dd
