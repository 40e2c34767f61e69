#include "driver/report.hpp"

#include "check/indistinguishable.hpp"
#include "driver/grace_period.hpp"
#include "explain/allowance.hpp"
#include "io/report/report.hpp"

namespace veil::driver {
namespace {

problem::Examples find_examples(const problem::Problem& problem,
                                const machine::Controller& controller, const ltl::SignalSet& hidden,
                                runtime::Seconds time) {
  problem::Examples examples;
  if (problem.secrets.empty()) return examples;
  explain::failure_of([&] {
    in_grace_period(time, [&] {
      for (std::size_t secret = 0; secret < problem.secrets.size(); ++secret) {
        examples.emplace_back();
        if (!problem.secrets[secret].is_about_knowing()) continue;
        examples.back() = check::find_indistinguishable_pair(problem, controller, hidden, secret);
      }
    });
  });
  return examples;
}

}  // namespace

std::string report(const problem::Problem& problem, const problem::Synthesis& synthesis,
                   runtime::Seconds time) {
  const problem::SearchOutcome& outcome = synthesis.outcome;
  problem::Examples examples;
  if (outcome.result.controller && synthesis.verdict() == problem::Verdict::realizable) {
    examples = find_examples(problem, *outcome.result.controller, outcome.choice.hidden, time);
  }
  // A circuit is drawn by its states, if they can be listed in time.
  std::optional<machine::Controller> listed;
  if (const auto& controller = outcome.result.controller; controller && !controller->is_listed()) {
    explain::failure_of(
        [&] { in_grace_period(time / 4, [&] { listed = controller->with_states_listed(); }); });
  }
  return outside_run([&] { return io::write_report(problem, synthesis, examples, listed); });
}

std::string report(const problem::Problem& problem, const problem::MachineCheck& check,
                   runtime::Seconds time) {
  problem::Examples examples;
  if (check.judgement.holds()) {
    examples = find_examples(problem, check.controller, check.hidden, time);
  }
  return outside_run([&] { return io::write_report(problem, check, examples); });
}

std::string report(const problem::Problem& problem, const problem::CounterCheck& check,
                   runtime::Seconds /*time*/) {
  return outside_run([&] { return io::write_report(problem, check); });
}

}  // namespace veil::driver
