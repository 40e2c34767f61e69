#include "solvers/dpw/encode.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "automata/operations.hpp"
#include "automata/scc.hpp"
#include "ltl/formula/signals.hpp"
#include "solvers/dpw/factor.hpp"
#include "support/dd/codes.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::dpw {
namespace {

using automata::Automaton;
using automata::Edge;
using automata::Priority;
using automata::State;
using ltl::Formula;
using ltl::Op;
using symbolic::LatchAcceptance;
using Guard = std::optional<std::size_t>;

/// A DPW's inner priorities, shifted by an even number in each component so that few occur in all.
struct Ranks {
  Ranks(const Automaton& dpw, std::optional<State> ignored)
      : sccs(components(dpw)), inner(inner_priorities(dpw, sccs)) {
    if (ignored) inner[sccs.of[*ignored]].clear();
    is_weak =
        std::all_of(inner.begin(), inner.end(), [](const auto& set) { return set.size() < 2; });
    const auto greatest_from = [&](Priority floor) {
      Priority top = floor;
      for (const auto& set : inner) {
        if (!set.empty()) top = std::max(top, set.back() + (set.front() < floor ? 2 : 0));
      }
      return top;
    };
    for (const Priority floor : {1U, 2U}) {
      if (greatest_from(floor) - floor < greatest_from(least) - least) least = floor;
    }
    greatest = greatest_from(least);
  }

  [[nodiscard]] Priority of(State source, const Edge& edge) const {
    if (sccs.of[source] != sccs.of[edge.target]) return least;
    return edge.priority + (inner[sccs.of[source]].front() < least ? 2 : 0);
  }
  [[nodiscard]] bool rejects(State state) const {
    return !inner[sccs.of[state]].empty() && inner[sccs.of[state]].front() % 2 == 1;
  }

  automata::Components sccs;
  std::vector<std::vector<Priority>> inner;
  bool is_weak;
  Priority least = 0;
  Priority greatest;
};

class LatchEncoder {
 public:
  LatchEncoder(const std::vector<Automaton>& dpws, model::System system)
      : dpws_(dpws), manager_(system.manager()), system_(std::move(system)), colouring_(manager_) {}

  symbolic::MullerGame encode(Formula skeleton) {
    count_uses(skeleton);
    // The failure of the outermost conjunction ends the game, so it needs no latch.
    const bool is_negated = skeleton.is(Op::disjunction);
    dd::Diagram failure = manager_.constant(false);
    LatchAcceptance acceptance = conjoin(
        operands_of(Op::conjunction, is_negated ? !skeleton : skeleton), std::nullopt, failure);
    acceptance.rejected |= failure;
    acceptance.accepted -= failure;
    return colouring_.game(std::move(system_),
                           is_negated ? colouring_.negate(acceptance) : acceptance);
  }

 private:
  static Formula canonical(Formula f) { return std::min(f, !f); }

  void count_uses(Formula f) {
    if (++uses_[canonical(f)] > 1) return;
    for (const Formula operand : f.operands()) count_uses(operand);
  }

  /// A part that has several parents is encoded once, and none of them can make it irrelevant.
  LatchAcceptance part(Formula f, Guard guard) {
    if (uses_[canonical(f)] == 1) return own_part(f, guard);
    if (!shared_.contains(canonical(f))) {
      shared_.emplace(canonical(f), own_part(canonical(f), std::nullopt));
    }
    return f == canonical(f) ? shared_.at(f) : colouring_.negate(shared_.at(!f));
  }

  LatchAcceptance own_part(Formula f, Guard guard) {
    if (f.operands().empty() && !is_literal(f)) return colouring_.constant(f.is_true());
    if (is_literal(f)) return automaton(f, guard, nullptr);
    if (f.is(Op::disjunction) || f.is(Op::equivalence))
      return colouring_.negate(own_part(!f, guard));
    if (f.is(Op::difference)) {
      const LatchAcceptance a = part(f[0], guard);
      return colouring_.differ(a, part(f[1], guard));
    }
    if (std::none_of(f.operands().begin(), f.operands().end(),
                     [&](Formula operand) { return can_fail(operand); })) {
      dd::Diagram no_failure = manager_.constant(false);
      return conjoin(f.operands(), guard, no_failure);
    }
    const std::size_t latch = system_.latches.size();
    const dd::Diagram failed = add_latch(guard, highest_signal(f));
    dd::Diagram failure = failed;
    LatchAcceptance acceptance = conjoin(f.operands(), latch, failure);
    system_.latches[latch].next = failure;
    acceptance.steady -= failed;
    acceptance.accepted -= failed;
    acceptance.rejected |= failed;
    return acceptance;
  }

  /// Adds to `failure` the transitions on which an operand falls into its rejecting sink.
  LatchAcceptance conjoin(const std::vector<Formula>& operands, Guard guard, dd::Diagram& failure) {
    LatchAcceptance all = colouring_.constant(true);
    for (const Formula operand : operands) {
      all = all & (can_fail(operand) ? automaton(operand, guard, &failure) : part(operand, guard));
    }
    return all;
  }

