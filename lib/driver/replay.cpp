#include "driver/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "check/bayes/posterior.hpp"
#include "check/trace.hpp"
#include "explain/caveats.hpp"
#include "io/report/words.hpp"
#include "io/write/moves.hpp"
#include "machine/runner.hpp"
#include "support/base/sorted.hpp"
#include "support/limits/stopped.hpp"

namespace veil::driver {
namespace {

using problem::Problem;
using problem::Warning;
using Steps = std::vector<ltl::SignalSet>;

std::optional<ltl::Signal> first_difference(const dd::Cube& logged, const ltl::SignalSet& letter) {
  for (const auto& [signal, value] : logged) {
    if (base::contains(letter, signal) != value) return signal;
  }
  return std::nullopt;
}

/// Where the log has the outputs, it says which row was drawn. Otherwise a seeded coin does.
Steps run_on(const machine::ChanceMachine& table, const io::Trace& trace) {
  std::mt19937 coin(0);  // NOLINT(bugprone-random-generator-seed): a replay must be repeatable.
  Steps steps;
  std::vector<automata::State> states{0};  // those that fit the steps so far
  for (const auto& logged : trace.steps) {
    runtime::checkpoint();
    std::vector<const machine::ChanceMachine::Row*> rows;
    for (const automata::State state : states) {
      std::ranges::copy(table.states[state].rows_for(logged.letter), std::back_inserter(rows));
    }
    const auto fitting = std::ranges::find_if(rows, [&](const auto* row) {
      return !logged.outputs.empty() && !first_difference(logged.outputs, row->outputs);
    });
    const ltl::SignalSet outputs =
        fitting != rows.end() ? (*fitting)->outputs
                              : draw(table.states[states.front()].rows_for(logged.letter), [&] {
                                  return coin() % 2 == 1;
                                }).outputs;
    states.clear();
    for (const auto* row : rows) {
      if (row->outputs == outputs) states.push_back(row->target);
    }
    states = base::sorted_set(std::move(states));
    steps.push_back(base::set_union(logged.letter, outputs));
  }
  return steps;
}

Steps run_on(const machine::Controller& controller, const io::Trace& trace,
             const ltl::SignalSet& signals) {
  if (controller.chances() != nullptr) return run_on(*controller.chances(), trace);
  machine::Runner runner(controller);
  Steps steps;
  for (const auto& row : trace.steps) {
    runtime::checkpoint();
    steps.push_back(
        base::set_intersection(base::set_union(row.letter, runner.step(row.letter)), signals));
  }
  return steps;
}

std::optional<problem::Disclosure> first_disclosure(const Problem& problem,
                                                    const machine::Controller& controller,
                                                    std::size_t secret,
                                                    const ltl::SignalSet& hidden,
                                                    const Steps& steps) {
  const auto deductions = check::deductions(problem, &controller, secret, hidden, steps);
  for (std::size_t step = 0; step < deductions.size(); ++step) {
    if (const auto& deduction = deductions[step]) {
      return problem::Disclosure{step, deduction->step, deduction->value};
    }
  }
  return std::nullopt;
}

void warn_of_choices(const Problem& problem, const io::LoadedMachine& machine,
                     const io::Trace& trace, std::vector<Warning>& warnings) {
  std::vector<std::string> missing;
  for (std::size_t k = 0; k < machine.coin_names.size(); ++k) {
    if (!base::contains(trace.coins, problem.signals.coin(k))) {
      missing.push_back(machine.coin_names[k]);
    }
  }
  if (!missing.empty()) {
    warnings.push_back({Warning::Kind::open_choice,
                        fmt::format("the trace has no column for {}; a coin without one is 0 in "
                                    "every step",
                                    io::list_text(missing, io::Detail::brief))});
  }
  if (machine.controller.chances() != nullptr) {
    const auto lacks_outputs = [&](const auto& step) {
      return step.outputs.size() < problem.controlled().size();
    };
    if (std::ranges::none_of(trace.steps, lacks_outputs)) return;
    warnings.push_back({Warning::Kind::open_choice,
                        "the machine has chances; where the trace lacks its outputs, the replay "
                        "draws them with a fixed seed"});
  } else if (!machine.controller.is_deterministic()) {
    warnings.push_back({Warning::Kind::open_choice,
                        "the machine leaves choices open; the replay takes the first edge, and "
                        "sets free outputs to 0"});
  }
}

void warn_of_other_outputs(const Problem& problem, const io::Trace& trace, const Steps& steps,
                           std::vector<Warning>& warnings) {
  for (std::size_t step = 0; step < steps.size(); ++step) {
    const auto signal = first_difference(trace.steps[step].outputs, steps[step]);
    if (!signal) continue;
    const text::Place place = trace.source.place(trace.steps[step].offset);
    warnings.push_back(
        {Warning::Kind::other_outputs,
         fmt::format("{}:{}: from this row on, the trace's own column {} contradicts the machine; "
                     "the replay shows the machine's outputs",
                     place.file, place.line, text::quote(problem.signals.unit_name(*signal)))});
    return;
  }
}

void add_posteriors(const Problem& problem, const machine::Controller& controller, Steps run,
                    problem::Replay& replay) {
  for (ltl::SignalSet& letter : run)
    letter = base::set_intersection(letter, io::declared_signals(problem));
  const check::Chain chain = check::chain_of(problem, controller, check::max_chain_edges);
  for (std::size_t k = 0; k < problem.secrets.size(); ++k) {
    replay.posteriors.emplace_back();
    if (!problem.secrets[k].guessed_formula()) continue;
    replay.posteriors.back() =
        check::BayesianObserver(problem, chain, k, replay.hidden).posteriors_along(run);
  }
}

Warning broken_assumptions(const io::Trace& trace, std::size_t step) {
  const text::Place place = trace.source.place(trace.steps[step].offset);
  return {Warning::Kind::assumptions_broken,
          fmt::format("{}:{}: row {} (step {}) breaks the assumptions; from there on nothing is "
                      "promised, and what the observer knows is left blank",
                      place.file, place.line, trace.steps[step].row, step)};
}

}  // namespace

problem::Replay replay(const Problem& problem, const io::LoadedMachine& machine,
                       const io::Trace& trace, const check::Measurement& measurement) {
  const machine::Controller& controller = machine.controller;
  problem::Replay replay{
      problem.hidden.value_or(machine.hidden.value_or(ltl::SignalSet{})),
      base::set_union(io::declared_signals(problem), io::coins_among(problem, controller.inputs())),
      machine.coin_names};
  replay.steps = run_on(controller, trace, replay.signals);
  replay.caveats = explain::caveats_of(problem);
  std::vector<Warning>& warnings = replay.caveats.warnings;
  if (auto warning = explain::other_hidden_set(problem, machine.hidden, replay.hidden)) {
    warnings.push_back(std::move(*warning));
  }
  for (const std::string& doubt : machine.warnings)
    warnings.push_back({Warning::Kind::foreign_circuit, doubt});
  warn_of_choices(problem, machine, trace, warnings);

  warn_of_other_outputs(problem, trace, replay.steps, warnings);

  Steps legal = replay.steps;
  replay.broken_at = check::first_failure(problem, problem.assumed(), replay.steps);
  if (replay.broken_at) {
    warnings.push_back(broken_assumptions(trace, *replay.broken_at));
    legal.resize(*replay.broken_at);
  }
  for (std::size_t secret = 0; secret < problem.secrets.size(); ++secret) {
    replay.disclosures.push_back(
        first_disclosure(problem, controller, secret, replay.hidden, legal));
  }
  if (const auto& cost = problem.running_cost) {
    replay.costs = cost->along(cost->is_of_masks ? replay.steps : legal);
  }
  if (!measurement.has_posteriors(problem)) return replay;
  try {
    add_posteriors(problem, controller, legal, replay);
  } catch (const check::NoProbabilities& error) {
    warnings.push_back(
        {Warning::Kind::unmeasured, std::string("there are no posteriors: ") + error.what()});
  } catch (const runtime::TooLarge& error) {
    warnings.push_back(
        {Warning::Kind::unmeasured, std::string("there are no figures: ") + error.what()});
  }
  return replay;
}

}  // namespace veil::driver
