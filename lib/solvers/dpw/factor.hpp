#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "automata/automaton.hpp"
#include "automata/scc.hpp"
#include "support/dd/snapshot.hpp"
#include "symbolic/muller/zielonka_tree.hpp"

namespace veil::dpw {

/// One DPW of a product, in the form that the product needs.
class DpwFactor {
 public:
  /// The transitions of a state. They never change, so threads may share them.
  struct State {
    /// Its terminals 0 and 1 stand for a rejecting and an accepting sink, and `first_state` + s for
    /// any other state s.
    dd::Snapshot next;
    symbolic::Colours colours;
    dd::Snapshot emissions;  ///< for each of them, the letters that show it
  };
  static constexpr dd::Value first_state = 2;

  /// Priority p gets the colour `first_colour` + p. A reduced DPW:
  DpwFactor(automata::Automaton dpw, symbolic::Colour first_colour);
  /// One that is too large to build whole, or its complement:
  DpwFactor(std::unique_ptr<automata::LazyAutomaton> lazy, bool is_complement,
            symbolic::Colour first_colour);

  /// They are built at the first call. The initial state is 0.
  const State& transitions(automata::State state);
  /// The factor's acceptance if it never leaves the state's component. Any thread may ask for it.
  [[nodiscard]] dd::Diagram condition(const dd::Manager& colouring, automata::State state) const;
  /// For a sink, whether it accepts.
  [[nodiscard]] std::optional<bool> verdict(automata::State state) const;

  [[nodiscard]] automata::State size() const { return lazy_ ? lazy_->size() : dpw_.size(); }
  [[nodiscard]] automata::Priority greatest_priority() const { return greatest_; }
  /// The first colour of the next factor.
  [[nodiscard]] symbolic::Colour end_of_colours() const { return first_colour_ + greatest_ + 1; }

 private:
  automata::Automaton dpw_;
  std::unique_ptr<automata::LazyAutomaton> lazy_;
  automata::Priority shift_ = 0;
  automata::Priority greatest_ = 0;
  std::vector<std::uint32_t> scc_of_;
  std::vector<std::vector<automata::Priority>> priorities_;  ///< by component, ascending
  symbolic::Colour first_colour_;
  std::vector<std::unique_ptr<State>> states_;
};

/// For a sink of a reduced DPW, whether it accepts.
std::optional<bool> sink_verdict(const automata::Automaton& dpw, automata::State state);

/// For each component, the priorities of the edges within it, ascending.
std::vector<std::vector<automata::Priority>> inner_priorities(const automata::Automaton& dpw,
                                                              const automata::Components& sccs);

}  // namespace veil::dpw
