#include "symbolic/fixpoints.hpp"

#include <utility>

#include "support/limits/run.hpp"

namespace veil::symbolic {

dd::Diagram safe_states(const dd::Substitution& step, const dd::Diagram& allowed,
                        const Control& control) {
  for (dd::Diagram safe = allowed.manager().constant(true);;) {
    runtime::checkpoint();
    const dd::Diagram kept = control(allowed & compose(safe, step));
    if (std::exchange(safe, kept) == kept) return safe;
  }
}

std::vector<dd::Diagram> accepting_states(const dd::Substitution& step, const dd::Diagram& allowed,
                                          const automata::Automaton& nbw, const Control& control) {
  using ByState = std::vector<dd::Diagram>;
  const dd::Diagram none = nbw.manager.constant(false);
  const auto entering = [&](ByState sets) {
    for (dd::Diagram& set : sets) set = compose(set, step);
    return sets;
  };
  const auto predecessors = [&](const ByState& if_accepting, const ByState& otherwise) {
    ByState sources;
    for (const auto& edges : nbw.edges) {
      runtime::checkpoint();
      dd::Diagram transitions = none;
      for (const auto& [label, target, priority] : edges) {
        transitions |= label & (priority == automata::accepting ? if_accepting : otherwise)[target];
      }
      sources.push_back(control(transitions & allowed));
    }
    return sources;
  };

  ByState outer(nbw.size(), !none);
  for (ByState last; outer != last;) {
    last = std::exchange(outer, ByState(nbw.size(), none));
    const ByState recurring = entering(last);
    for (ByState inner; inner != outer;) {
      inner = std::exchange(outer, predecessors(recurring, entering(outer)));
    }
  }
  return outer;
}

}  // namespace veil::symbolic
