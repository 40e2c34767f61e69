#include <algorithm>
#include <utility>

#include "automata/translate/latches.hpp"
#include "machine/responses.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "symbolic/extraction.hpp"

namespace veil::symbolic {
namespace {

using automata::Player;
using automata::State;
using automata::Valuation;

/// For each depth of the plan, the layer that the play is in and the phase of that layer.
using Memory = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

class Unrolling {
 public:
  Unrolling(const Plan& plan, const Arena& arena, std::size_t max_edges)
      : plan_(plan),
        arena_(arena),
        manager_(arena.model.manager()),
        turns_(arena.model.turns),
        step_(arena.model.step()),
        outputs_(manager_.variables(signals_of(turns_, Player::system))),
        spare_edges_(max_edges) {}

  std::optional<automata::Automaton> build() {
    states_({{}, {{no_layer, 0}}});
    automata::Automaton strategy{
        manager_, {number({}, {})}, {{{manager_.constant(true), won, automata::accepting}}}};
    for (State state = 1; state < states_.size(); ++state) {
      strategy.edges.push_back(moves(states_[state].first, states_[state].second));
      if (spare_edges_ == 0) return std::nullopt;
    }
    return strategy;
  }

 private:
  /// The state after a transition that decides the game. Its memory is that of no other state.
  static constexpr State won = 0;
  static constexpr std::uint32_t no_layer = ~std::uint32_t{0};

  /// Walks down the plan, keeping the phases of `memory` for as long as the layers are the same.
  template <class Visit>
  const Layer& locate(const Valuation& valuation, const Memory& memory, const Visit& visit) const {
    bool is_remembered = true;
    const Plan* plan = &plan_;
    for (std::size_t depth = 0;; ++depth) {
      const auto layer = std::find_if(plan->begin(), plan->end(), [&](const Layer& l) {
        return dd::evaluate(l.states, valuation) != 0;
      });
      if (layer->phases.empty()) return *layer;
      const auto index = static_cast<std::uint32_t>(layer - plan->begin());
      is_remembered = is_remembered && depth < memory.size() && memory[depth].first == index;
      const std::uint32_t phase = is_remembered ? memory[depth].second : 0;
      visit(*layer, index, phase);
      plan = &layer->phases[phase].plan;
    }
  }

  State number(const Valuation& valuation, const Memory& memory) {
    Memory relevant;
    locate(valuation, memory, [&](const Layer&, std::uint32_t index, std::uint32_t phase) {
      relevant.emplace_back(index, phase);
    });
    return states_({valuation, relevant});
  }

  /// The latches' next values as functions of the letter. Irrelevant ones are false.
  [[nodiscard]] dd::Substitution step_from(const dd::Diagram& here) const {
    dd::Substitution step;
    std::vector<dd::Diagram> irrelevant;
    for (const model::System::Latch& latch : arena_.model.latches) {
      irrelevant.push_back(latch.guard ? irrelevant[*latch.guard] | step[*latch.guard].second
                                       : manager_.constant(false));
      step.emplace_back(latch.variable, restrict_to(latch.next, here) - irrelevant.back());
    }
    return step;
  }

  /// The transitions that end each phase, for each layer with phases that the play is in, starting
  /// from the layer's current phase.
  using Rounds = std::vector<std::vector<dd::Diagram>>;

  /// What can happen in one state of the strategy.
  struct Situation {
    const Memory& memory;
    Rounds rounds;
    dd::Substitution step;
  };

  /// One of the letters that end as many phases in a row as any does. Among them it takes the
  /// least, so that states with the same future behave alike and merge.
  static Valuation eager_letter(dd::Diagram letters, const Rounds& rounds) {
    for (const auto& round : rounds) {
      for (const dd::Diagram& ending : round) {
        if (!intersects(letters, ending)) break;
        letters &= ending;
      }
    }
    return dd::some_assignment(letters);
  }

  /// The edge of the letters among `alike` that have the same effect as the given one.
  automata::Edge follow(const Valuation& letter, dd::Diagram alike, const Situation& now) {
    const auto test = [&](const dd::Diagram& function) {
      const bool value = dd::evaluate(function, letter) != 0;
      alike = value ? alike & function : alike - function;
      return value;
    };
    Valuation next;
    for (const auto& [variable, function] : now.step) {
      if (test(function)) next.push_back(variable);
    }
    std::ranges::sort(next);
    Memory later;
    for (const auto& [layer, phase] : now.memory) {
      const auto& round = now.rounds[later.size()];
      const auto ended = static_cast<std::size_t>(
          std::find_if_not(round.begin(), round.end(), test) - round.begin());
      later.emplace_back(layer, ended == round.size() ? 0 : (phase + ended) % round.size());
      if (ended > 0) break;
    }
    return {alike, number(next, later), automata::accepting};
  }

  std::vector<automata::Edge> moves(const Valuation& valuation, const Memory& memory) {
    const dd::Diagram here = automata::cube_of(manager_, step_, valuation);
    Situation now{memory, {}, step_from(here)};
    const Layer& innermost =
        locate(valuation, memory, [&](const Layer& layer, std::uint32_t, std::uint32_t phase) {
          auto& round = now.rounds.emplace_back();
          for (const Layer::Phase& each : layer.phases) {
            round.push_back(restrict_to(each.reached, here));
          }
          std::rotate(round.begin(), round.begin() + phase, round.end());
        });

    std::vector<automata::Edge> edges;
    const Layer::Moves& all = innermost.moves;
    const Layer::Moves from_here{restrict_to(all.winning, here), restrict_to(all.open, here),
                                 restrict_to(all.goal, here)};
    dd::Diagram open =
        machine::commit(from_here.allowed(), turns_, signals_of(turns_, Player::system));
    const auto add = [&](automata::Edge edge) {
      open -= exists(outputs_, edge.label);
      edges.push_back(std::move(edge));
    };
    if (const dd::Diagram winning = open & restrict_to(arena_.decided.system, here);
        !winning.is_false()) {
      add({winning, won, automata::accepting});
    }
    for (; !open.is_false() && spare_edges_ > 0; --spare_edges_) {
      runtime::checkpoint();
      add(follow(eager_letter(open, now.rounds), open, now));
    }
    return edges;
  }

  const Plan& plan_;
  const Arena& arena_;
  dd::Manager manager_;
  const automata::Turns& turns_;
  dd::Substitution step_;
  dd::Diagram outputs_;
  std::size_t spare_edges_;
  base::Numbering<std::pair<Valuation, Memory>> states_;
};

}  // namespace

std::optional<automata::Automaton> unroll(const Plan& plan, const Arena& arena,
                                          std::size_t max_edges) {
  return Unrolling(plan, arena, max_edges).build();
}

}  // namespace veil::symbolic
