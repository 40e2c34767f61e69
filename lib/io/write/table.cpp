#include "io/write/table.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "io/write/csv.hpp"
#include "io/write/drawing/conditions.hpp"
#include "io/write/fields.hpp"
#include "io/write/moves.hpp"
#include "machine/runner.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

using machine::ChanceMachine;

/// The most letters that a table may spell out for one state.
constexpr std::size_t max_letters = 1U << 20;

/// A state gets a row for each value of the fields that it reads.
ChanceMachine table_of(const problem::Problem& problem, const machine::Controller& controller) {
  const machine::Machine& listed = controller.listed();
  const ltl::SignalSet coins = coins_among(problem, listed.inputs);
  ChanceMachine table{base::set_difference(listed.inputs, coins), listed.outputs};
  const std::vector<Field> fields = fields_of(problem, table.inputs);
  const machine::Runner runner(controller);
  for (std::uint32_t state = 0; state < listed.states.size(); ++state) {
    ltl::SignalSet support = dd::support(listed.states[state].next);
    for (const dd::Diagram& output : listed.states[state].outputs) {
      support = base::set_union(support, dd::support(output));
    }
    ltl::SignalSet read;
    dd::Diagram in_range = listed.manager.constant(true);
    for (const Field& field : fields) {
      const ltl::SignalSet bits = base::sorted_set(field.bits);
      if (base::set_intersection(bits, support).empty()) continue;
      read = base::set_union(read, bits);
      in_range &= codes_in_range(listed.manager, field);
    }
    auto letters = dd::assignments(in_range, read, max_letters);
    std::ranges::sort(letters, {},
                      [](const auto& set) { return ltl::SignalSet(set.rbegin(), set.rend()); });
    auto& rows = table.states.emplace_back().rows;
    for (const ltl::SignalSet& letter : letters) {
      runtime::checkpoint();
      for (const auto& [outputs, chance, target] : runner.outcomes({state}, letter, coins)) {
        rows.push_back({dd::cube_of(read, letter), outputs, chance, target.front()});
      }
    }
  }
  return table;
}

std::string text_of(const problem::Problem& problem, const ChanceMachine& table) {
  const std::vector<Field> inputs = fields_of(problem, table.inputs);
  const std::vector<Field> outputs = fields_of(problem, table.outputs);
  std::vector<std::string> cells{table_column(problem, "state")};
  for (const auto* fields : {&inputs, &outputs}) {
    for (const Field& field : *fields) cells.push_back(field.name);
  }
  cells.insert(cells.end(), {table_column(problem, "chance"), table_column(problem, "next")});
  std::string text = csv_row(cells);
  for (std::size_t state = 0; state < table.states.size(); ++state) {
    for (const ChanceMachine::Row& row : table.states[state].rows) {
      runtime::checkpoint();
      cells = {std::to_string(state)};
      for (const Field& field : inputs) {
        cells.push_back(row.reads(field.bits[0]) ? field.text_in(row.true_inputs()) : "");
      }
      for (const Field& field : outputs) cells.push_back(field.text_in(row.outputs));
      cells.insert(cells.end(), {row.chance.text(), std::to_string(row.target)});
      text += csv_row(cells);
    }
  }
  return text;
}

}  // namespace

std::string table_column(const problem::Problem& problem, std::string name) {
  while (std::ranges::count(problem.signals, name, &problem::Declaration::name) > 0 ||
         std::ranges::count(problem.signals.variables(), name, &problem::Variable::name) > 0) {
    name += '_';
  }
  return name;
}

std::string write_table(const problem::Problem& problem, const machine::Controller& controller) {
  const ChanceMachine* table = controller.chances();
  return table != nullptr ? text_of(problem, *table)
                          : text_of(problem, table_of(problem, controller));
}

}  // namespace veil::io
