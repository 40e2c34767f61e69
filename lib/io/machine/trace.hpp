#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/formats/text.hpp"
#include "problem/problem.hpp"
#include "support/text/source.hpp"

namespace veil::io {

/// The inputs of a run, step by step.
struct Trace {
  struct Step {
    ltl::SignalSet letter;  ///< the inputs and coins that are true
    std::size_t offset;     ///< of its row in `source`
    std::size_t row;        ///< from 1, as a spreadsheet counts
    dd::Cube outputs;       ///< what the row itself says of the outputs and masks
  };

  text::Source source;
  std::vector<Step> steps;
  ltl::SignalSet coins;  ///< those that have a column
  std::vector<std::string> warnings;
};

/// Reads CSV as spreadsheets save it, with a column for each input, in which a variable has its
/// value. A coin may have one too: `coin_names` are those of coin 0, coin 1, and so on. Other
/// columns, and the rows above the header, are skipped.
Trace read_trace(const Input& input, const problem::Problem& problem,
                 const std::vector<std::string>& coin_names = {});

}  // namespace veil::io
