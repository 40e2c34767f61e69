#include "solvers/bounded/move_table.hpp"

#include <utility>

#include "support/base/sorted.hpp"
#include "support/sat/encode.hpp"

namespace veil::bounded {

MoveTable::MoveTable(sat::Solver& sat, const dd::Manager& manager, const MachinePorts& ports,
                     State size)
    : sat_(sat), manager_(manager), ports_(ports), size_(size), used_(sat.fresh(size)) {
  for (State state = 0; state < size; ++state) {
    by_source_.push_back(fresh_outputs(ports.by_source));
    by_target_.push_back(fresh_outputs(ports.by_target));
  }
}

MoveTable::Column MoveTable::column(const ltl::SignalSet& true_inputs) {
  const Column column = letters_(true_inputs);
  if (column < columns_.size()) return column;

  dd::Cube cube;
  for (const ltl::Signal input : ports_.inputs) {
    cube.push_back({input, base::contains(true_inputs, input)});
  }
  Entries added{manager_.cube(cube)};
  for (State source = 0; source < size_; ++source) added.entries.push_back(make_entry(source));
  columns_.push_back(std::move(added));
  return column;
}

MoveTable::Outputs MoveTable::fresh_outputs(const ltl::SignalSet& signals, Outputs given) {
  for (const ltl::Signal signal : signals) {
    if (!given.contains(signal)) given[signal] = sat_.fresh();
  }
  return given;
}

MoveTable::Entry MoveTable::make_entry(State source) {
  Entry entry{sat_.fresh(size_), fresh_outputs(ports_.outputs, by_source_[source])};
  sat::exactly_one(sat_, entry.target);
  for (State target = 0; target < size_; ++target) {
    const sat::Literal goes = entry.target[target];
    sat_.add({-goes, used_[target]});
    for (const auto& [signal, label] : by_target_[target]) {
      sat_.add({-goes, -label, entry.outputs.at(signal)});
      sat_.add({-goes, label, -entry.outputs.at(signal)});
    }
  }
  return entry;
}

sat::Literal MoveTable::satisfies(State source, Column column, const dd::Diagram& condition) {
  if (condition.is_terminal()) return condition.is_true() ? sat::truth : -sat::truth;
  Entry& entry = columns_[column].entries[source];
  if (const auto known = entry.conditions.find(condition); known != entry.conditions.end()) {
    return known->second;
  }
  const sat::Literal then = satisfies(source, column, condition.high());
  const sat::Literal otherwise = satisfies(source, column, condition.low());
  return entry.conditions[condition] =
             sat::ite(sat_, entry.outputs.at(condition.variable()), then, otherwise);
}

sat::Literals MoveTable::restrict_to(State size) {
  // Breaking the symmetry anew discards what the SAT solver learned from the old order of states,
  // so it waits until the table has grown by half.
  if (2 * width() >= 3 * ordered_width_) break_symmetry();
  sat::Literals assumptions{ordered_};
  for (State state = size; state < size_; ++state) assumptions.push_back(-used_[state]);
  return assumptions;
}

/// Any machine can be renumbered so that its states are first mentioned in ascending order when the
/// table is read row by row. That holds for any one set of columns but not for two at once, so each
/// call replaces the constraint of the one before.
void MoveTable::break_symmetry() {
  if (ordered_ != sat::truth) sat_.add({-ordered_});
  ordered_ = sat_.fresh();
  ordered_width_ = width();
  for (State target = 2; target < size_; ++target) {
    sat::Literal predecessor_seen = -sat::truth;
    for (State source = 0; source + 1 < target; ++source) {
      for (Column column = 0; column < width(); ++column) {
        sat_.add({-ordered_, -goes_to(source, column, target), predecessor_seen});
        const sat::Literal seen = sat_.fresh();
        sat_.add({-ordered_, -seen, predecessor_seen, goes_to(source, column, target - 1)});
        predecessor_seen = seen;
      }
    }
  }
}

dd::Diagram MoveTable::chosen(const Outputs& outputs) const {
  dd::Cube cube;
  for (const auto& [signal, literal] : outputs) cube.push_back({signal, sat_.value(literal)});
  return manager_.cube(cube);
}

dd::Diagram MoveTable::state_outputs(State source, State target) const {
  return chosen(by_source_[source]) & chosen(by_target_[target]);
}

dd::Diagram MoveTable::entries(State source, State target) const {
  dd::Diagram letters = manager_.constant(false);
  for (const Entries& column : columns_) {
    const Entry& entry = column.entries[source];
    if (sat_.value(entry.target[target])) letters |= column.letter & chosen(entry.outputs);
  }
  return letters;
}

}  // namespace veil::bounded
