#include "explain/refutable.hpp"

#include <algorithm>

#include "hiding/units.hpp"

namespace veil::explain {

using problem::Knowledge;
using problem::Problem;

Problem with_machine_unknown(Problem problem) {
  for (problem::Observer& observer : problem.observers) {
    observer.knows = std::min(observer.knows, Knowledge::spec);
  }
  problem.coins = false;
  return problem;
}

ltl::SignalSet set_to_beat(const Problem& problem) {
  if (problem.hidden) return *problem.hidden;
  return problem.secrets.empty() ? ltl::SignalSet{} : hiding::hideable_signals(problem);
}

}  // namespace veil::explain
