#include "solvers/safraless/latches/run_latches.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::safraless {

using Effect = Transition::Effect;

namespace {

/// For each state, the signal that says most about it: among those on the way in and out, the one
/// that the fewest other states share, and then the lowest, as signals that guard much stand high.
std::vector<std::optional<dd::Variable>> own_signals(const automata::Automaton& automaton) {
  std::vector<std::set<dd::Variable>> read(automaton.size());
  for (State source = 0; source < automaton.size(); ++source) {
    for (const automata::Edge& edge : automaton.edges[source]) {
      const std::vector<dd::Variable> signals = dd::support(edge.label);
      for (const State end : {source, edge.target})
        read[end].insert(signals.begin(), signals.end());
    }
  }
  std::map<dd::Variable, std::int64_t> readers;
  for (const auto& signals : read) {
    for (const dd::Variable signal : signals) ++readers[signal];
  }
  const auto merit = [&](dd::Variable signal) {
    return std::pair(-readers[signal], automaton.manager.declare(signal));
  };
  std::vector<std::optional<dd::Variable>> best(automaton.size());
  for (State state = 0; state < automaton.size(); ++state) {
    if (!read[state].empty()) best[state] = std::ranges::max(read[state], {}, merit);
  }
  return best;
}

}  // namespace

RunLatches::RunLatches(const automata::Automaton& violations, model::System& system)
    : ucw_(violations, Player::system, {}, scalar_kernels()),
      anchors_(own_signals(violations)),
      system_(system) {}

bool RunLatches::counts() const { return std::ranges::any_of(ucw_.counts, std::identity()); }

/// Whether a run in this state stays there on every letter that does not doom it. Once a run is
/// doomed, it does not matter where the others are.
bool RunLatches::is_never_left(State state) const {
  dd::Diagram staying = ucw_.manager.constant(false);
  for (const Transition& transition : ucw_.transitions[state]) {
    if (transition.target == state || transition.effect == Effect::doom)
      staying |= transition.label;
  }
  return staying.is_true();
}

dd::Diagram RunLatches::extinct() const {
  dd::Diagram none = ucw_.manager.constant(true);
  for (State state = 0; state < size(); ++state) none -= is_in(state);
  return none;
}

dd::Variable RunLatches::variable(State state, Bound count) {
  if (const auto known = latches_.find({state, count}); known != latches_.end())
    return known->second;
  const auto lower = count > 0 ? latches_.find({state, count - 1}) : latches_.end();
  const auto anchor = lower != latches_.end() ? lower->second : anchors_[state];
  return latches_[{state, count}] = system_.add_variable(anchor);
}

dd::Variable RunLatches::variable_beside(State state) {
  const auto own = latches_.find({state, 0});
  return system_.add_variable(own != latches_.end() ? own->second : anchors_[state]);
}

/// Latches start false, so those of the initial runs are negated.
RunLatches::Runs RunLatches::present(Bound bound) {
  std::vector<bool> is_entered(size());
  for (const auto& leaving : ucw_.transitions) {
    for (const Transition& transition : leaving) {
      if (transition.effect != Effect::doom) is_entered[transition.target] = true;
    }
  }
  Runs runs(size());
  for (State state = 0; state < size(); ++state) {
    for (Bound count = 0; count <= (ucw_.counts[state] ? bound : 0); ++count) {
      const bool initially = is_initial(state, count);
      const bool is_constant = initially ? is_never_left(state) : !is_entered[state];
      runs[state].push_back(is_constant ? ucw_.manager.constant(initially)
                                        : ucw_.manager.literal(variable(state, count), !initially));
    }
  }
  return runs;
}

dd::Diagram RunLatches::add_to(std::vector<model::System::Latch>& latches,
                               std::optional<Bound> bound) {
  const Bound greatest = bound.value_or(0);
  const Runs& now = now_ = present(greatest);
  dd::Diagram failure = ucw_.manager.constant(false);
  Runs next;
  for (const auto& counts : now) next.emplace_back(counts.size(), failure);

  for (State state = 0; state < size(); ++state) {
    for (const auto& [label, target, effect] : ucw_.transitions[state]) {
      runtime::checkpoint();
      (effect == Effect::doom ? failure : next[target][0]) |= now[state][0] & label;
      if (!bound || effect == Effect::doom || effect == Effect::restart) continue;
      for (Bound count = 0; count <= greatest; ++count) {
        const Bound after = effect == Effect::increment ? count + 1 : count;
        (after > greatest ? failure : next[target][after]) |= now[state][count] & label;
      }
    }
  }
  for (const auto& [run, latch] : latches_) {
    const auto [state, count] = run;
    if (count > greatest) continue;
    latches.push_back({latch, is_initial(state, count) ? !next[state][count] : next[state][count]});
  }
  return failure;
}

}  // namespace veil::safraless
