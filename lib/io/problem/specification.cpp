#include "io/problem/specification.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <span>

#include "automata/translate/symbolic_tableau.hpp"
#include "io/problem/languages/language.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/finite.hpp"
#include "ltl/rewrite/step_relations.hpp"
#include "support/base/sorted.hpp"

namespace veil::io {
namespace {

using ltl::Excerpt;
using ltl::Formula;
using problem::Problem;

std::vector<Excerpt> conjuncts_of(const std::vector<ltl::WrittenFormula>& formulas) {
  std::vector<Excerpt> conjuncts;
  for (const ltl::WrittenFormula& written : formulas) {
    conjuncts.insert(conjuncts.end(), written.conjuncts.begin(), written.conjuncts.end());
  }
  return conjuncts;
}

Formula all_of(ltl::Pool& pool, std::span<const Excerpt> excerpts) {
  std::vector<Formula> operands;
  for (const Excerpt& excerpt : excerpts) operands.push_back(excerpt.formula);
  return pool.all_of(operands);
}

/// A list of formulas is an implication if each is one, with the same premise.
std::optional<ltl::Implication> as_implication(const std::vector<ltl::WrittenFormula>& formulas) {
  std::optional<ltl::Implication> whole;
  for (const ltl::WrittenFormula& written : formulas) {
    if (!written.implication) return std::nullopt;
    const auto& [premise, conclusion, duty] = *written.implication;
    if (!whole) whole = {premise};
    if (whole->premise.formula != premise.formula) return std::nullopt;
    whole->conclusion.insert(whole->conclusion.end(), conclusion.begin(), conclusion.end());
    if (duty) whole->duty = *duty & whole->duty.value_or(*duty);
  }
  return whole;
}

Formula ranges_of(const Problem& problem, problem::Role role, const ltl::Vocabulary& vocabulary) {
  std::vector<Formula> ranges;
  for (const problem::Variable& variable : problem.signals.variables()) {
    if (problem.signals[variable.bits[0]].role != role) continue;
    ranges.push_back(always(in_range(*problem.pool, *vocabulary.variable(variable.name))));
  }
  return problem.pool->all_of(ranges);
}

/// The first assumption that contradicts `ranges` and those before it.
std::optional<std::size_t> first_contradiction(const Problem& problem,
                                               std::span<const Excerpt> assumed, Formula ranges) {
  const auto is_possible = [&](std::size_t count) {
    return automata::is_satisfiable(
        problem.automata,
        ranges & with_fewer_obligations(all_of(*problem.pool, assumed.first(count))));
  };
  if (assumed.empty() || is_possible(assumed.size())) return std::nullopt;
  std::size_t culprit = 0;
  while (culprit + 1 < assumed.size() && is_possible(culprit + 1)) ++culprit;
  return culprit;
}

/// A strict TLSF file's duty also binds the computations that break the premise. So those that
/// break the duty count as assumed, and since no machine has one, observers rule them out again.
void add_strict_premise(Problem& problem, Formula premise, Formula duty, const text::Place& place) {
  problem.assumptions = problem.assumptions & (premise | !duty);
  problem.output_ranges = problem.output_ranges & (premise | duty);
  problem.spec = problem.spec & duty;
  problem.conjuncts.push_back({duty, "PRESET, and ASSERT until REQUIRE fails", place});
}

}  // namespace

ltl::WrittenFormula implication_of(ltl::Pool& pool,
                                   const std::vector<ltl::WrittenFormula>& premises,
                                   const std::vector<ltl::WrittenFormula>& conclusions) {
  Excerpt premise = conjuncts_of(premises).at(0);
  premise.formula = conjunction_of(pool, premises);
  premise.text = text_of(premises);
  Excerpt whole = premise;
  whole.formula = implies(premise.formula, conjunction_of(pool, conclusions));
  whole.text = fmt::format("({}) -> ({})", premise.text, text_of(conclusions));
  return {whole.formula, whole.text, {whole}, ltl::Implication{premise, conjuncts_of(conclusions)}};
}

void set_requirements(Problem& problem, const Requirements& requirements, const ltl::Scope& scope) {
  ltl::Pool& pool = *problem.pool;
  const std::optional<ltl::Implication> implication = as_implication(requirements.spec);
  const bool moves_premise = requirements.assume_premise && implication;
  if (requirements.assume_premise && !implication) {
    scope.warnings.emplace_back("the specification is no implication, so no premise is assumed");
  }

  std::vector<Excerpt> assumed = conjuncts_of(requirements.assumptions);
  problem.assumptions = conjunction_of(pool, requirements.assumptions);
  problem.spec = moves_premise ? all_of(pool, implication->conclusion)
                               : conjunction_of(pool, requirements.spec);
  for (const auto& [formula, text, source, offset] :
       moves_premise ? implication->conclusion : conjuncts_of(requirements.spec)) {
    problem.conjuncts.push_back({formula, text, source.position(offset)});
  }

  for (const auto& [formula, text, source, offset] : conjuncts_of(requirements.moves)) {
    problem.spec = problem.spec & formula;
    problem.conjuncts.push_back({formula, text, source.position(offset)});
  }

  const Formula input_ranges = ranges_of(problem, problem::Role::input, scope.vocabulary);
  problem.output_ranges = ranges_of(problem, problem::Role::output, scope.vocabulary);
  if (scope.alive) {
    problem.output_ranges = problem.output_ranges & ltl::FiniteWords(*scope.alive).word();
  }
  if (moves_premise) assumed.push_back(implication->premise);
  if (const auto at = first_contradiction(problem, assumed, input_ranges & problem.output_ranges)) {
    const std::string cause =
        fmt::format("nothing satisfies the assumptions{}, so every machine would do",
                    *at > 0 && !requirements.may_be_vacuous ? " up to this one" : "");
    if (!requirements.may_be_vacuous) assumed[*at].source.fail(assumed[*at].offset, cause);
    scope.warnings.push_back(cause);
  }

  const auto as_assumption = [&](Formula f) {
    return scope.alive ? ltl::FiniteWords(*scope.alive).assumption(f) : f;
  };
  if (moves_premise && implication->duty) {
    const Excerpt& premise = implication->premise;
    add_strict_premise(problem, premise.formula, *implication->duty, premise.source.position(0));
  } else if (moves_premise) {
    problem.assumptions = problem.assumptions & implication->premise.formula;
  } else if (implication) {
    problem.premise = {as_assumption(implication->premise.formula),
                       all_of(pool, implication->conclusion) & problem.output_ranges};
  }
  problem.assumptions = with_fewer_obligations(as_assumption(problem.assumptions)) & input_ranges;
  problem.spec = problem.spec & problem.output_ranges;
  for (const auto& [formula, text, source, offset] : assumed) {
    problem.assumed_conjuncts.push_back({formula, text, source.position(offset)});
  }
}

void bind_output_ranges(Problem& problem, const ltl::Scope& scope) {
  const Formula ranges = ranges_of(problem, problem::Role::output, scope.vocabulary);
  const ltl::SignalSet decisive =
      base::set_union(signals_of(problem.assumptions), problem.priced_outputs());
  if (base::set_intersection(decisive, signals_of(ranges)).empty()) return;
  problem.assumptions_in_range = problem.assumptions & ranges;
  problem.assumptions = problem.assumptions | !ranges;
}

}  // namespace veil::io
