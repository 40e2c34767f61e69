#include "solvers/safraless/latches/gr1.hpp"

#include <algorithm>
#include <utility>

#include "symbolic/attractors.hpp"

namespace veil::safraless {
namespace {

using automata::Player;
using Sets = std::vector<dd::Diagram>;

/// Disjunctions multiply the guarantees, and each costs a fixpoint in every round.
constexpr std::size_t max_guarantees = 1'024;

void include(Sets& sets, const dd::Diagram& set) {
  if (std::ranges::find(sets, set) == sets.end()) sets.push_back(set);
}

bool has_no_guarantee(const Gr1& condition) {
  return condition.guarantees.size() == 1 && condition.guarantees.front().is_false();
}

/// The condition, or else that the play ends up in `states`. A condition that has only assumptions,
/// or only guarantees, keeps that form.
Gr1 unless(const dd::Diagram& states, Gr1 condition) {
  if (condition.guarantor == Player::environment) {
    for (dd::Diagram& assumption : condition.assumptions) assumption |= states;
    for (dd::Diagram& guarantee : condition.guarantees) guarantee -= states;
  } else if (condition.assumptions.empty()) {
    for (dd::Diagram& guarantee : condition.guarantees) guarantee |= states;
  } else {
    for (dd::Diagram& assumption : condition.assumptions) assumption -= states;
  }
  return condition;
}

/// The disjunction, but for its decided transitions.
std::optional<Gr1> either(Gr1 a, const Gr1& b) {
  if (a.is_obligation) return unless(a.guarantees.front(), b);
  if (b.is_obligation) return unless(b.guarantees.front(), std::move(a));
  if (a.guarantor != b.guarantor) return std::nullopt;
  if (a.guarantor == Player::environment) {
    if (!std::ranges::is_permutation(a.assumptions, b.assumptions)) return std::nullopt;
    for (const dd::Diagram& guarantee : b.guarantees) include(a.guarantees, guarantee);
    return a;
  }
  if (a.guarantees.size() * b.guarantees.size() > max_guarantees) return std::nullopt;
  for (const dd::Diagram& assumption : b.assumptions) include(a.assumptions, assumption);
  for (const dd::Diagram& first : std::exchange(a.guarantees, {})) {
    for (const dd::Diagram& second : b.guarantees) include(a.guarantees, first | second);
  }
  return a;
}

symbolic::Attractors::Goals goals_of(const Sets& sets) {
  return [&](std::size_t i) { return i < sets.size() ? std::optional(sets[i]) : std::nullopt; };
}

}  // namespace

Gr1 Gr1::in_the_limit(const dd::Diagram& states, symbolic::ByPlayer<dd::Diagram> decided) {
  return {.guarantees = {states}, .decided = std::move(decided), .is_obligation = true};
}

/// The environment is the guarantor only where the system cannot be, which `either` relies on.
Gr1 operator!(Gr1 condition) {
  std::swap(condition.decided.system, condition.decided.environment);
  const dd::Diagram none = condition.guarantees.front().manager().constant(false);
  if (condition.is_obligation) {
    condition.guarantees = {!condition.guarantees.front()};
  } else if (condition.guarantor == Player::system && condition.assumptions.empty()) {
    condition.assumptions = std::exchange(condition.guarantees, {none});
  } else if (condition.guarantor == Player::system && has_no_guarantee(condition)) {
    condition.guarantees = std::exchange(condition.assumptions, {});
  } else {
    condition.guarantor = opponent(condition.guarantor);
  }
  return condition;
}

std::optional<Gr1> disjoin(const Gr1& a, const Gr1& b) {
  std::optional<Gr1> disjunction = either(a, b);
  if (disjunction) {
    disjunction->decided = {.system = a.decided.system | b.decided.system,
                            .environment = a.decided.environment & b.decided.environment};
  }
  return disjunction;
}

std::optional<symbolic::Plan> solve(const Gr1& condition, const symbolic::Arena& arena,
                                    symbolic::Record record) {
  symbolic::Attractors attractors(arena, record);
  const auto without_assumption = [&](std::size_t, symbolic::Subgame& game) {
    attractors.award_rest(condition.guarantor, game, {});
  };
  const auto without_guarantee = [&](std::size_t, symbolic::Subgame& game) {
    attractors.pursue(opponent(condition.guarantor), goals_of(condition.assumptions), game,
                      without_assumption);
  };
  symbolic::Subgame game = attractors.undecided();
  attractors.pursue(condition.guarantor, goals_of(condition.guarantees), game, without_guarantee);
  return std::move(game).winning_plan();
}

}  // namespace veil::safraless
