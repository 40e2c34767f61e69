#include <algorithm>
#include <numeric>

#include "automata/reduce.hpp"
#include "automata/scc.hpp"
#include "support/limits/run.hpp"

namespace veil::automata {
namespace {

/// The letters on which one state can answer an edge, given the simulation found so far.
class Answers {
 public:
  Answers(const Automaton& nbw, const Simulation& simulation)
      : nbw_(nbw), simulation_(simulation), letters_(2UL * nbw.size()), stamps_(2UL * nbw.size()) {}

  void start(State defender) {
    defender_ = defender;
    ++stamp_;
  }

  bool can_answer(const Edge& challenge) {
    const std::size_t key = 2UL * challenge.target + (challenge.priority == accepting ? 1 : 0);
    if (stamps_[key] != stamp_) {
      stamps_[key] = stamp_;
      letters_[key] = nbw_.manager.constant(false);
      const std::vector<bool>& above = simulation_[challenge.target];
      for (const Edge& edge : nbw_.edges[defender_]) {
        if (edge.priority >= challenge.priority && above[edge.target]) letters_[key] |= edge.label;
      }
    }
    return implies(challenge.label, letters_[key]);
  }

 private:
  const Automaton& nbw_;
  const Simulation& simulation_;
  std::vector<dd::Diagram> letters_;
  std::vector<std::size_t> stamps_;
  std::size_t stamp_ = 0;
  State defender_ = 0;
};

}  // namespace

std::optional<Simulation> direct_simulation(const Automaton& nbw) {
  // The relation is quadratic, and beyond this costs more than it saves.
  constexpr std::size_t max_work = 4'000'000;
  if (nbw.size() * (edge_count(nbw) + nbw.size()) > max_work) return std::nullopt;

  // A state's row depends on those of its successors, so they go first.
  const Components sccs = components(nbw);
  std::vector<State> order(nbw.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](State a, State b) { return std::pair(sccs.of[a], b) < std::pair(sccs.of[b], a); });

  Simulation simulation(nbw.size(), std::vector<bool>(nbw.size(), true));
  Answers answers(nbw, simulation);
  const auto can_answer = [&](const Edge& edge) { return answers.can_answer(edge); };
  for (bool changed = true; changed;) {
    changed = false;
    for (const State defender : order) {
      runtime::checkpoint();
      answers.start(defender);
      for (const State challenger : order) {
        if (challenger == defender || !simulation[challenger][defender]) continue;
        if (std::all_of(nbw.edges[challenger].begin(), nbw.edges[challenger].end(), can_answer)) {
          continue;
        }
        simulation[challenger][defender] = false;
        changed = true;
      }
    }
  }
  return simulation;
}

}  // namespace veil::automata
