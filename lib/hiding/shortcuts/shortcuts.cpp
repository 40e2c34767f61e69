#include "hiding/shortcuts/shortcuts.hpp"

#include <utility>

#include "hiding/shortcuts/leak_analysis.hpp"
#include "hiding/shortcuts/letterwise.hpp"
#include "hiding/units.hpp"
#include "portfolio/schedule.hpp"

namespace veil::hiding {

namespace schedule = portfolio::schedule;
using portfolio::Technique;
using problem::Verdict;

Shortcuts::Shortcuts(const problem::Problem& problem, const problem::Solver& solver,
                     problem::Want want, std::optional<portfolio::Settings> synthesis)
    : problem_(problem), solver_(solver), want_(want), synthesis_(std::move(synthesis)) {}

Shortcuts::~Shortcuts() = default;

void Shortcuts::begin() {
  has_begun_ = true;
  if (!synthesis_) return;
  if (synthesis_->uses(Technique::symmetry)) symmetries_ = find_symmetries(problem_);
  if (synthesis_->at_once) begin_screening();
  // The letterwise proof returns a machine for the specification alone. That has no certificates,
  // so it serves only plain privacy.
  if (synthesis_->uses(Technique::letterwise) && synthesis_->privacy == problem::Privacy::plain) {
    rewrite_ = [this](const problem::Query&) {
      letterwise_set_ = cheapest_letterwise_set(problem_);
      return Finding{};
    };
    realize_ = [this](const problem::Query& query) { return realize_specification(query); };
    proving_ = {{}, schedule::search_letterwise.share, &rewrite_};
  }
}

void Shortcuts::begin_screening() {
  if (analyse_ || !synthesis_ || !synthesis_->uses(Technique::leak_bounds)) return;
  analyse_ = [this](const problem::Query& query) -> Finding {
    if (!leaks_) leaks_ = std::make_unique<LeakAnalysis>(problem_);
    auto failing = leaks_->failing_superset(query.hidden);
    if (!failing) return {};
    return {std::move(*failing),
            {Verdict::unrealizable, "a sequence of inputs on which every answer leaks"}};
  };
}

Finding Shortcuts::realize_specification(const problem::Query& specification) const {
  problem::Result result = ask_solver(solver_, specification);
  if (result.verdict != Verdict::realizable) return {relevant_signals(problem_), std::move(result)};
  result.reason = "every word of the specification keeps the secrets";
  return {letterwise_set_.value(), std::move(result)};
}

std::optional<problem::Cost> Shortcuts::pending_cost() const {
  if (!proving_ || proving_->shortcut != &realize_) return std::nullopt;
  return problem_.cost_of(letterwise_set_.value());
}

std::vector<Question> Shortcuts::current_questions() {
  const bool is_due = watch_.elapsed() >= schedule::search_shortcut_delay;
  if (!has_begun_ && (is_due || (synthesis_ && synthesis_->at_once))) begin();
  std::vector<Question> questions;
  if (screening_) questions.push_back(*screening_);
  if (proving_) questions.push_back(*proving_);
  return questions;
}

void Shortcuts::note(const QueryPool::Answer& answer) {
  if (answer.question.shortcut != &analyse_) {
    proving_.reset();
    if (answer.question.shortcut == &rewrite_ && letterwise_set_) {
      proving_ = {{.want = want_}, schedule::search_letterwise.share, &realize_};
    }
    return;
  }
  screening_.reset();
  if (answer.result.verdict == Verdict::unrealizable) {
    ++refuted_;
  } else {
    passed_.insert(answer.question.query.hidden);
  }
}

bool Shortcuts::screens_candidates(const QueryPool& pool) const {
  return analyse_ && !(screening_ && pool.is_slow(*screening_));
}

bool Shortcuts::has_passed(const problem::Query& query) const {
  return passed_.contains(query.hidden);
}

std::optional<Question> Shortcuts::screen(const problem::Query& query) {
  if (!analyse_ || screening_ || has_passed(query)) return std::nullopt;
  const double success_rate =
      static_cast<double>(1 + refuted_) / static_cast<double>(1 + refuted_ + passed_.size());
  screening_ = {query, schedule::search_leak_analysis.share * success_rate, &analyse_};
  return screening_;
}

std::vector<ltl::SignalSet> Shortcuts::renamings(const ltl::SignalSet& set) const {
  return images_of(set, symmetries_);
}

}  // namespace veil::hiding
