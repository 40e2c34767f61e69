#include "hiding/shortcuts/word_pairs.hpp"

#include "ltl/formula/order.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::hiding {
namespace {

using ltl::Formula;
using ltl::Signal;

std::vector<Signal> copies_of(const problem::SignalTable& signals) {
  std::vector<Signal> copies;
  for (Signal signal = 0; signal < signals.size(); ++signal) {
    copies.push_back(signals.copy(problem::Role::witness, signal, 0));
  }
  return copies;
}

std::vector<dd::Variable> interleaved(const problem::Problem& problem,
                                      const std::vector<Signal>& copies) {
  std::vector<Signal> signals = ltl::signal_order(problem.spec & problem.assumptions);
  const ltl::SignalSet placed = base::sorted_set(signals);
  for (Signal signal = 0; signal < copies.size(); ++signal) {
    if (!base::contains(placed, signal)) signals.push_back(signal);
  }
  std::vector<dd::Variable> order;
  for (const Signal signal : signals) {
    if (signal < copies.size()) order.insert(order.end(), {signal, copies[signal]});
  }
  return order;
}

}  // namespace

std::vector<SecretFact> facts_of(const problem::Problem& problem) {
  std::vector<SecretFact> facts;
  for (const problem::Secret& secret : problem.secrets) {
    if (secret.hindsight) {
      facts.push_back({secret.formula, secret.observer, true});
      continue;
    }
    for (const Formula value : {secret.formula, !secret.formula}) {
      const Formula fact = secret.trigger & value;
      if (!fact.is_false() && secret.trigger != !value) {
        facts.push_back({fact, secret.observer, false});
      }
    }
  }
  return facts;
}

WordPairs::WordPairs(const problem::Problem& problem)
    : problem_(problem),
      copies_(copies_of(problem.signals)),
      manager_(interleaved(problem, copies_)),
      letters_(manager_) {}

Formula WordPairs::primed(Formula formula) const {
  return substitute(formula, [&](Signal signal) { return problem_.pool->signal(copies_[signal]); });
}

dd::Diagram WordPairs::agreement(const ltl::SignalSet& signals) const {
  dd::Diagram agree = manager_.constant(true);
  // The signals are taken from the bottom of the order up, so that each conjunction only adds nodes
  // on top of the diagram.
  const std::vector<dd::Variable> upwards(manager_.order().rbegin(), manager_.order().rend());
  for (const dd::Variable signal : upwards) {
    if (!base::contains(signals, signal)) continue;
    agree -= manager_.literal(signal) ^ manager_.literal(copies_[signal]);
  }
  return agree;
}

ltl::SignalSet WordPairs::visible(std::size_t observer, const ltl::SignalSet& hidden) const {
  return base::set_difference(base::set_union(problem_.inputs(), problem_.outputs()),
                              base::set_union(hidden, problem_.observers[observer].hidden));
}

Formula WordPairs::known_to(std::size_t observer) const {
  const bool knows_spec = problem_.observers[observer].knows != problem::Knowledge::nothing;
  return problem_.assumptions & (knows_spec ? problem_.spec : problem_.output_ranges);
}

}  // namespace veil::hiding
