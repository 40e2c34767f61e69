#include "automata/prefix_monitor.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "automata/letters.hpp"
#include "automata/scc.hpp"
#include "automata/translate/latches.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/rewrite/delay.hpp"
#include "ltl/rewrite/monitor.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {
namespace {

using ltl::Formula;
using ltl::Op;

/// Latches remember every letter that a formula looks ahead over. Beyond one step, an automaton
/// remembers far less: for a deadline of n steps it has n states, and the latches have 2^n values.
constexpr std::uint32_t max_lookahead_in_latches = 1;

struct Split {
  Formula invariant;
  Formula rest;
};

Split split(const PrefixMonitor::Language& language) {
  ltl::Pool& pool = language.formula.pool();
  if (language.patience) return {pool.constant(true), !language.formula};
  std::vector<Formula> invariants;
  std::vector<Formula> others;
  for (const Formula conjunct : operands_of(Op::conjunction, language.formula)) {
    const auto invariant = as_invariant(conjunct, max_lookahead_in_latches);
    invariant ? invariants.push_back(*invariant) : others.push_back(conjunct);
  }
  return {pool.all_of(invariants), pool.all_of(others)};
}

}  // namespace

PrefixMonitor::PrefixMonitor(Compiler& compiler, ltl::Signal signal_count,
                             const std::vector<Formula>& watched,
                             const std::vector<Language>& languages,
                             const std::vector<Formula>& beside)
    : signal_count_(signal_count) {
  std::vector<Formula> all = watched;
  all.insert(all.end(), beside.begin(), beside.end());
  std::vector<Split> parts;
  for (const Language& language : languages) {
    all.push_back(language.formula);
    parts.push_back(split(language));
  }
  ltl::Monitor past(signal_count);
  std::vector<Formula> present = watched;
  for (Formula& formula : present) formula = past(formula);
  for (Split& part : parts) part.invariant = past(part.invariant);
  manager_ = dd::Manager(past.interleave(ltl::signal_order(all)));

  Letters letters(manager_);
  for (const auto& [latch, next] : past.latches()) latches_.emplace_back(latch, letters(next));
  for (const Formula formula : present) watched_.push_back(letters(formula));
  Memory start;
  for (std::size_t i = 0; i < languages.size(); ++i) {
    Automaton nbw = compiler.buchi(manager_, parts[i].rest);
    for (auto& edges : nbw.edges) {
      for (Edge& edge : edges) edge.label &= letters(parts[i].invariant);
    }
    auto& tokens = start.second.emplace_back();
    for (const State state : nbw.initial) tokens.emplace_back(state, 0);
    const auto& patience = languages[i].patience;
    languages_.push_back({patience ? std::move(nbw) : without_dead_ends(std::move(nbw)), patience});
  }
  states_(start);
}

/// Narrows each label to the steps after which some run accepts, by the usual Büchi fixpoint.
Automaton PrefixMonitor::without_dead_ends(Automaton nbw) const {
  std::vector<dd::Variable> all_signals(signal_count_);
  std::iota(all_signals.begin(), all_signals.end(), 0);
  const dd::Diagram signals = manager_.variables(all_signals);
  // By state, the values of the latches from which a run accepts, and the steps that lead there.
  std::vector<dd::Diagram> live(nbw.size(), manager_.constant(true));
  std::vector<dd::Diagram> into_live = live;
  for (;;) {
    std::vector<dd::Diagram> reaching(nbw.size(), manager_.constant(false));
    std::vector<dd::Diagram> into_reaching = reaching;
    for (bool grew = true; std::exchange(grew, false);) {
      for (State state = nbw.size(); state-- > 0;) {
        runtime::checkpoint();
        dd::Diagram found = reaching[state];
        for (const auto& [label, target, priority] : nbw.edges[state]) {
          found |= and_exists(signals, label,
                              priority == accepting ? into_live[target] : into_reaching[target]);
        }
        if (found == reaching[state]) continue;
        reaching[state] = found;
        into_reaching[state] = compose(found, latches_);
        grew = true;
      }
    }
    if (reaching == live) break;
    live = std::move(reaching);
    into_live = std::move(into_reaching);
  }
  for (auto& edges : nbw.edges) {
    for (Edge& edge : edges) edge.label &= into_live[edge.target];
    std::erase_if(edges, [](const Edge& edge) { return edge.label.is_false(); });
  }
  return nbw;
}

