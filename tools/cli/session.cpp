#include "cli/session.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <fstream>
#include <new>
#include <optional>
#include <thread>

#include "cli/files.hpp"
#include "cli/help.hpp"
#include "cli/parse.hpp"
#include "driver/statistics.hpp"
#include "support/limits/memory.hpp"
#include "support/limits/stopped.hpp"

namespace veil::cli {
namespace {

using namespace std::chrono_literals;

constexpr auto tick = 25ms;
constexpr unsigned ticks_per_redraw = 4;
constexpr auto quiet_start = 1s;
/// How long a stopped run may take to unwind and to write its best machine.
constexpr auto grace = 750ms;

std::atomic<int> caught_signal = 0;

constexpr std::array stop_signals{SIGINT, SIGTERM, SIGXCPU};

void handle_signals(void (*handler)(int)) {
  for (const int signal : stop_signals) std::signal(signal, handler);
}

/// A read that a signal interrupted would pass for bad input.
void leave_signals_to_other_threads() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : stop_signals) sigaddset(&signals, signal);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

std::string reason_for(int signal) {
  if (signal == SIGXCPU) return "the limit on processor time was reached";
  return signal == SIGINT ? "interrupted" : "terminated";
}

bool shows_progress(const Command& command) {
  const char* terminal = std::getenv("TERM");
  return command.mode != OutputMode::quiet && ::isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

double peak_megabytes() {
  // On Linux, getrusage would also count what the parent held when it started us.
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (double kilobytes = 0; word == "VmHWM:" && status >> kilobytes) return kilobytes / 1024;
  }
#ifdef __APPLE__
  constexpr double units_per_megabyte = 1 << 20;
#else
  constexpr double units_per_megabyte = 1 << 10;
#endif
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / units_per_megabyte;
}

Command read_command(Tool tool, const std::vector<std::string>& arguments) {
  try {
    Command command = parse(tool, arguments);
    if (command.help) deliver(command, {0, help_text(tool)});
    if (command.version) deliver(command, {0, version_text(tool)});
    for (const auto& path : {command.output_file, command.report_file}) {
      if (path) require_writable(*path);
    }
    if (command.stages_folder) require_writable_folder(*command.stages_folder);
    return command;
  } catch (const text::InputError& error) {
    Command command{tool};
    if (std::count(arguments.begin(), arguments.end(), "--json") > 0)
      command.mode = OutputMode::json;
    deliver(command, error_reply(command, error));
  }
}

}  // namespace

Session::Session(const Command& command) : command_(command), run_(command.limits) {
  handle_signals([](int signal) { caught_signal = signal; });
  // A write beyond the limit on file size then fails like any other, and leaves nothing behind.
  std::signal(SIGXFSZ, SIG_IGN);
  answer_when_memory_fails();
  std::thread([this] { watch(); }).detach();
  leave_signals_to_other_threads();
}

void Session::answer_when_memory_fails() {
  static Session* const session = this;
  static Reply out_of_memory = unknown_reply(command_, "out of memory", {});
  static const std::terminate_handler otherwise = std::set_terminate([] {
    try {
      if (std::current_exception()) throw;
    } catch (const std::bad_alloc&) {
      session->give_up(std::move(out_of_memory));
    } catch (...) {
      // Any other fault ends the process as it usually would.
    }
    otherwise();
  });
}

void Session::protect(std::vector<std::string> inputs, std::vector<std::string> outputs) const {
  for (const auto& path : {command_.output_file, command_.report_file}) {
    if (path) outputs.push_back(*path);
  }
  for (const auto& path : {command_.machine_file, command_.trace_file}) {
    if (path) inputs.push_back(*path);
  }
  for (const io::Input& file : command_.request.overrides.formula_files)
    inputs.push_back(file.path);
  require_distinct(outputs, std::move(inputs));
}

void Session::warn(const std::vector<std::string>& warnings) {
  const std::scoped_lock lock(terminal_);
  clear_progress();
  for (const std::string& warning : warnings) {
    std::fputs(warning_line(command_, warning).c_str(), stderr);
  }
}

