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

/// What the search for a hidden set learns from the formulas, without the game of each set. They
/// come into play only once the search has lasted a while, and never over a judge.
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

  /// The cost of a set that lacks only a machine for the specification, which is under way.
  [[nodiscard]] std::optional<problem::Cost> pending_cost() const;

  /// The analysis of leaks is no quicker than a small game, so it waits until one has been slow.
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
  std::optional<Question> proving_;  ///< to the first of these two, and then to the second
};

}  // namespace veil::hiding
