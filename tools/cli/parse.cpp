#include "cli/parse.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <array>
#include <functional>
#include <map>

#include "cli/help.hpp"
#include "cli/ltlsynt_flags.hpp"
#include "io/problem/keys/table.hpp"
#include "support/text/source.hpp"

namespace veil::cli {
namespace {

bool is_synthesizer(Tool tool) { return tool == Tool::cert_synth || tool == Tool::dpw_synth; }

std::string_view long_name(const Flag& flag) { return flag.names.substr(flag.names.find(',') + 1); }

/// The flags that a tool accepts, by each of their names.
class FlagTable {
 public:
  explicit FlagTable(Tool tool) : groups_(flags_of(tool)) {
    if (is_synthesizer(tool)) {
      groups_.push_back(ltlsynt_flags());
      abbreviable_ = flags_shared_with_ltlsynt();
      for (const Flag& flag : groups_.back().flags) abbreviable_.push_back(long_name(flag));
    }
    for (const FlagGroup& group : groups_) {
      for (const Flag& flag : group.flags) {
        by_name_[long_name(flag)] = &flag;
        by_name_[flag.names.substr(0, flag.names.find(','))] = &flag;
      }
    }
  }

  [[nodiscard]] const std::vector<FlagGroup>& groups() const { return groups_; }

  [[nodiscard]] bool is_flag(std::string_view argument) const {
    return by_name_.contains(argument.substr(0, argument.find('=')));
  }

  /// The flag of a name, or null. A prefix of one of ltlsynt's flags will do, if no other flag has
  /// that prefix.
  [[nodiscard]] const Flag* find(std::string_view name) const {
    // These synonyms of ltlsynt's are not in the table, where they would make `--in` ambiguous.
    if (name == "--inputs") name = "--ins";
    if (name == "--outputs") name = "--outs";
    auto found = by_name_.lower_bound(name);
    if (found != by_name_.end() && found->first == name) return found->second;
    std::vector<std::string_view> completions;
    for (; found != by_name_.end() && found->first.starts_with(name); ++found) {
      completions.push_back(found->first);
    }
    if (name.size() <= 2 ||
        std::ranges::find_first_of(completions, abbreviable_) == completions.end()) {
      return nullptr;
    }
    if (completions.size() == 1) return by_name_.at(completions[0]);
    throw text::InputError(fmt::format("{} could be {}", name, fmt::join(completions, " or ")));
  }