  [[nodiscard]] std::optional<State> rejecting_sink(Formula literal) const {
    const Automaton& dpw = dpws_[literal.index()];
    for (State state = 1; state < dpw.size(); ++state) {
      if (sink_verdict(dpw, state) == literal.is(Op::not_signal)) return state;
    }
    return std::nullopt;
  }

  bool can_fail(Formula f) {
    return is_literal(f) && uses_[canonical(f)] == 1 && rejecting_sink(f);
  }

  /// Given `failure`, the rejecting sink gets no code, and the transitions into it are added there.
  LatchAcceptance automaton(Formula literal, Guard guard, dd::Diagram* failure) {
    runtime::checkpoint();
    const Automaton dpw =
        literal.is(Op::signal) ? dpws_[literal.index()] : dualize(dpws_[literal.index()]);
    const std::optional<State> sink = failure != nullptr ? rejecting_sink(literal) : std::nullopt;
    const auto code = [&](State state) { return sink && state > *sink ? state - 1 : state; };

    std::vector<dd::Diagram> bits(std::bit_width(dpw.size() - (sink ? 2U : 1U)));
    const std::size_t first = system_.latches.size();
    const auto anchor = lowest_signal(dpw);
    for (dd::Diagram& bit : bits) bit = add_latch(guard, anchor);

    // The transitions with a property. Those into the sink go whichever way is simpler.
    const auto where = [&](const auto& holds) {
      std::vector<dd::Diagram> by_code;
      for (State state = 0; state < dpw.size(); ++state) {
        if (state == sink) continue;
        dd::Diagram letters = manager_.constant(false);
        dd::Diagram care = manager_.constant(true);
        for (const Edge& edge : dpw.edges[state]) {
          if (const std::optional<bool> value = holds(state, edge); !value) {
            care -= edge.label;
          } else if (*value) {
            letters |= edge.label;
          }
        }
        by_code.push_back(restrict_to(letters, care));
      }
      return dd::select(bits, by_code);
    };
    const auto unless_failing = [&](const auto& holds) {
      return where([&](State state, const Edge& edge) {
        return edge.target == sink ? std::nullopt : std::optional(holds(state, edge));
      });
    };
    if (sink) {
      *failure |=
          where([&](State, const Edge& edge) { return std::optional(edge.target == sink); });
    }
    for (std::size_t bit = 0; bit < bits.size(); ++bit) {
      system_.latches[first + bit].next = unless_failing(
          [&](State, const Edge& edge) { return (code(edge.target) >> bit & 1U) != 0; });
    }

    const auto in_sink = [&](bool verdict) {
      std::vector<dd::Diagram> by_code;
      for (State state = 0; state < dpw.size(); ++state) {
        if (state != sink)
          by_code.push_back(manager_.constant(sink_verdict(dpw, state) == verdict));
      }
      return dd::select(bits, by_code);
    };
    const Ranks ranks(dpw, sink);
    const auto accepts = [&](State state, const Edge&) { return !ranks.rejects(state); };
    std::vector<std::pair<Priority, dd::Diagram>> ranked;
    for (Priority rank = ranks.least + 1; !ranks.is_weak && rank <= ranks.greatest; ++rank) {
      ranked.emplace_back(rank, unless_failing([&](State state, const Edge& edge) {
                            return ranks.of(state, edge) == rank;
                          }));
    }
    LatchAcceptance acceptance = ranks.is_weak ? colouring_.in_the_limit(unless_failing(accepts))
                                               : colouring_.parity(ranks.least, ranked);
    acceptance.accepted = in_sink(true);
    acceptance.rejected = in_sink(false);
    return acceptance;
  }

  /// The signal of a DPW that is lowest in the order: the one that the fewest others share, as
  /// signals that guard much stand high.
  [[nodiscard]] std::optional<dd::Variable> lowest_signal(const Automaton& dpw) const {
    const automata::StoredAutomaton stored(dpw);
    return stored.order().empty() ? std::nullopt : std::optional(stored.order().back());
  }

  /// The highest of the signals that the DPWs of a part of the skeleton read.
  [[nodiscard]] std::optional<dd::Variable> highest_signal(Formula part) const {
    std::vector<dd::Variable> tops;
    for (const ltl::Signal component : ltl::signals_of(part)) {
      const automata::StoredAutomaton stored(dpws_[component]);
      if (!stored.order().empty()) tops.push_back(stored.order().front());
    }
    if (tops.empty()) return std::nullopt;
    return std::ranges::min(tops, {}, [&](dd::Variable top) { return manager_.declare(top); });
  }

  dd::Diagram add_latch(Guard guard, std::optional<dd::Variable> anchor) {
    const dd::Variable variable = system_.add_variable(anchor);
    system_.latches.push_back({variable, {}, guard});
    return manager_.literal(variable);
  }

  const std::vector<Automaton>& dpws_;
  dd::Manager manager_;
  model::System system_;
  symbolic::Colouring colouring_;
  ltl::FormulaMap<unsigned> uses_;
  ltl::FormulaMap<LatchAcceptance> shared_;
};

}  // namespace

symbolic::MullerGame encode(Formula skeleton, const std::vector<Automaton>& dpws,
                            model::System system) {
  return LatchEncoder(dpws, std::move(system)).encode(skeleton);
}

}  // namespace veil::dpw
