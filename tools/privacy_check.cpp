// Judges a given machine or counter-strategy, or replays a trace on a machine.

#include "cli/session.hpp"
#include "driver/machine_check.hpp"
#include "driver/replay.hpp"
#include "driver/report.hpp"
#include "driver/solvers.hpp"
#include "io/machine/foreign_circuit.hpp"
#include "io/problem/load.hpp"
#include "io/report/summary.hpp"
#include "io/write/json.hpp"
#include "io/write/replay.hpp"

namespace veil::cli {
namespace {

template <class Check>
Reply reply_with(const problem::Problem& problem, Check check, const Command& command,
                 const Session& session) {
  const runtime::OutsideRun outside;
  Reply reply = verdict_reply(command, io::status_of(check),
                              io::write_summary(problem, check, detail_of(command)), check.caveats);
  if (command.report_file) {
    reply.files.emplace_back(*command.report_file,
                             driver::report(problem, check, session.time_for_extras()));
  }
  if (command.mode == OutputMode::json) {
    check.judgement.stats = session.with_totals(std::move(check.judgement.stats));
    reply.out = io::write_json(problem, check);
  }
  return reply;
}

/// A replay has no verdict, so its table stands alone on standard output.
Reply reply_with_replay(const problem::Problem& problem, const problem::Replay& replay,
                        const Command& command) {
  Reply reply =
      verdict_reply(command, io::Status::replayed,
                    io::write_summary(problem, replay, detail_of(command)), replay.caveats);
  if (command.mode == OutputMode::json) {
    reply.out = io::write_json(problem, replay);
  } else if (command.mode != OutputMode::quiet) {
    reply.out = io::write_csv(problem, replay);
  }
  return reply;
}

void judge_machine(const Command& command, Session& session) {
  runtime::report("stage", "reading");
  const io::Input idle_machine{"no machine", "aag 0 0 0 0 0\n"};
  const io::MachineSource machine_text(
      command.machine_file ? io::Input{*command.machine_file} : idle_machine, command.top_module);
  io::ProblemRequest request = command.request;
  if (!command.counter_strategy) request.offered = io::signals_of_circuit(machine_text);
  const auto [problem, warnings, files] = load_problem(request);
  // A plant has no outputs, so it needs no machine.
  if (!command.machine_file && (problem.inputs().empty() || !problem.controlled().empty())) {
    throw text::InputError("--machine must name the machine to judge");
  }
  session.protect(files);
  session.warn(warnings);
  const problem::Privacy privacy = command.options.settings.privacy;
  driver::require_defined(problem, privacy);
  const auto read = command.counter_strategy ? io::read_counter_strategy : io::read_machine;
  // A report draws the states, but a design that is checked for independence has too many.
  const bool is_drawn = command.report_file && !problem.asks_independence();
  const io::LoadedMachine machine = read(
      machine_text, problem, privacy, is_drawn ? io::States::always_listed : io::States::as_needed);

  if (command.trace_file) {
    const io::Trace trace = io::read_trace({*command.trace_file}, problem, machine.coin_names);
    session.warn(trace.warnings);
    runtime::report("stage", "replaying");
    session.finish(reply_with_replay(
        problem, driver::replay(problem, machine, trace, command.options.measurement), command));
  }
  runtime::report("stage", "checking");
  if (command.counter_strategy) {
    session.finish(reply_with(problem, driver::check_counter_strategy(problem, machine, privacy),
                              command, session));
  }
  session.finish(reply_with(problem,
                            driver::check_machine(problem, machine, privacy, command.options.search,
                                                  command.options.measurement),
                            command, session));
}

}  // namespace
}  // namespace veil::cli

int main(int argc, char** argv) {
  veil::cli::run_tool(veil::cli::Tool::privacy_check, argc, argv, veil::cli::judge_machine);
}
