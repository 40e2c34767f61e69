#pragma once

#include <string>
#include <vector>

#include "automata/automaton.hpp"
#include "io/write/moves.hpp"
#include "machine/controller.hpp"

namespace veil::io {

/// What a drawing of a machine shows, whoever lays it out.
struct Picture {
  struct Span {
    std::string text;
    Visibility visibility = Visibility::visible;
  };
  /// One way to take an arrow: a condition on the inputs, and the outputs that answer it.
  struct Line {
    std::vector<Span> inputs;
    std::vector<Span> outputs;

    [[nodiscard]] std::vector<Span> joined() const;
  };
  struct Arrow {
    automata::State source, target;
    std::vector<Line> lines;
  };

  std::size_t states;
  automata::State initial;
  std::vector<Arrow> arrows;  ///< at most one for each source and target, by ascending source
};

/// Shows the arrows of the first `max_states` states of either player's machine, which must be
/// listed. Variables appear by value, and a condition too long to read is named by its size.
Picture picture_of(const problem::Problem& problem, const machine::Controller& controller,
                   const ltl::SignalSet& hidden, std::size_t max_states);

}  // namespace veil::io
