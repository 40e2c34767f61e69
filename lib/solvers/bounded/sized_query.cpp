#include "solvers/bounded/sized_query.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "automata/emptiness.hpp"
#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "check/judge.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/formula/signals.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "objective/quantifiers.hpp"
#include "solvers/bounded/refinement.hpp"
#include "solvers/bounded/shape.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/run.hpp"

namespace veil::bounded {
namespace {

using ltl::Formula;
using ltl::SignalSet;
using machine::Machine;
using problem::Result;
using problem::Verdict;

/// The witnesses that are tried in turn: two for each secret, then a certificate, then two that lag
/// a step.
constexpr std::array<objective::Witnesses, 3> witness_ladder{{{2, 0}, {1, 0}, {2, 1}}};

std::string states_text(State size) {
  return fmt::format("{} state{}", size, size == 1 ? "" : "s");
}

/// The computation that agrees with a word of the declared signals, with coins that bring it about.
ltl::Lasso with_coins(const problem::Problem& problem, const Machine& machine,
                      const ltl::Lasso& word) {
  if (base::is_subset(machine.inputs, problem.inputs())) return word;
  const dd::Manager manager;
  const SignalSet declared = base::set_union(problem.inputs(), problem.controlled());
  return accepted_word(intersect(computations(machine, manager),
                                 automata::word_automaton(manager, word, declared)))
      .value();
}

}  // namespace

SizedQuery::SizedQuery(const problem::Problem& problem, automata::Compiler& compiler,
                       const SizeOptions& options, problem::Query query)
    : problem_(problem), compiler_(compiler), options_(options), query_(std::move(query)) {
  for (const std::size_t secret : query_.secrets) {
    if (problem.observer_of(secret, {}).knows == problem::Knowledge::transducer)
      judged_.push_back(secret);
  }
  query_.secrets = base::set_difference(query_.secrets, judged_);
}

Result SizedQuery::decide(State size, Coins coins) {
  runtime::report("states", std::to_string(size));
  if (!judged_.empty()) {
    for (std::uint32_t count = 0;; ++count) {
      Result result = decide_by_refinement(size, count);
      if (result.verdict == Verdict::realizable || count == max_coins(size, coins)) return result;
    }
  }
  const bool has_projection =
      options_.privacy == problem::Privacy::plain &&
      std::ranges::any_of(query_.secrets, [&](std::size_t k) { return needs_projection(k); });
  if (has_projection && options_.route == Route::safraless) return decide_by_witnesses(size);
  return decide_exactly(size);
}

/// A step secret takes only a subset construction, and one with nothing hidden is plain LTL.
bool SizedQuery::needs_projection(std::size_t secret) const {
  return !problem_.secrets[secret].hindsight &&
         !objective::View(problem_, problem_.observer_of(secret, query_.hidden)).hidden().empty();
}

/// Coins choose the next state, and the outputs that neither it nor the present state fixes.
std::uint32_t SizedQuery::max_coins(State size, Coins coins) const {
  if (!problem_.coins) return 0;
  const std::uint32_t for_states = std::bit_width(size - 1);
  if (options_.counting == Counting::labelled || problem_.semantics == problem::Semantics::moore)
    return for_states;
  const Formula objective = objective::plain_objective(problem_, query_).formula;
  const auto outputs = static_cast<std::uint32_t>(
      base::set_intersection(useful_signals(objective), problem_.outputs()).size());
  return for_states + (coins == Coins::enough ? outputs : std::min(outputs, 1U));
}

Result SizedQuery::decide_exactly(State size) {
  const objective::Objective objective = options_.privacy == problem::Privacy::plain
                                             ? objective::plain_objective(problem_, query_)
                                             : objective::certified_objective(problem_, query_);
  TableSynthesizer& synthesizer = synthesizer_for(objective.formula);
  return result_of(synthesizer, size, synthesizer.solve(size));
}

Result SizedQuery::decide_by_witnesses(State size) {
  problem::Query necessary = query_;
  std::erase_if(necessary.secrets, [&](std::size_t secret) { return needs_projection(secret); });
  TableSynthesizer& relaxed =
      synthesizer_for(objective::plain_objective(problem_, necessary).formula);
  if (!relaxed.solve(size)) return result_of(relaxed, size, std::nullopt);

  for (const objective::Witnesses witnesses : witness_ladder) {
    TableSynthesizer& synthesizer =
        synthesizer_for(objective::witness_objective(problem_, query_, witnesses).formula);
    if (auto machine = synthesizer.solve(size)) {
      Result result = result_of(synthesizer, size, std::move(machine));
      result.reason += witnesses.count == 1 ? ", with a certificate" : ", with two witnesses";
      if (witnesses.lag > 0) result.reason += " that lag";
      return result;
    }
  }
  return {.reason = fmt::format("no machine within {} has witnesses, which refutes nothing",
                                states_text(size))};
}

Result SizedQuery::decide_by_refinement(State size, std::uint32_t coins) {
  TableSynthesizer& synthesizer =
      synthesizer_for(objective::plain_objective(problem_, query_).formula, coins);
  while (true) {
    auto proposal = synthesizer.solve(size);
    if (!proposal || keeps_secrets(widened(*proposal), synthesizer)) {
      return result_of(synthesizer, size, std::move(proposal));
    }
  }
}

bool SizedQuery::keeps_secrets(const Machine& proposal, TableSynthesizer& synthesizer) {
  check::Judge judge(problem_, proposal, compiler_);
  for (const std::size_t secret : judged_) {
    std::optional<problem::Leak> leak = judge.leak(secret, query_.hidden);
    if (!leak) continue;
    leak->computation = with_coins(problem_, proposal, leak->computation);
    synthesizer.refine(refinement_from(problem_, problem_.secrets[secret],
                                       problem_.observer_of(secret, query_.hidden), *leak,
                                       synthesizer.ports(), compiler_, synthesizer.manager()));
    return false;
  }
  return true;
}

TableSynthesizer& SizedQuery::synthesizer_for(Formula objective, std::uint32_t coins) {
  if (const auto known = synthesizers_.find({objective, coins}); known != synthesizers_.end()) {
    return known->second;
  }
  const dd::Manager manager(ltl::signal_order(objective));
  automata::Automaton violations{manager};
  for (const Formula conjunct : ltl::conjuncts(objective::narrow_quantifiers(objective))) {
    violations = unite(std::move(violations), compiler_.buchi(manager, !conjunct));
  }
  return synthesizers_
      .try_emplace({objective, coins}, merge_bisimilar(violations), ports_for(objective, coins))
      .first->second;
}

/// The signals that a machine may need. One that works still does if it reads all other inputs as
/// false and sets all other outputs false. If no secret is left to the judge, they are the signals
/// of the objective.
SignalSet SizedQuery::useful_signals(Formula objective) const {
  SignalSet useful = ltl::signals_of(objective);
  if (judged_.empty()) return useful;
  const SignalSet assumed = ltl::signals_of(problem_.assumptions);
  const auto add = [&](const SignalSet& signals) { useful = base::set_union(useful, signals); };
  add(assumed);
  // An input that the observer may not see can serve the machine as a coin.
  for (const problem::Mask& mask : problem_.masks) {
    add({mask.signal});
    add(base::set_intersection(mask.covers, problem_.inputs()));
  }
  for (const std::size_t k : judged_) {
    const problem::Secret& secret = problem_.secrets[k];
    add(base::set_intersection(problem_.observer_of(k, query_.hidden).hidden, problem_.inputs()));
    add(ltl::signals_of(secret.formula));
    add(ltl::signals_of(secret.trigger));
    // If an alibi's future depends on the machine, every input that she has not seen yet can serve
    // as a coin too.
    if (secret.hindsight &&
        (secret.formula.has_future() || !base::is_subset(assumed, problem_.inputs())))
      add(problem_.inputs());
  }
  return useful;
}

MachinePorts SizedQuery::ports_for(Formula objective, std::uint32_t coins) const {
  const SignalSet useful = useful_signals(objective);
  MachinePorts ports{base::set_intersection(useful, problem_.inputs()),
                     base::set_difference(useful, problem_.inputs())};
  for (std::uint32_t k = 0; k < coins; ++k)
    ports.inputs = base::set_union(ports.inputs, {problem_.signals.coin(k)});
  const bool is_moore = problem_.semantics == problem::Semantics::moore;
  ports.by_source =
      base::set_intersection(useful, is_moore ? problem_.controlled() : problem_.mask_signals());
  if (options_.counting == Counting::labelled)
    ports.by_target = base::set_intersection(useful, problem_.outputs());
  return ports;
}

Machine SizedQuery::widened(Machine machine) const {
  SignalSet outputs = problem_.controlled();
  if (options_.privacy == problem::Privacy::certified) {
    for (const std::size_t secret : query_.secrets) {
      outputs = base::set_union(outputs, problem_.certificates(secret, query_.hidden));
    }
  }
  SignalSet inputs = base::set_union(problem_.inputs(), machine.inputs);
  return with_signals(std::move(machine), std::move(inputs), std::move(outputs));
}

Result SizedQuery::result_of(const TableSynthesizer& synthesizer, State size,
                             std::optional<Machine> machine) const {
  if (!machine) {
    return {Verdict::unrealizable, fmt::format("no machine within {} works", states_text(size)),
            std::nullopt, synthesizer.stats()};
  }
  return {Verdict::realizable, "bounded synthesis",
          fit(widened(std::move(*machine)), options_.counting, problem_.outputs(), size).value(),
          synthesizer.stats()};
}

}  // namespace veil::bounded
