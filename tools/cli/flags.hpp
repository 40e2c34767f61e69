#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "driver/synthesizer.hpp"
#include "driver/translation.hpp"
#include "io/problem/request.hpp"
#include "io/write/machine.hpp"
#include "support/limits/run.hpp"

namespace veil::cli {

enum class Tool : std::uint8_t { cert_synth, dpw_synth, privacy_check, ltl2aut };

/// What standard output and standard error carry. A later mode overrules an earlier one.
enum class OutputMode : std::uint8_t { text, without_verdict, quiet, json };

/// What a command line asks for.
struct Command {
  Tool tool;
  bool help = false;
  bool version = false;

  io::ProblemRequest request;
  driver::SynthesisOptions options;
  std::optional<std::string> machine_file;
  std::string top_module;
  /// A synthesizer then prints a counter-strategy, and privacy-check takes the machine for one.
  bool counter_strategy = false;
  std::optional<std::string> trace_file;
  driver::AutomatonKind automaton = driver::AutomatonKind::nbw;
  io::Marks marks = io::Marks::on_edges;

  OutputMode mode = OutputMode::text;
  bool verdict_only = false;
  bool verbose = false;
  std::optional<io::MachineFormat> format;
  std::optional<std::string> output_file;
  std::optional<std::string> report_file;
  std::optional<std::string> stages_folder;
  runtime::Limits limits;

  std::vector<std::string> warnings;  ///< about the command line itself
};

struct Flag {
  enum class Use : std::uint8_t {
    once,        ///< of several values the last counts, with a warning
    repeatable,  ///< each value counts
    with_style,  ///< it has no value, or one attached, as in `--aiger=binary`
  };

  std::string_view names;  ///< as in "-f,--formula"
  std::string_view value;  ///< what the help calls the value; empty if there is none
  std::string help;
  /// Throws text::InputError, with a cause that follows the flag's name, on a bad value.
  std::function<void(Command&, const std::string&)> apply;
  Use use = Use::once;
};

struct FlagGroup {
  std::string_view title;
  std::vector<Flag> flags;
};

/// The one list from which a tool's parser, help and manual page are made.
std::vector<FlagGroup> flags_of(Tool tool);

}  // namespace veil::cli
