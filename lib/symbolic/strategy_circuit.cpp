// A plan needs memory only to go round the phases of a layer. Within one phase the play passes
// through the layers in one direction, and a round may start at any phase. So one counter for each
// depth serves all layers, and its value does not matter while no layer there has phases.

#include <algorithm>
#include <bit>
#include <optional>

#include "machine/responses.hpp"
#include "support/dd/codes.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "symbolic/extraction.hpp"

namespace veil::symbolic {
namespace {

/// Absent where any function will do.
using Partial = std::optional<dd::Diagram>;
using Functions = std::vector<dd::Diagram>;

struct RelationTooLarge {};

/// The transitions from a layer without phases that the system may take.
dd::Diagram permitted_in(const Layer& layer) {
  const auto& [winning, open, goal] = layer.moves;
  return Layer::Moves{winning & layer.states, open, goal & layer.states}.allowed();
}

class LatchStrategy {
 public:
  LatchStrategy(const Plan& plan, const Arena& arena, std::size_t max_relation_nodes)
      : plan_(plan),
        arena_(arena),
        turns_(arena.model.turns),
        manager_(arena.model.manager()),
        first_free_(arena.model.first_free()),
        max_relation_nodes_(max_relation_nodes) {
    add_counters(plan, 0);
  }

  [[nodiscard]] machine::SymbolicMachine build() const {
    machine::SymbolicMachine machine{manager_, signals_of(turns_, automata::Player::environment),
                                     signals_of(turns_, automata::Player::system)};
    for (const dd::Diagram& function : outputs()) {
      machine.wires.emplace_back(machine.outputs[machine.wires.size()], function);
    }
    machine.latches = arena_.model.step();
    for (std::size_t depth = 0; depth < counters_.size(); ++depth) {
      for (std::size_t bit = 0; bit < counters_[depth].size(); ++bit) {
        machine.latches.emplace_back(counters_[depth][bit].variable(),
                                     or_false(next_count(plan_, 0, {depth, bit})));
      }
    }
    // A reader of the circuit then has a good order for its own diagrams.
    std::ranges::sort(machine.latches, {},
                      [&](const auto& latch) { return manager_.declare(latch.first); });
    return keep_outputs(machine, machine.outputs);
  }

 private:
  struct CounterBit {
    std::size_t depth, bit;
  };

  void add_counters(const Plan& plan, std::size_t depth) {
    for (const Layer& layer : plan) {
      if (layer.phases.empty()) continue;
      counters_.resize(std::max(counters_.size(), depth + 1));
      while (std::cmp_less(counters_[depth].size(), std::bit_width(layer.phases.size() - 1))) {
        manager_.declare_above(first_free_, std::nullopt);
        counters_[depth].push_back(manager_.literal(first_free_++));
      }
      for (const Layer::Phase& phase : layer.phases) add_counters(phase.plan, depth + 1);
    }
  }

  [[nodiscard]] dd::Diagram or_false(const Partial& function) const {
    return function.value_or(manager_.constant(false));
  }

  /// The function that is `of_phase(p)` while the layer is in phase p.
  template <class OfPhase>
  [[nodiscard]] dd::Diagram by_phase(const Layer& layer, std::size_t depth,
                                     const OfPhase& of_phase) const {
    std::vector<dd::Diagram> functions;
    for (std::size_t p = 0; p < layer.phases.size(); ++p) functions.push_back(of_phase(p));
    return dd::select(counters_[depth], functions);
  }

  /// The relation of all permitted transitions gives the smallest functions, since one choice can
  /// serve many layers. But that relation may be far larger than any of them.
  [[nodiscard]] Functions outputs() const {
    try {
      return machine::responses(allowed(plan_, 0), turns_);
    } catch (const RelationTooLarge&) {
      return responses(plan_, 0);
    }
  }

  /// The transitions that the plan permits: none from the states that it does not cover.
  [[nodiscard]] dd::Diagram allowed(const Plan& plan, std::size_t depth) const {
    dd::Diagram transitions = manager_.constant(false);
    for (std::size_t i = plan.size(); i-- > 0;) {
      const Layer& layer = plan[i];
      runtime::checkpoint();
      const auto of_phase = [&](std::size_t p) { return allowed(layer.phases[p].plan, depth + 1); };
      transitions =
          ite(layer.states,
              layer.phases.empty() ? permitted_in(layer) : by_phase(layer, depth, of_phase),
              transitions);
      if (dd::node_count(transitions) > max_relation_nodes_) throw RelationTooLarge{};
    }
    return transitions;
  }

  /// A function for each output that follows the plan, selected from those of its layers.
  [[nodiscard]] Functions responses(const Plan& plan, std::size_t depth) const {
    Functions functions;
    for (std::size_t i = plan.size(); i-- > 0;) {
      const Functions here = responses(plan[i], depth);
      if (functions.empty()) functions = here;
      for (std::size_t k = 0; k < here.size(); ++k) {
        functions[k] = ite(plan[i].states, here[k], functions[k]);
      }
    }
    return functions;
  }

  [[nodiscard]] Functions responses(const Layer& layer, std::size_t depth) const {
    runtime::checkpoint();
    if (layer.phases.empty()) return machine::responses(permitted_in(layer), turns_);
    std::vector<Functions> of_phases;
    for (const Layer::Phase& phase : layer.phases)
      of_phases.push_back(responses(phase.plan, depth + 1));
    Functions functions;
    for (std::size_t k = 0; k < of_phases.front().size(); ++k) {
      functions.push_back(by_phase(layer, depth, [&](std::size_t p) { return of_phases[p][k]; }));
    }
    return functions;
  }

  [[nodiscard]] Partial next_count(const Plan& plan, std::size_t depth, CounterBit wanted) const {
    Partial next;
    for (std::size_t i = plan.size(); i-- > 0;) {
      const Layer& layer = plan[i];
      const std::vector<Layer::Phase>& phases = layer.phases;
      if (phases.empty()) continue;
      const auto bit_of = [&](std::size_t p) {
        return manager_.constant(((p % phases.size()) >> wanted.bit & 1U) != 0);
      };
      const dd::Diagram here = by_phase(layer, depth, [&](std::size_t p) {
        return depth == wanted.depth ? ite(phases[p].reached, bit_of(p + 1), bit_of(p))
                                     : or_false(next_count(phases[p].plan, depth + 1, wanted));
      });
      next = next ? ite(layer.states, here, *next) : here;
    }
    return next;
  }

  const Plan& plan_;
  const Arena& arena_;
  const automata::Turns& turns_;
  dd::Manager manager_;
  dd::Variable first_free_;
  std::size_t max_relation_nodes_;
  std::vector<std::vector<dd::Diagram>> counters_;  ///< the bits of each, by depth
};

}  // namespace

machine::SymbolicMachine to_latches(const Plan& plan, const Arena& arena,
                                    std::size_t max_relation_nodes) {
  return LatchStrategy(plan, arena, max_relation_nodes).build();
}

}  // namespace veil::symbolic
