#pragma once

#include <cstdint>

#include "io/write/hoa/marked.hpp"
#include "ltl/formula/formula.hpp"
#include "problem/problem.hpp"

namespace veil::driver {

enum class AutomatonKind : std::uint8_t { nbw, ngbw, ucw, dpw };

/// An automaton for the words that agree, outside the problem's hidden set, with a model of the
/// LTL formula.
io::MarkedAutomaton translate(const problem::Problem& problem, ltl::Formula formula,
                              AutomatonKind kind, io::Marks marks);

}  // namespace veil::driver
