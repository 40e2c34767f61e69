#include "explain/story.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "check/definitions.hpp"
#include "check/trace.hpp"
#include "explain/core.hpp"
#include "explain/refutable.hpp"
#include "machine/runner.hpp"

namespace veil::explain {
namespace {

using problem::Core;
using problem::Form;
using problem::Privacy;
using problem::Problem;

/// The secrets keep their numbers, which their certificates bear; a query picks among them.
Problem with_conjuncts_of(const Problem& problem, const Core& core) {
  Problem part = restricted_to(problem, core);
  part.secrets = problem.secrets;
  return part;
}

/// The machine of the player from whom `want` asks one, if that player wins the core.
std::optional<machine::Controller> winner_of(const Problem& problem,
                                             const hiding::SolverFactory& make_pipeline,
                                             const Core& core, const ltl::SignalSet& hidden,
                                             problem::Want want) {
  const Problem part = with_conjuncts_of(problem, core);
  return make_pipeline(part)({hidden, core.secrets, want, problem.budget}).controller;
}

/// Secrets go first, since what the observer knows changes with the conjuncts. One part is enough
/// if the core is minimal.
std::optional<machine::Controller> plausible_machine(const Problem& problem,
                                                     const hiding::SolverFactory& make_pipeline,
                                                     Core core, const ltl::SignalSet& hidden) {
  while (!core.secrets.empty() || !core.conjuncts.empty()) {
    (core.secrets.empty() ? core.conjuncts : core.secrets).pop_back();
    if (auto machine = winner_of(problem, make_pipeline, core, hidden, problem::Want::circuit)) {
      return machine;
    }
  }
  return std::nullopt;
}

/// What the judge finds wrong with the play.
void add_failures(const Problem& problem, const Core& core, Privacy privacy,
                  problem::Story& story) {
  for (const std::size_t conjunct : core.conjuncts) {
    const ltl::Formula formula = problem.conjuncts[conjunct].formula;
    if (!check::satisfies(problem, formula, story.play)) story.violations.push_back({conjunct});
  }
  story.leaks.resize(problem.secrets.size());
  if (!story.violations.empty()) return;

  const Problem part = with_conjuncts_of(problem, core);
  for (const std::size_t secret : core.secrets) {
    story.leaks[secret] = check::leak_on(part, nullptr, secret, story.hidden, story.play);
    if (!story.leaks[secret] && privacy == Privacy::certified &&
        !check::satisfies(part, check::certificate(part, secret, story.hidden), story.play)) {
      story.leaks[secret] = problem::Leak{story.play};
    }
  }
}

std::optional<problem::Story> story_under(Privacy privacy, const Problem& problem,
                                          const Pipelines& pipelines, const Core& core) {
  const hiding::SolverFactory make_pipeline = [&](const Problem& part) {
    return pipelines(part, privacy);
  };
  const ltl::SignalSet hidden = set_to_beat(problem);
  const auto strategy = winner_of(problem, make_pipeline, core, hidden, {Form::none, Form::any});
  if (!strategy) return std::nullopt;
  const auto machine = plausible_machine(problem, make_pipeline, core, hidden);
  if (!machine) return std::nullopt;
  problem::Story story{machine::play(*machine, *strategy), hidden};
  add_failures(problem, core, privacy, story);
  const bool has_leak = std::ranges::any_of(story.leaks, &std::optional<problem::Leak>::has_value);
  return has_leak || !story.violations.empty() ? std::optional(std::move(story)) : std::nullopt;
}

}  // namespace

std::optional<problem::Story> find_story(const Problem& problem, const Pipelines& pipelines,
                                         Privacy privacy, const Core& core) {
  const Problem relaxed = with_machine_unknown(problem);
  // A leak says more than a wrong certificate.
  auto story = story_under(Privacy::plain, relaxed, pipelines, core);
  if (story || privacy == Privacy::plain) return story;
  return story_under(Privacy::certified, relaxed, pipelines, core);
}

void add_failing_steps(const Problem& problem, problem::Story& story) {
  for (problem::Story::Violation& violation : story.violations) {
    violation.step =
        check::first_failure(problem, problem.conjuncts[violation.conjunct].formula, story.play);
  }
  std::ranges::stable_sort(story.violations, {}, [](const problem::Story::Violation& violation) {
    return violation.step.value_or(std::numeric_limits<std::size_t>::max());
  });
}

}  // namespace veil::explain
