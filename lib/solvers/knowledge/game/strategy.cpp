#include "solvers/knowledge/game/strategy.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include "support/base/sorted.hpp"
#include "support/dd/codes.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::knowledge {
namespace {

using dd::Diagram;

/// Nodes without a common situation can share a mode, since the situation tells which it is. So a
/// machine remembers only what its situation does not, and its logic is shared among the nodes.
struct Modes {
  explicit Modes(const Strategy& strategy) {
    std::vector<Diagram> occupied;
    for (const Strategy::Node& node : strategy.nodes) {
      runtime::checkpoint();
      const auto is_free = [&](const Diagram& set) { return !intersects(set, node.situations); };
      const auto mode =
          static_cast<dd::Value>(std::ranges::find_if(occupied, is_free) - occupied.begin());
      if (mode == occupied.size()) {
        occupied.push_back(node.situations);
        nodes.emplace_back();
      }
      occupied[mode] |= node.situations;
      nodes[mode].push_back(&node);
      of_node.push_back(mode);
    }
  }

  std::vector<dd::Value> of_node;
  std::vector<std::vector<const Strategy::Node*>> nodes;  ///< by mode
};

/// The machine holds a situation in the arena's latches, and a mode in latches of its own: one for
/// nodes of the strategy, or `escaping`, or `over`.
class Implementation {
 public:
  Implementation(const problem::Problem& problem, const BeliefArena& arena,
                 const Strategy& strategy)
      : problem_(problem),
        arena_(arena),
        manager_(arena.manager),
        start_(strategy.start),
        modes_(strategy),
        first_free_(std::max(arena.first_free, automata::first_free_variable(manager_, {}))),
        escaping_(static_cast<dd::Value>(modes_.nodes.size())) {
    for (Diagram rest = arena.players.choices; !rest.is_terminal(); rest = rest.high())
      choices_.push_back(rest.variable());
    functions_.resize(choices_.size());
    for (const auto& nodes : modes_.nodes) add_nodes(nodes);
    if (arena.assumptions.mention_outputs || strategy.nodes.empty()) {
      add_mode(arena.assumptions.attractor_strategy, manager_.terminal(escaping_), false);
    }
    // After an illegal step the machine may as well start again, unless that could overspend.
    if (problem.window && !arena.assumptions.legal.is_true()) {
      over_ = static_cast<dd::Value>(next_modes_.size());
      add_mode(manager_.constant(true), manager_.terminal(over_), false);
    }
  }

  machine::SymbolicMachine machine() {
    machine::SymbolicMachine machine{manager_, problem_.inputs(), problem_.controlled()};
    for (std::size_t k = 0; k < coin_count_; ++k)
      machine.inputs.push_back(problem_.signals.coin(k));
    std::ranges::sort(machine.inputs);
    std::vector<Diagram> mode;
    while (std::cmp_less(mode.size(), std::bit_width(next_modes_.size() - 1)))
      mode.push_back(fresh());
    const Diagram goes_on = fresh();

    add_early_signals(machine, goes_on);
    for (std::size_t i = 0; i < choices_.size(); ++i)
      machine.wires.emplace_back(choices_[i], dd::select(mode, functions_[i]));
    for (const ltl::Signal output : machine.outputs) {
      if (std::ranges::count(machine.wires, output, &dd::Substitution::value_type::first) == 0)
        machine.wires.emplace_back(output, manager_.constant(false));
    }
    std::vector<Diagram> legal(next_modes_.size(), arena_.assumptions.legal);
    if (over_ != 0) legal[over_] = manager_.constant(false);
    machine.wires.emplace_back(goes_on.variable(), dd::select(mode, legal));

    for (const auto& [latch, next] : arena_.latches)
      machine.latches.emplace_back(latch, goes_on & next);
    const Diagram next_mode = ite(goes_on, dd::select(mode, next_modes_), manager_.terminal(over_));
    for (std::size_t i = 0; i < mode.size(); ++i) {
      machine.latches.emplace_back(
          mode[i].variable(),
          map_terminals(next_mode, [&](dd::Value code) { return code >> i & 1U; }));
    }
    return keep_outputs(std::move(machine), problem_.controlled());
  }

 private:
  Diagram fresh() {
    manager_.declare_above(first_free_, std::nullopt);
    return manager_.literal(first_free_++);
  }

