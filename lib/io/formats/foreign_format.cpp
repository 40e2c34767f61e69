#include "io/formats/foreign_format.hpp"

#include <fmt/format.h>
#include <regex.h>

#include <array>
#include <filesystem>
#include <optional>

#include "io/formats/text.hpp"

namespace veil::io {
namespace {

struct Signature {
  const char* start;  ///< a POSIX extended regular expression, which follows any blanks
  std::string_view kind;
};

constexpr std::string_view aiger = "a circuit or a safety game in AIGER";
constexpr std::string_view slugs = "a GR(1) specification for Slugs";
constexpr std::string_view spectra = "a specification in Spectra";
constexpr std::string_view smv = "a model in SMV";
constexpr std::string_view prism = "a model in PRISM";
constexpr std::string_view verilog =
    "a module in Verilog, which belongs after --machine as a file .v or .sv";
constexpr std::string_view pgsolver = "a parity game for PGSolver";
constexpr std::string_view promela = "a never claim or a model in Promela";

// clang-format off
constexpr auto signatures = std::to_array<Signature>({
    {"a[ai]g [0-9]+ [0-9]", aiger},
    {"(UN)?REALIZABLE[\r\n]+(HOA:|a[ai]g [0-9])", "a synthesizer's answer, which belongs after --machine"},
    {"parity [0-9]+ *;", pgsolver},
    {"(#[^\n]*\n[[:space:]]*)*\\[(INPUT|OUTPUT)\\]", slugs},
    {"(--[^\n]*\n[[:space:]]*)*MODULE +[a-z]", smv},
    {"(//[^\n]*\n[[:space:]]*)*module +[a-z_][[:alnum:]_]* *[(;#]", verilog},
    {"(//[^\n]*\n[[:space:]]*)*(dtmc|ctmc|mdp|pomdp)[[:space:]]+(//|module|const|global|formula)", prism},
    {"never *\\{", promela},
    {"(strict )?digraph *(\\{|\"|[[:alnum:]_]+ *\\{)", "a drawing for Graphviz"},
    {"(c [^\n]*\n)*p cnf [0-9]", "a formula in DIMACS"},
    {"D[RS]A v2 explicit", "an automaton in the format of ltl2dstar"},
    {"\\.model +[[:alnum:]_]+[\r\n]+\\.", "a circuit in BLIF"},
    {"\\.[io] [0-9]", "a machine in KISS2"},
    {"\\.(inputs|outputs)(:| +[a-z_])", "a list of signals, which belongs after --part-file"},
    {"<(\\?xml|!DOCTYPE|!doctype|html)", "a document in XML or HTML"},
    {"\\{\\\\rtf", "a document in RTF"},
    {"%PDF", "a document in PDF"},
    {"PK\x03\x04", "a ZIP archive or an office document"},
    {"(\x1F\x8B|BZh[0-9]1AY|\xFD" "7zXZ|\\(\xB5/\xFD)", "a compressed file"}});

constexpr auto extensions = std::to_array<std::array<std::string_view, 2>>({
    {".aag", aiger}, {".aig", aiger}, {".slugsin", slugs}, {".structuredslugs", slugs},
    {".spectra", spectra}, {".smv", smv}, {".v", verilog}, {".sv", verilog}, {".pg", pgsolver},
    {".gm", pgsolver}, {".prism", prism}, {".pm", prism}, {".nm", prism},
    {".pml", promela}, {".tsl", "a specification in Temporal Stream Logic"},
    {".yaml", "a document in YAML"}, {".yml", "a document in YAML"}});
// clang-format on

bool starts_with(const std::string& head, const Signature& signature) {
  regex_t regex;
  const std::string pattern = std::string("^[[:space:]]*") + signature.start;
  if (regcomp(&regex, pattern.c_str(), REG_EXTENDED | REG_NOSUB) != 0) return false;
  const bool matches = regexec(&regex, head.c_str(), 0, nullptr, 0) == 0;
  regfree(&regex);
  return matches;
}

std::optional<std::string_view> foreign_format(const std::string& path, std::string_view bytes) {
  constexpr std::size_t head_bytes = 4'096;  // room for a comment before the signature
  const std::string head(bytes.substr(0, head_bytes));
  for (const Signature& signature : signatures) {
    if (starts_with(head, signature)) return signature.kind;
  }
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  for (const auto& [known, kind] : extensions) {
    if (extension == known) return kind;
  }
  return std::nullopt;
}

}  // namespace

void refuse_if_foreign(const std::string& name, std::string_view bytes, std::string_view expected) {
  if (const auto kind = foreign_format(name, bytes)) {
    throw text::InputError(fmt::format("this is {}; {}", *kind, expected), {.file = name});
  }
}

}  // namespace veil::io
