#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solvers/knowledge/instance.hpp"

namespace veil::knowledge {

/// What a knowledge game against one observer asks of a machine.
struct Conditions {
  ltl::SignalSet hidden;
  /// Languages that hold all computations that satisfy the assumptions.
  std::vector<ltl::Formula> guarantees;
  /// Formulas that do not look ahead. She must never know that one holds at the present step.
  std::vector<ltl::Formula> facts;
  /// Languages, of each of which her view must hold a word.
  std::vector<ltl::Formula> alibis;
  /// With a bound k, a language is replaced by the k-co-Büchi one inside it [FJR09]. Without one,
  /// it is replaced by its safety closure, and every doubt is settled in the machine's favour.
  std::optional<std::uint32_t> bound;
  /// The facts say exactly what all secrets do.
  bool has_exact_secrets = true;
  /// A greater horizon would give other facts.
  bool is_cut_off = false;
};

/// Conditions that every private machine meets, from the secrets that are kept from those who do
/// not see `hidden`. Hindsight is cut off after `horizon` steps, or a few more.
Conditions relaxed(const Instance& instance, const ltl::SignalSet& hidden, std::uint32_t horizon);

/// The same for all secrets, against one who sees whatever any observer does, with the bound
/// `horizon` on liveness. A machine that meets them is only a candidate.
Conditions with_counters(const Instance& instance, std::uint32_t horizon);

/// Likewise, but a secret that no fact captures gets one alibi that serves all steps.
Conditions strengthened(const Instance& instance, std::uint32_t horizon);

}  // namespace veil::knowledge
