#include "machine/gates.hpp"

#include <algorithm>
#include <limits>

#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::machine {
namespace {

/// Resubstitution looks at the sources and at this many of the latest gates.
constexpr std::size_t recent_gates = 400;
/// Resubstitution tries the pairs among this many wires that could be an operand.
constexpr std::size_t max_operands = 40;

void spend(std::size_t& effort, std::size_t amount) {
  runtime::checkpoint();
  if (amount > effort) throw runtime::TooLarge("too many gates to optimize");
  effort -= amount;
}

std::vector<dd::Variable> support(const Interval& interval) {
  return base::set_union(dd::support(interval.lower), dd::support(interval.upper));
}

Interval cofactor(const Interval& interval, dd::Variable variable, bool value) {
  const dd::Diagram literal = interval.lower.manager().literal(variable, value);
  return {restrict_to(interval.lower, literal), restrict_to(interval.upper, literal)};
}

/// Narrows the interval to functions that do without some variables, one variable at a time.
Interval without_spare_variables(Interval interval) {
  if (interval.lower == interval.upper) return interval;
  for (const dd::Variable variable : support(interval)) {
    const dd::Diagram literal = interval.lower.manager().literal(variable);
    Interval narrow{exists(literal, interval.lower), forall(literal, interval.upper)};
    if (implies(narrow.lower, narrow.upper)) interval = std::move(narrow);
  }
  return interval;
}

dd::Variable top_variable(const Interval& interval) {
  const auto level = [](const dd::Diagram& f) { return f.level(); };
  return (level(interval.lower) <= level(interval.upper) ? interval.lower : interval.upper)
      .variable();
}

/// The variable whose cofactors need the fewest variables.
dd::Variable simplest_split(const Interval& interval, std::size_t& effort) {
  const std::vector<dd::Variable> variables = support(interval);
  dd::Variable best = 0;
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  for (const dd::Variable variable : variables) {
    spend(effort, 2 * variables.size() * dd::node_count(interval.lower));
    std::size_t count = 0;
    for (const bool value : {false, true}) {
      count += support(without_spare_variables(cofactor(interval, variable, value))).size();
    }
    if (count <= fewest) best = variable;
    fewest = std::min(fewest, count);
  }
  return best;
}

}  // namespace

GateBuilder::GateBuilder(const dd::Manager& manager, const std::vector<dd::Variable>& sources)
    : manager_(manager), first_gate_(1 + sources.size()) {
  add(manager.constant(false), manager.constant(true));
  for (const dd::Variable variable : sources) {
    add(manager.literal(variable), manager.literal(variable, false));
  }
}

GateBuilder::Wire GateBuilder::add(const dd::Diagram& function, const dd::Diagram& negation) {
  const auto wire = static_cast<Wire>(functions_.size());
  functions_.insert(functions_.end(), {function, negation});
  wires_.insert({{function, wire}, {negation, wire + 1}});
  return wire;
}

GateBuilder::Wire GateBuilder::both(Wire a, Wire b) {
  const dd::Diagram function = functions_[a] & functions_[b];
  if (const auto known = wires_.find(function); known != wires_.end()) return known->second;
  const dd::Diagram negation = functions_[a ^ 1] | functions_[b ^ 1];
  gates_.push_back({std::max(a, b), std::min(a, b)});
  return add(function, negation);
}

void GateBuilder::name(Wire wire, dd::Variable variable) {
  gates_.push_back({wire, 1});  // `finish` drops it
  add(manager_.literal(variable), manager_.literal(variable, false));
}

GateBuilder::Wire GateBuilder::source(dd::Variable variable) {
  return wires_.at(manager_.literal(variable));
}

GateBuilder::Wire GateBuilder::transcribe(const dd::Diagram& function) {
  if (const auto known = wires_.find(function); known != wires_.end()) return known->second;
  const Wire select = source(function.variable());
  const Wire low = transcribe(function.low());
  const Wire high = transcribe(function.high());
  if (low == 1) return either(select ^ 1, high);
  if (high == 1) return either(select, low);
  const Wire when_low = both(select ^ 1, low);
  return either(when_low, both(select, high));
}

std::vector<GateBuilder::Wire> GateBuilder::wires_above(const dd::Diagram& function) const {
  std::vector<Wire> found;
  const auto collect = [&](std::size_t first_node, std::size_t end_node) {
    for (auto wire = static_cast<Wire>(2 * first_node); wire < 2 * end_node; ++wire) {
      if (implies(function, functions_[wire])) found.push_back(wire);
    }
  };
  const std::size_t end = first_gate_ + gates_.size();
  collect(1, first_gate_);
  collect(end - std::min(gates_.size(), recent_gates), end);
  return found;
}

