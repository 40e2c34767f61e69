#include "solvers/dpw/decide.hpp"

#include <algorithm>
#include <utility>

#include "determinize/determinize.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/rewrite/step_relations.hpp"
#include "machine/strategy.hpp"
#include "portfolio/portfolio.hpp"
#include "portfolio/stages.hpp"
#include "solvers/dpw/explore.hpp"
#include "solvers/dpw/symbolic_product.hpp"
#include "support/base/sorted.hpp"

namespace veil::dpw {
namespace {

namespace schedule = portfolio::schedule;
using automata::Player;
using objective::Objective;
using problem::Result;
using problem::Verdict;
using problem::Want;

/// A component with more states is built on the fly, as far as the game reaches into it.
constexpr std::size_t max_eager_states = 400;

/// The order of the formula's signals within that of the turns, with the bound signals last.
std::vector<dd::Variable> order_by_turns(const Objective& objective) {
  std::vector<dd::Variable> order = ltl::signal_order(objective.formula);
  auto placed = order.begin();
  for (const automata::Turn& turn : objective.turns) {
    placed = std::stable_partition(placed, order.end(), [&](dd::Variable signal) {
      return base::contains(turn.signals, signal);
    });
  }
  return order;
}

Result result_of(ExploredGame solution, const Objective& objective, const char* argument) {
  Result result{solution.winner == Player::system ? Verdict::realizable : Verdict::unrealizable,
                argument, std::nullopt, std::move(solution.stats)};
  if (solution.strategy) {
    runtime::Stopwatch watch;
    result.controller = machine::implement(*solution.strategy, solution.winner == Player::system
                                                                   ? objective.turns
                                                                   : swapped(objective.turns));
    result.stats["machine_seconds"] += watch.lap();
  }
  return result;
}

Result by_lazy_product(const Objective& objective, Want want, Determinizer& determinizer,
                       const portfolio::Settings& settings) {
  const Decomposition parts(objective.formula);
  const std::vector<bool> is_small = determinizer.prepare(parts.components(), max_eager_states);
  const dd::Manager manager(order_by_turns(objective));
  std::deque<DpwFactor> factors;
  problem::Construction built;
  symbolic::Colour colours = 0;
  for (const ltl::Formula component : parts.components()) {
    if (is_small[factors.size()]) {
      automata::Automaton dpw = determinizer.dpw(manager, component, automata::any_size);
      if (settings.keeps_stages) built.components.emplace_back(dpw);
      factors.emplace_back(std::move(dpw), colours);
    } else {
      factors.emplace_back(determinizer.lazy(manager, component),
                           easier_side(component) != component, colours);
    }
    colours = factors.back().end_of_colours();
  }
  Product product(parts.skeleton(), factors, manager);
  ExploredGame solution = explore(product, objective.turns, want, Extent::until_decided, settings);
  built.game = std::move(solution.game);
  Result result = result_of(std::move(solution), objective, "the parity game on the lazy product");
  if (settings.keeps_stages) portfolio::keep(result, objective, std::move(built));
  return result;
}

Result by_automata(const Objective& objective, Want want, Determinizer& determinizer,
                   const portfolio::Settings& settings) {
  if (!settings.uses(portfolio::Technique::lazy_product) &&
      !settings.uses(portfolio::Technique::symbolic_product)) {
    return {};
  }
  runtime::report("stage", "translating");
  runtime::Stopwatch watch;
  const Decomposition parts(objective.formula);
  runtime::report_size("components", parts.components().size());
  // Both products need the components' automata, so those are built once, before the race. With
  // past operators that is skipped, since listing the values of their latches may never end.
  if (!objective.formula.has_past()) determinizer.prepare(parts.components(), max_eager_states);
  const base::Stats stats{{"components", parts.components().size()},
                          {"automata_seconds", watch.lap()}};

  portfolio::Portfolio race(settings);
  race.add(portfolio::Technique::lazy_product, schedule::lazy_product,
           [&] { return by_lazy_product(objective, want, determinizer, settings); });
  race.add(portfolio::Technique::symbolic_product, schedule::symbolic_product,
           [&] { return solve_on_latches(objective, want, determinizer, settings); });
  Result result = race.first_verdict();
  base::accumulate(result.stats, stats);
  return result;
}

}  // namespace

Result decide_as_one_product(const Objective& objective, Want want, Determinizer& determinizer,
                             const portfolio::Settings& settings) {
  runtime::Stopwatch watch;
  const dd::Manager manager(order_by_turns(objective));
  runtime::report("stage", "translating");
  const automata::Automaton nbw = determinizer.compiler().buchi(manager, objective.formula);
  base::Stats stats{{"nbw_states", nbw.size()}, {"automata_seconds", watch.lap()}};

  runtime::report("stage", "determinizing");
  runtime::report_size("nbw_states", nbw.size());
  automata::Automaton dpw = determinize::to_dpw(nbw);
  stats["determinization_seconds"] = watch.lap();
  problem::Construction built;
  if (settings.keeps_stages) {
    built.nbw.emplace(nbw);
    built.dpw.emplace(dpw);
  }

  std::deque<DpwFactor> factors;
  factors.emplace_back(std::move(dpw), 0);
  ltl::Pool skeletons;
  Product product(skeletons.signal(0), factors, manager);
  ExploredGame solution = explore(product, objective.turns, want, Extent::whole, settings);
  built.game = std::move(solution.game);
  Result result = result_of(std::move(solution), objective, "the parity game on one product");
  base::accumulate(result.stats, stats);
  result.stats["dpw_states"] = factors.front().size();
  result.stats["dpw_priorities"] = factors.front().greatest_priority() + 1;
  if (settings.keeps_stages) portfolio::keep(result, objective, std::move(built));
  return result;
}

Result decide_by_components(const Objective& objective, Want want, Determinizer& determinizer,
                            const portfolio::Settings& settings) {
  portfolio::Portfolio race(settings);
  race.add(schedule::automata_products,
           [&] { return by_automata(objective, want, determinizer, settings); });
  race.add(portfolio::Technique::relations, schedule::relational_product, [&] {
    const ltl::Formula relational = ltl::look_back(objective.formula);
    if (relational == objective.formula) return Result{};
    return solve_on_latches({relational, objective.turns}, want, determinizer, settings);
  });
  return race.first_verdict();
}

}  // namespace veil::dpw