base::Stats Session::with_totals(base::Stats stats) const {
  stats["total_seconds"] = run_.elapsed().count();
  if (command_.limits.reproducible) return runtime::in_work(stats);
  stats["peak_memory_mb"] = peak_megabytes();
  return stats;
}

Reply Session::unknown(const std::string& reason) const {
  const runtime::Progress progress = run_.progress();
  return unknown_reply(command_, reason, with_totals(driver::statistics_of(progress)),
                       progress.stage);
}

runtime::Seconds Session::time_for_extras() const {
  constexpr runtime::Seconds least = 200ms;
  constexpr runtime::Seconds most = 5s;
  if (run_.stop_reason()) return least;
  return command_.limits.time ? std::clamp(*command_.limits.time - elapsed(), least, most) : most;
}

void Session::fall_back_on(Reply reply) {
  const std::scoped_lock lock(terminal_);
  fallback_ = std::move(reply);
}

void Session::give_up(Reply otherwise) {
  terminal_.lock();
  finish(std::move(fallback_ ? *fallback_ : otherwise));
}

void Session::finish(Reply reply) {
  terminal_.lock();  // for good: a second caller waits here until the process ends
  clear_progress();
  // No thread watches for signals any more, and writing may block for ever, so signals must end the
  // process again.
  handle_signals(SIG_DFL);
  deliver(command_, std::move(reply));
}

runtime::Seconds Session::elapsed() const { return std::chrono::steady_clock::now() - start_; }

void Session::watch() {
  const bool live = shows_progress(command_);
  std::optional<runtime::Seconds> stopped_at;
  for (unsigned ticks = 1;; ++ticks) {
    std::this_thread::sleep_for(tick);
    if (const int signal = caught_signal.exchange(0)) run_.stop(reason_for(signal));
    if (const auto reason = run_.stop_reason()) {
      if (!stopped_at) stopped_at = elapsed();
      if (elapsed() - *stopped_at >= grace) {
        give_up(unknown(*reason));
      }
    }
    if (live && ticks % ticks_per_redraw == 0 && elapsed() >= quiet_start) show_progress();
  }
}

void Session::show_progress() {
  std::string line = fmt::format("{:.1f} s", elapsed().count());
  const runtime::Progress progress = run_.progress();
  line += " | " + progress.stage;
  for (const auto& [key, note] : progress.notes) line += fmt::format(" | {} {}", key, note);
  for (const auto& [key, size] : progress.sizes) line += fmt::format(" | {} {:.0f}", key, size);
  line.resize(std::min(line.size(), terminal_width() - 1));
  const std::scoped_lock lock(terminal_);
  std::fputs(("\r" + line + "\033[K").c_str(), stderr);
  progress_is_shown_ = true;
}

void Session::clear_progress() {
  if (std::exchange(progress_is_shown_, false)) std::fputs("\r\033[K", stderr);
}

void run_tool(Tool tool, int argc, char** argv, Work work) noexcept try {
  runtime::limit_allocator_reserves();
  const Command command = read_command(tool, {argv + std::min(argc, 1), argv + argc});
  Session session(command);
  session.warn(command.warnings);
  std::string reason = "internal error: the tool gave no answer";
  try {
    work(command, session);
  } catch (const text::InputError& error) {
    session.finish(error_reply(command, error));
  } catch (const runtime::Stopped& stop) {
    reason = stop.what();
  } catch (const std::bad_alloc&) {
    reason = "out of memory";
  } catch (const std::exception& error) {
    reason = std::string("internal error: ") + error.what();
  }
  session.give_up(session.unknown(reason));
} catch (...) {
  // There was no thread for the session, or no memory for a proper reply.
  std::fputs("No answer: the system has run out of resources.\n", stderr);
  std::_Exit(exit_status(io::Status::unknown));
}

}  // namespace veil::cli
