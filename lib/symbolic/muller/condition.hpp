#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "support/base/numbering.hpp"
#include "symbolic/arena.hpp"
#include "symbolic/muller/zielonka_tree.hpp"

namespace veil::symbolic {

/// Which plays on an arena the system wins, by the colours that recur in them.
struct MullerCondition {
  std::vector<dd::Diagram> colours;  ///< the transitions that show each
  dd::Diagram accepted;              ///< over the colours, in a manager of its own
};

struct MullerGame {
  Arena arena;
  MullerCondition condition;
};

/// When a play on latches is in a language: if `steady` ends up true and the colours meet
/// `condition`. On every play `steady`, a set of states, is constant in the end, so safety and
/// co-safety languages together need no colour.
struct LatchAcceptance {
  dd::Diagram steady;
  dd::Diagram condition;
  /// Disjoint sets, from which all plays are in the language, and from which none is.
  dd::Diagram accepted, rejected;
};

/// The plays that are in both languages.
LatchAcceptance operator&(const LatchAcceptance& a, const LatchAcceptance& b);

/// Builds the acceptance of a Boolean combination of languages, and gives a colour to each set of
/// transitions that it needs.
class Colouring {
 public:
  explicit Colouring(const dd::Manager& manager) : manager_(manager) {}

  [[nodiscard]] LatchAcceptance constant(bool value) const;
  /// The plays that end up in a set of states. Every play must end up inside or outside of it.
  [[nodiscard]] LatchAcceptance in_the_limit(const dd::Diagram& states) const;
  /// The plays in which the greatest priority that recurs is even. `others` has the transitions of
  /// each priority above the least, in ascending order.
  LatchAcceptance parity(std::uint32_t least,
                         const std::vector<std::pair<std::uint32_t, dd::Diagram>>& others);
  LatchAcceptance recurring(const dd::Diagram& transitions) {
    return parity(1, {{2, transitions}});
  }

  LatchAcceptance negate(const LatchAcceptance& acceptance);
  /// The plays that are in exactly one of two languages.
  LatchAcceptance differ(const LatchAcceptance& a, const LatchAcceptance& b);

  /// The game in which the system wins the plays of a language.
  MullerGame game(model::System system, const LatchAcceptance& acceptance);

 private:
  dd::Diagram coloured(const LatchAcceptance& acceptance);

  dd::Manager manager_;
  dd::Manager conditions_;
  base::Numbering<dd::Diagram> colours_;
};

}  // namespace veil::symbolic
