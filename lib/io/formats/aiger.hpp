#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "automata/automaton.hpp"
#include "io/formats/text.hpp"

namespace veil::io {

inline constexpr std::uint32_t max_aiger_variables = 10'000'000;

/// An and-inverter graph, numbered as in binary AIGER: the constant, the inputs, the latches, and
/// then the gates, each after its operands. Literal 2v is variable v, and 2v+1 its negation.
struct Aiger {
  using Literal = std::uint32_t;
  struct Latch {
    Literal next;
    std::optional<bool> initial;  ///< absent: it may start with either value
  };
  struct Gate {
    Literal left;
    Literal right;
  };

  Words inputs;
  Words outputs;
  std::vector<Literal> output_values;
  std::vector<Latch> latches;
  std::vector<Gate> gates;
  std::optional<Words> hidden;   ///< from the comment lines `hidden: NAME`
  Words coins;                   ///< and from `coin: NAME`
  Words latch_names;             ///< by latch; empty texts where the file has none
  bool has_constraints = false;  ///< the file has invariant or fairness constraints
  Words clocks;                  ///< from the lines `clock: EDGE NAME`, which `as_circuit` adds
  /// Set by the comment line `undefined: 0`: the design has undefined bits that may matter, and the
  /// circuit takes them as 0.
  bool has_undefined_bits = false;
};

/// Reads ASCII or binary AIGER 1.9 from `offset` on, and skips its properties. Inputs and outputs
/// must have symbols. The source of a binary file holds its bytes as they are.
Aiger parse_aiger(const text::Source& source, std::size_t offset);

}  // namespace veil::io
