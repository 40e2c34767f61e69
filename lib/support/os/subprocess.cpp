#include "support/os/subprocess.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <memory>
#include <thread>

#include "support/limits/run.hpp"

namespace veil::runtime {
namespace {

/// The child gets no blocked or ignored signal of ours, and a group of its own to be killed by.
pid_t spawn(char** arguments, const posix_spawn_file_actions_t& streams) {
  sigset_t none;
  sigset_t all;
  sigemptyset(&none);
  sigfillset(&all);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &streams, &attributes, arguments, environ);
  posix_spawnattr_destroy(&attributes);
  return error == 0 ? child : 0;
}

bool succeeds_within(pid_t child, std::chrono::duration<double> patience) {
  const auto end = std::chrono::steady_clock::now() + patience;
  int status = 0;
  pid_t ended = 0;
  while ((ended = waitpid(child, &status, WNOHANG)) == 0) {
    if (std::chrono::steady_clock::now() >= end || should_stop()) kill(-child, SIGKILL);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return ended == child && status == 0;
}

std::string text_in(std::FILE* file) {
  std::rewind(file);
  std::string text;
  for (int c = 0; (c = std::fgetc(file)) != EOF;) text += static_cast<char>(c);
  return text;
}

}  // namespace

std::optional<Finished> run_program(std::vector<std::string> command, const std::string& input,
                                    std::chrono::duration<double> patience) {
  // Files rather than pipes, so that neither side can block the other.
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const File in(std::tmpfile(), std::fclose);
  const File out(std::tmpfile(), std::fclose);
  const File errors(std::tmpfile(), std::fclose);
  if (!in || !out || !errors ||
      std::fwrite(input.data(), 1, input.size(), in.get()) != input.size()) {
    return std::nullopt;
  }
  std::rewind(in.get());

  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, fileno(in.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, fileno(out.get()), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&streams, fileno(errors.get()), STDERR_FILENO);
  const pid_t child = spawn(arguments.data(), streams);
  posix_spawn_file_actions_destroy(&streams);
  if (child == 0) return std::nullopt;
  return Finished{succeeds_within(child, patience), text_in(out.get()), text_in(errors.get())};
}

}  // namespace veil::runtime
