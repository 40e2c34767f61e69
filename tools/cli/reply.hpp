#pragma once

#include <string>
#include <utility>
#include <vector>

#include "cli/flags.hpp"
#include "io/report/words.hpp"
#include "io/write/verdict.hpp"
#include "support/base/stats.hpp"
#include "support/text/error.hpp"

namespace veil::cli {

/// All that a tool writes when it ends. It is put together first, so it is written whole or not at
/// all.
struct Reply {
  int status = 0;
  std::string out;
  std::string err;
  std::vector<std::pair<std::string, std::string>> files;  ///< paths and texts
  std::string folder;  ///< if not empty, it is made for some of the files
};

int exit_status(io::Status verdict);

io::Detail detail_of(const Command& command);
std::string warning_line(const Command& command, const std::string& message);

/// The exit status, the verdict's line, the summary and the warnings, as far as the command wants
/// them.
Reply verdict_reply(const Command& command, io::Status verdict, std::string summary,
                    const problem::Caveats& caveats = {});

Reply unknown_reply(const Command& command, const std::string& reason, const base::Stats& stats,
                    const std::string& stage = "");
Reply error_reply(const Command& command, const text::InputError& error);

/// Writes the reply and ends the process at once: freeing a solver's memory can take seconds.
[[noreturn]] void deliver(const Command& command, Reply reply);

}  // namespace veil::cli
