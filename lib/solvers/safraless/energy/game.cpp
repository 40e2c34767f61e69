#include "solvers/safraless/energy/game.hpp"

#include <algorithm>
#include <utility>

#include "automata/letters.hpp"
#include "automata/operations.hpp"
#include "automata/reduce.hpp"
#include "automata/scc.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/stopped.hpp"

namespace veil::safraless {
namespace {

using ltl::Formula;

/// Every proposal of a move looks at each cost that a step can have.
constexpr std::size_t max_costs = 10'000;

/// Whether every accepting run of the NBW ends in a sink, so that its counters need no bound.
bool accepts_only_in_sinks(const automata::Automaton& nbw) {
  const automata::Components sccs = components(nbw);
  const std::vector<automata::Cycles> kinds = classify(nbw, sccs);
  for (State state = 0; state < nbw.size(); ++state) {
    if (kinds[sccs.of[state]] >= automata::Cycles::accepting && !is_accepting_sink(nbw, state)) {
      return false;
    }
  }
  return true;
}

}  // namespace

std::size_t EnergyGame::Tariff::rank_of(const ltl::SignalSet& letter) const {
  const auto is_dearer = [&](const dd::Diagram& set) { return dd::evaluate(set, letter) == 0; };
  return std::ranges::partition_point(at_least, is_dearer) - at_least.begin();
}

EnergyGame::EnergyGame(const problem::Problem& problem, const model::Rules& rules,
                       automata::Compiler& compiler, Kernels kernels)
    : problem_(problem),
      compiler_(compiler),
      turns_(rules.turns),
      kernels_(kernels),
      parts_(parts_of(rules.guarantee)),
      monitor_(compiler, rules.signal_count(problem), problem.running_cost.value().conditions(),
               parts_.followed, parts_.counted),
      closure_(counters_for(parts_.counted)),
      cost_(monitor_.manager(), problem.running_cost.value().summands, monitor_.watched()) {
  if (cost_.costs.size() > max_costs)
    throw runtime::TooLarge("a step has too many different costs");
}

EnergyGame::Parts EnergyGame::parts_of(Formula guarantee) const {
  Parts parts{.followed = {{problem_.assumed()}}};
  for (const Formula conjunct : operands_of(ltl::Op::conjunction, guarantee)) {
    // The negation of any other conjunct is a complement, which is deterministic at best.
    const bool has_small_ucw = conjunct.is_ltl() || conjunct.is(ltl::Op::not_automaton);
    if (has_small_ucw && accepts_only_in_sinks(compiler_.buchi(
                             dd::Manager(ltl::signal_order(conjunct)), !conjunct))) {
      parts.counted.push_back(conjunct);
      continue;
    }
    parts.followed.push_back({conjunct});
    if (!automata::is_safety(compiler_, conjunct)) parts.liveness.push_back(conjunct);
  }
  return parts;
}

CounterGame EnergyGame::counters_for(const std::vector<Formula>& conjuncts) const {
  automata::Automaton violations{monitor_.manager()};
  for (const Formula conjunct : conjuncts) {
    violations = unite(std::move(violations), compiler_.buchi(monitor_.manager(), !conjunct));
  }
  return {violations, Player::system, turns_, kernels_};
}

std::optional<CounterGame> EnergyGame::with_liveness() const {
  if (parts_.liveness.empty()) return std::nullopt;
  std::vector<Formula> conjuncts = parts_.counted;
  const Formula fairness = model::fairness_of(problem_, compiler_);
  for (const Formula conjunct : parts_.liveness) conjuncts.push_back(implies(fairness, conjunct));
  return counters_for(conjuncts);
}

const EnergyGame::Tariff& EnergyGame::tariff_of(const dd::Diagram& cost) {
  if (const auto known = tariffs_.find(cost); known != tariffs_.end()) return known->second;
  auto classes = dd::partition(cost);
  std::ranges::reverse(classes);
  Tariff tariff;
  dd::Diagram so_far = monitor_.manager().constant(false);
  for (const auto& [rank, letters] : classes) {
    tariff.costs.push_back(cost_.costs[rank]);
    tariff.at_least.push_back(so_far |= letters);
  }
  return tariffs_.emplace(cost, std::move(tariff)).first->second;
}

const EnergyGame::Letters& EnergyGame::letters(Context context) {
  if (const auto known = letters_.find(context); known != letters_.end()) return known->second;
  dd::Diagram legal = monitor_.viable(context, 0);
  const dd::Diagram own = monitor_.manager().variables(signals_of(turns_, Player::system));
  const dd::Diagram excused = !exists(own, legal);
  for (std::size_t i = 1; i < parts_.followed.size(); ++i) legal &= monitor_.viable(context, i);
  const Tariff& tariff = tariff_of(monitor_.in_state(context, cost_.rank));
  return letters_.emplace(context, Letters{excused, legal, &tariff}).first->second;
}

std::pair<EnergyGame::Context, dd::Diagram> EnergyGame::successor(Context context,
                                                                  const ltl::SignalSet& letter) {
  return {monitor_.next(context, letter), monitor_.alike(context, letter) & letters(context).legal};
}

dd::Diagram EnergyGame::in_range() const {
  automata::Letters letters_of(monitor_.manager());
  dd::Diagram letters = monitor_.manager().constant(true);
  for (const Formula range : conjuncts(problem_.output_ranges, ltl::Guards::boolean)) {
    if (is_invariant(range)) letters &= letters_of(range[0]);
  }
  return letters;
}

dd::Diagram EnergyGame::unmasked() const {
  return monitor_.manager().cube(dd::cube_of(problem_.mask_signals(), {}));
}

}  // namespace veil::safraless
