#include "automata/translate/latches.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "automata/letters.hpp"
#include "automata/operations.hpp"
#include "automata/scc.hpp"
#include "ltl/formula/order.hpp"
#include "ltl/rewrite/monitor.hpp"
#include "support/base/numbering.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"

namespace veil::automata {
namespace {

/// The product of an automaton whose labels read latches, and the latches.
class LatchProduct {
 public:
  LatchProduct(const Automaton& automaton, const dd::Substitution& latches)
      : automaton_(automaton), latches_(latches), updates_(automaton.size()) {
    find_needed_latches();
  }

  Automaton build() {
    Automaton product{automaton_.manager};
    for (const State state : automaton_.initial) product.initial.push_back(number(state, {}));
    for (State state = 0; state < residuals_.size(); ++state) {
      const auto& [source, functions] = residuals_[state];
      auto function = functions.begin();
      std::vector<Edge> edges;
      for (const Edge& edge : automaton_.edges[source]) {
        const dd::Diagram& label = *function++;
        dd::Substitution step = updates_[edge.target];
        for (auto& [latch, next] : step) next = *function++;
        for (const auto& [valuation, letters] : next_valuations(step, label)) {
          edges.push_back({letters, number(edge.target, valuation), edge.priority});
        }
      }
      merge_edges(edges);
      product.edges.push_back(std::move(edges));
    }
    return product;
  }

 private:
  /// A state keeps only the latches that some label from there on depends on.
  void find_needed_latches() {
    std::vector<std::vector<dd::Variable>> needed(automaton_.size());
    std::vector<std::vector<dd::Variable>> supports;
    for (const auto& [latch, next] : latches_) supports.push_back(dd::support(next));
    for (State state = 0; state < automaton_.size(); ++state) {
      for (const Edge& edge : automaton_.edges[state]) {
        needed[state] = base::set_union(needed[state], dd::support(edge.label));
      }
    }
    for (bool changed = true; std::exchange(changed, false);) {
      for (State state = automaton_.size(); state-- > 0;) {
        runtime::checkpoint();
        for (const Edge& edge : automaton_.edges[state]) {
          for (std::size_t i = 0; i < latches_.size(); ++i) {
            if (!base::contains(needed[edge.target], latches_[i].first) ||
                base::is_subset(supports[i], needed[state]))
              continue;
            needed[state] = base::set_union(needed[state], supports[i]);
            changed = true;
          }
        }
      }
    }
    for (State state = 0; state < automaton_.size(); ++state) {
      std::ranges::copy_if(latches_, std::back_inserter(updates_[state]), [&](const auto& latch) {
        return base::contains(needed[state], latch.first);
      });
    }
  }

  /// Valuations that leave the same labels and updates become one state. For example, a state then
  /// remembers a sum and not each of its terms.
  State number(State state, const Valuation& valuation) {
    const auto [known, is_new] = numbers_.try_emplace({state, valuation});
    if (!is_new) return known->second;
    const dd::Diagram here = cube_of(automaton_.manager, updates_[state], valuation);
    std::vector<dd::Diagram> functions;
    for (const Edge& edge : automaton_.edges[state]) {
      const dd::Diagram label = restrict_to(edge.label, here);
      functions.push_back(label);
      for (const auto& [latch, next] : updates_[edge.target]) {
        functions.push_back(restrict_to(next, here) & label);
      }
    }
    return known->second = residuals_({state, std::move(functions)});
  }

  const Automaton& automaton_;
  const dd::Substitution& latches_;
  std::vector<dd::Substitution> updates_;  ///< by state, the latches that it keeps
  std::unordered_map<std::pair<State, Valuation>, State, base::Hash> numbers_;
  /// A state of the automaton, and for each of its edges the label and then the updates.
  base::Numbering<std::pair<State, std::vector<dd::Diagram>>> residuals_;
};

}  // namespace

dd::Diagram cube_of(const dd::Manager& manager, const dd::Substitution& latches,
                    const Valuation& valuation) {
  dd::Cube cube;
  for (const auto& [latch, next] : latches)
    cube.push_back({latch, base::contains(valuation, latch)});
  return manager.cube(cube);
}

std::vector<std::pair<Valuation, dd::Diagram>> next_valuations(const dd::Substitution& latches,
                                                               const dd::Diagram& letters,
                                                               std::size_t most) {
  std::vector<std::pair<Valuation, dd::Diagram>> parts;
  if (!letters.is_false()) parts.emplace_back(Valuation{}, letters);
  for (const auto& [latch, next] : latches) {
    for (std::size_t i = 0, count = parts.size(); i < count; ++i) {
      runtime::checkpoint();
      const dd::Diagram raising = parts[i].second & next;
      if (raising.is_false()) continue;
      if (raising != parts[i].second)
        parts.emplace_back(Valuation(parts[i].first), parts[i].second - next);
      parts[i].first.insert(std::ranges::lower_bound(parts[i].first, latch), latch);
      parts[i].second = raising;
    }
    if (parts.size() > most) throw runtime::TooLarge("a state has too many successors");
  }
  return parts;
}

Automaton with_past(const dd::Manager& manager, ltl::Formula formula,
                    const std::function<Automaton(const dd::Manager&, ltl::Formula)>& build) {
  const std::vector<ltl::Signal> order = ltl::signal_order(formula);
  ltl::Monitor monitor(order.empty() ? 0 : std::ranges::max(order) + 1);
  std::vector<ltl::Formula> parts{monitor(formula)};
  const dd::Manager own(monitor.interleave(order));

  // A latch that looks ahead cannot be computed, so it is guessed and its definition checked.
  Letters letters(own);
  dd::Substitution computed;
  ltl::SignalSet guessed;
  for (const ltl::Monitor::Latch& latch : monitor.latches()) {
    if (latch.next.is_boolean()) {
      computed.emplace_back(latch.signal, letters(latch.next));
    } else {
      guessed.push_back(latch.signal);
      parts.push_back(definition(latch));
    }
  }
  const Automaton over_latches = build(own, formula.pool().all_of(parts));
  return StoredAutomaton(project(LatchProduct(over_latches, computed).build(), guessed))
      .load(manager);
}

}  // namespace veil::automata
