#include "io/problem/secrets.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "io/problem/hiding_terms.hpp"
#include "io/problem/quantities.hpp"
#include "ltl/parse/syntax.hpp"
#include "ltl/rewrite/finite.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using problem::Problem;

ltl::SignalSet unseen(const Problem& problem, const Words& seen, const ltl::Scope& scope) {
  ltl::SignalSet visible;
  if (scope.alive) visible.push_back(scope.alive->index());
  for (const Word& name : seen) {
    const ltl::SignalSet group = signals_named(name, scope.vocabulary);
    visible.insert(visible.end(), group.begin(), group.end());
  }
  return base::set_difference(base::set_union(problem.inputs(), problem.outputs()),
                              base::sorted_set(std::move(visible)));
}

std::size_t observer_named(const Problem& problem, const Word& name) {
  std::vector<std::string> names;
  for (std::size_t i = 1; i < problem.observers.size(); ++i) {
    if (problem.observers[i].name == name.text) return i;
    names.push_back(problem.observers[i].name);
  }
  name.fail(fmt::format("there is no observer {}; {}", text::quote(name.text),
                        names.empty()
                            ? "declare her under 'observers'"
                            : "the nearest one is " + text::quote(ltl::nearest(name.text, names))));
}

ltl::Hindsight parse_hindsight(const Word& word) {
  if (word.text == "forever") return ltl::forever;
  const problem::Cost steps = parse_natural(word, "the hindsight, unless 'forever',");
  // Each step of hindsight may become an operator.
  if (steps > ltl::max_depth) {
    word.fail(
        fmt::format("the hindsight is too long: the limit is {}, or 'forever'", ltl::max_depth));
  }
  return static_cast<ltl::Hindsight>(steps);
}

problem::Secret secret_of(Problem& problem, const OpenSecret& open, ltl::Scope& scope) {
  const StatedSecret& stated = open.stated;
  const auto body = open.secret.formulas(problem.automata, scope);
  problem::Secret secret{.name = stated.name.value_or(open.secret.title()),
                         .formula = conjunction_of(scope.pool, body),
                         .trigger = scope.pool.constant(true),
                         .observer = stated.from ? observer_named(problem, *stated.from) : 0,
                         .text = text_of(body)};
  if (secret.name.empty()) secret.name = fmt::format("secret {}", problem.secrets.size() + 1);
  if (open.trigger) {
    if (stated.hindsight) {
      open.trigger->source().fail(0, "a step secret has no trigger; make it part of the formula");
    }
    const auto trigger = open.trigger->formulas(problem.automata, scope);
    secret.trigger = conjunction_of(scope.pool, trigger);
    secret.trigger_text = text_of(trigger);
  }
  if (stated.hindsight) {
    if (!secret.formula.is_ltl() || open.secret.is_machine()) {
      open.secret.source().fail(0, "a step secret must be a formula, not an automaton");
    }
    secret.hindsight = parse_hindsight(*stated.hindsight);
    if (scope.alive) secret.formula = ltl::FiniteWords(*scope.alive).step_secret(secret.formula);
  }
  if (stated.independent_of) {
    secret.independent_of = inputs_named(problem, *stated.independent_of, scope);
    secret.text =
        fmt::to_string(fmt::join(problem.signals.unit_names(secret.independent_of), ", "));
    secret.name = stated.name.value_or("independent of " + secret.text);
    // The search for a hidden set cannot handle independence, so nothing is hidden unless the
    // problem says so.
    if (!problem.hidden) problem.hidden.emplace();
  }
  if (stated.max_posterior) set_max_posterior(problem, *stated.max_posterior, secret);
  return secret;
}

}  // namespace

ltl::SignalSet inputs_named(const Problem& problem, const Words& names, const ltl::Scope& scope) {
  ltl::SignalSet inputs;
  for (const Word& name : names) {
    const ltl::SignalSet group = base::sorted_set(signals_named(name, scope.vocabulary));
    if (!base::is_subset(group, problem.inputs()))
      name.fail(text::quote(name.text) + " is no input");
    inputs = base::set_union(inputs, group);
  }
  return inputs;
}

void set_observers(Problem& problem, const Statement& statement, const ltl::Scope& scope) {
  const problem::Knowledge knows = statement.observer.value_or(problem::Knowledge::nothing);
  problem.observers[0].knows = knows;
  std::set<std::string_view> names;
  for (const StatedObserver& stated : statement.observers) {
    const Word& name = stated.name;
    if (name.text.empty()) name.fail("an observer's name cannot be empty");
    if (!names.insert(name.text).second) name.fail(text::quote(name.text) + " is declared twice");
    problem.observers.push_back(
        {stated.knows.value_or(knows),
         stated.sees ? unseen(problem, *stated.sees, scope) : ltl::SignalSet{}, name.text});
  }
}

void set_secrets(Problem& problem, const std::vector<OpenSecret>& secrets, ltl::Scope& scope) {
  std::vector<bool> has_secret(problem.observers.size());
  for (const OpenSecret& open : secrets) {
    problem.secrets.push_back(secret_of(problem, open, scope));
    has_secret[problem.secrets.back().observer] = true;
  }
  // An observer without a secret is suspicious only if some secret names no observer, and so may
  // have been meant for her.
  for (std::size_t i = 1; has_secret[0] && i < has_secret.size(); ++i) {
    if (has_secret[i]) continue;
    scope.warnings.push_back(
        fmt::format("no secret is kept from the observer {}; a secret names her with 'from'",
                    text::quote(problem.observers[i].name)));
  }
}

}  // namespace veil::io
