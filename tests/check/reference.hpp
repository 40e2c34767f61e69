#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "automata/translate/compiler.hpp"
#include "helpers/tables.hpp"
#include "problem/problem.hpp"

namespace veil::test {

std::vector<ltl::SignalSet> first_steps(const ltl::Lasso& word, std::size_t count);

/// A problem with any of the notions that the judge knows: masks in a third of them, and in a third
/// an observer who knows the transducer.
problem::Problem any_problem(Random& random);

/// A random table that sets `outputs`, and reads `inputs`.
MealyTable any_table(Random& random, ltl::SignalSet inputs, ltl::SignalSet outputs,
                     std::uint32_t max_states);

/// The definitions by brute force: whole languages as listed automata, and views letter by letter.
/// It shares with the judge neither the tableau, nor the beliefs, nor the cases.
class Reference {
 public:
  /// Without a machine, an observer who knows the transducer knows the specification.
  Reference(const problem::Problem& problem, const machine::Machine* machine);

  automata::Automaton language(ltl::Formula formula);
  [[nodiscard]] automata::Automaton computations(const machine::Machine& machine) const;
  /// The words on which the secret's observer knows it.
  automata::Automaton leaking(std::size_t secret);

  /// The first step of the trace after which no word of K that fits her view satisfies `formula`.
  std::optional<std::size_t> rules_out(std::size_t secret, ltl::Formula formula,
                                       const std::vector<ltl::SignalSet>& trace);

 private:
  /// The words whose view fits one of K that satisfies the formula. Each state has a future.
  automata::Automaton possible(std::size_t secret, ltl::Formula formula);
  [[nodiscard]] dd::Diagram look_alikes(std::size_t secret, const ltl::SignalSet& letter) const;
  automata::Automaton leaking_step(std::size_t secret);

  const problem::Problem& problem_;
  dd::Manager manager_;
  automata::Compiler compiler_;
  std::optional<automata::Automaton> machine_;
  ltl::Signal mark_;  ///< true at the step that needs an alibi
  std::vector<std::pair<ltl::SignalSet, dd::Diagram>> letters_;
};

}  // namespace veil::test
