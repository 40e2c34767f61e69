#include "io/machine/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "automata/translate/compiler.hpp"
#include "io/formats/cell_values.hpp"
#include "io/machine/header.hpp"
#include "io/write/table.hpp"
#include "ltl/formula/order.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "support/text/scanner.hpp"

namespace veil::io {
namespace {

using machine::ChanceMachine;
using numbers::Rational;

class TableReader {
 public:
  TableReader(text::Source source, const problem::Problem& problem)
      : source_(std::move(source)),
        problem_(problem),
        table_{problem.inputs(), problem.controlled()} {}

  LoadedMachine read() {
    read_rows();
    const dd::Manager manager(ltl::signal_order(problem_.assumed()));
    std::vector<dd::Diagram> gaps;
    for (ChanceMachine::State& state : table_.states) {
      runtime::checkpoint();
      const dd::Diagram covered = state.covered(manager);
      gaps.push_back(!covered);
      if (covered.is_false()) refuse_gap(gaps.size() - 1, gaps.back());
      state.usual_inputs = dd::some_assignment(covered);
      require_timing(gaps.size() - 1, manager);
    }
    if (!std::ranges::all_of(gaps, &dd::Diagram::is_false)) require_gaps_ruled_out(gaps, manager);
    if (table_.uses_chance()) return {std::move(table_)};
    return {with_fair_coins(table_, {}, {})};
  }

 private:
  void read_rows() {
    const Field state_field{table_column(problem_, "state")};
    const Field next_field{table_column(problem_, "next")};
    const std::vector<Field> inputs = fields_of(problem_, table_.inputs);
    const std::vector<Field> outputs = fields_of(problem_, table_.outputs);
    std::vector<Field> wanted{state_field, next_field};
    wanted.insert(wanted.end(), inputs.begin(), inputs.end());
    wanted.insert(wanted.end(), outputs.begin(), outputs.end());
    auto [header, rows] = find_header(source_, problem_, wanted, "table");
    const Columns input_columns = header.take_all(inputs, "input");
    const Columns output_columns = header.take_all(outputs, "output");
    const std::size_t state_column = header.take_all({state_field}, "field").front().first;
    const std::size_t next_column = header.take_all({next_field}, "field").front().first;
    const auto chance_column = header.take(table_column(problem_, "chance"));

    std::map<std::uint32_t, Word> first_mentions;
    while (const auto row = rows.next()) {
      const std::vector<Word> cells = header.cells_of(*row);
      const std::uint32_t state = names_(state_in(cells[state_column]));
      ChanceMachine::Row move{{},
                              {},
                              chance_column ? chance_in(cells[*chance_column]) : 1,
                              names_(state_in(cells[next_column]))};
      for (const auto& [column, field] : input_columns) {
        if (cells[column].text.empty()) continue;
        const dd::Cube value = dd::cube_of(field.bits, signals_in(cells[column], field));
        move.inputs.insert(move.inputs.end(), value.begin(), value.end());
      }
      for (const auto& [column, field] : output_columns) {
        move.outputs = base::set_union(move.outputs, signals_in(cells[column], field));
      }
      first_mentions.try_emplace(move.target, cells[next_column]);
      table_.states.resize(names_.size());
      offsets_.resize(names_.size());
      if (move.chance.sign() == 0) continue;
      table_.states[state].rows.push_back(std::move(move));
      offsets_[state].push_back(row->cells.front().offset);
    }
    if (table_.states.empty()) source_.fail(source_.text().size(), "the table has no rows");
    for (std::uint32_t state = 0; state < names_.size(); ++state) {
      if (!offsets_[state].empty()) continue;
      const auto mention = first_mentions.find(state);
      source_.fail(
          mention != first_mentions.end() ? mention->second.offset : 0,
          fmt::format("the state {} has no row with a chance", text::quote(names_[state])));
    }
  }

  /// The outputs that come before the inputs must have the same chances on every input.
  void require_timing(std::size_t state, const dd::Manager& manager) const {
    const ltl::SignalSet early = problem_.early_signals();
    if (early.empty()) return;
    std::set<std::map<ltl::SignalSet, Rational>> distributions;
    for (const auto& [rows, inputs] : table_.states[state].answers(manager)) {
      std::map<ltl::SignalSet, Rational> chances;
      for (const auto* row : rows)
        chances[base::set_intersection(row->outputs, early)] += row->chance;
      distributions.insert(std::move(chances));
    }
    if (distributions.size() == 1) return;
    source_.fail(
        offsets_[state].front(),
        fmt::format(
            "the state {} has {} that depend on the step's inputs, though they are set first",
            text::quote(names_[state]),
            problem_.semantics == problem::Semantics::moore ? "outputs" : "masks"));
  }

