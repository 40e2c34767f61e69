// Recomputes a basic solution in rationals, by Gaussian elimination on the rows that are tight.

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "support/lp/program.hpp"

namespace veil::lp {
namespace {

struct Equation {
  std::map<Column, Rational> terms;
  Rational sum;
};

void eliminate(Column column, const Equation& pivot, Equation& other) {
  const auto found = other.terms.find(column);
  if (found == other.terms.end()) return;
  const Rational factor = found->second / pivot.terms.at(column);
  for (const auto& [unknown, coefficient] : pivot.terms) {
    Rational& term = other.terms[unknown];
    term -= factor * coefficient;
    if (term.sign() == 0) other.terms.erase(unknown);
  }
  other.sum -= factor * pivot.sum;
}

/// Unknowns that the equations leave open are 0, and equations that are left over are ignored.
std::vector<Rational> solution_of(std::vector<Equation> open, std::size_t unknowns) {
  std::vector<Equation> pivots;
  while (!open.empty()) {
    runtime::checkpoint();
    const auto length = [](const Equation& equation) { return equation.terms.size(); };
    std::swap(*std::ranges::min_element(open, {}, length), open.back());
    Equation pivot = std::move(open.back());
    open.pop_back();
    if (pivot.terms.empty()) continue;
    for (Equation& other : open) eliminate(pivot.terms.begin()->first, pivot, other);
    pivots.push_back(std::move(pivot));
  }
  std::vector<Rational> values(unknowns);
  for (; !pivots.empty(); pivots.pop_back()) {
    auto& [terms, sum] = pivots.back();
    for (const auto& [unknown, coefficient] : terms) sum -= coefficient * values[unknown];
    values[terms.begin()->first] = sum / terms.begin()->second;
  }
  return values;
}

bool is_feasible(const Program& program, const std::vector<Rational>& values) {
  std::vector<Rational> sums(program.rows.size());
  for (Column column = 0; column < values.size(); ++column) {
    if (values[column].sign() < 0) return false;
    if (values[column].sign() == 0) continue;
    for (const auto& [row, entry] : program.columns[column].entries) {
      sums[row] += entry * values[column];
    }
  }
  for (Row row = 0; row < sums.size(); ++row) {
    const auto& [relation, bound] = program.rows[row];
    if (relation == Relation::equal ? sums[row] != bound : sums[row] > bound) return false;
  }
  return true;
}

}  // namespace

std::optional<std::vector<Rational>> exact_values(const Program& program,
                                                  const Solution& solution) {
  std::vector<Equation> equations(program.rows.size());
  for (Row row = 0; row < equations.size(); ++row) equations[row].sum = program.rows[row].bound;
  for (Column column = 0; column < program.columns.size(); ++column) {
    if (!solution.is_basic[column]) continue;
    for (const auto& [row, entry] : program.columns[column].entries) {
      if (solution.is_tight[row]) equations[row].terms.emplace(column, entry);
    }
  }
  std::vector<Rational> values = solution_of(std::move(equations), program.columns.size());
  return is_feasible(program, values) ? std::optional(std::move(values)) : std::nullopt;
}

}  // namespace veil::lp
