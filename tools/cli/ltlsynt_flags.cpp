#include "cli/ltlsynt_flags.hpp"

#include <string>

#include "support/text/error.hpp"

namespace veil::cli {
namespace {

using Text = const std::string&;

/// A flag that is accepted and ignored: it steers an algorithm that Veil does not have, and no
/// verdict depends on it.
Flag ignored(std::string_view names) {
  return {names, "HOW", {}, [](Command&, Text) {}, Flag::Use::repeatable};
}

Flag refused(std::string_view names, const char* advice) {
  const auto refuse = [advice](Command&, Text) {
    throw text::InputError(std::string("is a flag of ltlsynt that Veil lacks: ") + advice);
  };
  return {names, "", {}, refuse, Flag::Use::with_style};
}

}  // namespace

FlagGroup ltlsynt_flags() {
  const char* const no_csv = "--json has the statistics";
  const char* const no_game = "it never builds the whole parity game";
  // clang-format off
  return {"ltlsynt", {
    {"--from-pgame", "FILE", {},
     [](Command& c, Text v) { c.request.overrides.formula_files.push_back({v}); },
     Flag::Use::repeatable},
    {"-H,--hoaf", "", {}, [](Command&, Text) {}, Flag::Use::with_style},
    {"--usage", "", {}, [](Command& c, Text) { c.help = true; }},
    ignored("--algo"), ignored("--bypass"), ignored("--decompose"), ignored("--global-equivalence"),
    ignored("--polarity"), ignored("--simplify"), ignored("--splittype"),
    ignored("--obligation-synthesis"), refused("--print-each-mealy", "it prints one machine"),
    ignored("-x,--extra-options"),
    refused("--lbt-input", "write the formula in infix form"),
    refused("--lenient", "put an unusual name in double quotes"),
    refused("--csv", no_csv), refused("--csv-with-formula", no_csv),
    refused("--csv-without-formula", no_csv),
    refused("--print-game-hoa", no_game), refused("--print-pg", no_game)}};
  // clang-format on
}

std::vector<std::string_view> flags_shared_with_ltlsynt() {
  return {"--aiger", "--dot",     "--file",      "--formula", "--help",          "--hide-status",
          "--ins",   "--outs",    "--part-file", "--quiet",   "--realizability", "--semantics",
          "--tlsf",  "--verbose", "--verify",    "--version"};
}

}  // namespace veil::cli
