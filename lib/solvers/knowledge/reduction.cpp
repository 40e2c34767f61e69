#include "solvers/knowledge/reduction.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/codes.hpp"
#include "support/limits/run.hpp"

namespace veil::knowledge {
namespace {

using dd::Diagram;
using machine::Machine;
using Behaviour = Machine::State;

/// The choices of a state are found by trying all values of the coins.
constexpr std::size_t max_coins = 10;

template <class Function>
Behaviour mapped(Behaviour behaviour, const Function& function) {
  behaviour.next = function(behaviour.next);
  for (Diagram& output : behaviour.outputs) output = function(output);
  return behaviour;
}

Behaviour blend(const Diagram& condition, const Behaviour& then, Behaviour otherwise) {
  otherwise.next = ite(condition, then.next, otherwise.next);
  for (std::size_t i = 0; i < then.outputs.size(); ++i)
    otherwise.outputs[i] = ite(condition, then.outputs[i], otherwise.outputs[i]);
  return otherwise;
}

/// The inputs on which two behaviours differ.
Diagram difference(const Behaviour& a, const Behaviour& b) {
  Diagram differs = combine(a.next, b.next, [](dd::Value x, dd::Value y) { return x != y; });
  for (std::size_t i = 0; i < a.outputs.size(); ++i) differs |= a.outputs[i] ^ b.outputs[i];
  return differs;
}

/// Behaviour k makes the k-th distinct move on each input, or the first where there are fewer.
std::vector<Behaviour> distinct_moves(const Behaviour& state, const ltl::SignalSet& coins) {
  const dd::Manager manager = state.next.manager();
  std::vector<Behaviour> behaviours;
  std::vector<Diagram> filled;  // by behaviour, the inputs on which it has a move of its own
  for (std::size_t toss = 0; toss < std::size_t{1} << coins.size(); ++toss) {
    runtime::checkpoint();
    const Diagram values = dd::spelling(manager, coins, toss);
    const Behaviour fixed = mapped(state, [&](const Diagram& f) { return restrict_to(f, values); });
    Diagram is_new = manager.constant(true);
    for (const Behaviour& other : behaviours) is_new &= difference(fixed, other);
    for (std::size_t k = 0; !is_new.is_false(); ++k) {
      if (k == behaviours.size()) {
        behaviours.push_back(k == 0 ? fixed : Behaviour(behaviours.front()));
        filled.push_back(manager.constant(false));
      }
      const Diagram placed = is_new - filled[k];
      behaviours[k] = blend(placed, fixed, behaviours[k]);
      filled[k] |= placed;
      is_new -= placed;
    }
  }
  return behaviours;
}

template <class Choices>
std::size_t widest(const Choices& choices) {
  return std::ranges::max(choices, {}, &Choices::value_type::size).size();
}

}  // namespace

Reduction::Reduction(const Instance& instance, Machine machine)
    : instance_(instance), best_(std::move(machine)) {}

Reduction::Choices Reduction::choices() const {
  const ltl::SignalSet coins = base::set_difference(best_.inputs, instance_.problem.inputs());
  Choices choices;
  for (const Behaviour& state : best_.states) choices.push_back(distinct_moves(state, coins));
  return choices;
}

Machine Reduction::machine_of(const Choices& choices) const {
  Machine machine{best_.manager, instance_.problem.inputs(), best_.outputs};
  std::vector<Diagram> coins;
  for (std::size_t k = 0; std::cmp_less(k, std::bit_width(widest(choices) - 1)); ++k) {
    machine.inputs = base::set_union(machine.inputs, {instance_.problem.signals.coin(k)});
    coins.push_back(machine.manager.literal(instance_.problem.signals.coin(k)));
  }
  for (const std::vector<Behaviour>& behaviours : choices) {
    const auto tossed = [&](const auto& part) {
      std::vector<Diagram> parts;
      parts.reserve(behaviours.size());
      for (const Behaviour& behaviour : behaviours) parts.push_back(part(behaviour));
      return dd::select(coins, parts);
    };
    Behaviour state{tossed([](const Behaviour& b) { return b.next; })};
    for (std::size_t i = 0; i < machine.outputs.size(); ++i)
      state.outputs.push_back(tossed([&](const Behaviour& b) { return b.outputs[i]; }));
    machine.states.push_back(std::move(state));
  }
  return minimize(machine);
}

bool Reduction::adopt_if_solution(Machine candidate) {
  if (!instance_.is_solved_by(candidate)) return false;
  best_ = std::move(candidate);
  return true;
}

void Reduction::drop_choices() {
  if (best_.inputs.size() > instance_.problem.inputs().size() + max_coins) return;
  best_ = machine_of(choices());
  drop_in_all_states();
  drop_in_each_state();
  best_ = machine_of(choices());
}

/// Keeps the first or the last choices, as many as some coins can number.
void Reduction::drop_in_all_states() {
  const Choices all = choices();
  for (std::size_t count = 1; count < widest(all); count *= 2) {
    for (const bool keeps_last : {false, true}) {
      Choices fewer = all;
      for (std::vector<Behaviour>& behaviours : fewer) {
        if (keeps_last) std::ranges::reverse(behaviours);
        behaviours.resize(std::min(count, behaviours.size()));
      }
      if (adopt_if_solution(machine_of(fewer))) return;
    }
  }
}

void Reduction::drop_in_each_state() {
  Choices kept = choices();
  for (std::vector<Behaviour>& behaviours : kept) {
    for (auto k = std::ssize(behaviours); k-- > 0 && behaviours.size() > 1;) {
      const std::vector<Behaviour> before = behaviours;
      behaviours.erase(behaviours.begin() + k);
      if (!adopt_if_solution(machine_of(kept))) behaviours = before;
    }
  }
}

void Reduction::merge_states() {
  // States are numbered breadth first, so a merger leaves the earlier ones in their places.
  for (dd::Value gone = 1; gone < best_.states.size();) {
    bool is_merged = false;
    for (dd::Value kept = 0; kept < gone && !is_merged; ++kept) {
      Machine merged = best_;
      for (Behaviour& state : merged.states)
        state.next = map_terminals(state.next, [&](dd::Value s) { return s == gone ? kept : s; });
      is_merged = adopt_if_solution(minimize(merged));
    }
    if (!is_merged) ++gone;
  }
}

std::optional<Machine> with_inputs_as_coins(const Instance& instance, Machine machine) {
  const problem::Problem& problem = instance.problem;
  ltl::SignalSet spare = base::set_intersection(instance.hidden_from_all(), problem.inputs());
  std::vector<ltl::Formula> formulas{problem.assumptions, problem.spec};
  for (const problem::Secret& secret : problem.secrets)
    formulas.insert(formulas.end(), {secret.formula, secret.trigger});
  for (const ltl::Formula formula : formulas)
    spare = base::set_difference(spare, signals_of(formula));

  dd::Substitution noise;
  for (const ltl::Signal coin : base::set_difference(machine.inputs, problem.inputs())) {
    if (noise.size() == spare.size()) return std::nullopt;
    noise.emplace_back(coin, machine.manager.literal(spare[noise.size()]));
  }
  for (Behaviour& state : machine.states)
    state = mapped(state, [&](const Diagram& f) { return compose(f, noise); });
  machine.inputs = problem.inputs();
  return machine;
}

}  // namespace veil::knowledge
