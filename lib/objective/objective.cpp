#include "objective/objective.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "objective/budget.hpp"
#include "objective/quantifiers.hpp"
#include "support/base/sorted.hpp"

namespace veil::objective {
namespace {

using automata::Player;
using ltl::Formula;

/// The game for the specification, the budget and further guarantees. The system also sets the
/// `late` copies of signals, after it has read the inputs.
Objective game_for(const problem::Problem& problem, const problem::Query& query,
                   const std::vector<Formula>& guarantees, std::vector<ltl::Signal> late) {
  const bool is_moore = problem.semantics == problem::Semantics::moore;
  const ltl::SignalSet early = problem.early_signals();
  late = base::set_union(base::sorted_set(std::move(late)),
                         base::set_difference(problem.controlled(), early));
  automata::Turns turns{
      {Player::environment, base::set_difference(problem.inputs(), problem.unobservable)},
      {Player::system, std::move(late)}};
  if (is_moore || !early.empty()) turns.insert(turns.begin(), {Player::system, early});
  const Formula promised = problem.spec & problem.pool->all_of(guarantees);
  const Formula affordable = within_budget(problem, query.budget);
  // The machine must win whatever the inputs are that it cannot read.
  return {!exists(problem.unobservable, !(implies(problem.assumptions, promised) & affordable)),
          std::move(turns), promised & affordable};
}

/// Whether f has a relation or a circuit's latch, whose operands cannot look ahead.
bool has_relation(Formula f, ltl::FormulaMap<bool>& done) {
  if (const auto known = done.find(f); known != done.end()) return known->second;
  return done[f] =
             is_relation(f) || is_latch(f) ||
             std::ranges::any_of(f.operands(), [&](Formula g) { return has_relation(g, done); });
}

/// The word that differs from the computation in one copy of the hidden signals.
class Witness {
 public:
  Witness(const problem::Problem& problem, const ltl::SignalSet& hidden, problem::Role role,
          std::size_t copy, std::uint32_t lag)
      : problem_(problem), hidden_(hidden), role_(role), copy_(copy), lag_(lag) {}

  /// The primed formula: f, read on this word.
  Formula operator()(Formula f) const {
    if (ltl::FormulaMap<bool> done; lag_ == 0 || (f.is_ltl() && !has_relation(f, done))) {
      return ltl::substitute(f, [&](ltl::Signal signal) {
        return base::contains(hidden_, signal) ? value_of(signal) : f.pool().signal(signal);
      });
    }
    if (is_automaton(f) || f.is_ltl()) {
      // The arguments of an automaton or a relation cannot look ahead, so the formula reads the one
      // word that the lagging copies spell.
      std::vector<Formula> links;
      for (const ltl::Signal signal : hidden_) {
        links.push_back(iff(f.pool().signal(signal), value_of(signal)));
      }
      return !exists(hidden_, always(f.pool().all_of(links)) & !f);
    }
    std::vector<Formula> operands = f.operands();
    for (Formula& operand : operands) operand = (*this)(operand);
    return with_operands(f, std::move(operands));
  }

 private:
  [[nodiscard]] Formula value_of(ltl::Signal signal) const {
    return next(problem_.pool->signal(problem_.signals.copy(role_, signal, copy_)), lag_);
  }

  const problem::Problem& problem_;
  const ltl::SignalSet& hidden_;
  problem::Role role_;
  std::size_t copy_;
  std::uint32_t lag_;
};

/// Θ, in which `disagree(i, ψ, ψ′)` says how the i-th secret must differ on its certificate.
template <class Disagree>
Objective with_certificates(const problem::Problem& problem, const problem::Query& query,
                            std::uint32_t lag, const Disagree& disagree) {
  std::vector<Formula> parts;
  std::vector<ltl::Signal> copies;
  for (std::size_t i = 0; i < query.secrets.size(); ++i) {
    const std::size_t k = query.secrets[i];
    const problem::Secret& secret = problem.secrets[k];
    const View view(problem, problem.observer_of(k, query.hidden));
    const Witness copied(problem, view.hidden(), problem::Role::certificate, k, lag);
    const auto primed = [&](Formula f) { return copied(view.read(f)); };
    const Formula psi = secret.formula;
    const Formula known = copied(view.known());
    parts.push_back(secret.hindsight
                        ? always(!psi) | (known & always(implies(psi, !primed(psi))))
                        : implies(secret.trigger, known & implies(primed(secret.trigger),
                                                                  disagree(i, psi, primed(psi)))));
    std::ranges::copy(problem.signals.copies(problem::Role::certificate, view.hidden(), k),
                      std::back_inserter(copies));
  }
  return game_for(problem, query, parts, std::move(copies));
}

/// Gives each quantifier of a formula without negated ones a witness of its own.
class Skolemization {
 public:
  Skolemization(const problem::Problem& problem, std::uint32_t lag)
      : problem_(problem), lag_(lag) {}