  /// Follows the table together with the automaton of the assumptions.
  void require_gaps_ruled_out(const std::vector<dd::Diagram>& gaps,
                              const dd::Manager& manager) const {
    const auto assumed = automata::Compiler(problem_.automata).buchi(manager, problem_.assumed());
    const automata::Automaton moves = computations(table_, manager);
    base::Numbering<std::pair<automata::State, automata::State>> pairs;
    for (const automata::State start : assumed.initial) pairs({0, start});
    for (std::uint32_t i = 0; i < pairs.size(); ++i) {
      const auto [state, past] = pairs[i];
      for (const automata::Edge& allowed : assumed.edges[past]) {
        runtime::checkpoint();
        if (intersects(gaps[state], allowed.label)) refuse_gap(state, gaps[state] & allowed.label);
        for (const automata::Edge& move : moves.edges[state]) {
          if (intersects(move.label, allowed.label)) pairs({move.target, allowed.target});
        }
      }
    }
  }

  [[noreturn]] void refuse_gap(std::size_t state, const dd::Diagram& letters) const {
    const ltl::SignalSet letter = dd::some_assignment(letters);
    const auto& rows = table_.states[state].rows;
    Rational sum;
    std::size_t offset = offsets_[state].front();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (!rows[i].applies_to(letter)) continue;
      sum += rows[i].chance;
      offset = offsets_[state][i];
    }
    std::vector<std::string> values;
    for (const Field& field : fields_of(problem_, table_.inputs)) {
      values.push_back(field.name + "=" + field.text_in(letter));
    }
    source_.fail(
        offset,
        fmt::format("the chances of the state {} on the inputs {{{}}} add up to {}, and not to 1",
                    text::quote(names_[state]), fmt::join(values, ", "), sum.text()));
  }

  text::Source source_;
  const problem::Problem& problem_;
  ChanceMachine table_;
  base::Numbering<std::string> names_;             ///< of the states
  std::vector<std::vector<std::size_t>> offsets_;  ///< by state and row
};

}  // namespace

Rational chance_in(const Word& cell) {
  if (cell.text.empty()) return 1;
  const auto number = fraction_in(cell.text);
  if (!number) {
    cell.fail(
        fmt::format("expected a chance such as 0.25 or 1/4, but found {}; a spreadsheet keeps a "
                    "fraction only in a column of text",
                    text::quote(cell.text)));
  }
  const Rational& chance = *number;
  if (chance.sign() < 0 || chance > 1)
    cell.fail("a chance is from 0 to 1, not " + text::quote(cell.text));
  return chance;
}

std::string state_in(const Word& cell) {
  if (cell.text.empty()) cell.fail("this row lacks a state");
  std::string text(bare_text(cell.text));
  const std::size_t point = text.find_first_of(".,");
  const bool is_whole = point != std::string::npos && point > 0 && text.size() - point <= 3 &&
                        text.find_first_not_of("0123456789") == point &&
                        text.find_first_not_of('0', point + 1) == std::string::npos;
  return is_whole ? text.substr(0, point) : text;
}

bool looks_like_table(const Input& input) {
  // A binary circuit is no text.
  const std::string bytes = read_bytes(input);
  if (bytes.starts_with("aig ") || bytes.substr(0, bytes.find(' ')).ends_with("REALIZABLE\naig"))
    return false;
  const text::Source source = read_text(input);
  text::Scanner in(source, text::Comments::nested_blocks);
  if (!in.accept("REALIZABLE")) in.accept("UNREALIZABLE");
  if (in.at("aag") || in.at("HOA:")) return false;
  constexpr std::size_t bytes_of_a_header = 1U << 16;
  const std::string start = lower_case(source.text().substr(0, bytes_of_a_header));
  return start.find("state") != std::string::npos &&
         start.find_first_of(",;\t|") != std::string::npos;
}

LoadedMachine read_table(const text::Source& source, const problem::Problem& problem) {
  return TableReader(source, problem).read();
}

}  // namespace veil::io
