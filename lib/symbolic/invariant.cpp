#include "symbolic/invariant.hpp"

#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::symbolic {
namespace {

/// A counter takes a round for each of its values. After this many, every state is taken as
/// reached.
constexpr std::size_t max_rounds = 256;

bool is_literal(const dd::Diagram& f) {
  return !f.is_terminal() && f.low().is_terminal() && f.high().is_terminal();
}

}  // namespace

dd::Diagram invariant(const model::System& system, const dd::Substitution& step,
                      const dd::Diagram& open, const dd::Diagram& states) {
  const dd::Manager manager = open.manager();
  std::set<dd::Variable> taken;
  for (const auto& [latch, next] : step) taken.insert(latch);

  dd::Cube initial;
  dd::Cube started;
  dd::Substitution copies;  // from a signal to its latch
  dd::Substitution idle;
  std::vector<dd::Variable> dropped = manager.order();
  std::vector<bool> may_be_reset;
  for (const auto& [latch, next] : step) {
    initial.push_back({latch, false});
    // A listed strategy resets a latch once its guard has risen, whatever its next value is.
    const auto guard = system.latches[may_be_reset.size()].guard;
    may_be_reset.push_back(guard && (may_be_reset[*guard] || !step[*guard].second.is_false()));
    const bool follows_next = !may_be_reset.back();
    if (follows_next && next.is_true()) {
      started.push_back({latch, true});
    } else if (follows_next && is_literal(next) && taken.insert(next.variable()).second) {
      copies.emplace_back(next.variable(), manager.literal(latch, next.high().is_true()));
      std::erase(dropped, next.variable());
    } else {
      idle.emplace_back(latch, next);
    }
  }
  const dd::Diagram forgotten = manager.variables(dropped);

  dd::Diagram reached = manager.cube(initial);
  for (std::size_t round = 0;; ++round) {
    runtime::checkpoint();
    const dd::Diagram sources = reached & states;
    std::erase_if(idle,
                  [&](const auto& latch) { return intersects(latch.second & sources, open); });
    dd::Cube constants = started;
    for (const auto& [latch, next] : idle) constants.push_back({latch, false});
    dd::Diagram targets = manager.cube(constants);
    if (round < max_rounds) targets &= compose(and_exists(forgotten, sources, open), copies);
    if (implies(targets, reached)) return reached;
    reached |= targets;
  }
}

}  // namespace veil::symbolic
