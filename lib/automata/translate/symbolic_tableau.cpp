#include "automata/translate/symbolic_tableau.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "ltl/formula/latch.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/formula/relation.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/codes.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {
namespace {

using ltl::Formula;
using ltl::Op;

class TableauBuilder {
 public:
  TableauBuilder(SymbolicTableau& tableau, Compiler& compiler)
      : tableau_(tableau),
        compiler_(compiler),
        manager_(tableau.manager),
        first_free_(tableau.signals.empty() ? 0 : tableau.signals.back() + 1) {
    tableau_.initial = manager_.constant(true);
  }

  void require(Formula conjunct) {
    if (!conjunct.is_ltl()) {
      require(compiler_.buchi(manager_, conjunct));
    } else if (conjunct.is(Op::always)) {
      tableau_.steps.push_back(value(conjunct[0]));
    } else if (conjunct.is(Op::next) && conjunct[0].is(Op::always)) {
      tableau_.steps.push_back(value(conjunct[0][0]) | !has_started(conjunct));
    } else {
      tableau_.steps.push_back(value(conjunct) | has_started(conjunct));
    }
  }

  /// Keeps the steps into states from which some run is fair [EL86], and then names the value of a
  /// formula.
  void finish(Formula watched) {
    const dd::Diagram watched_value = value(watched);
    const dd::Diagram live = live_states();
    tableau_.initial &= live;
    tableau_.steps.push_back(compose(live, to_next_));
    tableau_.truth = first_free_;
    tableau_.steps.push_back(!(manager_.literal(tableau_.truth) ^ watched_value));
  }

 private:
  struct Bit {
    dd::Diagram now, next;
  };

  dd::Diagram has_started(Formula f) { return value(yesterday(f.pool().constant(true))); }

  /// A bit that stands beside the lowest of some signals.
  Bit add_bit(const ltl::SignalSet& signals) {
    const std::vector<dd::Variable>& order = manager_.order();
    const auto lowest = std::find_if(order.rbegin(), order.rend(),
                                     [&](dd::Variable v) { return base::contains(signals, v); });
    const auto anchor = lowest == order.rend() ? std::nullopt : std::optional(*lowest);
    const dd::Variable now = tableau_.now.emplace_back(first_free_++);
    const dd::Variable next = tableau_.next.emplace_back(first_free_++);
    manager_.declare_above(next, anchor);
    manager_.declare_above(now, next);
    tableau_.to_now.emplace_back(next, manager_.literal(now));
    to_next_.emplace_back(now, manager_.literal(next));
    return {manager_.literal(now), manager_.literal(next)};
  }

  void equate(const dd::Diagram& a, const dd::Diagram& b) { tableau_.steps.push_back(!(a ^ b)); }

  /// The steps at which an LTL formula holds.
  dd::Diagram value(Formula f) {
    if (const auto known = values_.find(f); known != values_.end()) return known->second;
    runtime::checkpoint();
    // Of two dual operators, the first is defined.
    const bool is_dual = !f.is(Op::next) && static_cast<unsigned>(f.op()) % 2 == 1;
    const dd::Diagram result = is_dual ? !value(!f) : define(f);
    values_[!f] = !result;
    return values_[f] = result;
  }

  dd::Diagram define(Formula f) {
    if (f.is(Op::signal)) return manager_.literal(f.index());
    if (f.is(Op::latch)) return define_circuit(f);
    std::vector<dd::Diagram> operands;
    for (const Formula operand : f.operands()) operands.push_back(value(operand));
    if (f.is_true() || f.is(Op::conjunction)) {
      dd::Diagram all = manager_.constant(true);
      for (const dd::Diagram& operand : operands) all &= operand;
      return all;
    }
    if (f.is(Op::equivalence)) return !(operands[0] ^ operands[1]);
    if (f.is(Op::relation)) return apply_relation(f, manager_, operands);
    const Bit bit = add_bit(signals_of(f));
    const dd::Diagram first = f.is(Op::eventually) ? manager_.constant(true) : operands.front();
    return is_past_operator(f) ? define_past(f.op(), bit, first, operands.back())
                               : define_future(f.op(), bit, first, operands.back());
  }

  /// The bit says what held at the step before.
  dd::Diagram define_past(Op op, const Bit& bit, const dd::Diagram& a, const dd::Diagram& b) {
    const dd::Diagram remembered = op == Op::yesterday ? b : b | (a & bit.now);
    tableau_.initial -= bit.now;
    equate(bit.next, remembered);
    return op == Op::yesterday ? bit.now : remembered;
  }

