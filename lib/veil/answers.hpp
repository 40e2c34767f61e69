#pragma once

#include <chrono>
#include <memory>
#include <utility>

#include "check/bayes/measure.hpp"
#include "driver/report.hpp"
#include "driver/statistics.hpp"
#include "io/report/summary.hpp"
#include "io/write/json.hpp"
#include "io/write/verdict.hpp"
#include "veil/internals.hpp"

/// What the answers of synthesis and of checking have in common.
namespace veil {

/// The answer of `work`, or an unknown one if it reaches a limit.
template <class Answer, class Work>
Answer answer_within(const Limits& limits, const Work& work) {
  runtime::Progress progress;
  try {
    return within(limits, [&] {
      try {
        return work();
      } catch (const runtime::Stopped&) {
        progress = runtime::progress_at_stop().value_or(progress);
        throw;
      }
    });
  } catch (const LimitReached& limit) {
    const base::Stats stats = driver::statistics_of(progress);
    return {
        .summary = io::write_summary_unknown(limit.what()),
        .json = io::write_json_unknown(
            limit.what(), limits.reproducible ? runtime::in_work(stats) : stats, progress.stage)};
  }
}

inline std::vector<Warning> warnings_of(const problem::Caveats& caveats) {
  std::vector<Warning> warnings;
  for (const problem::Warning& warning : caveats.warnings) {
    warnings.push_back({std::string(io::name_of(warning.kind)), warning.message});
  }
  return warnings;
}

inline std::optional<Observer> withstood(const problem::Caveats& caveats) {
  if (!caveats.withstands) return std::nullopt;
  return static_cast<Observer>(*caveats.withstands);
}

/// Into a Synthesis or a Check.
template <class Answer>
void add_figures(const problem::Figures& figures, Answer& answer) {
  for (std::size_t k = 0; figures.posteriors && k < figures.posteriors->size(); ++k) {
    answer.posteriors.emplace_back();
    if (const auto& own = (*figures.posteriors)[k]) {
      const auto& [prior, accuracy, blind] = own->long_run;
      answer.posteriors.back() = Posterior{
          own->horizon,
          own->worst.posterior.to_double(),
          own->prior,
          own->accuracy,
          own->bound.to_double(),
          {prior.value, accuracy.value, blind.value, std::max(prior.error, accuracy.error)}};
    }
  }
  if (const auto& own = figures.average) {
    answer.average =
        Average{own->value, own->error,
                own->lower_bound ? std::optional(own->lower_bound->to_double()) : std::nullopt,
                own->is_optimal()};
  }
}

template <class Options>
check::Measurement measurement_of(const Options& options) {
  if (options.horizon == 0U) throw Error("a horizon has at least one step");
  return {options.posteriors, options.horizon};
}

/// Nothing else may hold a diagram of the answer.
template <class Answer>
Report report_of(const Problem& problem, Answer answer) {
  return Internals::report(
      [=, kept = std::make_shared<const Answer>(std::move(answer))](runtime::Seconds time) {
        return driver::report(Internals::of(problem), *kept, time);
      });
}

}  // namespace veil
