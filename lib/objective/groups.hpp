#pragma once

#include <vector>

#include "automata/scc.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"

namespace veil::objective {

/// Formulas in groups. Two formulas are in one group if a chain of shared signals from a given set
/// links them.
struct Groups {
  std::vector<ltl::Formula> free;                 ///< those that have none of the signals
  std::vector<std::vector<ltl::Formula>> linked;  ///< no two groups have one in common
};

inline Groups group_by(const ltl::SignalSet& signals, const std::vector<ltl::Formula>& formulas) {
  automata::Graph graph(formulas.size() + signals.size());
  for (std::uint32_t i = 0; i < formulas.size(); ++i) {
    for (const ltl::Signal signal : base::set_intersection(signals_of(formulas[i]), signals)) {
      const auto position =
          std::lower_bound(signals.begin(), signals.end(), signal) - signals.begin();
      graph[i].push_back(static_cast<std::uint32_t>(formulas.size() + position));
      graph[graph[i].back()].push_back(i);
    }
  }
  const automata::Components components = automata::components(graph);
  Groups groups{.linked = std::vector<std::vector<ltl::Formula>>(components.count)};
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    (graph[i].empty() ? groups.free : groups.linked[components.of[i]]).push_back(formulas[i]);
  }
  std::erase_if(groups.linked, [](const auto& group) { return group.empty(); });
  return groups;
}

}  // namespace veil::objective
