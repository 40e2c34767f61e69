#include "solvers/average/policy.hpp"

#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"

namespace veil::average {

Policy first_policy(const Situations& game) {
  Policy policy;
  for (const Situations::Situation& situation : game.all) {
    policy.push_back({0, std::vector<std::size_t>(situation.draws.size())});
  }
  return policy;
}

machine::ChanceMachine::Row row_of(const Situations& game, const Situations::Move& move,
                                   Rational chance, automata::State target) {
  const ltl::SignalSet& letter = game.letters[move.letter];
  return {dd::cube_of(game.inputs, letter), base::set_intersection(letter, game.outputs),
          std::move(chance), target};
}

machine::ChanceMachine machine_of(const Situations& game, const Policy& policy) {
  machine::ChanceMachine machine{game.inputs, game.outputs};
  base::Numbering<std::uint32_t> reached;
  for (std::uint32_t state = reached(0); state < reached.size(); ++state) {
    const Situations::Situation& situation = game.all[reached[state]];
    machine.states.push_back({{}, situation.draws.front().inputs});
    for (std::size_t draw = 0; draw < situation.draws.size(); ++draw) {
      const Situations::Move& move = policy[reached[state]].move(situation, draw);
      machine.states.back().rows.push_back(row_of(game, move, 1, reached(move.target)));
    }
  }
  return machine;
}

machine::ChanceMachine with_idle_state(machine::ChanceMachine table) {
  using Row = machine::ChanceMachine::Row;
  const dd::Manager manager(table.inputs);
  const auto idle = static_cast<automata::State>(table.states.size());
  bool is_reached = false;
  for (machine::ChanceMachine::State& state : table.states) {
    const auto cubes = dd::cover(!state.covered(manager), std::numeric_limits<std::size_t>::max());
    // The signals that come before the inputs cannot depend on them, so this step is as usual.
    std::vector<Row> added;
    for (const dd::Cube& cube : cubes.value()) {
      for (const Row* row : state.rows_for(state.usual_inputs)) {
        added.push_back({cube, row->outputs, row->chance, idle});
      }
    }
    is_reached = is_reached || !added.empty();
    state.rows.insert(state.rows.end(), added.begin(), added.end());
  }
  if (is_reached) table.states.push_back({{Row{{}, {}, 1, idle}}, {}});
  return table;
}

}  // namespace veil::average