  Formula operator()(Formula f) {
    if (f.is(ltl::Op::exists)) {
      const ltl::SignalSet hidden = bound_signals(f);
      return fresh(hidden, lag_)(f[0]);
    }
    if (f.is_ltl() || !is_junction(f)) return f;
    std::vector<Formula> operands = f.operands();
    for (Formula& operand : operands) operand = (*this)(operand);
    return with_operands(f, std::move(operands));
  }

  /// `hidden` must outlive the witness.
  Witness fresh(const ltl::SignalSet& hidden, std::uint32_t lag) {
    std::ranges::copy(problem_.signals.copies(problem::Role::witness, hidden, count_),
                      std::back_inserter(copies));
    return {problem_, hidden, problem::Role::witness, count_++, lag};
  }

  std::vector<ltl::Signal> copies;

 private:
  const problem::Problem& problem_;
  std::uint32_t lag_;
  std::size_t count_ = 0;
};

/// A witness for each value of each secret. Where the projections can be narrowed, the parts that
/// remain get one each, which asks less of the machine.
Objective two_witnesses(const problem::Problem& problem, const problem::Query& query,
                        std::uint32_t lag) {
  Skolemization witnessed(problem, lag);
  std::vector<Formula> parts;
  for (const std::size_t k : query.secrets) {
    const problem::Secret& secret = problem.secrets[k];
    const View view(problem, problem.observer_of(k, query.hidden));
    if (secret.hindsight) {
      const Formula psi = view.read(secret.formula);
      // A lagging witness reads a relation through a quantifier, which cannot stand under G.
      ltl::FormulaMap<bool> done;
      const std::uint32_t own_lag = has_relation(psi, done) ? 0 : lag;
      const Witness first = witnessed.fresh(view.hidden(), own_lag);
      const Witness second = witnessed.fresh(view.hidden(), own_lag);
      parts.push_back(first(view.known()) & second(view.known()) &
                      always(!(secret.formula & first(psi) & second(psi))));
      continue;
    }
    for (const Formula value : {secret.formula, !secret.formula}) {
      parts.push_back(witnessed(narrow_quantifiers(view.possible(implies(secret.trigger, value)))));
    }
  }
  return game_for(problem, query, parts, witnessed.copies);
}

}  // namespace

Formula keeps_secret(const problem::Secret& secret, const View& view) {
  const Formula psi = secret.formula;
  if (secret.hindsight)
    return psi.pool().opaque({view.known(), view.read(psi), view.hidden(), *secret.hindsight});
  return view.possible(!secret.trigger) | (view.possible(psi) & view.possible(!psi));
}

Objective plain_objective(const problem::Problem& problem, const problem::Query& query) {
  std::vector<Formula> parts;
  for (const std::size_t k : query.secrets) {
    parts.push_back(
        keeps_secret(problem.secrets[k], View(problem, problem.observer_of(k, query.hidden))));
  }
  return game_for(problem, query, parts, {});
}

Objective certified_objective(const problem::Problem& problem, const problem::Query& query) {
  return witness_objective(problem, query, {.count = 1});
}

Objective witness_objective(const problem::Problem& problem, const problem::Query& query,
                            Witnesses witnesses) {
  if (witnesses.count == 2) return two_witnesses(problem, query, witnesses.lag);
  return with_certificates(
      problem, query, witnesses.lag,
      [](std::size_t, Formula psi, Formula primed) { return iff(psi, !primed); });
}

Objective sided_objective(const problem::Problem& problem, const problem::Query& query,
                          const std::vector<bool>& values) {
  return with_certificates(problem, query, 0, [&](std::size_t i, Formula psi, Formula primed) {
    return values[i] ? psi & !primed : primed & !psi;
  });
}

std::optional<Objective> narrow_certificate_objective(const problem::Problem& problem,
                                                      const problem::Query& query) {
  const problem::SignalTable& signals = problem.signals;
  ltl::Pool& pool = *problem.pool;
  std::map<ltl::Signal, Formula> repeated;  // the copies that repeat their originals
  for (const std::size_t k : query.secrets) {
    const ltl::SignalSet hidden = View(problem, problem.observer_of(k, query.hidden)).hidden();
    const ltl::SignalSet mentioned =
        signals.units(base::set_intersection(hidden, signals_of(problem.secrets[k].formula)));
    if (mentioned.size() < 2) continue;
    for (const ltl::Signal signal :
         base::set_difference(signals.whole(mentioned), signals.whole({mentioned.front()}))) {
      repeated.emplace(signals.copy(problem::Role::certificate, signal, k), pool.signal(signal));
    }
  }
  if (repeated.empty()) return std::nullopt;

  Objective theta = certified_objective(problem, query);
  std::vector<Formula> links;
  links.reserve(repeated.size());
  for (const auto& [copy, original] : repeated) links.push_back(iff(pool.signal(copy), original));
  theta.formula =
      always(pool.all_of(links)) & ltl::substitute(theta.formula, [&](ltl::Signal signal) {
        const auto entry = repeated.find(signal);
        return entry != repeated.end() ? entry->second : pool.signal(signal);
      });
  return theta;
}

}  // namespace veil::objective
