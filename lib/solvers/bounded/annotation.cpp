#include "solvers/bounded/annotation.hpp"

#include <algorithm>

#include "automata/reduce.hpp"

namespace veil::bounded {

using automata::Edge;

Annotation::Annotation(sat::Solver& sat, MoveTable& table, const automata::Automaton& violations)
    : sat_(sat),
      table_(table),
      violations_(violations),
      sccs_(automata::components(violations)),
      accepting_sources_(sccs_.count),
      marks_(table.size()) {
  for (State state = 0; state < violations.size(); ++state) {
    const auto accepts_within = [&](const Edge& edge) {
      return edge.priority == automata::accepting && sccs_.of[edge.target] == sccs_.of[state];
    };
    if (std::ranges::any_of(violations.edges[state], accepts_within)) {
      ++accepting_sources_[sccs_.of[state]];
    }
  }
  for (std::vector<Mark>& marks : marks_) {
    for (State state = 0; state < violations.size(); ++state) {
      // A run that leaves the same pair of states twice by accepting edges has an accepting cycle,
      // so no rank needs to pass the number of such pairs.
      const std::uint64_t greatest_rank = table.size() * accepting_sources_[sccs_.of[state]];
      marks.push_back({is_accepting_sink(violations, state) ? -sat::truth : sat.fresh(),
                       sat::fresh_number(sat, greatest_rank)});
    }
  }
  for (const State state : violations.initial) sat.add({marks_[0][state].reached});
}

void Annotation::cover_columns() {
  for (; covered_ < table_.width(); ++covered_) {
    for (State from = 0; from < violations_.size(); ++from) {
      if (is_accepting_sink(violations_, from)) continue;
      for (const Edge& edge : violations_.edges[from]) {
        const dd::Diagram condition = dd::restrict_to(edge.label, table_.letter(covered_));
        if (condition.is_false()) continue;
        for (State source = 0; source < table_.size(); ++source) {
          const sat::Literal reached = marks_[source][from].reached;
          const sat::Literal taken = table_.satisfies(source, covered_, condition);
          if (is_accepting_sink(violations_, edge.target)) {
            sat_.add({-reached, -taken});
            continue;
          }
          for (State target = 0; target < table_.size(); ++target) {
            sat_.add({-reached, -taken, -table_.goes_to(source, covered_, target),
                      step(source, from, target, edge)});
          }
        }
      }
    }
  }
}

bool Annotation::is_ranked(State from, const Edge& edge) const {
  return sccs_.of[from] == sccs_.of[edge.target] && accepting_sources_[sccs_.of[from]] > 0;
}

/// A literal that implies that the marks and ranks allow the machine to go from `source` to
/// `target` while the NBW takes the edge.
sat::Literal Annotation::step(State source, State from, State target, const Edge& edge) {
  const Mark& after = marks_[target][edge.target];
  if (!is_ranked(from, edge)) return after.reached;

  const auto [known, is_new] =
      steps_.try_emplace({source, from, target, edge.target, edge.priority});
  if (is_new) {
    const auto order =
        edge.priority == automata::accepting ? sat::Order::greater : sat::Order::at_least;
    const sat::Literal allowed = known->second = sat_.fresh();
    sat_.add({-allowed, after.reached});
    sat_.add({-allowed, sat::compare(sat_, marks_[source][from].rank, order, after.rank)});
  }
  return known->second;
}

dd::Diagram Annotation::safe_letters(State source, State target) const {
  dd::Diagram safe = table_.state_outputs(source, target);
  for (State from = 0; from < violations_.size() && !safe.is_false(); ++from) {
    const Mark& before = marks_[source][from];
    if (!sat_.value(before.reached)) continue;
    for (const Edge& edge : violations_.edges[from]) {
      const Mark& after = marks_[target][edge.target];
      const std::uint64_t fall = edge.priority == automata::accepting ? 1 : 0;
      const bool ranks_fit = !is_ranked(from, edge) || sat::value_of(sat_, before.rank) >=
                                                           sat::value_of(sat_, after.rank) + fall;
      if (!sat_.value(after.reached) || !ranks_fit) safe -= edge.label;
    }
  }
  return safe;
}

}  // namespace veil::bounded