 private:
  std::vector<FlagGroup> groups_;
  std::vector<std::string_view> abbreviable_;
  std::map<std::string_view, const Flag*> by_name_;
};

/// Gives each flag its long name, and its value as an argument apart: CLI11 knows no prefixes and
/// no `-dSTYLE`, and would read `--ins= x` as `--ins=x`. It takes the arguments in reverse.
std::vector<std::string> for_cli11(const std::vector<std::string>& arguments,
                                   const FlagTable& table) {
  std::vector<std::string> result;
  auto next = arguments.begin();
  while (next != arguments.end() && *next != "--") {
    const std::string& argument = *next++;
    const bool is_long = argument.starts_with("--");
    if (argument.size() > 2 && !is_long && table.is_flag("-" + argument)) {
      throw text::InputError(fmt::format("{} needs two dashes", argument));  // not -o with "uts=a"
    }
    const std::size_t name_size = std::min(is_long ? argument.find('=') : 2, argument.size());
    const Flag* flag = table.find(std::string_view(argument).substr(0, name_size));
    const bool has_value = name_size < argument.size();
    const std::string value = has_value ? argument.substr(name_size + (is_long ? 1 : 0)) : "";
    if (flag == nullptr ||
        (!is_long && flag->value.empty() && flag->use != Flag::Use::with_style)) {
      result.push_back(argument);  // an operand, or short flags side by side
    } else if (flag->value.empty()) {
      result.push_back(std::string(long_name(*flag)) + (value.empty() ? "" : "=" + value));
    } else {
      // After `--ins $EMPTY`, the next flag would pass for a signal.
      if (!has_value && (next == arguments.end() || table.is_flag(*next))) {
        throw text::InputError(fmt::format("{} needs a value", long_name(*flag)));
      }
      result.insert(result.end(), {std::string(long_name(*flag)), has_value ? value : *next++});
    }
  }
  result.insert(result.end(), next, arguments.end());
  std::ranges::reverse(result);
  return result;
}

void apply(const Flag& flag, const std::string& value, Command& command) {
  try {
    const bool is_bare = flag.value.empty() && value == "true";  // as CLI11 reports it
    if (flag.value.empty() && !is_bare && flag.use != Flag::Use::with_style) {
      throw text::InputError("takes no value");
    }
    flag.apply(command, is_bare ? "" : value);
  } catch (const text::InputError& error) {
    if (!error.place().file.empty()) throw;
    throw text::InputError(fmt::format("{} {}", long_name(flag), error.cause()));
  }
}

void warn_of_repeats(const Flag& flag, const std::vector<std::string>& values, Command& command) {
  const bool differ = std::ranges::adjacent_find(values, std::not_equal_to()) != values.end();
  if (flag.use != Flag::Use::once || !differ) return;
  command.warnings.push_back(
      fmt::format("{} is given more than once; only the last value, {}, counts", long_name(flag),
                  text::quote(values.back())));
}

void add_operand(Command& command, const std::string& operand) {
  io::ProblemRequest& request = command.request;
  if (operand.size() > 1 && operand[0] == '-') {
    throw text::InputError(
        fmt::format("{} is no flag of {}; --help lists them", operand, about(command.tool).name));
  }
  if (command.tool != Tool::ltl2aut) {
    if (request.problem) {
      throw text::InputError(fmt::format(R"(expected one problem, but got "{}" and "{}")",
                                         request.problem->path, operand));
    }
    request.problem = {operand};
  } else if (operand == "-" || CLI::detail::to_lower(operand).ends_with(".ltl")) {
    request.overrides.formula_files.push_back({operand});
  } else {
    io::key_named("--formula").apply_flag(request.overrides, operand);
  }
}

/// A report changes nothing, so that the machine that was reviewed is the one that ships.
driver::Wanted wanted_by(const Command& command) {
  if (command.verdict_only && !command.report_file) return driver::Wanted::verdict;
  return command.format && is_circuit(*command.format) ? driver::Wanted::circuit
                                                       : driver::Wanted::machine;
}

void require_problem(Command& command) {
  if (!command.request.is_empty()) return;
  io::Statement& flags = command.request.overrides;
  // As in ltlsynt, formulas may be piped in without -F.
  const bool has_signals = flags.signals.inputs || flags.signals.outputs || flags.part_file;
  if (!is_synthesizer(command.tool) || !has_signals || ::isatty(STDIN_FILENO) != 0) {
    throw text::InputError(fmt::format("no {} is given; --help has examples",
                                       command.tool == Tool::ltl2aut ? "formula" : "problem"));
  }
  flags.formula_files.push_back({"-"});
}

/// A second reader would find standard input empty.
void require_one_reader_of_stdin(const Command& command) {
  const io::Statement& flags = command.request.overrides;
  const auto is_stdin = [](const std::optional<io::Input>& input) {
    return input && input->path == "-";
  };
  const auto readers =
      std::ranges::count(flags.formula_files, "-", &io::Input::path) +
      std::ranges::count(flags.tlsf_files, "-", &io::Input::path) +
      std::ranges::count(std::array{is_stdin(command.request.problem), is_stdin(flags.part_file),
                                    command.machine_file == "-", command.trace_file == "-",
                                    is_stdin(flags.weights_log)},
                         true);
  if (readers > 1) throw text::InputError("two files cannot both come from standard input");
}

void complete(Command& command) {
  require_problem(command);
  require_one_reader_of_stdin(command);
  if (command.trace_file && (command.report_file || command.counter_strategy)) {
    throw text::InputError("--trace goes neither with --report nor with --counter-strategy");
  }
  command.request.is_for_judging = command.tool == Tool::privacy_check;
  command.options.ask_for(wanted_by(command), command.counter_strategy);
  command.options.fair_coins = command.format && command.format != io::MachineFormat::table &&
                               command.format != io::MachineFormat::c;
}

}  // namespace

Command parse(Tool tool, const std::vector<std::string>& arguments) {
  const FlagTable table(tool);
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  std::map<const CLI::Option*, const Flag*> flags;
  for (const FlagGroup& group : table.groups()) {
    for (const Flag& flag : group.flags) {
      const std::string names(flag.names);
      flags[(flag.value.empty() ? app.add_flag(names) : app.add_option(names))->take_all()] = &flag;
    }
  }
  try {
    app.parse(for_cli11(arguments, table));
  } catch (const CLI::ParseError& error) {
    throw text::InputError(error.what());
  }

  Command command{tool};
  if (tool == Tool::cert_synth) {
    command.options.pipeline = driver::Pipeline::safraless;
    command.options.settings.privacy = problem::Privacy::certified;
    command.options.privacy_is_default = true;
  }
  // Flags are applied in the user's order, since a trigger belongs to the secret before it.
  std::map<const CLI::Option*, std::size_t> uses;
  for (const CLI::Option* option : app.parse_order()) {
    const Flag& flag = *flags.at(option);
    if (uses[option] == 0) warn_of_repeats(flag, option->results(), command);
    apply(flag, option->results().at(uses[option]++), command);
  }
  if (command.help || command.version) return command;
  for (const std::string& operand : app.remaining()) {
    if (operand != "--") add_operand(command, operand);
  }
  complete(command);
  return command;
}

}  // namespace veil::cli
