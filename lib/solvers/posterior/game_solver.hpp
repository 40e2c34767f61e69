#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "problem/query.hpp"
#include "solvers/posterior/search.hpp"

namespace veil::posterior {

/// What is known so far. It stays true if the run is stopped.
struct Findings {
  std::optional<machine::ChanceMachine> machine;
  bool is_refuted = false;
  bool needs_chance = false;  ///< a machine was found, but the problem has no coins
  std::optional<Rational> lower_bound;
  std::optional<Rational> kept_posterior;
  std::optional<Rational> refuted_posterior;
  base::Stats stats;
};

/// The secrets of a query whose posteriors have a bound or a price.
std::vector<std::size_t> tracked_secrets(const problem::Problem& problem,
                                         const problem::Query& query);

/// Solves games of situations for one query. Machines come from the game that is passed to `solve`,
/// and refutations and lower bounds from the safety closure, which every machine plays.
///
/// Several observers are met as one who sees what any of them sees, and refuted as one who sees
/// only what all of them see.
class GameSolver {
 public:
  /// All four must outlive it.
  GameSolver(const problem::Problem& problem, const problem::Query& query,
             const std::vector<std::size_t>& tracked, const Situations& closure)
      : problem_(problem), query_(query), tracked_(tracked), closure_(closure) {}

  void solve(const Situations& situations, Findings& findings) const;

 private:
  enum class Side : std::uint8_t { machine, refutation };

  /// `least` is the bound of the secrets that want the least.
  [[nodiscard]] GuessingGame game_on(const Situations& situations, Side side,
                                     const Rational& least) const;
  [[nodiscard]] Rational least_bound(const Situations& situations, Findings& findings) const;
  void solve_for_cost(const Situations& situations, Findings& findings) const;
  void offer(machine::ChanceMachine machine, Findings& findings) const;
  void offer_if_private(machine::ChanceMachine machine, const Rational& least,
                        Findings& findings) const;

  const problem::Problem& problem_;
  const problem::Query& query_;
  const std::vector<std::size_t>& tracked_;
  const Situations& closure_;
};

}  // namespace veil::posterior
