#pragma once

#include <cstdint>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "automata/scc.hpp"
#include "solvers/bounded/move_table.hpp"
#include "support/sat/encode.hpp"

namespace veil::bounded {

/// Requires that an NBW accepts no computation of the machine in a table [FS13].
/// It marks the pairs of a machine state and an NBW state that runs reach,
/// with a rank that never rises within a component of the NBW, and falls on accepting edges.
class Annotation {
 public:
  /// All three must outlive it.
  Annotation(sat::Solver& sat, MoveTable& table, const automata::Automaton& violations);

  /// Extends the requirement to the table's new columns.
  void cover_columns();

  /// The letters on which an edge respects the marks and ranks of the solver's last model.
  [[nodiscard]] dd::Diagram safe_letters(State source, State target) const;

 private:
  struct Mark {
    sat::Literal reached;
    sat::Number rank;
  };

  [[nodiscard]] bool is_ranked(State from, const automata::Edge& edge) const;
  sat::Literal step(State source, State from, State target, const automata::Edge& edge);

  sat::Solver& sat_;
  MoveTable& table_;
  const automata::Automaton& violations_;
  automata::Components sccs_;
  /// By component: how many of its states have an accepting edge within it.
  std::vector<std::uint64_t> accepting_sources_;
  std::vector<std::vector<Mark>> marks_;  ///< by machine state, then NBW state
  std::unordered_map<std::tuple<State, State, State, State, automata::Priority>, sat::Literal,
                     base::Hash>
      steps_;
  MoveTable::Column covered_ = 0;
};

}  // namespace veil::bounded
