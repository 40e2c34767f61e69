#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "problem/query.hpp"
#include "support/tasks/task_group.hpp"

namespace veil::hiding {

/// The solver's result; a construction that grew too large makes it unknown.
problem::Result ask_solver(const problem::Solver& solver, const problem::Query& query);

/// A result about some hidden set.
struct Finding {
  ltl::SignalSet hidden;
  problem::Result result;
};

/// A way to a verdict without the game of the query. What it finds may be about another set.
using Shortcut = std::function<Finding(const problem::Query&)>;

struct Question {
  problem::Query query;
  double share = 1;
  const Shortcut* shortcut = nullptr;  ///< null: the question goes to the solver
};

/// Questions that run side by side: one to the solver for each core, and any to shortcuts. One that
/// takes much longer than the others is called slow. It goes on, but no longer counts against the
/// capacity, so that it cannot stall the rest.
class QueryPool {
 public:
  struct Answer : Finding {
    Question question;
    runtime::Seconds time;
  };

  explicit QueryPool(const problem::Solver& solver) : solver_(solver) {}

  [[nodiscard]] bool has_capacity() const;
  [[nodiscard]] bool is_running(const Question& question) const {
    return find(question) != nullptr;
  }
  [[nodiscard]] bool is_slow(const Question& question) const;

  /// Cancels the questions that are not on the list, and starts the others while there is capacity.
  void run_only(const std::vector<Question>& wanted);

  /// Waits for something to happen. Returns nothing if that was not an answer.
  std::optional<Answer> wait();

 private:
  enum class Status : std::uint8_t { active, slow, cancelled };
  struct Running {
    Question question;
    Finding finding;
    runtime::Stopwatch watch;
    Status status = Status::active;
  };

  void start(const Question& question);
  /// How many of the questions to the solver have this status.
  [[nodiscard]] std::size_t count(Status status) const;
  [[nodiscard]] const Running* find(const Question& question) const;
  [[nodiscard]] runtime::Seconds patience() const;

  const problem::Solver& solver_;
  runtime::Seconds longest_answer_{0};
  std::map<runtime::TaskGroup::Member, Running> running_;
  runtime::TaskGroup::Member started_ = 0;
  runtime::TaskGroup tasks_;  ///< last, so that its members end before what they write to
};

}  // namespace veil::hiding
