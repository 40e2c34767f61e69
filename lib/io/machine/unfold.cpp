#include "io/machine/unfold.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/formats/hoa.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::io {
namespace {

using Latches = std::vector<bool>;

/// Each output right below the inputs that its gates read. With all inputs on top, a circuit that
/// copies n inputs would need 2^n nodes.
std::vector<dd::Variable> variable_order(const Aiger& circuit) {
  const std::size_t inputs = circuit.inputs.size();
  const std::size_t first_gate = 1 + inputs + circuit.latches.size();
  std::vector<bool> seen(first_gate + circuit.gates.size());
  std::vector<dd::Variable> order;
  const auto visit = [&](Aiger::Literal root) {
    for (std::vector<Aiger::Literal> pending{root}; !pending.empty();) {
      const std::uint32_t variable = pending.back() / 2;
      pending.pop_back();
      if (seen[variable]) continue;
      seen[variable] = true;
      if (variable >= 1 && variable <= inputs) order.push_back(variable - 1);
      if (variable < first_gate) continue;
      pending.push_back(circuit.gates[variable - first_gate].right);
      pending.push_back(circuit.gates[variable - first_gate].left);
    }
  };
  for (std::size_t i = 0; i < circuit.outputs.size(); ++i) {
    visit(circuit.output_values[i]);
    order.push_back(static_cast<dd::Variable>(inputs + i));
  }
  for (const Aiger::Latch& latch : circuit.latches) visit(latch.next);
  return order;
}

/// The value of every literal in one state, as a function of the inputs.
class Wires {
 public:
  Wires(const Aiger& circuit, const dd::Manager& manager, const Latches& latches) {
    values_.push_back(manager.constant(false));
    for (dd::Variable i = 0; i < circuit.inputs.size(); ++i) values_.push_back(manager.literal(i));
    for (const bool latch : latches) values_.push_back(manager.constant(latch));
    for (const auto& [left, right] : circuit.gates) {
      values_.push_back((*this)[left] & (*this)[right]);
    }
  }

  dd::Diagram operator[](Aiger::Literal literal) const {
    return literal % 2 == 0 ? values_[literal / 2] : !values_[literal / 2];
  }

 private:
  std::vector<dd::Diagram> values_;
};

void require_room(std::size_t states) {
  if (states > max_states) {
    throw runtime::TooLarge(fmt::format("the circuit has over {} states", max_states));
  }
}

std::vector<Latches> initial_latches(const Aiger& circuit) {
  std::vector<std::size_t> open;
  Latches values;
  for (const Aiger::Latch& latch : circuit.latches) {
    if (!latch.initial) open.push_back(values.size());
    values.push_back(latch.initial.value_or(false));
  }
  require_room(std::size_t{1} << std::min<std::size_t>(open.size(), 31));
  std::vector<Latches> all;
  for (std::size_t choice = 0; choice >> open.size() == 0; ++choice) {
    runtime::checkpoint();
    for (std::size_t i = 0; i < open.size(); ++i) values[open[i]] = (choice >> i & 1) != 0;
    all.push_back(values);
  }
  return all;
}

/// Each next value of the latches, with the inputs that lead to it.
using Moves = std::vector<std::pair<Latches, dd::Diagram>>;

bool spend(std::size_t& effort, std::size_t amount) {
  effort -= std::min(effort, amount);
  return effort > 0;
}

std::optional<Moves> moves_of(const Aiger& circuit, const dd::Manager& manager, const Wires& wires,
                              std::size_t& effort) {
  Moves moves{{Latches(), manager.constant(true)}};
  for (const Aiger::Latch& latch : circuit.latches) {
    const dd::Diagram next = wires[latch.next];
    for (std::size_t i = moves.size(); i-- > 0;) {
      const dd::Diagram high = moves[i].second & next;
      if (!high.is_false() && high != moves[i].second) {
        Latches low = moves[i].first;
        low.push_back(false);
        moves.emplace_back(std::move(low), moves[i].second - next);
        moves[i].second = high;
      }
      moves[i].first.push_back(!high.is_false());
    }
    require_room(moves.size());
    if (!spend(effort, 4 * moves.size())) return std::nullopt;
  }
  return moves;
}

dd::Diagram reaction_of(const Aiger& circuit, const dd::Manager& manager, const Wires& wires) {
  dd::Diagram reaction = manager.constant(true);
  for (std::size_t i = circuit.outputs.size(); i-- > 0;) {
    const auto output = static_cast<dd::Variable>(circuit.inputs.size() + i);
    reaction -= manager.literal(output) ^ wires[circuit.output_values[i]];
  }
  return reaction;
}

}  // namespace

std::optional<Listing> unfold(const Aiger& circuit, const text::Source& source,
                              std::size_t effort) {
  const dd::Manager manager(variable_order(circuit));
  automata::Automaton computations{manager};
  base::Numbering<Latches> states;
  for (const Latches& latches : initial_latches(circuit)) {
    computations.initial.push_back(states(latches));
  }
  for (automata::State state = 0; state < states.size(); ++state) {
    runtime::checkpoint();
    const Wires wires(circuit, manager, states[state]);
    const auto moves = moves_of(circuit, manager, wires, effort);
    if (!moves || !spend(effort, circuit.gates.size())) return std::nullopt;
    const dd::Diagram reaction = reaction_of(circuit, manager, wires);
    auto& edges = computations.edges.emplace_back();
    for (const auto& [latches, inputs] : *moves) {
      edges.push_back({inputs & reaction, states(latches), automata::accepting});
    }
    require_room(states.size());
  }
  auto describe = [source, states = std::move(states)](automata::State state) {
    std::string bits;
    for (const bool latch : states[state]) bits += latch ? '1' : '0';
    return Word{"the state with the latches " + text::quote(bits), source, 0};
  };
  return Listing{std::move(computations), std::move(describe)};
}

}  // namespace veil::io
