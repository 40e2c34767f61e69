#include "io/formats/verilog.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <set>
#include <sstream>
#include <string_view>

#include "io/formats/text.hpp"
#include "support/limits/run.hpp"
#include "support/os/subprocess.hpp"

namespace veil::io {
namespace {

/// No pass here optimizes, since that may exploit a register without an initial value.
constexpr std::string_view script =
    "read_verilog -sv {} /dev/stdin; hierarchy -check {}; proc; flatten; memory; async2sync; "
    "techmap; dffunmap; aigmap; opt_clean; write_aiger -ascii -symbols /dev/stdout; "
    "tee -q -a /dev/stdout dump t:$_DFF_*";

/// It can stand in a script for Yosys without becoming a command.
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

}  // namespace

bool is_verilog(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  return extension == ".v" || extension == ".sv";
}

Input as_circuit(const Input& input, const std::string& top) {
  const std::string bytes = read_bytes(input);
  if (!is_plain(top, "_$")) throw text::InputError(text::quote(top) + " is no name of a module");
  const std::string folder = std::filesystem::path(input.path).parent_path();
  const std::string command =
      fmt::format(script, !folder.empty() && is_plain(folder, "_-./") ? "-I" + folder : "",
                  top.empty() ? "-auto-top" : "-top " + top);
  const auto done =
      runtime::run_program({"yosys", "-q", "-p", command},
                           std::string(decode(input.path, bytes).text()), std::chrono::hours(24));
  runtime::checkpoint();
  if (!done) {
    throw text::InputError(
        "Verilog is read through Yosys, which is not on the PATH; install the package 'yosys'",
        {.file = input.path});
  }
  if (done->succeeded) return {input.path, with_clocks(done->output)};
  std::string words = done->errors.substr(0, done->errors.find_last_not_of('\n') + 1);
  constexpr std::string_view own_name = "/dev/stdin";
  for (std::size_t at = 0; (at = words.find(own_name, at)) != std::string::npos;
       at += input.path.size()) {
    words.replace(at, own_name.size(), input.path);
  }
  throw text::InputError("Yosys says: " + words, {.file = input.path});
}

}  // namespace veil::io
