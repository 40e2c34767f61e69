#include "automata/translate/tableau.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {

using ltl::Formula;
using ltl::Op;

namespace {

constexpr State unobliged = 0;

/// The operand that must hold now whenever the formula does, and that its unfolding includes.
std::optional<Formula> entailed_now(Formula f) {
  if (f.is(Op::always) || f.is(Op::release) || f.is(Op::strong_release)) return f.operands().back();
  return std::nullopt;
}

/// Joins two lists of misses set by set. `join` gets `none` for a set that one list lacks.
template <class Join>
std::vector<Miss> join_misses(const std::vector<Miss>& a, const std::vector<Miss>& b,
                              const dd::Diagram& none, Join join) {
  std::vector<Miss> joined;
  for (auto x = a.begin(), y = b.begin(); x != a.end() || y != b.end();) {
    const std::uint32_t set = y == b.end() || (x != a.end() && x->set < y->set) ? x->set : y->set;
    const dd::Diagram& in_a = x != a.end() && x->set == set ? (x++)->letters : none;
    const dd::Diagram& in_b = y != b.end() && y->set == set ? (y++)->letters : none;
    dd::Diagram letters = join(in_a, in_b);
    if (!letters.is_false()) joined.push_back({set, std::move(letters)});
  }
  return joined;
}

/// Makes one edge of two with the same target. A run that takes it forever could alternate between
/// the two, so a letter misses only the sets that it misses on each edge that has it.
void absorb(GeneralizedEdge& a, const GeneralizedEdge& b, const dd::Diagram& none) {
  a.misses = join_misses(a.misses, b.misses, none, [&](const dd::Diagram& x, const dd::Diagram& y) {
    return (x & y) | (x - b.label) | (y - a.label);
  });
  a.label |= b.label;
}

/// Removes from `edge` the letters that the edge `better` serves as well: its target has fewer
/// obligations, and it misses no further acceptance set on them.
void yield_to(const GeneralizedEdge& better, GeneralizedEdge& edge, const dd::Diagram& none) {
  dd::Diagram outdone = better.label;
  for (const Miss& extra : join_misses(better.misses, edge.misses, none, std::minus<>())) {
    outdone -= extra.letters;
  }
  edge.label -= outdone;
  for (Miss& miss : edge.misses) miss.letters -= outdone;
  std::erase_if(edge.misses, [](const Miss& miss) { return miss.letters.is_false(); });
}

}  // namespace

Tableau::Tableau(const dd::Manager& manager) : manager_(manager), letters_(manager) {
  number({manager.constant(true), {}});
}

void Tableau::oblige(Formula formula, Obligations& obligations) {
  for (const Formula part : operands_of(Op::conjunction, formula)) {
    if (part.is_boolean()) {
      obligations.now &= letters_(part);
      continue;
    }
    obligations.temporal.push_back(part);
    if (const auto entailed = entailed_now(part)) oblige(*entailed, obligations);
  }
}

std::optional<State> Tableau::number(const Obligations& obligations) {
  const auto& formulas = obligations.temporal;
  // A formula and its negation are neighbours in the order.
  const auto clash = [](Formula a, Formula b) { return a == !b; };
  if (obligations.now.is_false() ||
      std::adjacent_find(formulas.begin(), formulas.end(), clash) != formulas.end()) {
    return std::nullopt;
  }
  const State state = states_(obligations);
  if (state == fingerprints_.size()) {
    std::uint64_t& fingerprint = fingerprints_.emplace_back();
    for (const Formula formula : formulas) {
      fingerprint |= std::uint64_t{1} << (base::mix(0, formula.id()) % 64);
    }
  }
  return state;
}

std::optional<State> Tableau::state_of(Formula formula) {
  Obligations obligations{manager_.constant(true)};
  oblige(formula, obligations);
  obligations.temporal = base::sorted_set(std::move(obligations.temporal));
  return number(obligations);
}

std::optional<State> Tableau::conjoin(State a, State b) {
  if (a == unobliged || a == b) return b;
  if (b == unobliged) return a;
  return number(
      {states_[a].now & states_[b].now, base::set_union(states_[a].temporal, states_[b].temporal)});
}

bool Tableau::is_weaker(State a, State b) const {
  return (fingerprints_[a] & ~fingerprints_[b]) == 0 && implies(states_[b].now, states_[a].now) &&
         base::is_subset(states_[a].temporal, states_[b].temporal);
}

Tableau::Edges Tableau::successors(State state) {
  const Obligations& obligations = states_[state];
  std::vector<Formula> entailed;
  for (const Formula formula : obligations.temporal) {
    if (const auto operand = entailed_now(formula)) {
      for (const Formula part : operands_of(Op::conjunction, *operand)) entailed.push_back(part);
    }
  }
  // Many states share their G formulas, so those are multiplied out once.
  std::vector<Formula> lasting;
  std::vector<Formula> passing;
  for (const Formula formula :
       base::set_difference(obligations.temporal, base::sorted_set(std::move(entailed)))) {
    (formula.is(Op::always) ? lasting : passing).push_back(formula);
  }
  Edges edges = unfold_all(now(obligations.now), passing);
  if (lasting.empty() || edges.empty()) return edges;
  auto known = lasting_unfoldings_.find(lasting);
  if (known == lasting_unfoldings_.end()) {
    known = lasting_unfoldings_.emplace(lasting, unfold_all(now(manager_.constant(true)), lasting))
                .first;
  }
  return both(edges, known->second);
}

