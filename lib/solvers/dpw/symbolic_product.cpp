#include "solvers/dpw/symbolic_product.hpp"

#include <algorithm>
#include <utility>

#include "portfolio/latch_game.hpp"
#include "portfolio/schedule.hpp"
#include "solvers/dpw/encode.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::dpw {
namespace {

/// The larger an automaton, the less structure it has for diagrams to exploit, and the likelier it
/// is that the lazy product wins with a part of it.
automata::Automaton whole_dpw(Determinizer& determinizer, const dd::Manager& manager,
                              ltl::Formula component) {
  for (const std::size_t max_states : portfolio::schedule::symbolic_component_sizes) {
    try {
      return determinizer.dpw(manager, component, max_states);
    } catch (const runtime::TooLarge&) {
      runtime::halve_share();
    }
  }
  throw runtime::TooLarge("a component is too large for the symbolic product");
}

symbolic::MullerGame game_of(const objective::Objective& objective, Determinizer& determinizer,
                             base::Stats& stats) {
  model::System system({objective.formula}, objective.turns, model::System::Order::dynamic);
  const Decomposition parts(system.without_past(objective.formula));
  std::vector<automata::Automaton> dpws;
  for (const ltl::Formula component : parts.components()) {
    dpws.push_back(whole_dpw(determinizer, system.manager(), component));
    stats["component_states"] += dpws.back().size();
  }
  return encode(parts.skeleton(), dpws, std::move(system));
}

}  // namespace

problem::Result solve_on_latches(const objective::Objective& objective, problem::Want want,
                                 Determinizer& determinizer, const portfolio::Settings& settings) {
  base::Stats stats;
  problem::Result result =
      portfolio::decide_muller_game(game_of(objective, determinizer, stats), want, settings);
  result.reason = "the game on the symbolic product";
  base::accumulate(result.stats, stats);
  return result;
}

}  // namespace veil::dpw