  /// Each latch that can affect this one gets its bit first, since they read each other.
  dd::Diagram define_circuit(Formula latch) {
    std::vector<std::pair<Formula, Bit>> added;
    for (const Formula member : latch_cone(latch)) {
      if (values_.contains(member)) continue;
      ltl::SignalSet read;
      for (const Formula operand : direct_operands(member)) {
        read = base::set_union(read, signals_of(operand));
      }
      added.emplace_back(member, add_bit(read.empty() ? signals_of(member) : read));
      values_[member] = added.back().second.now;
    }
    for (const auto& [member, bit] : added) {
      tableau_.initial -= bit.now;
      equate(bit.next, value(next_value(member, std::identity())));
    }
    return values_.at(latch);
  }

  /// The bit says what holds at the coming step.
  dd::Diagram define_future(Op op, const Bit& bit, const dd::Diagram& a, const dd::Diagram& b) {
    dd::Diagram promised = op == Op::next ? b : b | (a & bit.next);
    equate(bit.now, promised);
    if (op == Op::next) return bit.next;
    // The unfolding of U and W has two solutions. Fairness picks the right one: the least must not
    // put off b forever, and the greatest must not put off ¬a.
    fairness_.push_back(op == Op::weak_until ? promised | !a : b | !promised);
    return promised;
  }

  void require(const Automaton& nbw) {
    std::vector<dd::Variable> now;
    std::vector<dd::Variable> next;
    const ltl::SignalSet read = base::sorted_set(StoredAutomaton(nbw).order());
    while (nbw.size() > std::size_t{1} << now.size()) {
      const Bit bit = add_bit(read);
      now.push_back(bit.now.variable());
      next.push_back(bit.next.variable());
    }
    dd::Diagram initial = manager_.constant(false);
    dd::Diagram steps = initial;
    dd::Diagram fair = initial;
    for (const State state : nbw.initial) initial |= spelling(manager_, now, state);
    for (State state = 0; state < nbw.size(); ++state) {
      for (const auto& [label, target, priority] : nbw.edges[state]) {
        const dd::Diagram step =
            spelling(manager_, now, state) & spelling(manager_, next, target) & label;
        steps |= step;
        if (priority == accepting) fair |= step;
      }
    }
    tableau_.initial &= initial;
    tableau_.steps.push_back(steps);
    fairness_.push_back(fair);
  }

  [[nodiscard]] dd::Diagram live_states() const {
    const dd::Image sources(manager_, tableau_.steps,
                            base::set_union(tableau_.signals, tableau_.next));
    const auto before = [&](const dd::Diagram& targets, const dd::Diagram& steps) {
      runtime::checkpoint();
      return sources(compose(targets, to_next_) & steps);
    };
    dd::Diagram live = manager_.constant(true);
    for (dd::Diagram last = !live; live != last;) {
      last = live;
      live = before(live, live);
      for (const dd::Diagram& fair : fairness_) {
        dd::Diagram leading = before(live, fair & live);
        for (dd::Diagram frontier = leading; !frontier.is_false(); leading |= frontier) {
          frontier = before(frontier, live) - leading;
        }
        live = leading;
      }
    }
    return live;
  }

  SymbolicTableau& tableau_;
  Compiler& compiler_;
  dd::Manager manager_;
  dd::Variable first_free_;
  dd::Substitution to_next_;
  ltl::FormulaMap<dd::Diagram> values_;
  std::vector<dd::Diagram> fairness_;
};

}  // namespace

SymbolicTableau::SymbolicTableau(Compiler& compiler, Formula language, Formula watched) {
  const std::vector<ltl::Signal> order = ltl::signal_order({language, watched});
  manager = dd::Manager(order);
  signals = base::sorted_set(order);
  TableauBuilder builder(*this, compiler);
  for (const Formula conjunct : operands_of(Op::conjunction, language)) {
    // A relation between two steps that is written as X G of a formula about the past needs no bit
    // that guesses the next step.
    const bool is_late = conjunct.is(Op::always) && conjunct[0].is(Op::next);
    builder.require(is_late ? ltl::next(always(conjunct[0][0])) : conjunct);
  }
  builder.finish(watched);
}

bool is_satisfiable(const GivenAutomata& given, Formula formula) {
  Compiler compiler(given);
  return !SymbolicTableau(compiler, formula, formula.pool().constant(true)).initial.is_false();
}

}  // namespace veil::automata