dd::Diagram PrefixMonitor::viable(State state, std::size_t language) const {
  const auto& [nbw, patience] = languages_[language];
  dd::Diagram letters = manager_.constant(false);
  for (const auto& [source, count] : states_[state].second[language]) {
    for (const Edge& edge : nbw.edges[source]) {
      if (!patience || (edge.priority == accepting && count == *patience)) letters |= edge.label;
    }
  }
  return patience ? !letters : in_state(state, letters);
}

dd::Diagram PrefixMonitor::in_state(State state, const dd::Diagram& diagram) const {
  return restrict_to(diagram, cube_of(manager_, latches_, states_[state].first));
}

dd::Diagram PrefixMonitor::alike(State state, const ltl::SignalSet& letter) const {
  const std::vector<dd::Variable> set = assignment(state, letter);
  const dd::Diagram here = cube_of(manager_, latches_, states_[state].first);
  dd::Diagram letters = manager_.constant(true);
  const auto agree_on = [&](const dd::Diagram& condition) {
    const dd::Diagram now = restrict_to(condition, here);
    letters = dd::evaluate(condition, set) != 0 ? letters & now : letters - now;
  };
  for (const auto& [latch, function] : latches_) agree_on(function);
  for (std::size_t i = 0; i < languages_.size(); ++i) {
    for (const auto& [source, count] : states_[state].second[i]) {
      for (const Edge& edge : languages_[i].nbw.edges[source]) agree_on(edge.label);
    }
  }
  return letters;
}

std::vector<dd::Variable> PrefixMonitor::assignment(State state,
                                                    const ltl::SignalSet& letter) const {
  std::vector<dd::Variable> set(letter.begin(), std::ranges::lower_bound(letter, signal_count_));
  set.insert(set.end(), states_[state].first.begin(), states_[state].first.end());
  return set;
}

std::vector<bool> PrefixMonitor::values(State state, const ltl::SignalSet& letter,
                                        std::size_t first, std::size_t count) const {
  const std::vector<dd::Variable> set = assignment(state, letter);
  std::vector<bool> found(count);
  for (std::size_t i = 0; i < count; ++i) found[i] = dd::evaluate(watched_[first + i], set) != 0;
  return found;
}

State PrefixMonitor::next(State state, const ltl::SignalSet& letter) {
  const std::vector<dd::Variable> set = assignment(state, letter);
  Memory after;
  for (const auto& [latch, function] : latches_) {
    if (dd::evaluate(function, set) != 0) after.first.push_back(latch);
  }
  for (std::size_t i = 0; i < languages_.size(); ++i) {
    std::map<State, std::uint32_t> counts;
    for (const auto& [source, count] : states_[state].second[i]) {
      for (const auto& [label, target, priority] : languages_[i].nbw.edges[source]) {
        if (dd::evaluate(label, set) == 0) continue;
        const bool is_counted = languages_[i].patience && priority == accepting;
        counts[target] = std::max(counts[target], count + (is_counted ? 1 : 0));
      }
    }
    after.second.emplace_back(counts.begin(), counts.end());
  }
  return states_(after);
}

bool is_safety(Compiler& compiler, Formula formula) {
  if (formula.is_safety() || as_invariant(formula, max_lookahead_in_latches)) return true;
  const Automaton nbw = compiler.buchi(dd::Manager(ltl::signal_order(formula)), formula);
  return std::ranges::all_of(classify(nbw, components(nbw)), [](Cycles cycles) {
    return cycles == Cycles::none || cycles == Cycles::accepting;
  });
}

}  // namespace veil::automata
