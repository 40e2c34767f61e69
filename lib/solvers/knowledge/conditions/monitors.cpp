#include "solvers/knowledge/conditions/monitors.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "ltl/formula/order.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/codes.hpp"
#include "support/dd/inspect.hpp"

namespace veil::knowledge {
namespace {

using automata::Automaton;
using automata::State;

std::vector<dd::Variable> order_with_latches(ltl::Monitor& past,
                                             const std::vector<ltl::Formula>& formulas) {
  for (const ltl::Formula formula : formulas) past(formula);
  return past.interleave(ltl::signal_order(formulas));
}

}  // namespace

Monitors::Monitors(automata::Compiler& compiler, const std::vector<ltl::Formula>& formulas,
                   dd::Variable first_free)
    : compiler_(compiler),
      past_(first_free, ltl::Monitor::Scope::computable),
      manager_(order_with_latches(past_, formulas)),
      letters_(manager_),
      first_free_(first_free + static_cast<dd::Variable>(past_.latches().size())) {
  for (const auto& [latch, next] : past_.latches()) latches_.emplace_back(latch, letters_(next));
}

Automaton Monitors::buchi(ltl::Formula language) {
  // The signals that a formula binds must not take the numbers of later latches.
  const dd::Manager scratch(manager_.order());
  return automata::StoredAutomaton(compiler_.buchi(scratch, past_(language))).load(manager_);
}

dd::Variable Monitors::add_variable(std::optional<dd::Variable> anchor) {
  manager_.declare_above(first_free_, anchor);
  return first_free_++;
}

std::optional<dd::Variable> Monitors::lowest(const std::vector<dd::Variable>& set) const {
  const std::vector<dd::Variable>& order = manager_.order();
  const auto found = std::find_if(order.rbegin(), order.rend(),
                                  [&](dd::Variable v) { return base::contains(set, v); });
  return found == order.rend() ? std::nullopt : std::optional(*found);
}

dd::Diagram Monitors::follow(const Automaton& automaton) {
  if (automaton.initial.empty()) return manager_.constant(false);
  const State initial = automaton.initial.front();
  const auto code = [&](State state) {
    return state == initial ? 0 : state == 0 ? initial : state;
  };
  std::vector<dd::Diagram> allowed(automaton.size(), manager_.constant(false));
  std::vector<dd::Diagram> targets = allowed;
  std::vector<dd::Variable> read;
  for (State state = 0; state < automaton.size(); ++state) {
    dd::Diagram& target = targets[code(state)];
    for (const automata::Edge& edge : automaton.edges[state]) {
      allowed[code(state)] |= edge.label;
      target = ite(edge.label, manager_.terminal(code(edge.target)), target);
    }
    target = restrict_to(target, allowed[code(state)]);
    read = base::set_union(read, dd::support(target));
  }

  std::vector<dd::Diagram> bits;
  for (auto anchor = lowest(read); bits.size() < std::bit_width(automaton.size() - 1);) {
    anchor = add_variable(anchor);
    bits.push_back(manager_.literal(*anchor));
  }
  const dd::Diagram next = dd::select(bits, targets);
  for (std::size_t i = 0; i < bits.size(); ++i) {
    latches_.emplace_back(bits[i].variable(),
                          map_terminals(next, [&](dd::Value value) { return value >> i & 1U; }));
  }
  return dd::select(bits, allowed);
}

std::vector<dd::Diagram> Monitors::follow_runs(const Automaton& nbw) {
  const auto anchor = lowest(base::sorted_set(automata::StoredAutomaton(nbw).order()));
  // The latch of an initial state is negated, since latches start false.
  const auto is_initial = [&](State state) { return std::ranges::count(nbw.initial, state) > 0; };
  std::vector<dd::Diagram> present;
  for (State state = 0; state < nbw.size(); ++state) {
    present.push_back(manager_.literal(add_variable(anchor), !is_initial(state)));
  }
  std::vector<dd::Diagram> entered(nbw.size(), manager_.constant(false));
  for (State state = 0; state < nbw.size(); ++state) {
    for (const automata::Edge& edge : nbw.edges[state])
      entered[edge.target] |= present[state] & edge.label;
  }
  for (State state = 0; state < nbw.size(); ++state) {
    latches_.emplace_back(present[state].variable(),
                          is_initial(state) ? !entered[state] : entered[state]);
  }
  return present;
}

dd::Diagram Monitors::remember_failure(const dd::Diagram& allowed, std::size_t first) {
  const dd::Variable latch = add_variable(std::nullopt);
  const dd::Diagram fails = manager_.literal(latch) | !allowed;
  for (std::size_t i = first; i < latches_.size(); ++i) latches_[i].second -= fails;
  latches_.emplace_back(latch, fails);
  return manager_.literal(latch);
}

}  // namespace veil::knowledge
