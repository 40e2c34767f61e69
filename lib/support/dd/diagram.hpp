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

class Diagram;

/// A handle to one table of nodes; copies share the table, which lives as long as any handle or
/// diagram. A table and its diagrams belong to one thread at a time: share a Snapshot instead.
class Manager {
 public:
  /// `order` lists variables from the top. Others go to the bottom when they are first used.
  explicit Manager(std::span<const Variable> order = {});
  explicit Manager(Table& table) noexcept : table_(&table) { table_->attach(); }
  Manager(const Manager& other) noexcept : Manager(*other.table_) {}
  Manager& operator=(Manager other) noexcept {
    std::swap(table_, other.table_);
    return *this;
  }
  ~Manager() { table_->detach(); }

  [[nodiscard]] Diagram constant(bool value) const;
  /// The terminals 0 and 1 are false and true.
  [[nodiscard]] Diagram terminal(Value value) const;
  [[nodiscard]] Diagram literal(Variable variable, bool value = true) const;
  [[nodiscard]] Diagram cube(const Cube& literals) const;
  /// The conjunction of the variables: the form in which quantifiers take a set.
  [[nodiscard]] Diagram variables(std::span<const Variable> set) const;

  [[nodiscard]] const std::vector<Variable>& order() const { return table_->order(); }
  [[nodiscard]] Table& table() const { return *table_; }

 private:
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
  [[nodiscard]] Table& table() const { return *table_; }
  [[nodiscard]] Manager manager() const { return Manager(*table_); }

  friend bool operator==(const Diagram& a, const Diagram& b) { return a.node_ == b.node_; }
  friend bool operator<(const Diagram& a, const Diagram& b) { return a.node_ < b.node_; }

 private:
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

/// These two build nothing.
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
