#include "io/formats/verilog.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <set>
#include <sstream>
#include <string_view>

#include "io/formats/aiger.hpp"
#include "io/formats/text.hpp"
#include "io/machine/gates.hpp"
#include "io/write/circuit/equivalence.hpp"
#include "support/limits/run.hpp"
#include "support/limits/time_slice.hpp"
#include "support/os/subprocess.hpp"

namespace veil::io {
namespace {

/// The script for Yosys. No pass in it optimizes, since that may exploit a register without an
/// initial value.
constexpr std::string_view script =
    "read_verilog -sv {} /dev/stdin; hierarchy -check {}; proc; flatten; memory; async2sync; "
    "techmap; dffunmap; aigmap; opt_clean; {} write_aiger -ascii -symbols /dev/stdout; "
    "tee -q -a /dev/stdout dump t:$_DFF_*";

/// Whether a word can stand in a script for Yosys without becoming a command.
bool is_plain(std::string_view word, std::string_view further) {
  return std::ranges::all_of(word, [&](unsigned char c) {
    return std::isalnum(c) != 0 || further.find(static_cast<char>(c)) != std::string_view::npos;
  });
}

/// AIGER has no clocks, so Yosys prints the flip-flops after it. This replaces them by a comment
/// for each clock edge that they use.
std::string with_clocks(const std::string& output) {
  constexpr std::string_view comment_section = "\nc\n";
  const std::size_t start = std::min(output.find(comment_section), output.size());
  std::set<std::string> comments;
  std::istringstream cells(output.substr(start));
  std::string_view edge;
  for (std::string line; std::getline(cells >> std::ws, line);) {
    constexpr std::string_view port = "connect \\C ";
    if (line.starts_with("cell ")) edge = line.starts_with("cell $_DFF_N") ? "negedge" : "posedge";
    if (!line.starts_with(port)) continue;
    std::string name = line.substr(port.size());
    std::erase_if(name, [](char c) { return c == '\\' || c == ' '; });
    comments.insert(fmt::format("clock: {} {}\n", edge, name));
  }
  return fmt::format("{}{}{}", output.substr(0, start), comment_section, fmt::join(comments, ""));
}

/// True only if two circuits with the same ports and latches are soon proved to compute the same.
bool are_equivalent(const std::string& first, const std::string& second) {
  constexpr runtime::Seconds patience{2};
  const auto gates = [](const std::string& text) {
    return gates_of(parse_aiger(decode("Yosys", text), 0));
  };
  bool is_proved = false;
  runtime::ends_within(patience, [&] { is_proved = can_replace(gates(first), gates(second)); });
  return is_proved;
}

}  // namespace

bool is_verilog(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  return extension == ".v" || extension == ".sv";
}

Input as_circuit(const Input& input, const std::string& top) {
  const std::string bytes = read_bytes(input);
  if (!is_plain(top, "_$")) throw text::InputError(text::quote(top) + " is no name of a module");
  const std::string folder = std::filesystem::path(input.path).parent_path();
  // `repair` is a command that runs before the circuit is written.
  const auto run_yosys = [&](std::string_view repair) {
    const std::string command =
        fmt::format(script, !folder.empty() && is_plain(folder, "_-./") ? "-I" + folder : "",
                    top.empty() ? "-auto-top" : "-top " + top, repair);
    auto done =
        runtime::run_program({"yosys", "-q", "-p", command},
                             std::string(decode(input.path, bytes).text()), std::chrono::hours(24));
    runtime::checkpoint();
    if (!done) {
      throw text::InputError(
          "Verilog is read through Yosys, which is not on the PATH; install the package 'yosys'",
          {.file = input.path});
    }
    return std::move(*done);
  };
  runtime::Finished done = run_yosys("");
  // Yosys leaves undefined bits on the branches of ordinary `if` and `case` statements, where they
  // never matter. Reading them once as 0 and once as 1 tells those from the ones that do.
  std::string comment;
  if (done.errors.find("'x' or 'z' bits") != std::string::npos ||
      done.errors.find("undriven bit") != std::string::npos) {
    done = run_yosys("setundef -undriven -zero;");
    const runtime::Finished ones = run_yosys("setundef -undriven -one;");
    if (done.succeeded && !(ones.succeeded && are_equivalent(done.output, ones.output))) {
      comment = "undefined: 0\n";
    }
  }
  if (done.succeeded) return {input.path, with_clocks(done.output) + comment};

  std::string words = done.errors.substr(0, done.errors.find_last_not_of('\n') + 1);
  // The error comes last, and the warnings before it would bury it.
  if (const std::size_t error = words.find("ERROR:"); error != std::string::npos) {
    words.erase(0, words.rfind('\n', error) + 1);
  }
  constexpr std::string_view own_name = "/dev/stdin";
  for (std::size_t at = 0; (at = words.find(own_name, at)) != std::string::npos;
       at += input.path.size()) {
    words.replace(at, own_name.size(), input.path);
  }
  throw text::InputError("Yosys says: " + words, {.file = input.path});
}

}  // namespace veil::io
