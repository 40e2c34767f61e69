#include "check/symbolic/fair_paths.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

namespace veil::check {
namespace {

enum class Direction : std::uint8_t { forward, backward };

/// The states that accepting cycles reach in one direction [EL86]. Between the conditions it trims
/// the states that are on no endless path, which takes one image a step instead of a closure.
class FairHull {
 public:
  FairHull(const StepGraph& graph, Direction direction, dd::Diagram within,
           const Acceptance& acceptance)
      : graph_(graph),
        direction_(direction),
        states_(std::move(within)),
        steps_(acceptance.lasting) {
    const std::size_t recurring = acceptance.recurring.size();
    const std::size_t count = recurring + acceptance.pairs.size();
    if (recurring == 0) trim();
    for (std::size_t stable = 0, i = 0; stable < count && !states_.is_false();
         i = (i + 1) % count) {
      const bool has_shrunk =
          i < recurring ? refine(acceptance.recurring[i]) : refine(acceptance.pairs[i - recurring]);
      stable = has_shrunk ? 0 : stable + 1;
      if (has_shrunk) trim();
    }
  }

  [[nodiscard]] const dd::Diagram& states() const { return states_; }
  /// The steps that an accepting cycle may take.
  [[nodiscard]] const dd::Diagram& steps() const { return steps_; }

 private:
  [[nodiscard]] dd::Diagram image(const dd::Diagram& states, const dd::Diagram& steps) const {
    return direction_ == Direction::forward ? graph_.successors(states, steps) & states_
                                            : graph_.predecessors(states, steps & states_);
  }

  /// The states that some of `steps` reach.
  [[nodiscard]] dd::Diagram closure(const dd::Diagram& steps) const {
    dd::Diagram reached = image(states_, steps & steps_);
    for (dd::Diagram frontier = reached; !frontier.is_false() && reached != states_;) {
      frontier = image(frontier, steps_) - reached;
      reached |= frontier;
    }
    return reached;
  }

  void trim() {
    for (dd::Diagram old = !states_; old != states_ && !states_.is_false();) {
      old = std::exchange(states_, image(states_, steps_));
    }
  }

  bool refine(const dd::Diagram& recurring) {
    const dd::Diagram reached = closure(recurring);
    return std::exchange(states_, reached) != reached;
  }

  bool refine(const Acceptance::StreettPair& pair) {
    const dd::Diagram forbidden = (states_ - closure(pair.recurring)) - pair.stable;
    if (!intersects(steps_, forbidden)) return false;
    steps_ -= forbidden;
    return true;
  }

  const StepGraph& graph_;
  Direction direction_;
  dd::Diagram states_, steps_;
};

}  // namespace

bool extend(const StepGraph& graph, Path& path, const dd::Diagram& within, const dd::Diagram& steps,
            const dd::Diagram& last, const dd::Diagram& goal) {
  const dd::Diagram last_steps = steps & last;
  std::vector<dd::Diagram> rings{path.end};
  dd::Diagram ends = graph.successors(path.end, last_steps) & goal;
  for (dd::Diagram seen = path.end; ends.is_false(); seen |= rings.back()) {
    rings.push_back((graph.successors(rings.back(), steps) & within) - seen);
    if (rings.back().is_false()) return false;
    ends = graph.successors(rings.back(), last_steps) & goal;
  }

  path.end = graph.some_state(ends);
  const auto known = std::ssize(path.letters);
  dd::Diagram target = path.end;
  for (auto ring = rings.rbegin(); ring != rings.rend(); ++ring) {
    const dd::Diagram& taken = ring == rings.rbegin() ? last_steps : steps;
    const dd::Diagram source = graph.some_state(graph.predecessors(target, taken & *ring));
    path.letters.push_back(graph.some_letter(source, taken, std::exchange(target, source)));
  }
  std::reverse(path.letters.begin() + known, path.letters.end());
  return true;
}

dd::Diagram fair_states(const StepGraph& graph, const dd::Diagram& within) {
  return FairHull(graph, Direction::backward, within, Acceptance(graph)).states();
}

FairCycles::FairCycles(const StepGraph& graph, const dd::Diagram& within, Acceptance acceptance)
    : graph_(graph), acceptance_(std::move(acceptance)), states_(within) {
  // Images of a machine are far cheaper forwards, and that settles a search without a cycle. Only
  // the pass backwards leaves states that all lead to one.
  for (const Direction direction : {Direction::forward, Direction::backward}) {
    const FairHull fixpoint(graph, direction, states_, acceptance_);
    states_ = fixpoint.states();
    acceptance_.lasting = fixpoint.steps();
  }
}

ltl::Lasso FairCycles::close(Path path, const dd::Diagram& within) const {
  const dd::Diagram& any = graph_.any_step();
  if (!implies(path.end, states_) && !extend(graph_, path, within, any, any, states_)) {
    throw std::logic_error("a path has no way to a cycle");
  }
  const auto visit = [&](const dd::Diagram& last, const dd::Diagram& goal) {
    return extend(graph_, path, states_, acceptance_.lasting, last, goal);
  };
  // A round that cannot return has entered a lower component, so some round can. Where a pair's
  // recurring steps are out of reach, only its stable ones are left.
  for (;;) {
    const dd::Diagram start = path.end;
    const auto loop = std::ssize(path.letters);
    for (const dd::Diagram& steps : acceptance_.recurring) visit(steps, states_);
    for (const Acceptance::StreettPair& pair : acceptance_.pairs) visit(pair.recurring, states_);
    if (std::ssize(path.letters) == loop) visit(any, states_);
    if (path.end == start || visit(any, start)) {
      const auto cycle = path.letters.begin() + loop;
      return {{path.letters.begin(), cycle}, {cycle, path.letters.end()}};
    }
  }
}

}  // namespace veil::check
