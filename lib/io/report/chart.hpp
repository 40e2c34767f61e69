#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/report/evidence.hpp"

namespace veil::io {

/// A run as a grid of values, which the terminal prints as a table and the report as a waveform.
struct Chart {
  struct Cell {
    std::string text;
    bool is_masked = false;
    bool differs = false;  ///< from the run that it is compared with

    friend bool operator==(const Cell&, const Cell&) = default;
  };
  struct Row {
    /// "visible" and "hidden", or else "inputs" and "outputs"; "certificate"; "cost"
    std::string_view group;
    std::string name;
    bool is_boolean;
    std::vector<Cell> cells;  ///< from step `begin` on
  };

  std::size_t begin, end;              ///< the steps that are shown
  std::size_t cycle_begin, cycle_end;  ///< those that repeat forever, shown or not
  std::vector<Row> rows;               ///< by group
  std::size_t omitted_rows = 0;
  std::vector<Event> events;  ///< those among the shown steps
};

struct ChartLimits {
  std::size_t min_steps;  ///< a shorter run is unrolled
  std::size_t max_steps;
  std::size_t max_rows;
};

/// A run that is too long is shown up to its last event. `other`, if given, is compared with it.
Chart chart_of(const problem::Problem& problem, const Evidence& evidence, const ChartLimits& limits,
               const ltl::Lasso* other = nullptr);

}  // namespace veil::io
