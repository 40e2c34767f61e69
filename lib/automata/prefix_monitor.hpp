#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "automata/translate/compiler.hpp"
#include "support/base/numbering.hpp"

namespace veil::automata {

/// Follows a run letter by letter. It tells which formulas about the past hold, and with which
/// letters the run can still satisfy a language. Its states are made as they are met, so it suits
/// algorithms that list letters anyway.
class PrefixMonitor {
 public:
  struct Language {
    ltl::Formula formula;
    /// If present, a prefix is viable only while no run of the formula's UCW has taken more
    /// rejecting edges than this. A word whose prefixes are all viable then satisfies the formula.
    std::optional<std::uint32_t> patience;
  };

  static constexpr State initial = 0;

  /// `watched` are formulas that do not look ahead. All signals are below `signal_count`. The
  /// manager's order also suits the formulas `beside`, which the monitor does not follow.
  PrefixMonitor(Compiler& compiler, ltl::Signal signal_count,
                const std::vector<ltl::Formula>& watched, const std::vector<Language>& languages,
                const std::vector<ltl::Formula>& beside = {});

  /// The letters after which the run is viable for a language.
  [[nodiscard]] dd::Diagram viable(State state, std::size_t language) const;
  /// Whether some of the watched formulas hold in a step: `count` of them, from `first` on.
  [[nodiscard]] std::vector<bool> values(State state, const ltl::SignalSet& letter,
                                         std::size_t first, std::size_t count) const;
  /// Requires a letter that is viable for all languages.
  State next(State state, const ltl::SignalSet& letter);

  /// Some letters that have the same `next` state as this one, which is among them.
  [[nodiscard]] dd::Diagram alike(State state, const ltl::SignalSet& letter) const;

  /// Where each watched formula holds, as a diagram over the signals and the monitor's latches.
  [[nodiscard]] const std::vector<dd::Diagram>& watched() const { return watched_; }
  /// A diagram over the signals and the latches, with the latches' values in a state.
  [[nodiscard]] dd::Diagram in_state(State state, const dd::Diagram& diagram) const;

  [[nodiscard]] const dd::Manager& manager() const { return manager_; }

 private:
  /// Relations between neighbouring steps go into latches, which are far smaller than their
  /// automaton. The rest is an NBW whose labels also read the latches.
  struct Tracked {
    Automaton nbw;
    std::optional<std::uint32_t> patience;
  };
  /// A state of an NBW, and with patience the most accepting edges on a run to it.
  using Token = std::pair<State, std::uint32_t>;
  /// The latches that are true, and the tokens of each language.
  using Memory = std::pair<std::vector<dd::Variable>, std::vector<std::vector<Token>>>;

  [[nodiscard]] Automaton without_dead_ends(Automaton nbw) const;
  [[nodiscard]] std::vector<dd::Variable> assignment(State state,
                                                     const ltl::SignalSet& letter) const;

  ltl::Signal signal_count_;
  dd::Manager manager_;
  dd::Substitution latches_;
  std::vector<dd::Diagram> watched_;
  std::vector<Tracked> languages_;
  base::Numbering<Memory> states_;
};

/// True only if every word all of whose prefixes are viable satisfies the formula.
bool is_safety(Compiler& compiler, ltl::Formula formula);

}  // namespace veil::automata
