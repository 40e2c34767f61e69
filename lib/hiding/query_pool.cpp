#include "hiding/query_pool.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "portfolio/schedule.hpp"
#include "support/limits/stopped.hpp"

namespace veil::hiding {
namespace {

bool is_same(const Question& a, const Question& b) {
  return a.shortcut == b.shortcut && a.query.hidden == b.query.hidden &&
         a.query.secrets == b.query.secrets && a.query.budget == b.query.budget;
}

}  // namespace

problem::Result ask_solver(const problem::Solver& solver, const problem::Query& query) {
  runtime::checkpoint();
  try {
    return solver(query);
  } catch (const runtime::TooLarge& limit) {
    return {.reason = limit.what()};
  }
}

bool QueryPool::has_capacity() const { return count(Status::active) < runtime::thread_count(); }

bool QueryPool::is_slow(const Question& question) const {
  const Running* running = find(question);
  return running != nullptr && running->status == Status::slow;
}

void QueryPool::run_only(const std::vector<Question>& wanted) {
  for (auto& [member, running] : running_) {
    const Question& asked = running.question;
    const auto matches = [&](const Question& question) { return is_same(question, asked); };
    if (running.status != Status::cancelled && std::ranges::none_of(wanted, matches)) {
      running.status = Status::cancelled;
      tasks_.cancel(member);
    }
  }
  for (const Question& question : wanted) {
    const bool may_start = question.shortcut != nullptr || has_capacity();
    if (may_start && find(question) == nullptr) start(question);
  }
}

void QueryPool::start(const Question& question) {
  // Members are numbered in the order of their start.
  Running& running = running_[started_++] = {
      question, {question.query.hidden, {.reason = "the solver ran out of memory"}}};
  const auto work = [this, &running] {
    const Question& asked = running.question;
    if (asked.shortcut != nullptr) {
      running.finding = (*asked.shortcut)(asked.query);
    } else {
      running.finding.result = ask_solver(solver_, asked.query);
    }
  };
  tasks_.start(work, question.share);
}

std::optional<QueryPool::Answer> QueryPool::wait() {
  const auto oldest = std::ranges::find(running_, Status::active,
                                        [](const auto& entry) { return entry.second.status; });
  std::optional<runtime::Seconds> time_left;
  if (oldest != running_.end()) {
    const runtime::Seconds waited = oldest->second.watch.elapsed();
    time_left = std::max(runtime::Seconds(0), patience() - waited);
  }
  const auto member = tasks_.next_finished(time_left);
  if (!member) {
    if (time_left) oldest->second.status = Status::slow;
    return std::nullopt;
  }
  runtime::checkpoint();  // a member that the run's limit stopped has given no answer
  Running running = std::move(running_.extract(*member).mapped());
  if (running.status == Status::cancelled) return std::nullopt;
  const runtime::Seconds time = running.watch.elapsed();
  longest_answer_ = std::max(longest_answer_, time);
  return Answer{std::move(running.finding), std::move(running.question), time};
}

std::size_t QueryPool::count(Status status) const {
  return std::ranges::count_if(running_, [&](const auto& entry) {
    return entry.second.status == status && entry.second.question.shortcut == nullptr;
  });
}

const QueryPool::Running* QueryPool::find(const Question& question) const {
  for (const auto& [member, running] : running_) {
    if (running.status != Status::cancelled && is_same(running.question, question)) return &running;
  }
  return nullptr;
}

/// The time after which a query counts as slow. It doubles with each round of slow queries, so
/// their number grows only with the logarithm of the time.
runtime::Seconds QueryPool::patience() const {
  const double rounds = static_cast<double>(count(Status::slow)) / runtime::thread_count();
  return std::max(portfolio::schedule::least_query_patience, 2 * longest_answer_) *
         std::exp2(rounds);
}

}  // namespace veil::hiding
