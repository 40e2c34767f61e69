#pragma once

#include <cstddef>
#include <map>
#include <unordered_map>
#include <vector>

#include "automata/automaton.hpp"
#include "ltl/formula/formula.hpp"
#include "support/base/numbering.hpp"
#include "support/sat/solver.hpp"

namespace veil::bounded {

using automata::State;

/// The signals that a machine reads and sets, and the outputs that may not vary from edge to edge.
struct MachinePorts {
  ltl::SignalSet inputs;
  ltl::SignalSet outputs;
  ltl::SignalSet by_source;  ///< the same on all edges out of a state: Moore semantics
  ltl::SignalSet by_target;  ///< the same on all edges into a state: the paper's labels
};

/// An unknown machine's transition table, as SAT variables. It has a row for each state, but a
/// column only for those input letters that have turned out to matter.
class MoveTable {
 public:
  using Column = std::size_t;

  MoveTable(sat::Solver& sat, const dd::Manager& manager, const MachinePorts& ports, State size);

  [[nodiscard]] const dd::Manager& manager() const { return manager_; }
  [[nodiscard]] const MachinePorts& ports() const { return ports_; }
  [[nodiscard]] State size() const { return size_; }
  [[nodiscard]] Column width() const { return columns_.size(); }

  /// The column of the letter in which just these inputs are true; a new one if there was none.
  Column column(const ltl::SignalSet& true_inputs);
  /// Its letter, as a cube over the inputs.
  [[nodiscard]] const dd::Diagram& letter(Column column) const { return columns_[column].letter; }

  [[nodiscard]] sat::Literal goes_to(State source, Column column, State target) const {
    return columns_[column].entries[source].target[target];
  }
  /// Holds if, and only if, the entry's outputs satisfy a condition on outputs.
  sat::Literal satisfies(State source, Column column, const dd::Diagram& condition);

  /// Assumptions under which only the first `size` states are used, in a canonical order.
  sat::Literals restrict_to(State size);

  // These read the solver's last model.

  /// The letters that the outputs on states allow on an edge.
  [[nodiscard]] dd::Diagram state_outputs(State source, State target) const;
  /// The letters of the entries that lead from one state to another.
  [[nodiscard]] dd::Diagram entries(State source, State target) const;

 private:
  using Outputs = std::map<ltl::Signal, sat::Literal>;
  struct Entry {
    sat::Literals target;
    Outputs outputs;
    std::unordered_map<dd::Diagram, sat::Literal, base::Hash> conditions;
  };
  struct Entries {
    dd::Diagram letter;
    std::vector<Entry> entries;  ///< by source
  };

  Outputs fresh_outputs(const ltl::SignalSet& signals, Outputs given = {});
  Entry make_entry(State source);
  void break_symmetry();
  [[nodiscard]] dd::Diagram chosen(const Outputs& outputs) const;

  sat::Solver& sat_;
  dd::Manager manager_;
  const MachinePorts& ports_;
  State size_;
  sat::Literals used_;  ///< by state
  std::vector<Outputs> by_source_;
  std::vector<Outputs> by_target_;
  base::Numbering<ltl::SignalSet> letters_;
  std::vector<Entries> columns_;
  /// Switches on the symmetry breaking for the first `ordered_width_` columns.
  sat::Literal ordered_ = sat::truth;
  Column ordered_width_ = 0;
};

}  // namespace veil::bounded
