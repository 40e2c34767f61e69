#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "objective/objective.hpp"
#include "portfolio/decomposition.hpp"
#include "portfolio/schedule.hpp"
#include "problem/query.hpp"
#include "support/tasks/race.hpp"

/// Racing a game against easier ones that may settle it.
namespace veil::portfolio {

using Contestants = std::vector<runtime::Contestant<problem::Result>>;

/// Races them, or with that turned off runs one after the other.
std::optional<problem::Result> first_answer(const Contestants& contestants,
                                            const Settings& settings);

/// Attempts at one question, each of which leaves the race by answering unknown.
class Portfolio {
 public:
  using Attempt = std::function<problem::Result()>;

  Portfolio() = default;
  /// The settings must outlive it.
  explicit Portfolio(const Settings& settings) : settings_(&settings) {}

  void add(schedule::RaceTerms terms, Attempt attempt);
  /// Adds an attempt that the settings may turn off, or run alone.
  void add(Technique technique, schedule::RaceTerms terms, Attempt attempt);
  /// Races them, and returns the first result that is not unknown.
  [[nodiscard]] problem::Result first_verdict() const;

 private:
  const Settings* settings_ = nullptr;
  Contestants contestants_;
  bool has_lone_technique_ = false;
};

/// The result if it has the verdict, and else unknown: what a stronger or weaker game tells.
problem::Result only(problem::Verdict verdict, problem::Result result);

/// Names the argument of a result that has a verdict.
problem::Result argued(const std::string& argument, problem::Result result);

/// The result, in which a counter-strategy from a smaller game reads and sets all the query's
/// signals. Inputs that it did not set are false.
problem::Result widened(problem::Result result, const problem::Problem& problem,
                        const problem::Query& query, const Settings& settings);

/// The query about one of the secrets, for a refutation only.
problem::Query about_secret(problem::Query query, std::size_t secret);

/// Unrealizable if `solve` finds it so for one of several secrets alone, and else unknown.
problem::Result refute_by_one_secret(const problem::Query& query, const problem::Solver& solve);

/// Realizable if `solve` wins Θ with a fixed value for each secret, and else unknown.
problem::Result prove_by_sides(const problem::Problem& problem, const problem::Query& query,
                               const GameSolver& solve);

/// Realizable if `solve` wins Θ with certificates that change one signal each, and else unknown.
problem::Result prove_by_narrow_certificates(const problem::Problem& problem,
                                             const problem::Query& query, const GameSolver& solve);

/// Realizable if `solve` finds a machine that shows the witnesses, and else unknown. That machine
/// has plain privacy without showing them, so they are dropped.
problem::Result prove_by_witnesses(const problem::Problem& problem, const problem::Query& query,
                                   objective::Witnesses witnesses, const GameSolver& solve);

}  // namespace veil::portfolio
