#include "check/symbolic/state_space.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "check/listed/factor.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/codes.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

/// Up to this size an automaton's bits stand beside its signals. Those of a larger one stand on
/// top, where its diagram is no larger than its list of edges.
constexpr automata::State max_local_states = 16;

bool is_accepting(const automata::Edge& edge) { return edge.priority == automata::accepting; }

}  // namespace

StateSpace::StateSpace(const std::vector<ltl::Signal>& order)
    : manager_(order),
      signals_(base::sorted_set(order)),
      letter_(signals_),
      bottom_(signals_.empty() ? 0 : signals_.back() + 1),
      first_free_(bottom_ + 1) {
  manager_.declare(bottom_);
  manager_.allow_reordering(true);
}

dd::Variable StateSpace::top_of(const dd::Diagram& f) const {
  return f.is_terminal() ? top() : f.variable();
}

dd::Variable StateSpace::add_variable(dd::Variable anchor) {
  // No variable may come between the present and the next value of a bit.
  const auto now = now_of_.find(anchor);
  manager_.declare_above(first_free_, now == now_of_.end() ? anchor : now->second);
  return first_free_++;
}

dd::Variable StateSpace::add_to_letter(dd::Variable anchor) {
  return letter_.emplace_back(add_variable(anchor));
}

StateBit StateSpace::add_bit(dd::Variable anchor) {
  const StateBit bit{add_variable(anchor), add_variable(anchor)};
  now_of_[bit.next] = bit.now;
  manager_.tie(bit.next, bit.now);
  return bit;
}

void StateSpace::tie(StateBit bit, ltl::Signal signal) const {
  for (const dd::Variable variable : {bit.now, bit.next}) manager_.tie(variable, signal);
}

std::vector<dd::Variable> StateSpace::add_number(std::size_t width, dd::Variable anchor) {
  std::vector<dd::Variable> digits(width);
  for (std::size_t i = width; i-- > 0;) digits[i] = add_variable(anchor);
  return digits;
}

std::uint32_t StateSpace::add(Component component) {
  component.reads = base::set_union(component.reads, dd::support(component.steps));
  for (const dd::Diagram& fair : component.fairness) {
    component.reads = base::set_union(component.reads, dd::support(fair));
  }
  components_.push_back(std::move(component));
  return static_cast<std::uint32_t>(components_.size() - 1);
}

std::uint32_t StateSpace::add_reader(std::vector<dd::Variable> variables) {
  return add({{}, manager_.constant(true), manager_.constant(true), {}, std::move(variables)});
}

std::uint32_t StateSpace::add(const automata::Automaton& nbw, const dd::Diagram& guard) {
  const std::size_t codes = std::bit_ceil(std::size_t{nbw.size()});
  const dd::Variable anchor =
      nbw.size() > max_local_states ? top() : top_of(manager_.variables(signals_read(nbw)));
  const std::vector<dd::Variable> now = add_number(std::bit_width(codes - 1), anchor);
  const std::vector<dd::Variable> next = add_number(now.size(), anchor);

  const dd::Diagram none = manager_.constant(false);
  std::vector<dd::Diagram> steps(codes, none);
  std::vector<dd::Diagram> accepting(codes, manager_.constant(true));
  for (automata::State state = 0; state < nbw.size(); ++state) {
    runtime::checkpoint();
    const bool may_reject = !std::ranges::all_of(nbw.edges[state], is_accepting);
    if (may_reject) accepting[state] = none;
    for (const automata::Edge& edge : nbw.edges[state]) {
      const dd::Diagram step = spelling(manager_, next, edge.target) & edge.label;
      steps[state] |= step;
      if (may_reject && is_accepting(edge)) accepting[state] |= step;
    }
  }

  Component component{.initial = !guard};
  std::vector<dd::Diagram> digits;
  for (std::size_t i = 0; i < now.size(); ++i) {
    component.bits.push_back({now[i], next[i]});
    digits.push_back(manager_.literal(now[i]));
  }
  for (const automata::State state : nbw.initial) {
    component.initial |= spelling(manager_, now, state);
  }
  component.steps = (!guard) | dd::select(digits, steps);
  component.fairness = {(!guard) | dd::select(digits, accepting)};
  return add(std::move(component));
}

std::vector<dd::Variable> StateSpace::read_by(const TransitionSystem& system) const {
  std::vector<dd::Variable> read;
  for (const std::uint32_t number : system) {
    read.insert(read.end(), components_[number].reads.begin(), components_[number].reads.end());
  }
  return base::sorted_set(std::move(read));
}

}  // namespace veil::check
