#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "check/listed/factor.hpp"
#include "ltl/formula/lasso.hpp"

namespace veil::check {

/// An intersection of languages. Conditions on single letters need no automaton, which matters
/// for fairness: n automata for it would split each edge in 2^n.
struct Intersection {
  std::vector<Factor> factors;
  dd::Diagram invariant;              ///< holds at every step
  std::vector<dd::Diagram> fairness;  ///< each holds infinitely often
};

struct ProductSearch {
  std::optional<ltl::Lasso> word;
  std::size_t states = 0;   ///< of the product, as far as it was explored
  bool is_complete = true;  ///< it did not give up
};

/// Looks for a short word in the intersection. The product is searched for cycles as it grows,
/// by turns breadth first, for words near the start, and depth first, for long cycles in a wide
/// one. It gives up once the product has over `max_arcs` arcs.
ProductSearch find_word(const Intersection& intersection,
                        std::size_t max_arcs = automata::any_size);

}  // namespace veil::check
