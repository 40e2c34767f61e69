#include "portfolio/settings.hpp"

#include <array>

namespace veil::portfolio {

std::span<const TechniqueInfo> techniques() {
  using enum Technique;
  static constexpr auto all = std::to_array<TechniqueInfo>({
      {polarity, "polarity", "fix the signals that occur with one sign"},
      {invariants, "invariants", "simplify each conjunct under its neighbours"},
      {decomposition, "decomposition", "solve parts with their own outputs apart"},
      {weakening, "weakening", "refute through a part of the objective"},
      {strengthening, "strengthening", "prove through some of the disjuncts"},
      {sides, "sides", "try certificates for a fixed value of each secret"},
      {narrow_certificate, "narrow_certificate", "try certificates that change one hidden signal"},
      {input_restriction, "input_restriction",
       "refute one secret with the inputs far from it held false"},
      {environment, "environment", "race the environment's bounded game against the system's"},
      {forward, "forward", "search the bounded game from its initial position"},
      {backward, "backward", "solve the bounded game by an antichain fixpoint"},
      {simd, "simd", "use vector instructions in the antichain kernels"},
      {two_witnesses, "two_witnesses", "prove plain privacy by a witness for each value"},
      {certificate, "certificate", "prove plain privacy by a certificate"},
      {lag, "lag", "prove plain privacy by witnesses that lag"},
      {complement, "complement", "decide plain privacy by complementing the projections"},
      {lazy_product, "lazy_product", "explore the product of the automata state by state"},
      {symbolic_product, "symbolic_product", "solve the product of the automata on diagrams"},
      {listing, "listing", "make a circuit from the list of states, if they are few"},
      {relations, "relations", "keep relations between steps in latches"},
      {symbolic_counters, "symbolic_counters", "solve the bounded game on diagrams"},
      {breakpoints, "breakpoints", "solve an objective of reactivity form without a bound"},
      {knowledge_game, "knowledge_game",
       "play on the beliefs of an observer who knows the machine"},
      {coinless_game, "coinless_game", "play that game without coins, by SAT"},
      {averages, "averages", "decide a budget for masks on the game that has no budget"},
      {reuse, "reuse", "judge the machines found so far under smaller hidden sets"},
      {leak_bounds, "leak_bounds", "bound the cost by the signals that a leak uses"},
      {letterwise, "letterwise", "prove a hidden set by rewriting any word letter by letter"},
      {symmetry, "symmetry", "carry a verdict over to the renamings of a hidden set"},
      {racing, "racing", "start a solver before the one ahead of it has given up"},
  });
  return all;
}

}  // namespace veil::portfolio
