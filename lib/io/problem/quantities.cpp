#include "io/problem/quantities.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "io/problem/graphs.hpp"
#include "io/problem/weights_log.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/parse/parser.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using numbers::Rational;
using problem::Problem;

/// The solvers search in floating point, which must still tell the costs of two steps apart.
constexpr std::size_t max_cost_bits = 40;

ltl::Formula past_formula(const Document& document, const char* what, ltl::Scope& scope) {
  const ltl::Formula formula = ltl::parse(document.source, scope).formula;
  if (formula.has_future()) {
    document.source.fail(
        0, fmt::format("{} may depend on the past, but this formula looks ahead", what));
  }
  return formula;
}

/// The signals that a formula reads in the step at which it is evaluated.
ltl::SignalSet present_signals(ltl::Formula f, ltl::FormulaMap<ltl::SignalSet>& known) {
  if (!f.has_past()) return signals_of(f);
  if (f.is(ltl::Op::yesterday) || f.is(ltl::Op::weak_yesterday) || is_latch(f)) return {};
  if (const auto found = known.find(f); found != known.end()) return found->second;
  ltl::SignalSet signals;
  for (const ltl::Formula operand : f.operands()) {
    signals = base::set_union(signals, present_signals(operand, known));
  }
  return known[f] = signals;
}

problem::Weight weight_of(const Problem& problem, const StatedWeight& stated, ltl::Scope& scope) {
  const ltl::Formula when = past_formula(stated.when, "a weight", scope);
  ltl::FormulaMap<ltl::SignalSet> known;
  const auto outputs = base::set_difference(present_signals(when, known), problem.inputs());
  if (!outputs.empty()) {
    stated.when.source.fail(
        0, fmt::format("a weight sees the step's inputs and the past, but this formula reads the "
                       "step's own {}; Y or prev reads the step before",
                       text::quote(problem.signals.unit_name(outputs.front()))));
  }
  return {when, parse_positive(stated.weight, "a weight")};
}

void require_posterior(const Problem& problem, const problem::Secret& secret, const Word& place,
                       const std::string& key) {
  if (!secret.hindsight || !secret.independent_of.empty())
    place.fail(key + " is defined only for a step secret, with 'never_knows'");
  if (*secret.hindsight == ltl::forever) place.fail(key + " needs a finite hindsight");
  if (!secret.guessed_formula()) {
    place.fail(key + " needs a secret that looks no further ahead than its hindsight");
  }
  if (problem.observers[secret.observer].knows != problem::Knowledge::transducer) {
    place.fail(key + " needs an observer who knows the transducer; say so with 'observer_knows'");
  }
}

problem::Guess guess_of(const Problem& problem, const Word& name, const Word& price) {
  std::vector<std::string> names;
  names.reserve(problem.secrets.size());
  for (const problem::Secret& secret : problem.secrets) names.push_back(secret.name);
  const auto count = std::ranges::count(names, name.text);
  if (count != 1) {
    name.fail(fmt::format("{} secret has the name {}", count == 0 ? "no" : "more than one",
                          text::quote(name.text)));
  }
  const std::size_t secret = std::ranges::find(names, name.text) - names.begin();
  require_posterior(problem, problem.secrets[secret], name, "'guessed'");
  return {secret, parse_positive(price, "the price of a guess")};
}

std::vector<problem::Summand> summands_of(const text::Source& cost, ltl::Scope& scope) {
  if (auto number = Rational::parse(cost.text())) return {{scope.pool.constant(true), *number}};
  const ltl::Meaning meaning = ltl::parse_term(cost, scope);
  if (meaning.term ? scope.terms.lookahead(meaning.term->ref) > 0
                   : meaning.formula.value().formula.has_future()) {
    cost.fail(0, "a cost may depend on the past, but this term looks ahead");
  }
  if (!meaning.term) return {{meaning.formula.value().formula, 1}};
  const auto parts = scope.terms.summands(scope.pool, meaning.term->ref, max_cost_bits + 1);
  if (!parts)
    cost.fail(0, fmt::format("this cost can overflow: the limit is {} bits", max_cost_bits));
  std::vector<problem::Summand> summands;
  for (const auto& [when, amount] : *parts) summands.push_back({when, amount});
  return summands;
}

