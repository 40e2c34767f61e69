#include "solvers/posterior/step_program.hpp"

#include <cstddef>

namespace veil::posterior {
namespace {

/// A mass below this is the simplex's rounding.
constexpr double negligible = 1e-11;

}  // namespace

StepProgram::StepProgram(const GuessingGame& game, Aim aim, const Destinations& destinations,
                         const Belief& belief)
    : game_(game), flows_(game, aim) {
  lp::Program& program = flows_.program;
  for (const auto& entry : belief) program.add_row(lp::Relation::equal, entry.second);
  for (lp::Row row = 0; row < belief.size(); ++row) {
    flows_.add(0, belief[row].first, {row}, [&](Observation seen, const Situations::Move& move) {
      const auto [entry, is_new] = arrivals_[seen].try_emplace(move.target);
      if (is_new) entry->second = program.add_row(lp::Relation::equal);
      return entry->second;
    });
  }
  for (const auto& [seen, rows] : arrivals_) {
    for (const auto& first : rows) {
      for (const Destinations::Entry& destination : destinations.by_situation[first.first]) {
        Sparse<Rational> entries;
        for (const auto& [situation, share] : *destination.belief) {
          const auto row = rows.find(situation);
          if (row == rows.end()) break;
          entries.emplace_back(row->second, share);
        }
        if (entries.size() < destination.belief->size()) continue;
        splits_.push_back(
            {program.add_column(destination.value, std::move(entries)), seen, &destination});
      }
    }
  }
}

std::optional<StepProgram::Plan> StepProgram::solve() const {
  const auto solution = lp::solve(flows_.program);
  if (!solution) return std::nullopt;
  Plan plan{solution->cost, solution->cost};
  std::map<Observation, std::map<std::uint32_t, double>> masses;
  for (const auto& [column, seen, destination] : splits_) {
    const double mass = solution->values[column];
    plan.cost -= mass * destination->value;
    if (mass < negligible) continue;
    plan.next.emplace_back(destination->number, mass);
    for (const auto& [situation, share] : *destination->belief) {
      masses[seen][situation] += mass * share.to_double();
    }
  }
  numbers::add_up(plan.next);
  for (const auto& [seen, rows] : arrivals_) {
    Arrival& arrival = plan.arrivals.emplace_back();
    for (const auto& [situation, row] : rows) {
      arrival.masses.emplace_back(situation, masses[seen][situation]);
      arrival.prices.emplace_back(situation, solution->duals[row]);
    }
  }
  return plan;
}

std::optional<std::vector<StepProgram::Share>> StepProgram::solve_exactly() const {
  const auto solution = lp::solve(flows_.program);
  const auto values = solution ? lp::exact_values(flows_.program, *solution) : std::nullopt;
  if (!values) return std::nullopt;

  // By observation and next situation, how much of that mass goes to each destination.
  std::map<std::pair<Observation, std::uint32_t>, Sparse<Rational>> parts;
  for (const auto& [column, seen, destination] : splits_) {
    if ((*values)[column].sign() == 0) continue;
    for (const auto& [situation, share] : *destination->belief) {
      parts[{seen, situation}].emplace_back(destination->number, (*values)[column] * share);
    }
  }
  std::vector<Share> shares;
  for (const Flows::Flow& flow : flows_.flows) {
    if ((*values)[flow.column].sign() == 0) continue;
    const Sparse<Rational>& split = parts.at({game_.sight[flow.move->letter], flow.move->target});
    Rational total;
    for (const auto& part : split) total += part.second;
    for (const auto& [destination, mass] : split) {
      shares.push_back({flow, destination, (*values)[flow.column] * mass / total});
    }
  }
  return shares;
}

std::optional<std::pair<Sparse<double>, double>> StepProgram::best_bargain(
    const GuessingGame& game, Aim aim, const Destinations& destinations,
    const Sparse<double>& prices) {
  Belief massless;
  for (const auto& entry : prices) massless.emplace_back(entry.first, 0);
  StepProgram step(game, aim, destinations, massless);
  lp::Program& program = step.flows_.program;
  const lp::Row total = program.add_row(lp::Relation::equal, 1);
  const std::size_t first = program.columns.size();
  for (lp::Row row = 0; row < prices.size(); ++row) {
    program.add_column(-prices[row].second, {{row, -1}, {total, 1}});
  }
  const auto solution = lp::solve(program);
  if (!solution) return std::nullopt;
  Sparse<double> belief;
  for (std::size_t i = 0; i < prices.size(); ++i) {
    belief.emplace_back(prices[i].first, solution->values[first + i]);
  }
  return std::pair(std::move(belief), -solution->cost);
}

}  // namespace veil::posterior
