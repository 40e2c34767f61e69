#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "support/dd/diagram.hpp"
#include "support/dd/snapshot.hpp"

namespace veil::automata {

using State = std::uint32_t;

/// A run is accepting if the greatest priority that it takes infinitely often is even.
using Priority = std::uint32_t;
/// The two priorities of a Büchi automaton.
inline constexpr Priority neutral = 1;
inline constexpr Priority accepting = 2;

inline constexpr std::size_t any_size = ~std::size_t{0};

struct Edge {
  dd::Diagram label;  ///< the letters that take the edge; never false
  State target;
  Priority priority;
};

/// A nondeterministic parity automaton with priorities on its edges. "NBW" in a contract means one
/// whose priorities are `neutral` and `accepting`; "DPW" one that is deterministic and complete.
/// Read universally, the NBW of a language is a UCW for its complement.
struct Automaton {
  dd::Manager manager;
  std::vector<State> initial;
  std::vector<std::vector<Edge>> edges;  ///< by source

  [[nodiscard]] State size() const { return static_cast<State>(edges.size()); }
  State add_state() {
    edges.emplace_back();
    return size() - 1;
  }
};

std::size_t edge_count(const Automaton& automaton);

/// At most one initial state, and at most one edge for each state and letter.
bool is_deterministic(const Automaton& automaton);

/// Joins the edges with the same target and priority, and drops those that no letter takes.
void merge_edges(std::vector<Edge>& edges);

/// Sends the missing letters to a rejecting sink, which is added only if needed.
Automaton complete(Automaton automaton);

/// A copy of an automaton that belongs to no manager. It is immutable, so threads may share it.
class StoredAutomaton {
 public:
  explicit StoredAutomaton(const Automaton& automaton);

  [[nodiscard]] Automaton load(const dd::Manager& manager,
                               const dd::Substitution& substitution = {}) const;
  [[nodiscard]] State size() const { return static_cast<State>(edges_.size()); }
  /// The variables of the labels, in the order that they had.
  [[nodiscard]] const std::vector<dd::Variable>& order() const { return labels_.order(); }

 private:
  struct Arrow {
    State target;
    Priority priority;
  };
  std::vector<State> initial_;
  std::vector<std::vector<Arrow>> edges_;
  dd::Snapshot labels_;
};

/// Parity automata over the variables 0, 1, ..., which the operands of a formula's leaf replace.
/// Copies of the list are one list, and threads may share it.
class GivenAutomata {
 public:
  GivenAutomata();

  /// Returns the number for ltl::Pool::automaton.
  [[nodiscard]] std::uint32_t add(const Automaton& automaton) const;
  const StoredAutomaton& operator[](std::uint32_t number) const;

 private:
  struct List;
  std::shared_ptr<List> list_;
};

/// A deterministic, complete parity automaton that is built only as far as it is asked for. States
/// are numbered in the order of their discovery.
class LazyAutomaton {
 public:
  static constexpr State initial = 0;

  virtual ~LazyAutomaton() = default;

  [[nodiscard]] virtual State size() const = 0;
  /// The edges of a state, whose labels partition the letters. The reference stays valid.
  virtual const std::vector<Edge>& edges(State state) = 0;
  /// Whether the state is the sink that rejects, or accepts, every word. Other states may too.
  [[nodiscard]] virtual bool is_rejecting_sink(State state) const = 0;
  [[nodiscard]] virtual bool is_accepting_sink(State state) const = 0;
  /// No edge has a greater priority.
  [[nodiscard]] virtual Priority greatest_priority() const = 0;
};

}  // namespace veil::automata