void add_items(const Problem& problem, const std::vector<StatedItem>& items, ltl::Scope& scope,
               problem::RunningCost& cost) {
  Rational magnitude;
  for (const auto& [amount, when, guessed] : items) {
    if (guessed) {
      cost.guesses.push_back(guess_of(problem, *guessed, {std::string(amount.text()), amount}));
      magnitude += cost.guesses.back().price;
    } else {
      const ltl::Formula condition =
          when ? past_formula(*when, "a cost", scope) : scope.pool.constant(true);
      for (const problem::Summand& summand : summands_of(amount, scope)) {
        cost.summands.push_back({condition & summand.when, summand.amount});
        magnitude += summand.amount * summand.amount.sign();
      }
    }
    if (magnitude > std::int64_t{2} << max_cost_bits) {
      amount.fail(
          0, fmt::format("the sum of the costs can overflow: the limit is {} bits", max_cost_bits));
    }
  }
}

problem::Mean parse_mean(const Word& word) {
  if (word.text == "worst") return problem::Mean::worst;
  if (word.text == "expected") return problem::Mean::expected;
  word.fail("the average is 'worst' or 'expected', not " + text::quote(word.text));
}

/// Under the window "forever" the masks are what is minimized, and the budget bounds their average.
problem::RunningCost cost_of_masks(const Problem& problem, const Statement& statement) {
  if (!statement.minimize.empty() || statement.average || statement.max_average) {
    statement.window.value().fail(
        "the window 'forever' minimizes the worst average of the masks, and 'budget' bounds it; it "
        "goes with none of 'minimize', 'average' and 'max_average'");
  }
  problem::RunningCost cost{.summands = problem.mask_charges(), .is_of_masks = true};
  if (statement.budget) cost.max_average = parse_number(*statement.budget, "the budget");
  return cost;
}

}  // namespace

Rational parse_number(const Word& word, const std::string& what) {
  if (auto number = Rational::parse(word.text)) return std::move(*number);
  word.fail(fmt::format("{} must be an integer, a decimal or a fraction such as 1/3, not {}", what,
                        text::quote(word.text)));
}

Rational parse_positive(const Word& word, const std::string& what) {
  Rational number = parse_number(word, what);
  if (number.sign() <= 0) word.fail(fmt::format("{} must be positive, not {}", what, word.text));
  return number;
}

void set_max_posterior(const Problem& problem, const Word& bound, problem::Secret& secret) {
  require_posterior(problem, secret, bound, "'max_posterior'");
  secret.wants_least = bound.text == "least";
  secret.max_posterior =
      secret.wants_least ? 1 : parse_number(bound, "'max_posterior', unless 'least',");
  if (secret.max_posterior < Rational(0) || secret.max_posterior > Rational(1)) {
    bound.fail("'max_posterior' must be from 0 to 1, not " + bound.text);
  }
}

void set_quantities(Problem& problem, const Statement& statement, ltl::Scope& scope) {
  if (statement.weights_log) {
    problem.weights = weights_from_log(problem, *statement.weights_log, scope.warnings);
  } else if (statement.weights) {
    std::vector<problem::Weight> weights;
    for (const StatedWeight& stated : *statement.weights)
      weights.push_back(weight_of(problem, stated, scope));
    problem.weights = std::move(weights);
  }
  if (!statement.weights_log) add_edge_weights(problem, statement.variables, scope);
  if (statement.averages_masks()) {
    problem.running_cost = cost_of_masks(problem, statement);
    return;
  }
  if (statement.minimize.empty()) {
    const auto& word = statement.average ? statement.average : statement.max_average;
    if (word) word->fail("an average needs a cost: state one with 'minimize'");
    return;
  }
  problem::RunningCost& cost = problem.running_cost.emplace();
  add_items(problem, statement.minimize, scope, cost);
  if (problem.speaks_of_chance()) cost.mean = problem::Mean::expected;
  if (statement.average) cost.mean = parse_mean(*statement.average);
  if (statement.average && cost.mean == problem::Mean::worst && !cost.guesses.empty()) {
    statement.average->fail(
        "her accuracy is a probability, so with 'guessed' the average is 'expected'");
  }
  if (!statement.max_average) return;
  cost.max_average = parse_number(*statement.max_average, "'max_average'");
  if (!cost.guesses.empty()) {
    statement.max_average->fail(
        "an average with 'guessed' is sampled, so no bound on it can be proved");
  }
}

}  // namespace veil::io
