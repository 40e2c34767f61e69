#include <algorithm>

#include "driver/grace_period.hpp"
#include "driver/synthesizer.hpp"
#include "io/write/stages.hpp"
#include "support/text/escape.hpp"
#include "veil/answers.hpp"

namespace veil {
namespace {

portfolio::Settings settings_of(const SynthesisOptions& options) {
  portfolio::Settings settings{internal(options.privacy)};
  if (options.method == Method::paper) settings.method = portfolio::Method::paper;
  settings.keeps_stages = options.stages;
  const auto techniques = portfolio::techniques();
  for (const std::string& name : options.without) {
    const auto found = std::ranges::find(techniques, name, &portfolio::TechniqueInfo::name);
    if (found == techniques.end()) throw Error(text::in_quotes(name) + " is no technique");
    settings.disabled.insert(found->technique);
  }
  return settings;
}

driver::SynthesisOptions internal(const SynthesisOptions& options) {
  if (options.max_states == 0U) throw Error("a machine needs at least one state");
  driver::SynthesisOptions result{
      .pipeline = options.pipeline == Pipeline::exact ? driver::Pipeline::exact
                                                      : driver::Pipeline::safraless,
      .settings = settings_of(options),
      .search = {.strategy = options.search == Search::exhaustive ? hiding::Algorithm::exhaustive
                                                                  : hiding::Algorithm::hitting_sets,
                 .goal =
                     options.all_minimal ? problem::Goal::all_minimal : problem::Goal::cheapest},
      .max_states = options.max_states,
      .counting = options.counting == Counting::mealy ? bounded::Counting::mealy
                                                      : bounded::Counting::labelled,
      .smallest = options.smallest,
      .verify = options.verify,
      .measurement = measurement_of(options),
      .fair_coins = options.fair_coins,
      .describes_guard = true};
  result.ask_for(static_cast<driver::Wanted>(options.wanted), options.counter_strategy);
  return result;
}

Core core_of(const problem::Problem& problem, const problem::Core& core) {
  Core result{.secrets = core.secrets, .minimal = core.minimal};
  for (const std::size_t k : core.conjuncts) result.spec.push_back(problem.conjuncts[k].text);
  return result;
}

Synthesis external(const Problem& problem, problem::Synthesis answer,
                   const SynthesisOptions& options) {
  const problem::Problem& posed = Internals::of(problem);
  const problem::Choice& choice = answer.outcome.choice;
  const auto& controller = answer.outcome.result.controller;
  Synthesis result{.summary = io::write_summary(
                       posed, answer, options.verbose ? io::Detail::full : io::Detail::brief),
                   .verified = answer.verified,
                   .withstands = withstood(answer.caveats),
                   .warnings = warnings_of(answer.caveats),
                   .json = io::write_json(posed, answer, std::nullopt)};
  if (answer.verdict() == problem::Verdict::realizable) {
    result.verdict = Realizability::realizable;
    if (controller) result.machine = Internals::machine(problem, *controller, choice.hidden);
    result.hidden = posed.signals.unit_names(choice.hidden);
    result.cost = choice.cost;
    result.optimal = answer.outcome.optimal;
  } else if (answer.verdict() == problem::Verdict::unrealizable) {
    result.verdict = Realizability::unrealizable;
    if (controller && options.counter_strategy) {
      result.counter_strategy = Internals::machine(problem, *controller, choice.hidden);
    }
    if (answer.core) result.core = core_of(posed, *answer.core);
  }
  if (options.stages) {
    io::StageFiles files = io::write_stages(posed, answer.outcome.result.constructions);
    result.stages = std::move(files.texts);
    for (std::string& message : files.warnings)
      result.warnings.push_back({"stages", std::move(message)});
  }
  add_figures(answer.figures, result);
  result.report = report_of(problem, std::move(answer));
  return result;
}

}  // namespace

Synthesis synthesize(const Problem& problem, const SynthesisOptions& options) {
  return answer_within<Synthesis>(options.limits, [&] {
    problem::Synthesis answer =
        driver::Synthesizer(Internals::of(problem), internal(options)).run();
    return driver::outside_run([&] { return external(problem, std::move(answer), options); });
  });
}

}  // namespace veil
