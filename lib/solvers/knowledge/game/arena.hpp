#pragma once

#include <optional>
#include <vector>

#include "automata/translate/compiler.hpp"
#include "solvers/knowledge/conditions/assumptions.hpp"
#include "solvers/knowledge/conditions/conditions.hpp"
#include "support/dd/image.hpp"

namespace veil::knowledge {

/// The letters that leave the observer with one belief, and that belief.
struct Observation {
  dd::Diagram letters;
  dd::Diagram belief;
};

/// The situations of a knowledge game and the steps between them, on diagrams. A belief is the set
/// of situations that the observer deems possible. It belongs to one thread.
class BeliefArena {
 public:
  BeliefArena(const problem::Problem& problem, automata::Compiler& compiler,
              const Conditions& conditions);
  /// A copy in a manager of the same order, for another thread.
  BeliefArena(BeliefArena original, const dd::Manager& other);

  dd::Manager manager;
  dd::Substitution latches;
  dd::Variable first_free = 0;  ///< no variable from this one on is used, nor any coin that can be
  Players players;
  Assumptions assumptions;
  /// The first situation, with any early signals.
  dd::Diagram initial;
  /// The situations from which the guarantees can be kept, if no secret is in the way.
  dd::Diagram safe;
  /// The legal steps that keep the guarantees and lead to a safe situation.
  dd::Diagram moves;
  /// The situations and inputs that need no answer, since the system can escape the assumptions.
  dd::Diagram excused;
  /// Some guarantee or alibi is no safety language, so that its monitor only approximates it.
  bool has_liveness = false;

  /// Each latch and early signal with its next value.
  [[nodiscard]] const dd::Substitution& update() const { return update_; }
  [[nodiscard]] const ltl::SignalSet& visible() const { return visible_; }
  /// For each fact and alibi, the situations in which it is true, or has failed.
  [[nodiscard]] const std::vector<dd::Diagram>& exposed() const { return exposed_; }

  /// Whether one who has this belief knows what she must not.
  [[nodiscard]] bool reveals(const dd::Diagram& belief) const;
  /// One situation of a set that is not empty.
  [[nodiscard]] dd::Diagram some_situation(const dd::Diagram& situations) const;
  /// The steps that lead into a set of situations.
  [[nodiscard]] dd::Diagram entering(const dd::Diagram& situations) const {
    return compose(situations, update_);
  }
  /// The relation between what she sees of these steps, and where they lead.
  [[nodiscard]] dd::Diagram outcomes(const dd::Diagram& steps) const;
  /// What she sees of these steps, or of these outcomes.
  [[nodiscard]] dd::Diagram seen(const dd::Diagram& steps) const { return exists(unseen_, steps); }
  /// The observation among the outcomes to which one of the `letters` belongs.
  [[nodiscard]] Observation observe(const dd::Diagram& outcomes, const dd::Diagram& letters) const;

 private:
  void keep_needed_latches(const model::System& system);
  void prepare_images(model::System& system, const ltl::SignalSet& visible);
  void keep_safe_moves();

  std::vector<dd::Diagram> exposed_;
  /// Each mask, with the visible signals that it covers.
  std::vector<std::pair<dd::Diagram, dd::Diagram>> masks_;
  dd::Substitution update_;
  dd::Substitution to_present_;
  ltl::SignalSet visible_;
  dd::Diagram unseen_;  ///< all other variables
  std::optional<dd::Image> image_;
};

}  // namespace veil::knowledge
