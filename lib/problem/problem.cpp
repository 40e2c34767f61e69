#include "problem/problem.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/delay.hpp"
#include "problem/query.hpp"
#include "support/base/sorted.hpp"

namespace veil::problem {

std::optional<ltl::Formula> Secret::guessed_formula() const {
  if (!hindsight || *hindsight == ltl::forever || !independent_of.empty()) return std::nullopt;
  const auto ahead = bounded_lookahead(formula);
  if (!ahead || *ahead > *hindsight) return std::nullopt;
  return delayed(formula, *hindsight);
}

ltl::SignalSet Problem::controlled() const { return base::set_union(outputs(), mask_signals()); }

std::vector<const Variable*> Problem::output_variables() const {
  std::vector<const Variable*> found;
  for (const Variable& variable : signals.variables()) {
    if (signals[variable.bits.front()].role == Role::output) found.push_back(&variable);
  }
  return found;
}

ltl::SignalSet Problem::priced_outputs() const {
  ltl::SignalSet read;
  for (const Mask& mask : masks) {
    for (const Mask::Price& price : mask.prices)
      read = base::set_union(read, signals_of(price.when));
  }
  return base::set_intersection(signals.whole(read), outputs());
}

Cost Problem::cost_of(const ltl::SignalSet& set) const {
  Cost total = 0;
  for (const ltl::Signal signal : signals.units(set)) total += signals[signal].cost.value();
  return total;
}

Observer Problem::observer_of(std::size_t secret, const ltl::SignalSet& hidden_set) const {
  Observer observer = observers[secrets[secret].observer];
  observer.hidden = base::set_union(observer.hidden, hidden_set);
  observer.hidden = base::set_union(observer.hidden, secrets[secret].independent_of);
  return observer;
}

ltl::SignalSet Problem::early_signals() const {
  return semantics == Semantics::moore ? controlled() : mask_signals();
}

ltl::SignalSet Problem::seen_by(const Observer& observer, ltl::SignalSet letter) const {
  std::erase_if(letter, [&](ltl::Signal signal) { return signal >= signals.size(); });
  for (const Mask& mask : masks) {
    if (base::contains(letter, mask.signal)) letter = base::set_difference(letter, mask.covers);
  }
  return base::set_difference(letter, observer.hidden);
}

std::vector<Summand> Problem::mask_charges() const {
  std::vector<Summand> charges;
  for (const Mask& mask : masks) {
    ltl::Formula unpriced = pool->signal(mask.signal);
    for (const auto& [when, cost] : mask.prices) {
      charges.push_back({unpriced & yesterday(when), cost});
      unpriced = unpriced & !yesterday(when);
    }
    charges.push_back({unpriced, mask.otherwise});
  }
  return charges;
}

bool Problem::asks_independence() const {
  return std::ranges::any_of(secrets, [](const Secret& s) { return !s.independent_of.empty(); });
}

bool Problem::bounds_posteriors() const {
  return std::ranges::any_of(secrets, [](const Secret& s) { return s.max_posterior.has_value(); });
}

bool Problem::speaks_of_chance() const {
  return weights || bounds_posteriors() || (running_cost && !running_cost->guesses.empty());
}

Knowledge Problem::greatest_knowledge() const {
  Knowledge most = Knowledge::nothing;
  for (const Secret& secret : secrets) most = std::max(most, observers[secret.observer].knows);
  return most;
}

ltl::SignalSet Problem::certificates(std::size_t secret, const ltl::SignalSet& hidden_set) const {
  return signals.copies(Role::certificate, observer_of(secret, hidden_set).hidden, secret);
}

Query query_for(const Problem& problem, ltl::SignalSet hidden, Want want) {
  Query query{std::move(hidden), std::vector<std::size_t>(problem.secrets.size()), want,
              problem.budget};
  std::iota(query.secrets.begin(), query.secrets.end(), 0);
  return query;
}

}  // namespace veil::problem
