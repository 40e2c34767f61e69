#include "machine/chance.hpp"

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::machine {
namespace {

using numbers::Rational;
using Row = ChanceMachine::Row;
using Rows = std::vector<const Row*>;

Rows matching(const std::vector<Row>& rows, const ltl::SignalSet& letter) {
  Rows found;
  for (const Row& row : rows) {
    if (row.applies_to(letter)) found.push_back(&row);
  }
  return found;
}

bool adds_up(const Rows& rows) {
  Rational sum;
  for (const Row* row : rows) sum += row->chance;
  return sum == 1;
}

/// The sets of rows that apply together, each with the inputs on which exactly those rows apply.
std::vector<std::pair<Rows, dd::Diagram>> cases_of(const std::vector<Row>& rows,
                                                   const dd::Manager& manager) {
  std::map<dd::Diagram, std::size_t> positions;
  std::vector<std::pair<dd::Diagram, Rows>> alike;
  for (const Row& row : rows) {
    const auto [entry, is_new] = positions.emplace(manager.cube(row.inputs), alike.size());
    if (is_new) alike.emplace_back(entry->first, Rows{});
    alike[entry->second].second.push_back(&row);
  }
  std::vector<Rows> sets(1);
  dd::Diagram set_of = manager.terminal(0);
  for (const auto& [inputs, more] : alike) {
    const auto extend = [&sets, &more = more](dd::Value set) {
      sets.push_back(sets[set]);
      sets.back().insert(sets.back().end(), more.begin(), more.end());
      return static_cast<dd::Value>(sets.size() - 1);
    };
    set_of = ite(inputs, map_terminals(restrict_to(set_of, inputs), extend), set_of);
  }
  std::vector<std::pair<Rows, dd::Diagram>> cases;
  for (const auto& [set, inputs] : dd::partition(set_of)) cases.emplace_back(sets[set], inputs);
  return cases;
}

/// Where the coins, the first of which is the most significant, spell a fraction below `share`.
dd::Diagram below(const dd::Manager& manager, const ltl::SignalSet& coins, const Rational& share) {
  const std::int64_t whole = std::int64_t{1} << coins.size();
  const std::int64_t limit = (share * whole + Rational(1, 2)).floor().integer().value();
  dd::Diagram less = manager.constant(false);
  for (std::size_t bit = 0; bit < coins.size(); ++bit) {
    const dd::Diagram tails = manager.literal(coins[coins.size() - 1 - bit], false);
    less = (limit >> bit & 1) != 0 ? tails | less : tails & less;
  }
  return limit == whole ? manager.constant(true) : less;
}

}  // namespace

bool Row::reads(ltl::Signal input) const {
  return std::ranges::count(inputs, input, &dd::Literal::variable) > 0;
}

ltl::SignalSet Row::true_inputs() const {
  ltl::SignalSet letter;
  for (const auto& [input, value] : inputs) {
    if (value) letter.push_back(input);
  }
  return base::sorted_set(std::move(letter));
}

bool Row::applies_to(const ltl::SignalSet& letter) const {
  return std::ranges::all_of(inputs, [&](const dd::Literal& literal) {
    return base::contains(letter, literal.variable) == literal.value;
  });
}

std::vector<std::pair<Rows, dd::Diagram>> ChanceMachine::State::answers(
    const dd::Manager& manager) const {
  auto cases = cases_of(rows, manager);
  for (auto& [found, inputs] : cases) {
    if (!adds_up(found)) found = matching(rows, usual_inputs);
  }
  return cases;
}

Rows ChanceMachine::State::rows_for(const ltl::SignalSet& letter) const {
  Rows found = matching(rows, letter);
  return adds_up(found) ? found : matching(rows, usual_inputs);
}

dd::Diagram ChanceMachine::State::covered(const dd::Manager& manager) const {
  dd::Diagram letters = manager.constant(false);
  for (const auto& [found, inputs] : cases_of(rows, manager)) {
    if (adds_up(found)) letters |= inputs;
  }
  return letters;
}

bool ChanceMachine::uses_chance() const {
  return std::ranges::any_of(states, [](const State& state) {
    return std::ranges::any_of(state.rows, [](const Row& row) { return row.chance != 1; });
  });
}

automata::Automaton computations(const ChanceMachine& machine, const dd::Manager& manager) {
  automata::Automaton automaton{manager, {0}};
  for (const ChanceMachine::State& state : machine.states) {
    runtime::checkpoint();
    auto& edges = automaton.edges.emplace_back();
    for (const auto& [rows, inputs] : state.answers(manager)) {
      for (const Row* row : rows) {
        edges.push_back({inputs & manager.cube(dd::cube_of(machine.outputs, row->outputs)),
                         row->target, automata::accepting});
      }
    }
    merge_edges(edges);
  }
  return automaton;
}

const Row& draw(const Rows& rows, const std::function<bool()>& toss) {
  assert(adds_up(rows));
  // The tosses narrow an interval of [0, 1) until it lies within one row's share.
  Rational low;
  Rational width = 1;
  Rational end = rows.front()->chance;
  for (auto row = rows.begin();;) {
    if (low >= end) {
      end += (*++row)->chance;
    } else if (low + width <= end) {
      return **row;
    } else {
      width /= 2;
      if (toss()) low += width;
    }
  }
}

Machine with_fair_coins(const ChanceMachine& machine, const ltl::SignalSet& coins,
                        const ltl::SignalSet& early) {
  const ltl::SignalSet inputs = base::set_union(machine.inputs, coins);
  const dd::Manager manager(inputs);
  Machine result{manager, inputs, machine.outputs};
  for (const ChanceMachine::State& state : machine.states) {
    runtime::checkpoint();
    Machine::State added{manager.terminal(0), {machine.outputs.size(), manager.constant(false)}};
    for (auto& [rows, letters] : state.answers(manager)) {
      std::ranges::stable_sort(
          rows, {}, [&](const Row* row) { return base::set_intersection(row->outputs, early); });
      Rational share;
      for (const Row* row : rows) {
        const dd::Diagram before = below(manager, coins, share);
        share += row->chance;
        const dd::Diagram taken = letters & (below(manager, coins, share) - before);
        added.next = ite(taken, manager.terminal(row->target), added.next);
        for (std::size_t i = 0; i < machine.outputs.size(); ++i) {
          if (base::contains(row->outputs, machine.outputs[i])) added.outputs[i] |= taken;
        }
      }
    }
    result.states.push_back(std::move(added));
  }
  return result;
}

}  // namespace veil::machine
