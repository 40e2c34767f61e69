#include "io/write/replay.hpp"

#include <fmt/format.h>
#include "io/write/csv.hpp"

namespace veil::io {

std::vector<Field> columns_of(const problem::Problem& problem, const problem::Replay& replay) {
  std::vector<Field> columns = fields_of(problem, problem.inputs());
  for (std::size_t k = 0; k < replay.coin_names.size(); ++k) {
    columns.push_back(fields_of(problem, {problem.signals.coin(k)}).front());
    columns.back().name = replay.coin_names[k];
  }
  for (const ltl::SignalSet& signals : {problem.outputs(), problem.mask_signals()}) {
    const std::vector<Field> fields = fields_of(problem, signals);
    columns.insert(columns.end(), fields.begin(), fields.end());
  }
  return columns;
}

std::string write_csv(const problem::Problem& problem, const problem::Replay& replay) {
  const std::vector<Field> columns = columns_of(problem, replay);
  std::vector<std::string> cells{"step"};
  for (const Field& column : columns) cells.push_back(column.name);
  // The prefix keeps the column of a secret apart from that of a signal with the same name.
  for (const problem::Secret& secret : problem.secrets) cells.push_back("knows " + secret.name);
  if (replay.costs) cells.emplace_back("step cost");
  for (std::size_t k = 0; k < replay.posteriors.size(); ++k) {
    if (replay.posteriors[k]) cells.push_back("P(" + problem.secrets[k].name + ")");
  }
  std::string text = csv_row(cells);

  for (std::size_t step = 0; step < replay.steps.size(); ++step) {
    cells = {std::to_string(step)};
    for (const Field& column : columns) cells.push_back(column.text_in(replay.steps[step]));
    const bool is_defined = !replay.broken_at || step < *replay.broken_at;
    for (const auto& disclosure : replay.disclosures) {
      const bool knows = disclosure && disclosure->known_at <= step;
      cells.emplace_back(!is_defined ? "" : knows ? "1" : "0");
    }
    if (const auto& costs = replay.costs) {
      cells.push_back(step < costs->size() ? fmt::to_string((*costs)[step].to_double()) : "");
    }
    for (const auto& posteriors : replay.posteriors) {
      if (posteriors)
        cells.push_back(step < posteriors->size() ? fmt::format("{:.6f}", (*posteriors)[step])
                                                  : "");
    }
    text += csv_row(cells);
  }
  return text;
}

}  // namespace veil::io
