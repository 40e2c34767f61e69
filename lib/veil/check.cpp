#include "driver/machine_check.hpp"
#include "driver/replay.hpp"
#include "driver/solvers.hpp"
#include "io/machine/machine.hpp"
#include "io/machine/trace.hpp"
#include "io/write/replay.hpp"
#include "veil/answers.hpp"

namespace veil {
namespace {

std::vector<Signals> names_of(const problem::Problem& problem,
                              const std::vector<ltl::SignalSet>& steps) {
  std::vector<Signals> names;
  for (const ltl::SignalSet& step : steps) {
    names.emplace_back();
    for (const ltl::Signal signal : step) names.back().push_back(problem.name_of(signal));
  }
  return names;
}

Lasso lasso_of(const problem::Problem& problem, const ltl::Lasso& word) {
  return {names_of(problem, word.prefix), names_of(problem, word.cycle)};
}

void add_judgement(const problem::Problem& problem, const problem::Judgement& judgement,
                   Check& check) {
  if (judgement.violation) check.violation = lasso_of(problem, *judgement.violation);
  for (std::size_t secret = 0; secret < judgement.leaks.size(); ++secret) {
    if (const auto& leak = judgement.leaks[secret]) {
      check.leaks.push_back({secret, lasso_of(problem, leak->computation), leak->revealed,
                             leak->step, leak->known_at});
    }
  }
  check.cost = judgement.window_cost.value_or(check.cost);
}

void add_judgement(const problem::Problem& problem, const problem::CounterJudgement& judgement,
                   Check& check) {
  if (judgement.escape) check.violation = lasso_of(problem, *judgement.escape);
}

/// Of the answer about either player's machine.
template <class Answer>
Check external(const Problem& problem, Answer answer) {
  const runtime::OutsideRun verdict_is_reached;
  const problem::Problem& posed = Internals::of(problem);
  Check check{.verdict = answer.judgement.holds() ? Validity::holds : Validity::violated,
              .summary = io::write_summary(posed, answer),
              .hidden = posed.signals.unit_names(answer.hidden),
              .cost = posed.window ? 0 : posed.cost_of(answer.hidden),
              .withstands = withstood(answer.caveats),
              .warnings = warnings_of(answer.caveats),
              .json = io::write_json(posed, answer)};
  add_judgement(posed, answer.judgement, check);
  if constexpr (requires { answer.figures; }) add_figures(answer.figures, check);
  check.report = report_of(problem, std::move(answer));
  return check;
}

/// `read` is the reader of one player's machines.
template <class Reader>
io::LoadedMachine load(const Reader& read, const problem::Problem& problem,
                       std::string_view machine, const CheckOptions& options) {
  driver::require_defined(problem, internal(options.privacy));
  return read({io::Input{options.machine_name, std::string(machine)}, options.top}, problem,
              internal(options.privacy), io::States::as_needed);
}

}  // namespace

Check check_machine(const Problem& problem, std::string_view machine, const CheckOptions& options) {
  const problem::Problem& posed = Internals::of(problem);
  const auto goal = options.all_minimal ? problem::Goal::all_minimal : problem::Goal::cheapest;
  return answer_within<Check>(options.limits, [&] {
    const auto loaded = load(io::read_machine, posed, machine, options);
    return external(problem, driver::check_machine(posed, loaded, internal(options.privacy),
                                                   {.goal = goal}, measurement_of(options)));
  });
}

Check check_counter_strategy(const Problem& problem, std::string_view machine,
                             const CheckOptions& options) {
  const problem::Problem& posed = Internals::of(problem);
  return answer_within<Check>(options.limits, [&] {
    const auto loaded = load(io::read_counter_strategy, posed, machine, options);
    return external(problem,
                    driver::check_counter_strategy(posed, loaded, internal(options.privacy)));
  });
}

Trace replay(const Problem& problem, std::string_view machine, std::string_view log,
             const CheckOptions& options, const std::string& log_name) {
  const problem::Problem& posed = Internals::of(problem);
  return within(options.limits, [&] {
    const auto loaded = load(io::read_machine, posed, machine, options);
    const io::Trace rows = io::read_trace({log_name, std::string(log)}, posed, loaded.coin_names);
    const problem::Replay run = driver::replay(posed, loaded, rows, measurement_of(options));
    Trace trace{.broken_at = run.broken_at,
                .warnings = warnings_of(run.caveats),
                .csv = io::write_csv(posed, run),
                .posteriors = run.posteriors};
    for (const auto& cost : run.costs.value_or(std::vector<numbers::Rational>{}))
      trace.costs.push_back(cost.to_double());
    for (const std::string& message : rows.warnings) trace.warnings.push_back({"log", message});
    for (const ltl::SignalSet& step : run.steps) {
      trace.steps.push_back(values_of(posed, run.signals, step));
    }
    for (const auto& disclosure : run.disclosures) {
      trace.known_at.push_back(disclosure ? std::optional(disclosure->known_at) : std::nullopt);
    }
    return trace;
  });
}

}  // namespace veil
