#pragma once

#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "cli/flags.hpp"
#include "cli/reply.hpp"
#include "support/base/stats.hpp"
#include "support/limits/run.hpp"

namespace veil::cli {

/// The one run of a tool, which lasts until the process ends. A second thread watches over it: it
/// turns Ctrl-C and SIGTERM into a stop, shows progress on a terminal, and answers UNKNOWN itself
/// when a stopped run does not end in time, as one that waits for its input would not.
class Session {
 public:
  explicit Session(const Command& command);

  /// Refuses a command whose output would replace one of these files, or another that it names.
  void protect(std::vector<std::string> inputs, std::vector<std::string> outputs = {}) const;
  void warn(const std::vector<std::string>& warnings);

  /// Adds the time and the peak memory of the process, or in a reproducible run only its work.
  [[nodiscard]] base::Stats with_totals(base::Stats stats) const;

  /// UNKNOWN, with how far the run has come.
  [[nodiscard]] Reply unknown(const std::string& reason) const;

  /// How long extras such as a report's examples may take, once the answer is there.
  [[nodiscard]] runtime::Seconds time_for_extras() const;

  /// From now on a run that must be given up ends with this reply, and not with UNKNOWN.
  void fall_back_on(Reply reply);
  /// Finishes with the reply of `fall_back_on`, or with `otherwise` if there is none.
  [[noreturn]] void give_up(Reply otherwise);

  /// Only the first call, from whichever thread, gets to reply.
  [[noreturn]] void finish(Reply reply);

 private:
  [[nodiscard]] runtime::Seconds elapsed() const;
  /// Covers the few places that cannot pass std::bad_alloc on, such as destructors.
  void answer_when_memory_fails();
  [[noreturn]] void watch();
  void show_progress();
  void clear_progress();

  const Command& command_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  runtime::Run run_;
  std::recursive_mutex terminal_;
  std::optional<Reply> fallback_;  ///< guarded by `terminal_`
  bool progress_is_shown_ = false;
};

/// A tool's work, which ends in Session::finish.
using Work = void (*)(const Command&, Session&);

/// The whole of a tool's `main`: flags, help, limits, and every way to fail.
[[noreturn]] void run_tool(Tool tool, int argc, char** argv, Work work) noexcept;

}  // namespace veil::cli
