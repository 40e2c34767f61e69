#include "automata/translate/translate.hpp"

#include <utility>

#include "automata/reduce.hpp"
#include "automata/translate/latches.hpp"
#include "automata/translate/tableau.hpp"
#include "ltl/rewrite/rewrite.hpp"
#include "support/base/numbering.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {

namespace {

GeneralizedBuchi as_generalized(const Automaton& nbw) {
  GeneralizedBuchi ngbw{nbw.manager, 1, nbw.initial};
  for (const std::vector<Edge>& edges : nbw.edges) {
    auto& added = ngbw.edges.emplace_back();
    for (const auto& [label, target, priority] : edges) {
      added.push_back({label, target});
      if (priority != accepting) added.back().misses.push_back({0, label});
    }
  }
  return ngbw;
}

}  // namespace

GeneralizedBuchi translate_generalized(const dd::Manager& manager, ltl::Formula formula) {
  if (formula.has_past()) return as_generalized(translate(manager, formula));
  Tableau tableau(manager);
  GeneralizedBuchi ngbw{manager};
  base::Numbering<State> reached;
  if (const auto initial = tableau.state_of(ltl::simplify(formula))) {
    ngbw.initial = {reached(*initial)};
  }
  for (State state = 0; state < reached.size(); ++state) {
    runtime::checkpoint();
    runtime::report_growth(state);
    for (GeneralizedEdge& edge : ngbw.edges.emplace_back(tableau.successors(reached[state]))) {
      edge.target = reached(edge.target);
    }
  }
  ngbw.set_count = tableau.set_count();
  return prune(std::move(ngbw));
}

Automaton translate(const dd::Manager& manager, ltl::Formula formula) {
  if (formula.has_past()) return reduce(with_past(manager, formula, translate));
  return reduce(degeneralize(translate_generalized(manager, formula)));
}

}  // namespace veil::automata
