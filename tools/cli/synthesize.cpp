#include "cli/synthesize.hpp"

#include <filesystem>
#include <optional>
#include <string>

#include "driver/grace_period.hpp"
#include "driver/report.hpp"
#include "io/problem/load.hpp"
#include "io/report/summary.hpp"
#include "io/write/json.hpp"
#include "io/write/stages.hpp"

namespace veil::cli {
namespace {

using io::MachineFormat;
using problem::Verdict;

/// A machine or a counter-strategy, written once however often a reply is made with it.
struct MachineText {
  std::optional<std::string> plain;
  std::optional<std::string> for_json;  ///< which cannot hold a binary file
};

/// Also adds to the answer what writing the machine has shown.
MachineText text_of(const problem::Problem& problem, problem::Synthesis& synthesis,
                    const Command& command) {
  const auto& controller = synthesis.outcome.result.controller;
  if (!controller || (command.verdict_only && synthesis.verdict() == Verdict::realizable))
    return {};
  const auto write = [&](MachineFormat format) {
    const bool must_list = !is_circuit(format) && !controller->is_listed();
    return write_code(problem, must_list ? controller->with_states_listed() : *controller,
                      synthesis.outcome.choice.hidden, format);
  };
  const MachineFormat format = command.format.value_or(
      controller->chances() != nullptr ? MachineFormat::table : MachineFormat::hoa);
  io::Code code = write(format);
  synthesis.vigilance = code.vigilance;
  synthesis.code_bytes = code.bytes;
  MachineText text{std::move(code.text)};
  if (command.mode == OutputMode::json) {
    text.for_json =
        format == MachineFormat::binary_aiger ? write(MachineFormat::aiger).text : text.plain;
  }
  return text;
}

Reply reply_with(const problem::Problem& problem, problem::Synthesis& synthesis,
                 const MachineText& machine, const Command& command, const Session& session) {
  Reply reply =
      verdict_reply(command, io::status_of(synthesis),
                    io::write_summary(problem, synthesis, detail_of(command)), synthesis.caveats);
  if (machine.plain && command.output_file) {
    reply.files.emplace_back(*command.output_file, *machine.plain);
  } else if (machine.plain && command.mode != OutputMode::quiet) {
    reply.out += *machine.plain;
  }
  if (command.mode == OutputMode::json) {
    base::Stats& stats = synthesis.outcome.result.stats;
    stats = session.with_totals(std::move(stats));
    reply.out = io::write_json(problem, synthesis, machine.for_json);
  }
  return reply;
}

/// The files of --stages, by their paths.
io::StageFiles stages_of(const io::LoadedProblem& loaded, const problem::Synthesis& synthesis,
                         const Command& command, const Session& session) {
  if (!command.stages_folder) return {};
  io::StageFiles named = io::write_stages(loaded.problem, synthesis.outcome.result.constructions);
  io::StageFiles placed{.warnings = std::move(named.warnings)};
  std::vector<std::string> paths;
  for (auto& [name, text] : named.texts) {
    paths.push_back(std::filesystem::path(*command.stages_folder) / name);
    placed.texts[paths.back()] = std::move(text);
  }
  session.protect(loaded.files, std::move(paths));
  return placed;
}

Reply with_stages(Reply reply, const io::StageFiles& stages, const Command& command) {
  if (!stages.texts.empty()) reply.folder = command.stages_folder.value_or("");
  reply.files.insert(reply.files.end(), stages.texts.begin(), stages.texts.end());
  for (const std::string& warning : stages.warnings) reply.err += warning_line(command, warning);
  return reply;
}

/// The reply if the run must be given up after its verdict.
Reply early_reply(const problem::Problem& problem, problem::Synthesis synthesis,
                  const MachineText& machine, const Command& command, const Session& session) {
  const std::string reason = "the run was stopped after the verdict";
  if (synthesis.verdict() == Verdict::unrealizable) {
    if (command.counter_strategy) synthesis.no_counter_strategy = reason;
    if (command.options.verify) synthesis.unverified = reason;
  }
  Reply reply = reply_with(problem, synthesis, machine, command, session);
  if (command.report_file) reply.err += warning_line(command, "no report is written: " + reason);
  return reply;
}

}  // namespace

void synthesize(const Command& command, Session& session) {
  runtime::report("stage", "reading");
  runtime::Stopwatch stopwatch;
  const io::LoadedProblem loaded = load_problem(command.request);
  const problem::Problem& problem = loaded.problem;
  session.protect(loaded.files);
  session.warn(loaded.warnings);
  const double read_seconds = stopwatch.lap();

  runtime::report("stage", "solving");
  driver::Synthesizer synthesizer(problem, command.options);
  problem::Synthesis synthesis = synthesizer.decide();
  synthesis.outcome.result.stats["read_seconds"] = read_seconds;

  // The machine is written before the checks, which may use up the time limit.
  runtime::report("stage", "writing");
  MachineText machine;
  io::StageFiles stages;
  driver::outside_run([&] {
    machine = text_of(problem, synthesis, command);
    stages = stages_of(loaded, synthesis, command, session);
    session.fall_back_on(
        with_stages(early_reply(problem, synthesis, machine, command, session), stages, command));
  });
  synthesizer.examine(synthesis);

  runtime::report("stage", "writing");
  session.finish(driver::outside_run([&] {
    if (!machine.plain) machine = text_of(problem, synthesis, command);
    std::optional<std::string> report;
    if (command.report_file) report = driver::report(problem, synthesis, session.time_for_extras());
    Reply reply = reply_with(problem, synthesis, machine, command, session);
    if (report) reply.files.emplace_back(*command.report_file, std::move(*report));
    return with_stages(std::move(reply), stages, command);
  }));
}

}  // namespace veil::cli
