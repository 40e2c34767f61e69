#include "cli/reply.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "cli/files.hpp"
#include "cli/help.hpp"
#include "io/report/summary.hpp"
#include "io/write/json.hpp"
#include "support/text/escape.hpp"

namespace veil::cli {
namespace {

using io::Status;

bool write(std::FILE* stream, const std::string& text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() &&
         std::fflush(stream) == 0;
}

}  // namespace

int exit_status(Status verdict) {
  if (verdict == Status::unknown) return 3;
  if (verdict == Status::error) return 2;
  return verdict == Status::unrealizable || verdict == Status::violated ? 1 : 0;
}

io::Detail detail_of(const Command& command) {
  return command.verbose ? io::Detail::full : io::Detail::brief;
}

std::string warning_line(const Command& command, const std::string& message) {
  return fmt::format("{}: warning: {}\n", about(command.tool).name, text::one_line(message));
}

Reply verdict_reply(const Command& command, Status verdict, std::string summary,
                    const problem::Caveats& caveats) {
  Reply reply{exit_status(verdict)};
  if (command.mode == OutputMode::text) {
    for (const char c : name_of(verdict)) reply.out += static_cast<char>(std::toupper(c));
    reply.out += '\n';
  }
  if (command.mode != OutputMode::quiet) reply.err = std::move(summary);
  for (const problem::Warning& warning : caveats.warnings) {
    reply.err += warning_line(command, warning.message);
  }
  return reply;
}

Reply unknown_reply(const Command& command, const std::string& reason, const base::Stats& stats,
                    const std::string& stage) {
  Reply reply = verdict_reply(command, Status::unknown, io::write_summary_unknown(reason));
  if (command.mode == OutputMode::json) reply.out = io::write_json_unknown(reason, stats, stage);
  return reply;
}

Reply error_reply(const Command& command, const text::InputError& error) {
  return {exit_status(Status::error), command.mode == OutputMode::json ? io::write_json(error) : "",
          fmt::format("{}: {}\n", about(command.tool).name, error.what())};
}

void deliver(const Command& command, Reply reply) {
  try {
    if (!reply.folder.empty()) make_folder(reply.folder);
    for (const auto& [path, text] : reply.files) replace_file(path, text);
  } catch (const text::InputError& error) {
    reply = error_reply(command, error);
  }
  if (!write(stdout, reply.out)) {
    reply = error_reply(command, text::InputError("cannot write the answer: " +
                                                  std::generic_category().message(errno)));
  }
  write(stderr, reply.err);
  std::_Exit(reply.status);
}

}  // namespace veil::cli
