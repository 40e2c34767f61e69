#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "support/numbers/markov.hpp"

/// Linear programs. Clp searches in floating point, and a solution can then be made exact.
namespace veil::lp {

using numbers::Rational;
using Row = std::uint32_t;
using Column = std::uint32_t;

enum class Relation : std::uint8_t { equal, at_most };

/// Minimizes a cost over variables that are at least 0, one for each column.
struct Program {
  struct Constraint {
    Relation relation;
    Rational bound;
  };
  struct Variable {
    double cost;
    numbers::Sparse<Rational> entries;  ///< by row
  };

  Row add_row(Relation relation, Rational bound = 0);
  /// Entries in the same row add up.
  Column add_column(double cost, numbers::Sparse<Rational> entries);

  std::vector<Constraint> rows;
  std::vector<Variable> columns;
};

struct Solution {
  double cost = 0;
  std::vector<double> values;  ///< by column
  std::vector<double> duals;   ///< by row: how the cost changes with its bound
  /// The simplex basis: the columns that may be positive, and the rows that hold with equality.
  std::vector<bool> is_basic;
  std::vector<bool> is_tight;
};

/// Absent if Clp finds no optimum. That proves nothing. Throws runtime::Stopped.
std::optional<Solution> solve(const Program& program);

/// The vertex of the solution's basis in exact arithmetic, if that meets every constraint.
std::optional<std::vector<Rational>> exact_values(const Program& program, const Solution& solution);

}  // namespace veil::lp
