// Frame k is a set of states that holds all that can be reached within k steps. It is stored as the
// cubes that it excludes, and each cube stands only in the last frame that is known to exclude it.
// Once a frame has no cube of its own, it equals the next one and is an inductive invariant.

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <queue>
#include <tuple>
#include <utility>

#include "check/gates/safety.hpp"
#include "check/gates/step_clauses.hpp"
#include "support/base/sorted.hpp"

namespace veil::check {
namespace {

using machine::Circuit;
/// A set of states, as a sorted set of literals of the latches.
using StateCube = sat::Literals;

/// States from which known inputs lead to the alarm.
struct Threat {
  StateCube states;
  std::vector<bool> inputs;
  std::shared_ptr<const Threat> successor;  ///< null if these inputs raise the alarm at once
};

sat::Literals negated(sat::Literals literals) {
  for (sat::Literal& literal : literals) literal = -literal;
  return literals;
}

/// Whether a cube holds the initial state, in which all latches are false.
bool holds_start(const StateCube& cube) { return cube.empty() || cube.back() < 0; }

class Induction {
 public:
  explicit Induction(const Circuit& circuit)
      : step_(circuit, solver_), lifting_step_(circuit, lifter_) {
    solver_.add({step_.reaction.outputs[allowed_output]});
    add_frame();
    for (const sat::Literal latch : step_.latches) solver_.add({-frames_[0].is_active, -latch});
  }

  std::optional<Stimuli> run() {
    for (;;) {
      const std::size_t last = frames_.size() - 1;
      while (solver_.solve(within(last, {step_.reaction.outputs[alarm_output]}))) {
        if (const auto start = block(threat_in_model(nullptr), last)) return stimuli_from(*start);
      }
      add_frame();
      if (propagate()) return std::nullopt;
    }
  }

 private:
  using ThreatPointer = std::shared_ptr<const Threat>;
  struct Frame {
    sat::Literal is_active;
    std::vector<StateCube> excluded;
  };

  void add_frame() { frames_.push_back({solver_.fresh()}); }

  /// The assumptions that the state is in a frame, and then those of `more`.
  [[nodiscard]] sat::Literals within(std::size_t frame, const sat::Literals& more) const {
    sat::Literals assumptions;
    for (; frame < frames_.size(); ++frame) assumptions.push_back(frames_[frame].is_active);
    assumptions.insert(assumptions.end(), more.begin(), more.end());
    return assumptions;
  }

  /// The literals of a cube, said of the state after the step. The two SAT solvers number them
  /// alike.
  [[nodiscard]] sat::Literals after(StateCube cube) const {
    for (sat::Literal& literal : cube) {
      const sat::Literal next = step_.reaction.next[std::abs(literal) - step_.latches.front()];
      literal = literal > 0 ? next : -next;
    }
    return cube;
  }

  /// The step in the solver's model, widened to all states in which its inputs have the same
  /// effect.
  ThreatPointer threat_in_model(ThreatPointer successor) {
    const auto in_model = [&](sat::Literals literals) {
      for (sat::Literal& literal : literals) literal = solver_.value(literal) ? literal : -literal;
      return literals;
    };
    const sat::Literals state = in_model(step_.latches);
    sat::Literals assumptions = in_model(step_.inputs);
    assumptions.insert(assumptions.end(), state.begin(), state.end());
    sat::Literals effect =
        successor ? after(successor->states) : sat::Literals{step_.reaction.outputs[alarm_output]};
    effect.push_back(step_.reaction.outputs[allowed_output]);
    // The state and the inputs decide the step, so this query is unsatisfiable. Its core has the
    // latches that mattered.
    lifter_.solve(assumptions, negated(effect));
    return std::make_shared<Threat>(Threat{base::sorted_set(lifter_.core(state)),
                                           values_of(solver_, step_.inputs), std::move(successor)});
  }

