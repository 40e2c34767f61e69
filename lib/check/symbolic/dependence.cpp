// The two copies share all that the secret inputs cannot reach.

#include "check/symbolic/dependence.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "check/definitions.hpp"
#include "check/judge.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/dd/snapshot.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::SignalSet;
using machine::SymbolicMachine;
using problem::Problem;

/// The inputs that differ between the copies, and the wires and latches that they reach.
std::set<dd::Variable> tainted(const SymbolicMachine& machine, const SignalSet& inputs) {
  std::multimap<dd::Variable, dd::Variable> readers;
  for (const dd::Substitution* definitions : {&machine.wires, &machine.latches}) {
    for (const auto& [variable, function] : *definitions) {
      for (const dd::Variable read : dd::support(function)) readers.emplace(read, variable);
    }
  }
  std::set<dd::Variable> found(inputs.begin(), inputs.end());
  for (std::vector<dd::Variable> pending = inputs; !pending.empty();) {
    const auto [first, last] = readers.equal_range(pending.back());
    pending.pop_back();
    for (auto reader = first; reader != last; ++reader) {
      if (found.insert(reader->second).second) pending.push_back(reader->second);
    }
  }
  return found;
}

ltl::Signal twin_of(const Problem& problem, ltl::Signal signal) {
  return problem.signals.copy(problem::Role::witness, signal, 0);
}

/// The machine beside a copy of its tainted part, in which each signal is its twin.
SymbolicMachine doubled(const Problem& problem, const SymbolicMachine& machine,
                        const std::set<dd::Variable>& taint) {
  const SignalSet signals = base::set_union(machine.inputs, machine.outputs);
  std::array<std::map<dd::Variable, dd::Variable>, 2> names;
  dd::Variable first_free = problem.signals.size();
  for (const ltl::Signal signal : signals) {
    names[0][signal] = signal;
    names[1][signal] = taint.contains(signal) ? twin_of(problem, signal) : signal;
    first_free = std::max({first_free, signal + 1, names[1][signal] + 1});
  }
  for (const dd::Substitution* definitions : {&machine.wires, &machine.latches}) {
    for (const auto& [variable, function] : *definitions) {
      if (!names[0].try_emplace(variable, first_free).second) continue;
      first_free += taint.contains(variable) ? 1 : 0;
      names[1][variable] = first_free++;
    }
  }

  // Each variable lies beside its twin, since the two are mostly equal.
  SymbolicMachine both{dd::Manager()};
  for (const dd::Variable variable : machine.manager.order()) {
    if (!names[0].contains(variable)) continue;
    for (const auto& own : names) both.manager.declare(own.at(variable));
  }
  for (const bool is_twin : {false, true}) {
    const auto& own = names[is_twin ? 1 : 0];
    dd::Substitution renaming;
    for (const auto& [variable, name] : own)
      renaming.emplace_back(variable, both.manager.literal(name));
    const auto add = [&](const dd::Substitution& definitions, dd::Substitution& copies) {
      for (const auto& [variable, function] : definitions) {
        runtime::checkpoint();
        if (is_twin && !taint.contains(variable)) continue;
        copies.emplace_back(own.at(variable),
                            dd::Snapshot(std::vector{function}).load(both.manager, renaming)[0]);
      }
    };
    add(machine.wires, both.wires);
    add(machine.latches, both.latches);
    for (const ltl::Signal input : machine.inputs) both.inputs.push_back(own.at(input));
    for (const ltl::Signal output : machine.outputs) both.outputs.push_back(own.at(output));
  }
  both.inputs = base::sorted_set(std::move(both.inputs));
  both.outputs = base::sorted_set(std::move(both.outputs));
  return both;
}

/// The inputs of one of the two runs, within a computation of both copies.
ltl::Lasso inputs_of(const Problem& problem, const SymbolicMachine& machine, ltl::Lasso word,
                     const SignalSet& from_twins) {
  for (auto* steps : {&word.prefix, &word.cycle}) {
    for (SignalSet& letter : *steps) {
      SignalSet own =
          base::set_difference(base::set_intersection(letter, machine.inputs), from_twins);
      for (const ltl::Signal input : from_twins) {
        if (base::contains(letter, twin_of(problem, input))) own.push_back(input);
      }
      letter = base::sorted_set(std::move(own));
    }
  }
  return word;
}

}  // namespace

std::optional<std::array<ltl::Lasso, 2>> telling_inputs(const Problem& problem,
                                                        const SymbolicMachine& machine,
                                                        const SignalSet& secret,
                                                        const Sight& sight) {
  const SignalSet assumed = signals_of(problem.assumed());
  // If the secret inputs bear on the assumptions, the runs may need other inputs once they differ.
  std::set<dd::Variable> taint = tainted(machine, secret);
  const bool share_inputs =
      std::ranges::none_of(assumed, [&](ltl::Signal s) { return taint.contains(s); });
  const SignalSet parted = share_inputs ? secret : problem.inputs();
  if (!share_inputs) taint = tainted(machine, parted);

  ltl::Pool& pool = *problem.pool;
  const auto twin = [&](ltl::Signal s) {
    return pool.signal(taint.contains(s) ? twin_of(problem, s) : s);
  };
  const auto same = [&](ltl::Signal s) { return iff(pool.signal(s), twin(s)); };
  std::vector<Formula> agreeing;
  for (const ltl::Signal input : base::set_difference(parted, secret))
    agreeing.push_back(same(input));
  std::vector<Formula> differences;
  for (const ltl::Signal signal : sight.seen) {
    Formula is_seen = pool.constant(true);
    for (const problem::Mask& mask : sight.masks) {
      if (base::contains(mask.covers, signal)) is_seen = !pool.signal(mask.signal);
    }
    differences.push_back(is_seen & !same(signal));
  }

  Problem pair = problem;
  pair.assumptions = problem.assumed() & substitute(problem.assumed(), twin);
  const Formula agree = pool.all_of(agreeing);
  const auto word = Judge(pair, doubled(problem, machine, taint))
                        .find(until(agree, agree & pool.any_of(differences)));
  if (!word) return std::nullopt;
  return std::array{inputs_of(problem, machine, *word, {}),
                    inputs_of(problem, machine, *word, parted)};
}

}  // namespace veil::check