  /// The latch of an early signal says whether it differs from its first value.
  void add_early_signals(machine::SymbolicMachine& machine, const Diagram& goes_on) {
    for (const auto& [signal, announced] : arena_.players.announced) {
      const Diagram latch = manager_.literal(first_free_++);
      const Diagram first = manager_.constant(implies(start_, manager_.literal(signal)));
      const Diagram after_illegal = over_ != 0 ? first : manager_.constant(false);
      machine.wires.emplace_back(signal, latch ^ first);
      machine.latches.emplace_back(latch.variable(),
                                   ite(goes_on, announced ^ first, after_illegal));
    }
  }

  void add_nodes(const std::vector<const Strategy::Node*>& nodes) {
    Diagram situations = manager_.constant(false);
    std::map<dd::Value, Diagram> moves_into;  // by mode
    for (const Strategy::Node* node : nodes) {
      runtime::checkpoint();
      situations |= node->situations;
      const Diagram moves = node->situations & arena_.moves;
      for (const auto& [letters, entering, target] : node->edges) {
        moves_into.try_emplace(modes_.of_node[target], manager_.constant(false)).first->second |=
            moves & letters & entering;
      }
    }
    Diagram allowed = manager_.constant(false);
    Diagram next = manager_.terminal(escaping_);
    for (const auto& [mode, moves] : moves_into) {
      allowed |= moves;
      next = ite(moves, manager_.terminal(mode), next);
    }
    if (arena_.assumptions.mention_outputs) {
      const Diagram unanswered = situations - exists(arena_.players.choices, allowed);
      allowed |= first_choice(unanswered & arena_.assumptions.escapes);
    }
    add_mode(allowed, restrict_to(next, allowed), true);
  }

  /// Keeps one choice for each situation and input.
  [[nodiscard]] Diagram first_choice(Diagram allowed) const {
    for (const dd::Variable choice : choices_) {
      const Diagram off = allowed - manager_.literal(choice);
      allowed = off | (allowed - exists(arena_.players.choices, off));
    }
    return allowed;
  }

  /// Sets the choices one by one. Where both values are allowed, the next unused coin decides.
  void add_mode(const Diagram& allowed, Diagram next, bool tosses) {
    std::vector<Diagram> prefixes(choices_.size() + 1, tosses ? allowed : first_choice(allowed));
    for (std::size_t i = choices_.size(); i-- > 0;)
      prefixes[i] = exists(manager_.literal(choices_[i]), prefixes[i + 1]);
    std::vector<Diagram> having_used{manager_.constant(true)};  // by the number of coins
    for (std::size_t i = 0; i < choices_.size(); ++i) {
      const Diagram choice = manager_.literal(choices_[i]);
      const Diagram may_be_on = restrict_to(prefixes[i + 1], choice);
      const Diagram open = may_be_on & restrict_to(prefixes[i + 1], !choice);
      Diagram function = may_be_on;
      for (std::size_t k = open.is_false() ? 0 : having_used.size(); k-- > 0;) {
        const Diagram tossing = having_used[k] & open;
        if (tossing.is_false()) continue;
        function -= tossing - manager_.literal(problem_.signals.coin(k));
        if (k + 1 == having_used.size()) having_used.push_back(manager_.constant(false));
        having_used[k] -= tossing;
        having_used[k + 1] |= tossing;
      }
      functions_[i].push_back(restrict_to(function, prefixes[i]));
    }
    coin_count_ = std::max(coin_count_, having_used.size() - 1);
    next_modes_.push_back(std::move(next));
  }

  const problem::Problem& problem_;
  const BeliefArena& arena_;
  dd::Manager manager_;
  Diagram start_;
  Modes modes_;
  dd::Variable first_free_;
  dd::Value escaping_;
  dd::Value over_ = 0;  ///< the mode after an illegal step
  std::vector<dd::Variable> choices_;
  std::vector<std::vector<Diagram>> functions_;  ///< by choice, then mode
  std::vector<Diagram> next_modes_;
  std::size_t coin_count_ = 0;
};

}  // namespace

Strategy most_permissive(const BeliefArena& arena, Diagram start) {
  const Diagram all = arena.manager.constant(true);
  return {std::move(start), {{arena.safe, {{all, all, 0}}}}};
}

machine::SymbolicMachine implement(const problem::Problem& problem, const BeliefArena& arena,
                                   const Strategy& strategy) {
  return Implementation(problem, arena, strategy).machine();
}

}  // namespace veil::knowledge
