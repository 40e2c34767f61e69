#include "solvers/dpw/encode.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "automata/operations.hpp"
#include "automata/scc.hpp"
#include "games/zielonka_tree.hpp"
#include "solvers/dpw/factor.hpp"
#include "support/base/numbering.hpp"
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
using Guard = std::optional<std::size_t>;

/// When a run is in a language: if `steady` ends up true and the colours meet `condition`. On every
/// run `steady`, a set of states, is constant in the end, so weak automata together need no colour.
struct LatchAcceptance {
  dd::Diagram steady;
  dd::Diagram condition;
  /// Disjoint sets of states, from which all runs are in the language, and from which none is.
  dd::Diagram accepted, rejected;
};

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
      : dpws_(dpws), manager_(system.manager()), arena_{std::move(system)} {}

  LatchGame encode(Formula skeleton) {
    count_uses(skeleton);
    // The failure of the outermost conjunction ends the game, so it needs no latch.
    const bool is_negated = skeleton.is(Op::disjunction);
    dd::Diagram failure = manager_.constant(false);
    LatchAcceptance acceptance = conjoin(
        operands_of(Op::conjunction, is_negated ? !skeleton : skeleton), std::nullopt, failure);
    acceptance.rejected |= failure;
    acceptance.accepted -= failure;
    if (is_negated) acceptance = negate(acceptance);
    arena_.decided = {acceptance.accepted, acceptance.rejected};
    games::MullerCondition condition{.accepted = coloured(acceptance)};
    for (games::Colour colour = 0; colour < colours_.size(); ++colour) {
      condition.colours.push_back(colours_[colour]);
    }
    return {std::move(arena_), std::move(condition)};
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
    return f == canonical(f) ? shared_.at(f) : negate(shared_.at(!f));
  }

  [[nodiscard]] LatchAcceptance constant(bool value) const {
    const dd::Diagram all = manager_.constant(value);
    return {all, colouring_.constant(true), all, !all};
  }

  LatchAcceptance own_part(Formula f, Guard guard) {
    if (f.operands().empty() && !is_literal(f)) return constant(f.is_true());
    if (is_literal(f)) return automaton(f, guard, nullptr);
    if (f.is(Op::disjunction) || f.is(Op::equivalence)) return negate(own_part(!f, guard));
    if (f.is(Op::difference)) {
      const LatchAcceptance a = part(f[0], guard);
      const LatchAcceptance b = part(f[1], guard);
      const dd::Diagram differ = (a.accepted & b.rejected) | (a.rejected & b.accepted);
      const dd::Diagram agree = (a.accepted & b.accepted) | (a.rejected & b.rejected);
      if (a.condition.is_true() && b.condition.is_true())
        return {a.steady ^ b.steady, a.condition, differ, agree};
      return {manager_.constant(true), coloured(a) ^ coloured(b), differ, agree};
    }
    if (std::none_of(f.operands().begin(), f.operands().end(),
                     [&](Formula operand) { return can_fail(operand); })) {
      dd::Diagram no_failure = manager_.constant(false);
      return conjoin(f.operands(), guard, no_failure);
    }
    const std::size_t latch = arena_.model.latches.size();
    const dd::Diagram failed = add_latch(guard, std::nullopt);
    dd::Diagram failure = failed;
    LatchAcceptance acceptance = conjoin(f.operands(), latch, failure);
    arena_.model.latches[latch].next = failure;
    acceptance.steady -= failed;
    acceptance.accepted -= failed;
    acceptance.rejected |= failed;
    return acceptance;
  }

  /// Adds to `failure` the transitions on which an operand falls into its rejecting sink.
  LatchAcceptance conjoin(const std::vector<Formula>& operands, Guard guard, dd::Diagram& failure) {
    LatchAcceptance all = constant(true);
    for (const Formula operand : operands) {
      const LatchAcceptance one =
          can_fail(operand) ? automaton(operand, guard, &failure) : part(operand, guard);
      all = {all.steady & one.steady, all.condition & one.condition, all.accepted & one.accepted,
             all.rejected | one.rejected};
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
    const std::size_t first = arena_.model.latches.size();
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
      arena_.model.latches[first + bit].next = unless_failing(
          [&](State, const Edge& edge) { return (code(edge.target) >> bit & 1U) != 0; });
    }

    const auto in_sink = [&](bool accepts) {
      std::vector<dd::Diagram> by_code;
      for (State state = 0; state < dpw.size(); ++state) {
        if (state != sink)
          by_code.push_back(manager_.constant(sink_verdict(dpw, state) == accepts));
      }
      return dd::select(bits, by_code);
    };
    const Ranks ranks(dpw, sink);
    if (ranks.is_weak) {
      return {unless_failing([&](State state, const Edge&) { return !ranks.rejects(state); }),
              colouring_.constant(true), in_sink(true), in_sink(false)};
    }
    std::vector<std::pair<Priority, games::Colour>> colours;
    for (Priority rank = ranks.least + 1; rank <= ranks.greatest; ++rank) {
      colours.emplace_back(rank, colours_(unless_failing([&](State state, const Edge& edge) {
                             return ranks.of(state, edge) == rank;
                           })));
    }
    return {manager_.constant(true), games::parity_condition(colouring_, ranks.least, colours),
            in_sink(true), in_sink(false)};
  }

  /// The condition alone, with `steady` worked into its colours.
  dd::Diagram coloured(const LatchAcceptance& acceptance) {
    if (acceptance.steady.is_true()) return acceptance.condition;
    dd::Substitution masked;
    for (const games::Colour colour : dd::support(acceptance.condition)) {
      masked.emplace_back(colour,
                          colouring_.literal(colours_(colours_[colour] & acceptance.steady)));
    }
    const dd::Diagram condition = compose(acceptance.condition, masked);
    const bool accepts_no_colour = dd::evaluate(condition, {}) != 0;
    return accepts_no_colour ? condition - colouring_.literal(colours_(!acceptance.steady))
                             : condition;
  }

  LatchAcceptance negate(const LatchAcceptance& acceptance) {
    if (acceptance.condition.is_true())
      return {!acceptance.steady, acceptance.condition, acceptance.rejected, acceptance.accepted};
    return {manager_.constant(true), !coloured(acceptance), acceptance.rejected,
            acceptance.accepted};
  }

  /// The signal of a DPW that is lowest in the order: the one that the fewest others share, as
  /// signals that guard much stand high.
  [[nodiscard]] std::optional<dd::Variable> lowest_signal(const Automaton& dpw) const {
    const automata::StoredAutomaton stored(dpw);
    return stored.order().empty() ? std::nullopt : std::optional(stored.order().back());
  }

  dd::Diagram add_latch(Guard guard, std::optional<dd::Variable> anchor) {
    const dd::Variable variable = arena_.model.add_variable(anchor);
    arena_.model.latches.push_back({variable, {}, guard});
    return manager_.literal(variable);
  }

  const std::vector<Automaton>& dpws_;
  dd::Manager manager_;
  dd::Manager colouring_;
  symbolic::Arena arena_;
  base::Numbering<dd::Diagram> colours_;
  ltl::FormulaMap<unsigned> uses_;
  ltl::FormulaMap<LatchAcceptance> shared_;
};

}  // namespace

LatchGame encode(Formula skeleton, const std::vector<Automaton>& dpws, model::System system) {
  return LatchEncoder(dpws, std::move(system)).encode(skeleton);
}

}  // namespace veil::dpw
