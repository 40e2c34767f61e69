#include "io/problem/weights_log.hpp"

#include <cstddef>
#include <map>
#include <utility>

#include "automata/prefix_monitor.hpp"
#include "io/machine/trace.hpp"
#include "ltl/formula/signals.hpp"
#include "support/base/sorted.hpp"
#include "support/dd/inspect.hpp"
#include "support/limits/run.hpp"

namespace veil::io {
namespace {

void require_assumed(const problem::Problem& problem, const Trace& trace) {
  // The log has no outputs, so any will do.
  const ltl::SignalSet outputs =
      base::set_difference(signals_of(problem.assumed()), problem.inputs());
  automata::Compiler compiler(problem.automata);
  automata::PrefixMonitor monitor(compiler, problem.signals.size(), {},
                                  {{exists(outputs, problem.assumed())}});
  automata::State state = automata::PrefixMonitor::initial;
  for (const auto& [letter, offset, row, logged] : trace.steps) {
    runtime::checkpoint();
    if (dd::evaluate(monitor.viable(state, 0), letter) == 0) {
      trace.source.fail(offset, "this row of the log breaks the assumptions");
    }
    state = monitor.next(state, letter);
  }
}

}  // namespace

std::vector<problem::Weight> weights_from_log(const problem::Problem& problem, const Input& log,
                                              std::vector<std::string>& warnings) {
  const Trace trace = read_trace(log, problem);
  warnings.insert(warnings.end(), trace.warnings.begin(), trace.warnings.end());
  require_assumed(problem, trace);
  std::map<std::pair<ltl::SignalSet, ltl::SignalSet>, std::size_t> counts;
  for (std::size_t step = 1; step < trace.steps.size(); ++step) {
    ++counts[{trace.steps[step - 1].letter, trace.steps[step].letter}];
  }

  ltl::Pool& pool = *problem.pool;
  std::vector<problem::Weight> weights;
  for (const auto& [pair, count] : counts) {
    runtime::checkpoint();
    // A past operator on each signal, and not on the letter, lets all weights share their latches.
    std::vector<ltl::Formula> literals{yesterday(pool.constant(true))};
    for (const ltl::Signal input : problem.inputs()) {
      const ltl::Formula now = pool.signal(input);
      literals.push_back(base::contains(pair.first, input) ? yesterday(now) : !yesterday(now));
      literals.push_back(base::contains(pair.second, input) ? now : !now);
    }
    weights.push_back({pool.all_of(literals), count + 1});
  }
  return weights;
}

}  // namespace veil::io
