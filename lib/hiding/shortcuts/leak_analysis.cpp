#include "hiding/shortcuts/leak_analysis.hpp"

#include <algorithm>
#include <utility>

#include "hiding/bisection.hpp"
#include "hiding/units.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/base/sorted.hpp"

namespace veil::hiding {
namespace {

using ltl::Formula;
using ltl::SignalSet;

/// A product of this size takes about as long as a small game, and then the game can do the work.
constexpr std::size_t max_arcs = 20'000;
/// Enlarging a refuted set takes many searches for words. Giving one of them up only leaves a
/// signal out of that set, so they get a lower limit.
constexpr std::size_t max_arcs_when_enlarging = 2'000;
/// A hidden set that no scenario refutes is tried on every one, so their number is limited.
constexpr std::size_t max_scenarios = 128;

bool proves_empty(const check::ProductSearch& search) { return !search.word && search.is_complete; }

ltl::Lasso with_always(ltl::Signal signal, ltl::Lasso word) {
  for (auto* part : {&word.prefix, &word.cycle}) {
    for (SignalSet& letter : *part) letter = base::set_union(letter, {signal});
  }
  return word;
}

}  // namespace

LeakAnalysis::LeakAnalysis(const problem::Problem& problem)
    : problem_(problem),
      facts_(facts_of(problem)),
      pairs_(problem),
      words_(problem.automata, pairs_.manager()),
      computations_(words_.any_word()) {
  std::erase_if(facts_, [](const SecretFact& fact) { return fact.is_about_steps; });
  if (facts_.empty()) return;
  words_.defer(computations_, problem.assumptions & problem.spec);

  // The fewer inputs are true, the fewer alternatives the observer has to consider. So the
  // scenarios are the inputs of a short word for each fact, and the word in which no input is true;
  // and then each of these with one more input held true.
  std::vector<ltl::Lasso> sparse;
  for (const SecretFact& fact : facts_) {
    WordSearch::Conjunction with_fact = computations_;
    words_.require(with_fact, fact.formula);
    if (auto word = words_.find(std::move(with_fact), max_arcs).word) sparse.push_back(*word);
  }
  sparse.push_back({{}, {SignalSet{}}});
  for (const ltl::Lasso& word : sparse) add_scenario(word);
  std::ranges::reverse(sparse);
  for (const ltl::Lasso& word : sparse) {
    for (const ltl::Signal input : problem.inputs()) add_scenario(with_always(input, word));
  }
}

void LeakAnalysis::add_scenario(ltl::Lasso word) {
  if (scenarios_.size() == max_scenarios) return;
  const SignalSet inputs = problem_.inputs();
  for (auto* part : {&word.prefix, &word.cycle}) {
    for (SignalSet& letter : *part) letter = base::set_intersection(letter, inputs);
  }
  word = shortest_form(std::move(word));
  if (std::ranges::count(scenarios_, word, &Scenario::inputs) > 0) return;
  for (const Formula assumption : conjuncts(problem_.assumptions, ltl::Guards::boolean)) {
    WordSearch::Conjunction excused = words_.any_word();
    words_.fix(excused, word, inputs);
    words_.require(excused, !assumption);
    if (!proves_empty(words_.find(std::move(excused), max_arcs))) return;
  }
  scenarios_.push_back({std::move(word)});
}

std::optional<SignalSet> LeakAnalysis::failing_superset(const SignalSet& hidden) {
  max_arcs_ = max_arcs;
  const auto found = std::ranges::find_if(
      scenarios_, [&](Scenario& scenario) { return refutes(scenario, hidden); });
  if (found == scenarios_.end()) return std::nullopt;
  std::rotate(scenarios_.begin(), found, std::next(found));

  max_arcs_ = max_arcs_when_enlarging;
  // Cheap signals are added to the refuted set first. A set that works must hide one of the signals
  // that stay outside, and dear ones raise the lower bound more.
  const problem::SignalTable& signals = problem_.signals;
  const SignalSet others = base::set_difference(relevant_signals(problem_), hidden);
  Bisection growth(signals.units(hidden), by_rising_cost(problem_, signals.units(others)));
  growth.advance([&](const SignalSet& units) {
    return refutes(scenarios_.front(), signals.whole(units)) ? Bisection::Answer::accept
                                                             : Bisection::Answer::refuse;
  });
  return signals.whole(growth.position());
}

/// A fact is exposed if the observer learns it whenever it holds. A private machine must avoid
/// every exposed fact, so the hidden set is refuted once no computation of the scenario avoids them
/// all.
bool LeakAnalysis::refutes(Scenario& scenario, const SignalSet& hidden) {
  std::vector<std::size_t> exposed;
  for (std::size_t k = 0;; ++k) {
    if (k == scenario.outcomes.size()) {
      exposed = base::sorted_set(std::move(exposed));
      const auto is_among_exposed = [&](const auto& facts) {
        return base::is_subset(facts, exposed);
      };
      if (std::ranges::any_of(scenario.unavoidable, is_among_exposed)) return true;
      const check::ProductSearch search = computation_without(scenario, exposed);
      if (proves_empty(search)) scenario.unavoidable.push_back(exposed);
      if (!search.word) return search.is_complete;
      scenario.outcomes.push_back(facts_on(*search.word));
    }
    const std::vector<std::size_t>& outcome = scenario.outcomes[k];
    const auto fact = std::ranges::find_if(
        outcome, [&](std::size_t held) { return is_exposed(scenario, held, hidden); });
    if (fact == outcome.end()) return false;
    exposed.push_back(*fact);
  }
}

check::ProductSearch LeakAnalysis::computation_without(const Scenario& scenario,
                                                       const std::vector<std::size_t>& facts) {
  WordSearch::Conjunction avoiding = computations_;
  words_.fix(avoiding, scenario.inputs, problem_.inputs());
  for (const std::size_t fact : facts) words_.require(avoiding, !facts_[fact].formula);
  return words_.find(std::move(avoiding), max_arcs_);
}

std::vector<std::size_t> LeakAnalysis::facts_on(const ltl::Lasso& word) {
  std::vector<std::size_t> held;
  for (std::size_t fact = 0; fact < facts_.size(); ++fact) {
    if (words_.satisfies(word, facts_[fact].formula)) held.push_back(fact);
  }
  return held;
}

bool LeakAnalysis::is_exposed(Scenario& scenario, std::size_t fact, const SignalSet& hidden) {
  Alternatives& known = alternatives_to(scenario, fact);
  const std::size_t observer = facts_[fact].observer;
  const SignalSet unseen = base::set_union(hidden, problem_.observers[observer].hidden);
  const auto is_unseen = [&](const SignalSet& set) { return base::is_subset(set, unseen); };
  const auto has_unseen = [&](const SignalSet& set) { return base::is_subset(unseen, set); };
  if (std::ranges::any_of(known.differences, is_unseen)) return false;
  if (std::ranges::any_of(known.exposing, has_unseen)) return true;

  WordSearch::Conjunction agreeing = known.pairs;
  agreeing.product.invariant &= pairs_.agreement(pairs_.visible(observer, hidden));
  const check::ProductSearch search = words_.find(std::move(agreeing), max_arcs_);
  if (proves_empty(search)) {
    known.exposing.push_back(unseen);
    return true;
  }
  // A search that was given up is recorded as if it had found a pair, since hiding more signals
  // would only make it larger.
  known.differences.push_back(search.word ? differences_in(*search.word) : unseen);
  return false;
}

LeakAnalysis::Alternatives& LeakAnalysis::alternatives_to(Scenario& scenario, std::size_t fact) {
  if (scenario.alternatives.contains(fact)) return scenario.alternatives.at(fact);
  const std::size_t observer = facts_[fact].observer;
  if (!with_views_.contains(observer)) {
    WordSearch::Conjunction with_view = computations_;
    words_.defer(with_view, pairs_.primed(pairs_.known_to(observer)));
    with_views_.emplace(observer, std::move(with_view));
  }
  WordSearch::Conjunction pairs = with_views_.at(observer);
  words_.fix(pairs, scenario.inputs, problem_.inputs());
  words_.require(pairs, facts_[fact].formula);
  words_.require(pairs, !pairs_.primed(facts_[fact].formula));
  return scenario.alternatives.emplace(fact, Alternatives{std::move(pairs)}).first->second;
}

SignalSet LeakAnalysis::differences_in(const ltl::Lasso& pair) const {
  SignalSet differences;
  for (ltl::Signal signal = 0; signal < pairs_.copies().size(); ++signal) {
    const auto differs = [&](const SignalSet& letter) {
      return base::contains(letter, signal) != base::contains(letter, pairs_.copies()[signal]);
    };
    if (std::ranges::any_of(pair.prefix, differs) || std::ranges::any_of(pair.cycle, differs)) {
      differences.push_back(signal);
    }
  }
  return differences;
}

}  // namespace veil::hiding
