#include "solvers/dpw/product.hpp"

#include <algorithm>

#include "automata/letters.hpp"
#include "support/dd/inspect.hpp"
#include "support/tasks/task_group.hpp"
#include "support/tasks/work_split.hpp"

namespace veil::dpw {

Product::Product(ltl::Formula skeleton, std::deque<DpwFactor>& factors, const dd::Manager& manager)
    : factors_(factors), manager_(manager) {
  const std::uint32_t first_path = paths_({});
  for (const bool verdict : {false, true}) {
    states_({tuples_({combinations_.constant(verdict), {}}), first_path});
  }

  Tuple start{automata::Letters(combinations_)(skeleton)};
  for (std::uint32_t factor = 0; factor < factors.size(); ++factor) {
    if (const auto verdict = factors[factor].verdict(0)) {
      start.residual = restrict_to(start.residual, combinations_.literal(factor, *verdict));
    }
  }
  for (const std::uint32_t factor : dd::support(start.residual))
    start.states.emplace_back(factor, 0);
  initial_ = states_({tuples_(start), first_path});
}

void Product::expand(const std::function<std::vector<State>()>& next_batch, const Visitor& visit) {
  // Fewer do not repay loading the factors into the managers of another expander.
  constexpr std::size_t least_per_worker = 4;
  std::vector<Expander::Job> jobs;
  std::vector<Expander::Report> reports;  // by worker
  for (bool is_done = false; !is_done;) {
    const std::size_t count = runtime::workers_for(jobs.size(), least_per_worker);
    while (workers_.size() < count) {
      workers_.push_back({Expander(factors_, manager_.order(), combinations_.order()),
                          dd::Receiver(combinations_), dd::Receiver(manager_)});
    }
    runtime::WorkSplit split = deal_out(jobs, count);
    std::vector<Expander::Job> next_jobs;
    std::vector<Expander::Report> next_reports(count);
    runtime::parallel_for(count, [&](std::size_t worker) {
      if (worker == 0) {
        for (std::size_t i = 0; i < reports.size(); ++i) {
          merge(workers_[i], std::move(reports[i]), visit);
        }
        next_jobs = jobs_for(next_batch());
      }
      Expander& expander = workers_[worker].expander;
      while (const auto job = split.take(worker)) expander.expand(jobs[*job]);
      if (!jobs.empty()) next_reports[worker] = expander.report();
    });
    note_owners(next_reports);
    is_done = jobs.empty() && next_jobs.empty();
    jobs = std::move(next_jobs);
    reports = std::move(next_reports);
  }
}

std::vector<Expander::Job> Product::jobs_for(const std::vector<State>& states) {
  std::vector<Expander::Job> jobs;
  jobs.reserve(states.size());
  for (const State state : states) {
    const Tuple& tuple = tuples_[states_[state].first];
    jobs.push_back({.state = state,
                    .residual = dd::Snapshot(std::vector{tuple.residual}),
                    .states = tuple.states,
                    .path = paths_[states_[state].second]});
    for (const auto& [factor, own_state] : tuple.states) {
      jobs.back().transitions.push_back(&factors_[factor].transitions(own_state));
    }
  }
  return jobs;
}

/// The states of one tuple share its product if the same expander gets them. So the tuples that
/// nobody has multiplied yet come last, where they even out the load.
runtime::WorkSplit Product::deal_out(std::vector<Expander::Job>& jobs, std::size_t workers) {
  owners_.resize(tuples_.size(), no_owner);
  const auto tuple_of = [&](const Expander::Job& job) { return states_[job.state].first; };
  std::ranges::sort(jobs, {}, [&](const Expander::Job& job) {
    return std::pair(owners_[tuple_of(job)], states_[job.state]);
  });
  return {jobs.size(), workers, [&](std::size_t job) {
            const std::uint32_t tuple = tuple_of(jobs[job]);
            return owners_[tuple] < workers ? owners_[tuple] : tuple % workers;
          }};
}

void Product::note_owners(const std::vector<Expander::Report>& reports) {
  for (std::uint32_t worker = 0; worker < reports.size(); ++worker) {
    for (const State state : reports[worker].expanded) owners_[states_[state].first] = worker;
  }
}

void Product::merge(Worker& worker, Expander::Report report, const Visitor& visit) {
  const std::vector<dd::Diagram> residuals = worker.residuals.open(report.residuals);
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    worker.tuples.push_back(tuples_({residuals[i], std::move(report.tuples[i])}));
  }
  for (const Path& path : report.paths) worker.paths.push_back(paths_(path));
  for (const auto& [tuple, path, priority] : report.outcomes) {
    const State target = states_({worker.tuples[tuple], worker.paths[path]});
    worker.outcomes.push_back(outcomes_({target, priority}));
  }
  const std::vector<dd::Diagram> successors = worker.successors.open(
      report.successors, [&](dd::Value outcome) { return worker.outcomes[outcome]; });
  for (std::size_t i = 0; i < successors.size(); ++i) visit(report.expanded[i], successors[i]);
}

}  // namespace veil::dpw
