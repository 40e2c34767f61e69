#include "check/definitions.hpp"

#include <map>
#include <set>
#include <utility>

#include "automata/operations.hpp"
#include "check/listed/factor.hpp"
#include "ltl/formula/relation.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"
#include "support/text/error.hpp"

namespace veil::check {
namespace {

using ltl::Formula;
using problem::Cost;
using problem::Knowledge;
using problem::Problem;
using problem::Role;

ltl::SignalSet declared_signals(const Problem& problem) {
  return base::set_union(problem.inputs(), problem.controlled());
}

/// Where the costs of the true variables add up to at most `budget`.
dd::Diagram at_most(const std::vector<Cost>& costs, Cost budget) {
  // What can be left of the budget before each variable.
  std::vector<std::set<Cost>> left{{budget}};
  std::vector<dd::Variable> order;
  for (const Cost cost : costs) {
    runtime::checkpoint();
    std::set<Cost> after = left.back();
    for (const Cost rest : left.back()) {
      if (rest >= cost) after.insert(rest - cost);
    }
    left.push_back(std::move(after));
    order.push_back(static_cast<dd::Variable>(order.size()));
  }

  const dd::Manager manager(order);
  std::map<Cost, dd::Diagram> within;
  for (const Cost rest : left.back()) within[rest] = manager.constant(true);
  for (std::size_t i = costs.size(); i-- > 0;) {
    const std::map<Cost, dd::Diagram> below = std::exchange(within, {});
    for (const Cost rest : left[i]) {
      const dd::Diagram paid =
          rest < costs[i] ? manager.constant(false) : below.at(rest - costs[i]);
      within[rest] = ite(manager.literal(order[i]), paid, below.at(rest));
    }
  }
  return within.at(budget);
}

}  // namespace

Sight view_of(const Problem& problem, const problem::Observer& observer) {
  Sight view{base::set_difference(declared_signals(problem), observer.hidden), problem.masks};
  for (problem::Mask& mask : view.masks) {
    mask.covers = base::set_intersection(mask.covers, view.seen);
  }
  return view;
}

Formula known(const Problem& problem, Knowledge knowledge) {
  return problem.assumptions &
         (knowledge == Knowledge::spec ? problem.spec : problem.output_ranges);
}

Formula on_witness(const Problem& problem, const Sight& view, Formula formula, std::size_t k) {
  ltl::Pool& pool = *problem.pool;
  std::map<ltl::Signal, Formula> is_unseen;
  for (const problem::Mask& mask : view.masks) {
    for (const ltl::Signal signal : mask.covers) is_unseen[signal] = pool.signal(mask.signal);
  }
  return substitute(formula, [&](ltl::Signal signal) {
    const Formula unseen = is_unseen.contains(signal)
                               ? is_unseen.at(signal)
                               : pool.constant(!base::contains(view.seen, signal));
    if (unseen.is_false()) return pool.signal(signal);
    const Formula witness = pool.signal(problem.signals.copy(Role::witness, signal, k));
    return (unseen & witness) | ((!unseen) & pool.signal(signal));
  });
}

Formula possible(const Problem& problem, const Sight& view, Formula formula) {
  // Without masks the hidden signals can be their own witnesses, and keep their place in the order.
  const Formula body = view.masks.empty() ? formula : on_witness(problem, view, formula, 0);
  return ltl::exists(base::set_difference(signals_of(body), view.seen), body);
}

automata::Automaton blurred(automata::Automaton nbw, const Sight& view) {
  const ltl::SignalSet unseen = base::set_difference(signals_read(nbw), view.seen);
  nbw = project(std::move(nbw), unseen);
  for (const problem::Mask& mask : view.masks) {
    const dd::Diagram covered = nbw.manager.variables(mask.covers);
    for (auto& edges : nbw.edges) {
      for (automata::Edge& edge : edges) {
        edge.label |= and_exists(covered, edge.label, nbw.manager.literal(mask.signal));
      }
    }
  }
  return nbw;
}

Formula primed(const Problem& problem, Formula formula, const ltl::SignalSet& hidden, Role role,
               std::size_t k) {
  return ltl::substitute(formula, [&](ltl::Signal signal) {
    return problem.pool->signal(
        base::contains(hidden, signal) ? problem.signals.copy(role, signal, k) : signal);
  });
}

Formula certificate(const Problem& problem, std::size_t secret, const ltl::SignalSet& hidden) {
  const problem::Observer observer = problem.observer_of(secret, hidden);
  if (observer.knows == Knowledge::transducer) {
    throw text::InputError(
        "certified privacy is not defined for an observer who knows the "
        "transducer; ask for plain privacy");
  }
  if (problem.window) {
    throw text::InputError("certified privacy is not defined with a window; ask for plain privacy");
  }
  const auto prime = [&](Formula f) {
    return primed(problem, f, observer.hidden, Role::certificate, secret);
  };
  const Formula plausible = prime(known(problem, observer.knows));
  const Formula fact = problem.secrets[secret].formula;
  if (problem.secrets[secret].hindsight) {
    return always(!fact) | (plausible & always((!fact) | !prime(fact)));
  }
  const Formula trigger = problem.secrets[secret].trigger;
  return (!trigger) | (plausible & ((!prime(trigger)) | !iff(fact, prime(fact))));
}

std::vector<Charge> charges_of(const Problem& problem) {
  std::vector<Charge> charges;
  for (const problem::Mask& mask : problem.masks) {
    Formula unpriced = problem.pool->signal(mask.signal);
    for (const auto& [when, cost] : mask.prices) {
      charges.push_back({unpriced & yesterday(when), cost});
      unpriced = unpriced & !yesterday(when);
    }
    charges.push_back({unpriced, mask.otherwise});
  }
  std::erase_if(charges, [](const Charge& c) { return c.cost == 0 || c.when.is_false(); });
  return charges;
}

Formula affordable(const Problem& problem, Cost budget) {
  std::vector<Formula> charged;
  std::vector<Cost> costs;
  for (auto [when, cost] : charges_of(problem)) {
    for (std::uint32_t age = 0; age < problem.window.value_or(0); ++age, when = yesterday(when)) {
      charged.push_back(when);
      costs.push_back(cost);
    }
  }
  const dd::Diagram within = at_most(costs, budget);
  if (within.is_true()) return problem.pool->constant(true);
  const ltl::Relation sum{dd::Snapshot(std::vector{within}),
                          std::vector<std::uint32_t>(costs.size())};
  return always(problem.pool->relation(sum, std::move(charged)));
}

}  // namespace veil::check
