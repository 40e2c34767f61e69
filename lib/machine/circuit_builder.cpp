#include "machine/circuit_builder.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_map>

#include "support/limits/run.hpp"

namespace veil::machine {

using Wire = Circuit::Wire;

CircuitBuilder::Wires CircuitBuilder::inputs() const {
  Wires wires(inputs_);
  for (std::size_t i = 0; i < inputs_; ++i) wires[i] = input(i);
  return wires;
}

CircuitBuilder::Wires CircuitBuilder::latches(std::size_t first, std::size_t count) const {
  Wires wires(count);
  for (std::size_t i = 0; i < count; ++i) wires[i] = latch(first + i);
  return wires;
}

Wire CircuitBuilder::both(Wire a, Wire b) {
  if (a < b) std::swap(a, b);
  if (b == 0 || a == (b ^ 1U)) return 0;
  if (b == 1 || a == b) return a;
  return wire_of(1 + inputs_ + latches_ + gates_({a, b}));
}

Wire CircuitBuilder::choose(Wire condition, Wire then, Wire otherwise) {
  if (then == otherwise) return then;
  if (then == 1) return either(condition, otherwise);
  if (otherwise == 1) return either(condition ^ 1U, then);
  const Wire first = both(condition, then);
  return either(first, both(condition ^ 1U, otherwise));
}

Wire CircuitBuilder::transcribe(const dd::Diagram& function,
                                const std::function<Wire(dd::Variable)>& source) {
  std::unordered_map<dd::NodeId, Wire> done;
  const std::function<Wire(const dd::Diagram&)> wire = [&](const dd::Diagram& f) -> Wire {
    if (f.is_terminal()) return f.is_true() ? 1 : 0;
    if (const auto known = done.find(f.id()); known != done.end()) return known->second;
    runtime::checkpoint();
    const Wire high = wire(f.high());
    const Wire low = wire(f.low());
    return done[f.id()] = choose(source(f.variable()), high, low);
  };
  return wire(function);
}

Reaction<Wire> CircuitBuilder::add(const Circuit& circuit, const Wires& inputs,
                                   const Wires& latches) {
  runtime::checkpoint();
  return react(
      circuit, Wire{0}, inputs, latches, [&](Wire a, Wire b) { return both(a, b); },
      [](Wire a) { return a ^ 1U; });
}

Circuit CircuitBuilder::finish(const Reaction<Wire>& roots) const {
  assert(roots.next.size() == latches_);
  const std::size_t first_latch = 1 + inputs_;
  const std::size_t first_gate = first_latch + latches_;
  const auto operands = [&](std::size_t node) {
    return gates_[static_cast<std::uint32_t>(node - first_gate)];
  };
  std::vector<bool> is_kept(first_gate + gates_.size());
  std::fill_n(is_kept.begin(), first_latch, true);
  for (Wires pending = roots.outputs; !pending.empty();) {
    const std::size_t node = pending.back() / 2;
    pending.pop_back();
    if (is_kept[node]) continue;
    is_kept[node] = true;
    if (node < first_gate) {
      pending.push_back(roots.next[node - first_latch]);
    } else {
      pending.insert(pending.end(), {operands(node).first, operands(node).second});
    }
  }

  Wires renumbered(is_kept.size());
  for (std::size_t node = 0, count = 0; node < is_kept.size(); ++node) {
    if (is_kept[node]) renumbered[node] = wire_of(count++);
  }
  const auto renumber = [&](Wire wire) { return renumbered[wire / 2] ^ (wire % 2); };
  Circuit circuit{inputs_};
  for (std::size_t node = first_latch; node < is_kept.size(); ++node) {
    if (!is_kept[node]) continue;
    if (node < first_gate) {
      circuit.next.push_back(renumber(roots.next[node - first_latch]));
    } else {
      circuit.gates.push_back({renumber(operands(node).first), renumber(operands(node).second)});
    }
  }
  for (const Wire output : roots.outputs) circuit.outputs.push_back(renumber(output));
  return circuit;
}

}  // namespace veil::machine
