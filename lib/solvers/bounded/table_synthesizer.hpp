#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "machine/machine.hpp"
#include "solvers/bounded/move_table.hpp"
#include "support/base/stats.hpp"

namespace veil::bounded {

/// Finds machines of bounded size that an NBW of violations accepts no computation of.
///
/// The SAT solver sees only a few input letters, and chooses an annotation for them. Decision
/// diagrams then extend its machine to all other letters, or name one for which the annotation
/// leaves no move, and the solver goes on with that one too.
class TableSynthesizer {
 public:
  TableSynthesizer(automata::Automaton violations, MachinePorts ports);
  ~TableSynthesizer();
  TableSynthesizer(const TableSynthesizer&) = delete;
  TableSynthesizer& operator=(const TableSynthesizer&) = delete;

  [[nodiscard]] const dd::Manager& manager() const { return violations_.manager; }
  [[nodiscard]] const MachinePorts& ports() const { return ports_; }

  /// A machine over the ports with at most `size` states, or nothing if there is none. Calls with
  /// falling sizes share one SAT solver. Throws runtime::TooLarge if the clauses would not fit.
  std::optional<machine::Machine> solve(State size);

  /// From now on, the NBW must accept some computation of each machine.
  void refine(automata::Automaton refinement) { refinements_.push_back(std::move(refinement)); }

  [[nodiscard]] base::Stats stats() const;

 private:
  struct Encoding;
  void encode(State size);

  automata::Automaton violations_;
  MachinePorts ports_;
  std::vector<ltl::SignalSet> letters_;  ///< the inputs that have mattered, at any size
  std::vector<automata::Automaton> refinements_;
  std::unique_ptr<Encoding> encoding_;
  std::size_t sat_calls_ = 0;
};

}  // namespace veil::bounded
