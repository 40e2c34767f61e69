#include "solvers/safraless/antichains/stability.hpp"

#include <algorithm>
#include <atomic>

#include "solvers/safraless/antichains/step.hpp"
#include "support/base/numbering.hpp"
#include "support/dd/transfer.hpp"
#include "support/limits/run.hpp"
#include "support/tasks/task_group.hpp"
#include "support/tasks/work_split.hpp"

namespace veil::safraless {

StabilityCheck::StabilityCheck(const CounterGame& game) : game_(game) {
  for (const auto& transitions : game.transitions) transition_count_ += transitions.size();
}

std::variant<automata::Automaton, dd::Diagram> StabilityCheck::operator()(
    Bound bound, const Positions& antichain, std::size_t start) {
  base::Numbering<std::size_t> used;
  used(start);
  std::vector<Moves> found;  // by the number of the row
  while (found.size() < used.size()) {
    std::vector<std::size_t> layer;
    for (auto state = static_cast<State>(found.size()); state < used.size(); ++state) {
      layer.push_back(used[state]);
    }
    for (Moves& moves : find_moves(bound, antichain, layer)) {
      if (moves.critical) return in_game(*moves.critical);
      for (const auto& [letters, row] : moves.to_rows) used(row);
      found.push_back(std::move(moves));
    }
  }
  automata::Automaton strategy{game_.manager, {0}};
  for (const Moves& moves : found) {
    auto& edges = strategy.edges.emplace_back();
    for (const auto& [letters, row] : moves.to_rows) {
      edges.push_back({in_game(letters), used(row), automata::accepting});
    }
  }
  return strategy;
}

StabilityCheck::Moves StabilityCheck::find_moves(const CounterGame& game, Bound bound,
                                                 const Positions& antichain, std::size_t row) {
  Moves moves;
  Step step(game, bound, antichain[row]);
  while (step.status() == Step::Status::open) {
    runtime::checkpoint();
    const Position successor = step.propose().successor;
    if (const auto above = antichain.above(successor)) {
      moves.to_rows.emplace_back(step.leading_below(antichain[*above]), *above);
      step.accept(moves.to_rows.back().first);
    } else {
      step.refuse(successor);
    }
  }
  if (step.status() == Step::Status::lost) moves.critical = step.critical_letters();
  return moves;
}

std::vector<StabilityCheck::Moves> StabilityCheck::find_moves(
    Bound bound, const Positions& antichain, const std::vector<std::size_t>& rows) {
  // A step looks at every transition, and fewer are done before a helper has woken.
  constexpr std::size_t least_transitions_per_worker = 1000;
  const std::size_t workers =
      std::min(rows.size(),
               runtime::workers_for(rows.size() * transition_count_, least_transitions_per_worker));
  while (copies_.size() + 1 < workers)
    copies_.emplace_back(game_, dd::Manager(game_.manager.order()));

  std::vector<Moves> found(rows.size());
  std::atomic<std::size_t> taken = 0;
  runtime::parallel_for(workers, [&](std::size_t worker) {
    const CounterGame& game = worker == 0 ? game_ : copies_[worker - 1];
    for (std::size_t i = taken++; i < rows.size(); i = taken++) {
      found[i] = find_moves(game, bound, antichain, rows[i]);
      if (found[i].critical) taken = rows.size();
    }
  });
  return found;
}

dd::Diagram StabilityCheck::in_game(const dd::Diagram& letters) const {
  return letters.manager() == game_.manager ? letters : copy_to(game_.manager, letters);
}

}  // namespace veil::safraless