const Tableau::Edges& Tableau::unfolding(Formula formula) {
  if (const auto known = unfoldings_.find(formula); known != unfoldings_.end()) {
    return known->second;
  }
  Edges edges = unfold(formula);
  return unfoldings_[formula] = std::move(edges);
}

Tableau::Edges Tableau::unfold(Formula f) {
  if (f.is_boolean()) return now(letters_(f));
  switch (f.op()) {
    case Op::conjunction:
      return unfold_all(now(manager_.constant(true)), f.operands());
    case Op::disjunction:
      return unfold_disjunction(f);
    case Op::equivalence:
      return unfolding((f[0] & f[1]) | !(f[0] | f[1]));
    case Op::difference:
      return unfolding((f[0] & !f[1]) | (f[1] & !f[0]));
    case Op::next:
      return later(f[0]);
    case Op::eventually:
      return either(put_off(f, f[0]), unfolding(f[0]));
    case Op::always:
      return both(later(f), unfolding(f[0]));
    case Op::until:
      return either(both(put_off(f, f[1]), unfolding(f[0])), unfolding(f[1]));
    case Op::weak_until:
      return either(both(later(f), unfolding(f[0])), unfolding(f[1]));
    case Op::release:
      return both(either(later(f), unfolding(f[0])), unfolding(f[1]));
    case Op::strong_release:
      return both(either(put_off(f, f[0] & f[1]), unfolding(f[0])), unfolding(f[1]));
    default:
      throw std::logic_error("only LTL has a tableau");
  }
}

Tableau::Edges Tableau::unfold_disjunction(Formula formula) {
  // F a ∨ F b waits in one state as F(a ∨ b), and X a ∨ X b chooses a step later.
  std::vector<Formula> goals;
  std::vector<Formula> choices;
  Edges edges;
  const auto add = [&](const Edges& more) { edges.insert(edges.end(), more.begin(), more.end()); };
  for (const Formula operand : formula.operands()) {
    if (operand.is(Op::eventually)) {
      goals.push_back(operand[0]);
    } else if (operand.is(Op::next)) {
      choices.push_back(operand[0]);
    } else {
      add(unfolding(operand));
    }
  }
  if (!goals.empty()) add(unfolding(eventually(formula.pool().any_of(goals))));
  if (!choices.empty()) add(later(formula.pool().any_of(choices)));
  tidy(edges);
  return edges;
}

Tableau::Edges Tableau::unfold_all(Edges edges, const std::vector<Formula>& formulas) {
  std::vector<const Edges*> factors;
  factors.reserve(formulas.size());
  for (const Formula formula : formulas) factors.push_back(&unfolding(formula));
  // Factors with one edge only constrain, so they go first and keep the product small.
  std::stable_partition(factors.begin(), factors.end(),
                        [](const Edges* factor) { return factor->size() <= 1; });
  for (const Edges* factor : factors) edges = both(edges, *factor);
  return edges;
}

Tableau::Edges Tableau::now(const dd::Diagram& letters) {
  if (letters.is_false()) return {};
  return {{letters, unobliged, {}}};
}

Tableau::Edges Tableau::later(Formula formula) {
  const auto target = state_of(formula);
  if (!target) return {};
  return {{manager_.constant(true), *target, {}}};
}

Tableau::Edges Tableau::put_off(Formula formula, Formula goal) {
  Edges edges = later(formula);
  for (GeneralizedEdge& edge : edges) edge.misses.push_back({goals_(goal), edge.label});
  return edges;
}

Tableau::Edges Tableau::both(const Edges& a, const Edges& b) {
  const dd::Diagram none = manager_.constant(false);
  Edges edges;
  for (const GeneralizedEdge& x : a) {
    runtime::checkpoint();
    for (const GeneralizedEdge& y : b) {
      const dd::Diagram label = x.label & y.label;
      const auto target = label.is_false() ? std::nullopt : conjoin(x.target, y.target);
      if (!target) continue;
      const auto in_either = [&](const dd::Diagram& p, const dd::Diagram& q) {
        return (p | q) & label;
      };
      edges.push_back({label, *target, join_misses(x.misses, y.misses, none, in_either)});
    }
  }
  tidy(edges);
  return edges;
}

Tableau::Edges Tableau::either(Edges a, const Edges& b) const {
  a.insert(a.end(), b.begin(), b.end());
  tidy(a);
  return a;
}

void Tableau::tidy(Edges& edges) const {
  if (edges.size() < 2) return;
  const dd::Diagram none = manager_.constant(false);
  std::sort(edges.begin(), edges.end(),
            [](const auto& a, const auto& b) { return a.target < b.target; });
  Edges merged;
  for (GeneralizedEdge& edge : edges) {
    if (!merged.empty() && merged.back().target == edge.target) {
      absorb(merged.back(), edge, none);
    } else {
      merged.push_back(std::move(edge));
    }
  }
  edges = std::move(merged);

  // Each edge is compared with each other, which pays only for so many.
  constexpr std::size_t max_compared = 1024;
  if (edges.size() > max_compared) return;
  for (GeneralizedEdge& edge : edges) {
    runtime::checkpoint();
    for (const GeneralizedEdge& other : edges) {
      if (&other != &edge && is_weaker(other.target, edge.target) &&
          intersects(other.label, edge.label)) {
        yield_to(other, edge, none);
      }
    }
  }
  std::erase_if(edges, [](const GeneralizedEdge& edge) { return edge.label.is_false(); });
}

}  // namespace veil::automata
