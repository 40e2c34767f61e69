#include "solvers/bounded/completion.hpp"

#include <utility>

#include "machine/responses.hpp"
#include "support/dd/inspect.hpp"

namespace veil::bounded {

Completion complete(const dd::Manager& manager, const MachinePorts& ports, State size,
                    const std::function<dd::Diagram(State, State)>& allowed) {
  Completion completion{{manager, ports.inputs, ports.outputs}};
  const dd::Diagram outputs = manager.variables(ports.outputs);
  base::Numbering<State> reached;
  reached(0);
  std::vector<dd::Diagram> relations;
  for (State state = 0; state < reached.size(); ++state) {
    dd::Diagram open = manager.constant(true);
    dd::Diagram next = manager.terminal(0);
    dd::Diagram relation = manager.constant(false);
    for (State target = 0; target < size && !open.is_false(); ++target) {
      const dd::Diagram letters = allowed(reached[state], target) & open;
      if (letters.is_false()) continue;
      const dd::Diagram served = dd::exists(outputs, letters);
      next = dd::ite(served, manager.terminal(reached(target)), next);
      relation |= letters;
      open -= served;
    }
    if (!open.is_false()) completion.missing.push_back(dd::some_assignment(open));
    completion.machine.states.push_back({std::move(next)});
    relations.push_back(std::move(relation));
  }
  const automata::Turns turns{{automata::Player::environment, ports.inputs},
                              {automata::Player::system, ports.outputs}};
  for (State state = 0; state < reached.size() && completion.missing.empty(); ++state) {
    completion.machine.states[state].outputs = machine::responses(relations[state], turns);
  }
  return completion;
}

}  // namespace veil::bounded