  /// Whether no step enters the cube from the rest of the frame before `frame`. If so, the cube
  /// loses the literals that the proof did not need; if not, the model is such a step.
  bool is_unreachable(StateCube& cube, std::size_t frame) {
    const sat::Literals entered = after(cube);
    if (solver_.solve(within(frame - 1, entered), negated(cube))) return false;
    const sat::Literals core = base::sorted_set(solver_.core(entered));
    StateCube needed;
    for (std::size_t i = 0; i < cube.size(); ++i) {
      if (base::contains(core, entered[i])) needed.push_back(cube[i]);
    }
    if (holds_start(needed)) needed.push_back(cube.back());
    cube = std::move(needed);
    return true;
  }

  /// Widens an unreachable cube, excludes it from as many frames as can be, and returns the last.
  std::size_t learn(StateCube cube, std::size_t frame) {
    for (const sat::Literal literal : StateCube(cube)) {
      StateCube wider = base::set_difference(cube, {literal});
      if (wider == cube || holds_start(wider)) continue;
      if (is_unreachable(wider, frame)) cube = std::move(wider);
    }
    while (frame + 1 < frames_.size() && is_unreachable(cube, frame + 1)) ++frame;
    exclude(cube, frame);
    return frame;
  }

  void exclude(const StateCube& cube, std::size_t frame) {
    for (std::size_t k = 1; k <= frame; ++k) {
      std::erase_if(frames_[k].excluded,
                    [&](const StateCube& old) { return base::is_subset(cube, old); });
    }
    frames_[frame].excluded.push_back(cube);
    sat::Literals clause = negated(cube);
    clause.push_back(-frames_[frame].is_active);
    solver_.add(clause);
  }

  [[nodiscard]] bool is_excluded(const StateCube& cube, std::size_t frame) const {
    return std::any_of(frames_.begin() + static_cast<std::ptrdiff_t>(frame), frames_.end(),
                       [&](const Frame& later) {
                         return std::ranges::any_of(later.excluded, [&](const StateCube& old) {
                           return base::is_subset(old, cube);
                         });
                       });
  }

  /// Excludes a threat from a frame. If the threat can be reached, returns one that holds the
  /// initial state.
  ThreatPointer block(const ThreatPointer& threat, std::size_t frame) {
    // The lowest frame comes first, and within it the latest threat.
    using Task = std::tuple<std::size_t, std::ptrdiff_t, ThreatPointer>;
    std::priority_queue<Task, std::vector<Task>, std::greater<>> tasks;
    std::ptrdiff_t age = 0;
    for (tasks.emplace(frame, age, threat); !tasks.empty();) {
      const auto [level, own_age, first] = tasks.top();
      if (holds_start(first->states)) return first;
      if (is_excluded(first->states, level)) {
        tasks.pop();
      } else if (StateCube cube = first->states; is_unreachable(cube, level)) {
        tasks.pop();
        // Trying the threat again in the next frame finds failing runs with more steps than there
        // are frames.
        const std::size_t next = learn(std::move(cube), level) + 1;
        if (next < frames_.size()) tasks.emplace(next, own_age, first);
      } else {
        tasks.emplace(level - 1, --age, threat_in_model(first));
      }
    }
    return nullptr;
  }

  /// Moves each cube to a later frame if it can. True if that empties a frame, which makes an
  /// invariant.
  bool propagate() {
    for (std::size_t frame = 1; frame + 1 < frames_.size(); ++frame) {
      for (StateCube cube : std::vector(frames_[frame].excluded)) {
        if (!is_excluded(cube, frame + 1) && is_unreachable(cube, frame + 1))
          exclude(cube, frame + 1);
      }
      if (frames_[frame].excluded.empty()) return true;
    }
    return false;
  }

  static Stimuli stimuli_from(const Threat& start) {
    Stimuli stimuli;
    for (const Threat* step = &start; step != nullptr; step = step->successor.get()) {
      stimuli.push_back(step->inputs);
    }
    return stimuli;
  }

  sat::Solver solver_;
  sat::Solver lifter_;  ///< it has the step alone, without the frames
  StepClauses step_;
  StepClauses lifting_step_;
  std::vector<Frame> frames_;
};

}  // namespace

std::optional<Stimuli> failure_by_induction(const Circuit& circuit) {
  return Induction(circuit).run();
}

}  // namespace veil::check
