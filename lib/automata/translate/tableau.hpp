#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "automata/letters.hpp"
#include "automata/translate/generalized.hpp"
#include "ltl/formula/formula.hpp"
#include "support/base/numbering.hpp"

namespace veil::automata {

/// The NGBW of all LTL formulas, state by state. A state is a set of obligations; its edges come
/// from unfolding each by one step. An edge misses the acceptance set of each goal that it puts
/// off.
class Tableau {
 public:
  using Edges = std::vector<GeneralizedEdge>;

  explicit Tableau(const dd::Manager& manager);

  /// The state that accepts the formula, or nothing if it is plainly unsatisfiable.
  std::optional<State> state_of(ltl::Formula formula);
  /// At most one edge for each target.
  Edges successors(State state);
  [[nodiscard]] std::uint32_t set_count() const { return goals_.size(); }

 private:
  /// It lists what its formulas entail at once (f for G f), so that equal states look the same.
  struct Obligations {
    dd::Diagram now;
    std::vector<ltl::Formula> temporal;

    [[nodiscard]] std::size_t hash() const { return base::mix(now.hash(), base::Hash{}(temporal)); }
    friend bool operator==(const Obligations&, const Obligations&) = default;
  };

  void oblige(ltl::Formula formula, Obligations& obligations);
  std::optional<State> number(const Obligations& obligations);
  std::optional<State> conjoin(State a, State b);
  [[nodiscard]] bool is_weaker(State a, State b) const;

  const Edges& unfolding(ltl::Formula formula);
  Edges unfold(ltl::Formula formula);
  Edges unfold_disjunction(ltl::Formula formula);
  Edges unfold_all(Edges edges, const std::vector<ltl::Formula>& formulas);
  static Edges now(const dd::Diagram& letters);
  Edges later(ltl::Formula formula);
  Edges put_off(ltl::Formula formula, ltl::Formula goal);
  Edges both(const Edges& a, const Edges& b);
  [[nodiscard]] Edges either(Edges a, const Edges& b) const;
  void tidy(Edges& edges) const;

  dd::Manager manager_;
  Letters letters_;
  base::Numbering<Obligations> states_;
  std::vector<std::uint64_t> fingerprints_;  ///< by state: a Bloom filter of its formulas
  base::Numbering<ltl::Formula> goals_;
  ltl::FormulaMap<Edges> unfoldings_;
  std::unordered_map<std::vector<ltl::Formula>, Edges, base::Hash> lasting_unfoldings_;
};

}  // namespace veil::automata