std::optional<GateBuilder::Wire> GateBuilder::resubstitute(const Interval& interval,
                                                           std::size_t& effort) {
  // A disjunction is the negation of a conjunction for the opposite interval.
  for (const Wire negated : {0, 1}) {
    const Interval target = negated == 1 ? !interval : interval;
    spend(effort, 2 * (first_gate_ + std::min(gates_.size(), recent_gates)));
    std::vector<Wire> operands = wires_above(target.lower);
    for (const Wire wire : operands) {
      if (implies(functions_[wire], target.upper)) return wire ^ negated;
    }
    operands.resize(std::min(operands.size(), max_operands));
    spend(effort, operands.size() * operands.size() / 2);
    for (std::size_t i = 1; i < operands.size(); ++i) {
      const dd::Diagram excess = functions_[operands[i]] - target.upper;
      for (std::size_t j = 0; j < i; ++j) {
        if (intersects(excess, functions_[operands[j]])) continue;
        return both(operands[i], operands[j]) ^ negated;
      }
    }
  }
  return std::nullopt;
}

GateBuilder::Wire GateBuilder::branch(const Interval& interval, Branching branching,
                                      std::size_t& effort) {
  const dd::Variable variable =
      branching == Branching::top ? top_variable(interval) : simplest_split(interval, effort);
  const Interval sides[] = {cofactor(interval, variable, false),
                            cofactor(interval, variable, true)};
  const Wire literals[] = {source(variable) ^ 1, source(variable)};
  // A function that is monotone in the variable takes two gates where a multiplexer takes three.
  for (const std::size_t rising : {1, 0}) {
    const Interval& less = sides[1 - rising];
    const Interval& more = sides[rising];
    if (!implies(less.lower, more.upper)) continue;
    const Wire always = decompose({less.lower, less.upper & more.upper}, branching, effort);
    const Wire extra = decompose({more.lower - functions_[always], more.upper}, branching, effort);
    return either(always, both(literals[rising], extra));
  }
  const Wire when_low = both(literals[0], decompose(sides[0], branching, effort));
  return either(when_low, both(literals[1], decompose(sides[1], branching, effort)));
}

GateBuilder::Wire GateBuilder::decompose(const Interval& interval, Branching branching,
                                         std::size_t& effort) {
  if (interval.lower.is_false()) return 0;
  if (interval.upper.is_true()) return 1;
  if (const auto known = wires_.find(interval.lower); known != wires_.end()) return known->second;
  if (const auto known = decomposed_.find(interval); known != decomposed_.end()) {
    return known->second;
  }
  spend(effort, 8 * dd::node_count(interval.lower));
  const std::optional<Wire> reused = resubstitute(interval, effort);
  const Wire wire = reused ? *reused : branch(without_spare_variables(interval), branching, effort);
  return decomposed_[interval] = wire;
}

void GateBuilder::finish(Circuit& circuit) const {
  std::vector<bool> needed(first_gate_ + gates_.size());
  for (const auto* roots : {&circuit.next, &circuit.outputs}) {
    for (const Wire wire : *roots) needed[wire / 2] = true;
  }
  for (std::size_t gate = gates_.size(); gate-- > 0;) {
    if (!needed[first_gate_ + gate]) continue;
    needed[gates_[gate].left / 2] = needed[gates_[gate].right / 2] = true;
  }

  std::vector<Wire> renumbered(needed.size());
  const auto renumber = [&](Wire wire) { return renumbered[wire / 2] ^ (wire % 2); };
  for (std::size_t node = 0; node < needed.size(); ++node) {
    renumbered[node] = static_cast<Wire>(2 * (std::min(node, first_gate_) + circuit.gates.size()));
    if (node < first_gate_ || !needed[node]) continue;
    const Circuit::Gate& gate = gates_[node - first_gate_];
    const auto [right, left] = std::minmax({renumber(gate.left), renumber(gate.right)});
    if (right <= 1) {
      renumbered[node] = right == 1 ? left : 0;
    } else {
      circuit.gates.push_back({left, right});
    }
  }
  for (auto* roots : {&circuit.next, &circuit.outputs}) {
    for (Wire& wire : *roots) wire = renumber(wire);
  }
}

}  // namespace veil::machine
