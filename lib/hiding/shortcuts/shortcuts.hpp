#pragma once

#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "hiding/query_pool.hpp"
#include "hiding/shortcuts/symmetry.hpp"
#include "portfolio/settings.hpp"

namespace veil::hiding {

class LeakAnalysis;

/// What the search for a hidden set can learn from the formulas, without solving the game of each
/// set. Shortcuts start only once the search has lasted a while, and only in synthesis: they say
/// nothing about a given machine.
class Shortcuts {
 public:
  Shortcuts(const problem::Problem& problem, const problem::Solver& solver, problem::Want want,
            std::optional<portfolio::Settings> synthesis);
  ~Shortcuts();
  Shortcuts(const Shortcuts&) = delete;
  Shortcuts& operator=(const Shortcuts&) = delete;

  /// The questions that must go on until they are answered.
  std::vector<Question> current_questions();
  void note(const QueryPool::Answer& answer);

  /// The cost of the set that the letterwise proof found, while the machine for the specification
  /// that confirms it is still being synthesized.
  [[nodiscard]] std::optional<problem::Cost> pending_cost() const;

  /// Starts the analysis of leaks. It is no quicker than a small game, so the search calls this
  /// only once a game has been slow.
  void begin_screening();
  /// Whether a candidate should pass the analysis of leaks before the solver gets it.
  [[nodiscard]] bool screens_candidates(const QueryPool& pool) const;
  [[nodiscard]] bool is_screening() const { return screening_.has_value(); }
  [[nodiscard]] bool has_passed(const problem::Query& query) const;
  /// The question that analyses a candidate, if that is to be done and no other is under way.
  std::optional<Question> screen(const problem::Query& query);

  /// Other sets of units that have the cost and the verdict of `set`.
  [[nodiscard]] std::vector<ltl::SignalSet> renamings(const ltl::SignalSet& set) const;

 private:
  void begin();
  [[nodiscard]] Finding realize_specification(const problem::Query& specification) const;

  const problem::Problem& problem_;
  const problem::Solver& solver_;
  problem::Want want_;
  std::optional<portfolio::Settings> synthesis_;
  runtime::Stopwatch watch_;
  bool has_begun_ = false;

  std::vector<Renaming> symmetries_;
  std::unique_ptr<LeakAnalysis> leaks_;  ///< only the question `screening_` uses it
  Shortcut analyse_;
  std::optional<Question> screening_;
  std::set<ltl::SignalSet> passed_;
  std::size_t refuted_ = 0;
  std::optional<ltl::SignalSet> letterwise_set_;  ///< written by `rewrite_`
  Shortcut rewrite_;
  Shortcut realize_;
  /// The running question of the letterwise proof: first to `rewrite_`, and then to `realize_`.
  std::optional<Question> proving_;
};

}  // namespace veil::hiding
