#include "solvers/knowledge/conditions/conditions.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "objective/objective.hpp"
#include "support/base/sorted.hpp"

namespace veil::knowledge {
namespace {

using ltl::Formula;
using ltl::Op;

/// A hindsight up to this is never cut off, since games with a shorter one would save little time
/// and settle fewer problems.
constexpr ltl::Hindsight short_hindsight = 4;

/// Reads a formula some steps late, so that it looks only back. Whatever still lies ahead then
/// counts as `beyond`: false gives a formula that implies it, and true one that it implies.
class Retrospect {
 public:
  explicit Retrospect(bool beyond) : beyond_(beyond) {}

  Formula operator()(Formula f, std::uint32_t delay) {
    if (!f.has_future()) return yesterday(f, delay);
    if (const auto known = done_.find({f, delay}); known != done_.end()) return known->second;
    const Formula result = unfold(f, delay);
    return done_[{f, delay}] = result;
  }

 private:
  Formula unfold(Formula f, std::uint32_t delay) {
    const Formula unknown = f.pool().constant(beyond_);
    const auto now = [&](Formula g) { return (*this)(g, delay); };
    const auto then = [&](Formula g) { return delay == 0 ? unknown : (*this)(g, delay - 1); };
    switch (f.op()) {
      case Op::conjunction:
      case Op::disjunction: {
        std::vector<Formula> operands = f.operands();
        std::ranges::transform(operands, operands.begin(), now);
        return with_operands(f, std::move(operands));
      }
      case Op::equivalence:
        return now((f[0] & f[1]) | !(f[0] | f[1]));
      case Op::difference:
        return now((f[0] & !f[1]) | (f[1] & !f[0]));
      case Op::next:
        return then(f[0]);
      case Op::eventually:
        return now(f[0]) | then(f);
      case Op::always:
        return now(f[0]) & then(f);
      case Op::until:
      case Op::weak_until:
        return now(f[1]) | (now(f[0]) & then(f));
      case Op::release:
      case Op::strong_release:
        return now(f[1]) & (now(f[0]) | then(f));
      default:
        return unknown;
    }
  }

  bool beyond_;
  std::map<std::pair<Formula, std::uint32_t>, Formula> done_;
};

/// The fact that the secret held `delay` steps ago.
Formula held_before(Formula secret, std::uint32_t delay, bool beyond) {
  const Formula fact = Retrospect(beyond)(secret, delay);
  return secret.has_future() ? fact & yesterday(secret.pool().constant(true), delay) : fact;
}

enum class Side : bool { relaxed, strengthened };

void add_step_secret(Conditions& conditions, const problem::Secret& secret, std::uint32_t horizon,
                     Side side) {
  const Formula psi = secret.formula;
  const ltl::Hindsight hindsight = secret.hindsight.value();
  const std::uint32_t delay =
      std::min(hindsight, hindsight == ltl::forever ? horizon : std::max(horizon, short_hindsight));
  const Formula proved = held_before(psi, delay, false);
  const bool is_exact = delay == hindsight && proved == held_before(psi, delay, true);
  conditions.has_exact_secrets = conditions.has_exact_secrets && is_exact;
  if (is_exact || side == Side::relaxed) {
    conditions.facts.push_back(proved);
    conditions.is_cut_off = conditions.is_cut_off || delay < hindsight;
  } else if (delay == hindsight && psi.is_safety()) {
    conditions.facts.push_back(held_before(psi, std::max(delay, lookahead(psi)), true));
  } else {
    conditions.alibis.push_back(always(!psi));
  }
}

/// Keeps the secrets of the `observers`, given by their hidden sets, from one who has `hidden`.
Conditions conditions_for(const Instance& instance, const std::vector<ltl::SignalSet>& observers,
                          ltl::SignalSet hidden, std::uint32_t horizon, Side side) {
  const problem::Problem& problem = instance.problem;
  Conditions conditions{std::move(hidden), {problem.spec}};
  conditions.has_exact_secrets = instance.hidden_sets().size() == 1;
  for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
    const problem::Secret& secret = problem.secrets[k];
    const problem::Observer observer = instance.observer_of(k);
    if (observer.knows != problem::Knowledge::transducer) {
      conditions.guarantees.push_back(keeps_secret(secret, objective::View(problem, observer)));
    } else if (!base::contains(observers, observer.hidden)) {
      continue;
    } else if (secret.hindsight) {
      add_step_secret(conditions, secret, horizon, side);
    } else {
      conditions.alibis.push_back(implies(secret.trigger, secret.formula));
      conditions.alibis.push_back(implies(secret.trigger, !secret.formula));
      conditions.has_exact_secrets = false;
    }
  }
  return conditions;
}

Conditions against_all(const Instance& instance, std::uint32_t horizon, Side side) {
  Conditions conditions =
      conditions_for(instance, instance.hidden_sets(), instance.hidden_from_all(), horizon, side);
  conditions.bound = horizon;
  return conditions;
}

}  // namespace

Conditions relaxed(const Instance& instance, const ltl::SignalSet& hidden, std::uint32_t horizon) {
  return conditions_for(instance, {hidden}, hidden, horizon, Side::relaxed);
}

Conditions with_counters(const Instance& instance, std::uint32_t horizon) {
  return against_all(instance, horizon, Side::relaxed);
}

Conditions strengthened(const Instance& instance, std::uint32_t horizon) {
  return against_all(instance, horizon, Side::strengthened);
}

}  // namespace veil::knowledge
