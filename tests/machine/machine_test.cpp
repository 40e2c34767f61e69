#include "machine/machine.hpp"

#include "automata/emptiness.hpp"
#include "automata/operations.hpp"
#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "helpers/simulation.hpp"
#include "helpers/tables.hpp"
#include "machine/circuit.hpp"
#include "machine/encoding.hpp"
#include "machine/runner.hpp"
#include "machine/strategy.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"

namespace veil::machine {
namespace {

using test::run;

/// Signals 0 and 1 are the inputs.
Machine random_machine(test::Random& random, const ltl::SignalSet& outputs, std::uint32_t states) {
  Machine machine{dd::Manager(), {0, 1}, outputs};
  const auto target = [&] { return machine.manager.terminal(random.below(states)); };
  for (std::uint32_t s = 0; s < states; ++s) {
    Machine::State state{ite(random.letters(machine.manager, 2), target(), target())};
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      state.outputs.push_back(random.letters(machine.manager, 2));
    }
    machine.states.push_back(state);
  }
  return machine;
}

TEST_CASE("minimization and product keep the computations") {
  test::Random random(8);
  for (int round = 0; round < 400; ++round) {
    const Machine a = random_machine(random, {3}, 1 + random.below(6));
    const Machine b = random_machine(random, {2, 4}, 1 + random.below(3));
    const Machine both = product(a, b);
    const ltl::Lasso inputs = random.lasso(2);
    REQUIRE(run(minimize(a), inputs) == run(a, inputs));
    REQUIRE(run(keep_outputs(both, {2, 4}), inputs) == run(b, inputs));
    REQUIRE(minimize(keep_outputs(both, {3})).states.size() == minimize(a).states.size());
    REQUIRE(accepts(computations(both, dd::Manager()), run(both, inputs)));
  }
}

/// The values of all nodes of a circuit, given those of its inputs and latches.
std::vector<bool> settle(const Circuit& circuit, std::vector<bool> nodes) {
  const auto value = [&](Circuit::Wire wire) { return nodes.at(wire / 2) != (wire % 2 == 1); };
  for (const auto [left, right] : circuit.gates) nodes.push_back(value(left) && value(right));
  return nodes;
}

template <class AnyMachine>
void compare_with_circuit(const AnyMachine& machine, test::Random& random) {
  const Circuit circuit = to_circuit(machine);
  const auto step = [&](std::vector<std::uint8_t>& latches, ltl::SignalSet letter) {
    std::vector<bool> nodes{false, base::contains(letter, 0U), base::contains(letter, 1U)};
    nodes.insert(nodes.end(), latches.begin(), latches.end());
    nodes = settle(circuit, nodes);
    const auto value = [&](Circuit::Wire wire) { return nodes[wire / 2] != (wire % 2 == 1); };
    for (std::size_t i = 0; i < latches.size(); ++i) latches[i] = value(circuit.next[i]) ? 1 : 0;
    for (std::size_t i = 0; i < machine.outputs.size(); ++i) {
      if (value(circuit.outputs[i])) letter.push_back(machine.outputs[i]);
    }
    return letter;
  };
  ltl::Lasso inputs = random.lasso(2);
  while (inputs.prefix.size() < 200) inputs.prefix.push_back(random.subset(2));
  REQUIRE(test::simulate(std::vector<std::uint8_t>(circuit.next.size()), inputs, step) ==
          run(machine, inputs));
}

/// Wires 2 to 4 read the inputs, the latches and each other, and wire 4 is no output.
SymbolicMachine random_symbolic_machine(test::Random& random) {
  SymbolicMachine machine{dd::Manager(), {0, 1}, {2, 3}};
  std::vector<dd::Variable> known{0, 1, 5, 6};
  const auto function = [&] {
    dd::Substitution operands;
    for (dd::Variable i = 0; i < 3; ++i) {
      operands.emplace_back(i, machine.manager.literal(known[random.below(known.size())]));
    }
    return compose(random.letters(machine.manager, 3), operands);
  };
  for (const dd::Variable wire : {3, 4, 2}) {
    machine.wires.emplace_back(wire, function());
    known.push_back(wire);
  }
  machine.latches = {{5, function()}, {6, function()}};
  return machine;
}

TEST_CASE("a circuit computes what its machine does") {
  test::Random random(10);
  for (int round = 0; round < 60; ++round) {
    compare_with_circuit(random_machine(random, {2, 3, 4}, 1 + random.below(9)), random);
  }
  compare_with_circuit(random_machine(random, {2}, 700), random);
}

TEST_CASE("machines keep their computations in latches, side by side, and as gates") {
  test::Random random(12);
  for (int round = 0; round < 200; ++round) {
    const SymbolicMachine a = random_symbolic_machine(random);
    const Machine b = random_machine(random, {4, 5}, 1 + random.below(6));
    const SymbolicMachine both = side_by_side({a, encode(b)});
    const ltl::Lasso inputs = random.lasso(2);
    REQUIRE(run(keep_outputs(both, a.outputs), inputs) == run(a, inputs));
    REQUIRE(run(keep_outputs(both, b.outputs), inputs) == run(b, inputs));
    compare_with_circuit(both, random);
  }
}

TEST_CASE("no gate leads from an input to an output that reads none") {
  test::Random random(11);
  for (int round = 0; round < 30; ++round) {
    Machine machine = random_machine(random, {2, 3}, 2 + random.below(6));
    for (auto& state : machine.states) state.outputs[1] = machine.manager.constant(random.coin());
    const Circuit circuit = to_circuit(machine);
    std::vector<bool> reads_input(circuit.first_gate());
    reads_input[1] = reads_input[2] = true;
    for (const auto [left, right] : circuit.gates) {
      reads_input.push_back(reads_input[left / 2] || reads_input[right / 2]);
    }
    REQUIRE_FALSE(reads_input[circuit.outputs[1] / 2]);
  }
}

TEST_CASE("a machine stays within the strategy that it implements") {
  test::Random random(9);
  const automata::Turns mealy{{automata::Player::environment, {0, 1}},
                              {automata::Player::system, {2, 3}}};
  const automata::Turns moore{{automata::Player::system, {2}},
                              {automata::Player::environment, {0, 1}},
                              {automata::Player::system, {3}}};
  for (int round = 0; round < 800; ++round) {
    const automata::Turns& turns = round % 2 == 0 ? mealy : moore;
    const dd::Manager manager;
    const automata::Quantifiers quantifiers(manager, turns);
    const std::uint32_t states = 1 + random.below(7);
    automata::Automaton strategy{manager, {0}};
    while (strategy.size() < states) {
      auto& edges = strategy.edges.emplace_back();
      for (auto taken = manager.constant(false);
           !quantifiers.forced(automata::Player::system, taken).is_true();
           taken |= edges.back().label) {
        edges.push_back({(random.letters(manager, 4) & random.letters(manager, 4)) - taken,
                         random.below(states), automata::accepting});
      }
      merge_edges(edges);
    }
    const Machine machine = implement(strategy, turns);
    REQUIRE(machine.states.size() <= states);
    REQUIRE_FALSE(
        accepted_word(intersect(computations(machine, manager), to_buchi(dualize(strategy)))));
    for (const auto& state : machine.states) {
      REQUIRE((&turns == &mealy || state.outputs.front().is_terminal()));
    }
  }
}

}  // namespace
}  // namespace veil::machine
