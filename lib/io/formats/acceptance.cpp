#include "io/formats/acceptance.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "automata/translate/generalized.hpp"
#include "io/formats/cycle_decomposition.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

using automata::Priority;

/// A set that settles the condition when it is seen infinitely often, whatever the others do.
struct Decisive {
  dd::Variable set;
  bool accepts;
};

/// Games have thousands of priorities, so the two ends of the written order are tried first.
std::optional<Decisive> find_decisive(const dd::Diagram& condition) {
  if (condition.high().is_terminal()) {
    return Decisive{condition.variable(), condition.high().is_true()};
  }
  const std::vector<dd::Variable> sets = dd::support(condition);
  const std::vector<dd::Variable> order = condition.manager().order();
  for (std::size_t level = order.size(); level-- > 0;) {
    const dd::Variable set = order[level];
    if (!base::contains(sets, set)) continue;
    const dd::Diagram seen = condition.manager().literal(set);
    if (dd::implies(seen, condition)) return Decisive{set, true};
    if (!dd::intersects(seen, condition)) return Decisive{set, false};
  }
  return std::nullopt;
}

/// The priority that an edge gets for being inside or outside each acceptance set. An edge takes
/// the greatest priority that applies to it.
struct Priorities {
  std::map<std::uint32_t, Priority> inside;
  std::map<std::uint32_t, Priority> outside;
  Priority unmarked;

  [[nodiscard]] Priority of(const MarkedEdge& edge) const {
    Priority priority = unmarked;
    for (const std::uint32_t mark : edge.marks) {
      if (const auto found = inside.find(mark); found != inside.end()) {
        priority = std::max(priority, found->second);
      }
    }
    for (const auto& [set, earned] : outside) {
      if (!base::contains(edge.marks, set)) priority = std::max(priority, earned);
    }
    return priority;
  }
};

/// A parity condition is one whose sets can be peeled off in order, each decisive for the rest.
std::optional<Priorities> as_parity(const dd::Diagram& condition) {
  std::vector<Decisive> peeled;
  dd::Diagram rest = condition;
  while (!rest.is_terminal()) {
    const auto decisive = find_decisive(rest);
    if (!decisive) return std::nullopt;
    peeled.push_back(*decisive);
    rest = dd::restrict_to(rest, rest.manager().literal(decisive->set, false));
  }
  Priority priority = rest.is_false()  ? automata::neutral
                      : peeled.empty() ? automata::accepting
                                       : 0;
  Priorities result{.unmarked = priority};
  for (std::size_t i = peeled.size(); i-- > 0;) {
    if ((priority % 2 == 0) != peeled[i].accepts) ++priority;
    const auto [set, outside] = std::pair(peeled[i].set / 2, peeled[i].set % 2 == 1);
    (outside ? result.outside : result.inside).emplace(set, priority);
  }
  return result;
}

automata::Automaton with_priorities(const MarkedGraph& graph, const Priorities& priorities) {
  automata::Automaton parity{graph.manager, graph.initial};
  for (const auto& leaving : graph.edges) {
    runtime::checkpoint();
    auto& converted = parity.edges.emplace_back();
    for (const MarkedEdge& edge : leaving) {
      converted.push_back({edge.label, edge.target, priorities.of(edge)});
    }
    automata::merge_edges(converted);
  }
  return parity;
}

automata::GeneralizedBuchi as_generalized_buchi(const MarkedGraph& graph,
                                                const std::vector<dd::Variable>& required) {
  automata::GeneralizedBuchi generalized{graph.manager, static_cast<std::uint32_t>(required.size()),
                                         graph.initial};
  for (const auto& leaving : graph.edges) {
    runtime::checkpoint();
    auto& converted = generalized.edges.emplace_back();
    for (const MarkedEdge& edge : leaving) {
      converted.push_back({edge.label, edge.target});
      for (std::uint32_t i = 0; i < required.size(); ++i) {
        if (!edge.counts_for(required[i])) converted.back().misses.push_back({i, edge.label});
      }
    }
  }
  return generalized;
}

}  // namespace

bool MarkedEdge::counts_for(dd::Variable variable) const {
  return base::contains(marks, variable / 2) != (variable % 2 == 1);
}

automata::Automaton to_parity(const MarkedGraph& graph, const dd::Diagram& condition) {
  if (const auto priorities = as_parity(condition)) return with_priorities(graph, *priorities);
  const std::vector<dd::Variable> sets = dd::support(condition);
  if (condition == condition.manager().variables(sets)) {
    return automata::degeneralize(as_generalized_buchi(graph, sets));
  }
  return decompose_cycles(graph, condition);
}

}  // namespace veil::io
