#include "cli/flags.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <sstream>
#include <utility>

#include "io/problem/keys/table.hpp"
#include "support/text/error.hpp"

namespace veil::cli {
namespace {

using Text = const std::string&;
using io::MachineFormat;

constexpr Flag::Use repeatable = Flag::Use::repeatable;
constexpr Flag::Use with_style = Flag::Use::with_style;

template <class Value>
Value choose(Text text, const std::vector<std::pair<std::string_view, Value>>& choices) {
  std::vector<std::string_view> names;
  for (const auto& [name, value] : choices) {
    if (name == text) return value;
    names.push_back(name);
  }
  throw text::InputError(fmt::format("takes one of {}, not \"{}\"", fmt::join(names, ", "), text));
}

std::uint32_t count(Text text, std::uint32_t most) {
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value == 0 || value > most) {
    throw text::InputError(
        fmt::format("takes a whole number from 1 to {}, not \"{}\"", most, text));
  }
  return value;
}

runtime::Seconds seconds(Text text) {
  constexpr double longest = 1e9;  // about 30 years, which any clock can add
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (*end != '\0' || !(value > 0)) {
    throw text::InputError(fmt::format("takes a positive number of seconds, not \"{}\"", text));
  }
  return runtime::Seconds(std::min(value, longest));
}

void disable(Command& command, Text list) {
  std::vector<std::pair<std::string_view, portfolio::Technique>> choices;
  for (const auto& info : portfolio::techniques()) choices.emplace_back(info.name, info.technique);
  std::istringstream names(list);
  for (std::string name; std::getline(names >> std::ws, name, ',');) {
    // Scripts may use the names of earlier releases.
    if (name == "more_witnesses") continue;
    command.options.settings.disabled.insert(
        choose(name == "silence" ? "input_restriction" : name, choices));
  }
}

bool is_aiger(MachineFormat format) {
  return format == MachineFormat::aiger || format == MachineFormat::binary_aiger;
}

void choose_format(Command& command, MachineFormat format) {
  const MachineFormat before = command.format.value_or(format);
  const auto goes_with_aiger = [](MachineFormat f) {
    return is_aiger(f) || f == MachineFormat::dot;
  };
  if (before != format && !(goes_with_aiger(before) && goes_with_aiger(format))) {
    throw text::InputError("names a second format for the machine");
  }
  // As in ltlsynt, --aiger with --dot asks for a drawing.
  command.format = before == MachineFormat::dot ? before : format;
}

auto set_format(MachineFormat format) {
  return [format](Command& c, Text) { choose_format(c, format); };
}

void set_aiger(Command& command, Text style) {
  choose_format(command, style == "binary" ? MachineFormat::binary_aiger : MachineFormat::aiger);
  const auto begins = [&](const char* encoding) { return style.starts_with(encoding); };
  if (!style.empty() && style != "binary" &&
      std::ranges::none_of(std::array{"ite", "isop", "both", "optim"}, begins)) {
    command.warnings.push_back(
        fmt::format("--aiger={} is ignored; the one style is binary", style));
  }
}

void set_privacy(Command& command, Text kind) {
  using problem::Privacy;
  command.options.settings.privacy =
      choose<Privacy>(kind, {{"plain", Privacy::plain}, {"certified", Privacy::certified}});
  command.options.privacy_is_default = false;
}

auto set_mode(OutputMode mode) {
  return [mode](Command& c, Text) { c.mode = std::max(c.mode, mode); };
}

auto set_automaton(driver::AutomatonKind kind) {
  return [kind](Command& c, Text) { c.automaton = kind; };
}

/// The flag of a problem's key. ltl2aut has a help of its own for some.
Flag flag_of(const io::Key& key, std::string_view help = {}) {
  return {key.flag, key.placeholder, std::string(help.empty() ? key.help : help),
          [&key](Command& c, Text v) { key.apply_flag(c.request.overrides, v); },
          key.value.accumulates ? repeatable : Flag::Use::once};
}

/// The flags of the problem's keys on a topic, and then further ones.
FlagGroup group_of(io::Topic topic, std::string_view title, const std::vector<Flag>& further = {}) {
  FlagGroup group{title};
  for (const io::Key& key : io::keys()) {
    if (!key.flag.empty() && key.topic == topic) group.flags.push_back(flag_of(key));
  }
  group.flags.insert(group.flags.end(), further.begin(), further.end());
  return group;
}

// The lists below read as tables.
// clang-format off

Flag output_flag(std::string help) {
  return {"-o,--output", "FILE", std::move(help),
          [](Command& c, Text v) {
            c.output_file = v == "-" || v == "/dev/stdout" ? std::nullopt : std::optional(v);
          }};
}

FlagGroup specification_flags() { return group_of(io::Topic::specification, "Specification"); }

FlagGroup privacy_flags(Tool tool) {
  using hiding::Algorithm;
  return group_of(io::Topic::privacy, "Privacy", {
    {"--privacy", "KIND",
     tool == Tool::cert_synth ? "certified (default) or plain" : "plain (default) or certified",
     set_privacy},
    {"--all-minimal", "", "list every minimal hidden set within the budget",
     [](Command& c, Text) { c.options.search.goal = problem::Goal::all_minimal; }},
    {"--search", "HOW", "hitting-sets (default) or exhaustive",
     [](Command& c, Text v) { c.options.search.strategy = choose<Algorithm>(
         v, {{"hitting-sets", Algorithm::hitting_sets}, {"exhaustive", Algorithm::exhaustive}}); }}});
}

FlagGroup quantity_flags() {
  return group_of(io::Topic::quantities, "Guesses and costs", {
    {"--posteriors", "", "measure how well she can guess",
     [](Command& c, Text) { c.options.measurement.posteriors = true; }},
    {"--horizon", "N", "the same, with all views of N steps",
     [](Command& c, Text v) { c.options.measurement.horizon = count(v, 1'000'000); }}});
}

FlagGroup synthesis_flags() {
  using bounded::Counting;
  using portfolio::Method;
  return {"Synthesis", {
    {"--max-states", "N", "consider only machines of at most N states",
     [](Command& c, Text v) { c.options.max_states = count(v, 1'000'000); }},
    {"--smallest", "", "find a machine of the least size",
     [](Command& c, Text) { c.options.smallest = true; }},
    {"--count-states", "HOW", "labelled (default, as in the paper) or mealy",
     [](Command& c, Text v) { c.options.counting = choose<Counting>(
         v, {{"labelled", Counting::labelled}, {"mealy", Counting::mealy}}); }},
    {"--verify", "", "judge the machine before printing it",
     [](Command& c, Text) { c.options.verify = true; }},
    {"--method", "WHICH", "compositional (default) or paper",
     [](Command& c, Text v) { c.options.settings.method = choose<Method>(
         v, {{"compositional", Method::compositional}, {"paper", Method::paper}}); }},
    {"--without", "a,b", "turn techniques off, to measure them", disable, repeatable},
    {"--stages", "FOLDER", "write the objective, the automata and the game",
     [](Command& c, Text v) { c.stages_folder = v; c.options.settings.keeps_stages = true; }}}};
}

FlagGroup machine_flags() {
  return {"Machine", {
    {"--realizability", "", "print the verdict only",
     [](Command& c, Text) { c.verdict_only = true; }},
    {"--aiger", "", "print an AIGER circuit: ASCII, or with =binary", set_aiger, with_style},
    {"--verilog", "", "print a Verilog module", set_format(MachineFormat::verilog)},
    {"--c", "", "print a C99 file", set_format(MachineFormat::c)},
    {"--table", "", "print a table in CSV, with chances", set_format(MachineFormat::table)},
    {"-d,--dot", "", "print a drawing for Graphviz", set_format(MachineFormat::dot), with_style},
    {"--counter-strategy", "", "if unrealizable, print the environment's machine",
     [](Command& c, Text) { c.counter_strategy = true; }},
    output_flag("write the machine to FILE"),
    {"--hide-status", "", "do not print the verdict", set_mode(OutputMode::without_verdict)}}};
}

FlagGroup given_machine_flags() {
  return {"Machine", {
    {"--machine", "FILE", "the machine to judge: HOA, AIGER, CSV or Verilog",
     [](Command& c, Text v) { c.machine_file = v; }},
    {"--top", "MODULE", "the module of the Verilog file to judge",
     [](Command& c, Text v) { c.top_module = v; }},
    {"--counter-strategy", "", "the machine is the environment's",
     [](Command& c, Text) { c.counter_strategy = true; }},
    {"--trace", "FILE", "replay a CSV log, and say what the observer knows",
     [](Command& c, Text v) { c.trace_file = v; }}}};
}

FlagGroup answer_flags() {
  return {"Answer", {
    {"--json", "", "print one JSON object", set_mode(OutputMode::json)},
    {"--report", "FILE", "also write an HTML page for people",
     [](Command& c, Text v) { c.report_file = v; }},
    {"--verbose", "", "also say how the answer was reached",
     [](Command& c, Text) { c.verbose = true; }},
    {"-q,--quiet", "", "answer by the exit status alone", set_mode(OutputMode::quiet)}}};
}

FlagGroup translation_flags() {
  using driver::AutomatonKind;
  return {"Translation", {
    flag_of(io::key_named("--formula"), "a formula to translate; repeatable"),
    flag_of(io::key_named("--file"), "a file of formulas; - is standard input"),
    {"--nbw", "", "nondeterministic Buchi (default)", set_automaton(AutomatonKind::nbw)},
    {"--ngbw", "", "nondeterministic generalized Buchi", set_automaton(AutomatonKind::ngbw)},
    {"--ucw", "", "universal co-Buchi, with marks on states", set_automaton(AutomatonKind::ucw)},
    {"--dpw", "", "deterministic parity", set_automaton(AutomatonKind::dpw)},
    {"-S,--state-based", "", "put the marks on states, not on edges",
     [](Command& c, Text) { c.marks = io::Marks::on_states; }},
    flag_of(io::key_named("--hide"), "project these signals away"),
    output_flag("write the automata to FILE")}};
}

FlagGroup general_flags() {
  return {"General", {
    {"--timeout", "SECONDS", "answer UNKNOWN after this time",
     [](Command& c, Text v) { c.limits.time = seconds(v); }},
    {"--memory", "MB", "answer UNKNOWN beyond this much memory",
     [](Command& c, Text v) { c.limits.memory_bytes = std::size_t{count(v, 1 << 30)} << 20; }},
    {"--threads", "N", "default: the cores available",
     [](Command& c, Text v) { c.limits.threads = count(v, 4096); }},
    {"--reproducible", "", "print the same bytes in every run; uses one core",
     [](Command& c, Text) { c.limits.reproducible = true; }},
    {"-h,--help", "", "print this help", [](Command& c, Text) { c.help = true; }},
    {"--version", "", "print the version", [](Command& c, Text) { c.version = true; }}}};
}

// clang-format on

}  // namespace

std::vector<FlagGroup> flags_of(Tool tool) {
  if (tool == Tool::ltl2aut) return {translation_flags(), general_flags()};
  if (tool == Tool::privacy_check) {
    return {given_machine_flags(), specification_flags(), privacy_flags(tool),
            quantity_flags(),      answer_flags(),        general_flags()};
  }
  return {specification_flags(), privacy_flags(tool), quantity_flags(), synthesis_flags(),
          machine_flags(),       answer_flags(),      general_flags()};
}

}  // namespace veil::cli
