#include "support/lp/program.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>

#include <utility>

#include "support/limits/run.hpp"

namespace veil::lp {
namespace {

/// Tighter than Clp's default, so that fewer bases turn out infeasible in exact arithmetic.
constexpr double tolerance = 1e-9;

/// Lets the simplex give way and end, as a checkpoint would.
class Interruption : public ClpEventHandler {
 public:
  int event(Event event) override {
    constexpr int go_on = -1;
    constexpr runtime::Work work_per_iteration = 20'000;
    if (event == endOfIteration) runtime::count_work(work_per_iteration);
    return event == endOfIteration && runtime::should_stop() ? 0 : go_on;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new Interruption(*this); }
};

void load(const Program& program, ClpSimplex& simplex) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> entries;
  std::vector<double> costs;
  for (const Program::Variable& column : program.columns) {
    for (const auto& [row, entry] : column.entries) {
      rows.push_back(static_cast<int>(row));
      entries.push_back(entry.to_double());
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    costs.push_back(column.cost);
  }
  std::vector<double> lower;
  std::vector<double> upper;
  for (const auto& [relation, bound] : program.rows) {
    upper.push_back(bound.to_double());
    lower.push_back(relation == Relation::equal ? upper.back() : -COIN_DBL_MAX);
  }
  simplex.loadProblem(static_cast<int>(costs.size()), static_cast<int>(upper.size()), starts.data(),
                      rows.data(), entries.data(), nullptr, nullptr, costs.data(), lower.data(),
                      upper.data());
}

}  // namespace

Row Program::add_row(Relation relation, Rational bound) {
  rows.push_back({relation, std::move(bound)});
  return static_cast<Row>(rows.size() - 1);
}

Column Program::add_column(double cost, numbers::Sparse<Rational> entries) {
  numbers::add_up(entries);
  std::erase_if(entries, [](const auto& entry) { return entry.second.sign() == 0; });
  columns.push_back({cost, std::move(entries)});
  return static_cast<Column>(columns.size() - 1);
}

std::optional<Solution> solve(const Program& program) {
  ClpSimplex simplex;
  simplex.setLogLevel(0);
  const Interruption interruption;
  simplex.passInEventHandler(&interruption);
  load(program, simplex);
  simplex.setPrimalTolerance(tolerance);
  simplex.scaling(0);
  simplex.dual();
  runtime::checkpoint();
  if (!simplex.isProvenOptimal()) return std::nullopt;

  const double* values = simplex.primalColumnSolution();
  const double* duals = simplex.dualRowSolution();
  Solution solution{simplex.objectiveValue(),
                    {values, values + program.columns.size()},
                    {duals, duals + program.rows.size()}};
  for (int column = 0; column < simplex.numberColumns(); ++column) {
    solution.is_basic.push_back(simplex.getColumnStatus(column) == ClpSimplex::basic);
  }
  for (int row = 0; row < simplex.numberRows(); ++row) {
    solution.is_tight.push_back(simplex.getRowStatus(row) != ClpSimplex::basic);
  }
  return solution;
}

}  // namespace veil::lp
