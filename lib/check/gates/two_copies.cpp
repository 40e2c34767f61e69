#include "check/gates/two_copies.hpp"

#include <map>
#include <utility>

#include "ltl/formula/relation.hpp"
#include "ltl/rewrite/delay.hpp"
#include "ltl/rewrite/monitor.hpp"
#include "machine/circuit_builder.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using ltl::Op;
using machine::CircuitBuilder;
using Wire = machine::Circuit::Wire;

/// The gates of Boolean formulas over the signals of one copy.
class FormulaGates {
 public:
  explicit FormulaGates(CircuitBuilder& builder) : builder_(builder) {}

  Wire operator()(Formula f) {
    if (const auto known = done_.find(f); known != done_.end()) return known->second;
    runtime::checkpoint();
    const Wire wire = build(f);
    return done_[f] = wire;
  }

  std::map<ltl::Signal, Wire> signals;

 private:
  Wire build(Formula f) {
    if (f.is(Op::signal)) return signals.at(f.index());
    if (f.is(Op::equivalence)) {
      const Wire first = (*this)(f[0]);
      return builder_.differ(first, (*this)(f[1])) ^ 1U;
    }
    if (f.is(Op::relation)) {
      const dd::Diagram function = f.pool().relation_of(f).function.load(dd::Manager()).front();
      return builder_.transcribe(function, [&](dd::Variable i) { return (*this)(f[i]); });
    }
    if (!f.is_true() && !f.is(Op::conjunction)) return (*this)(!f) ^ 1U;
    Wire all = 1;
    for (const Formula operand : f.operands()) all = builder_.both(all, (*this)(operand));
    return all;
  }

  CircuitBuilder& builder_;
  ltl::FormulaMap<Wire> done_;
};

Formula invariants_of(Formula assumed) {
  std::vector<Formula> invariants;
  for (const Formula conjunct : operands_of(Op::conjunction, assumed)) {
    if (const auto invariant = as_invariant(conjunct)) invariants.push_back(*invariant);
  }
  return assumed.pool().all_of(invariants);
}

}  // namespace

TwoCopies::TwoCopies(const machine::GateMachine& machine, const ltl::SignalSet& secret,
                     const Sight& sight, Formula assumed)
    : inputs_(machine.inputs), secret_(secret) {
  const ltl::SignalSet signals = base::set_union(machine.inputs, machine.outputs);
  ltl::Monitor past(signals.empty() ? 0 : signals.back() + 1);
  const Formula invariant = past(invariants_of(assumed));
  const std::size_t own_latches = machine.circuit.next.size();
  CircuitBuilder builder(inputs_.size() + secret_.size(),
                         2 * (own_latches + past.latches().size()));

  std::array copies{FormulaGates(builder), FormulaGates(builder)};
  machine::Reaction<Wire> roots{{1, 0}};
  for (FormulaGates& copy : copies) {
    CircuitBuilder::Wires read;
    for (const ltl::Signal input : inputs_) {
      read.push_back(copy.signals[input] =
                         CircuitBuilder::input(position_of(input, &copy == &copies[1])));
    }
    const auto step =
        builder.add(machine.circuit, read, builder.latches(roots.next.size(), own_latches));
    for (std::size_t i = 0; i < step.outputs.size(); ++i)
      copy.signals[machine.outputs[i]] = step.outputs[i];
    roots.next.insert(roots.next.end(), step.next.begin(), step.next.end());

    std::size_t position = roots.next.size();
    for (const auto& [latch, next] : past.latches())
      copy.signals[latch] = builder.latch(position++);
    for (const auto& [latch, next] : past.latches()) roots.next.push_back(copy(next));
    roots.outputs[allowed_output] = builder.both(roots.outputs[allowed_output], copy(invariant));
  }

  for (const ltl::Signal signal : sight.seen) {
    Wire shows = builder.differ(copies[0].signals.at(signal), copies[1].signals.at(signal));
    for (const problem::Mask& mask : sight.masks) {
      if (base::contains(mask.covers, signal))
        shows = builder.both(shows, copies[0].signals.at(mask.signal) ^ 1U);
    }
    roots.outputs[alarm_output] = builder.either(roots.outputs[alarm_output], shows);
  }
  circuit_ = builder.finish(roots);
}

std::size_t TwoCopies::position_of(ltl::Signal input, bool is_second) const {
  return is_second && base::contains(secret_, input)
             ? inputs_.size() + base::position_of(secret_, input)
             : base::position_of(inputs_, input);
}

std::array<Trace, 2> TwoCopies::inputs_on(const Stimuli& stimuli) const {
  std::array<Trace, 2> traces;
  for (const bool is_second : {false, true}) {
    for (const std::vector<bool>& step : stimuli) {
      ltl::SignalSet& letter = traces[is_second ? 1 : 0].emplace_back();
      for (const ltl::Signal input : inputs_) {
        if (step[position_of(input, is_second)]) letter.push_back(input);
      }
    }
  }
  return traces;
}

}  // namespace veil::check
