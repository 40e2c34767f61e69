#pragma once

#include "automata/translate/compiler.hpp"
#include "model/system/system.hpp"

namespace veil::safraless {

/// Replaces the obligations in a formula, the Boolean combinations of safety conditions, by latches
/// that note their violation. An automaton would multiply those conditions; latches add them.
class Obligations {
 public:
  /// Both must outlive it. The system gets the new latches.
  Obligations(automata::Compiler& compiler, model::System& system)
      : compiler_(compiler), system_(system) {}

  /// A formula that also reads the latches, and is equivalent to f where they have their values.
  ltl::Formula replace(ltl::Formula f);
  /// A Boolean formula that is true until a safety condition has been violated.
  ltl::Formula intact(ltl::Formula safety);
  /// States from which a safety condition stays intact, if it still is.
  dd::Diagram discharged(ltl::Formula safety);

  /// What latches tell of a safety condition.
  struct Watch {
    dd::Diagram violation;   ///< the transitions that complete one
    dd::Diagram discharged;  ///< states from which no transition ever will
  };
  Watch watch(ltl::Formula safety);

 private:
  bool is_obligation(ltl::Formula f);
  /// A Boolean formula that ends up constant, and true just if the obligation holds.
  ltl::Formula limit(ltl::Formula obligation);

  automata::Compiler& compiler_;
  model::System& system_;
  ltl::FormulaMap<bool> obligations_;
  ltl::FormulaMap<ltl::Formula> replaced_;
  ltl::FormulaMap<ltl::Formula> limits_;
  ltl::FormulaMap<ltl::Formula> intact_;
  ltl::FormulaMap<Watch> watches_;
};

}  // namespace veil::safraless
