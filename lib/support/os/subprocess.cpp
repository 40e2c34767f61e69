#include "support/os/subprocess.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <memory>

namespace veil::runtime {

std::optional<std::string> subprocess_output(std::vector<std::string> command,
                                             const std::string& input) {
  // Files rather than pipes, so that neither side can block the other.
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const File in(std::tmpfile(), std::fclose);
  const File out(std::tmpfile(), std::fclose);
  if (!in || !out || std::fwrite(input.data(), 1, input.size(), in.get()) != input.size()) {
    return std::nullopt;
  }
  std::rewind(in.get());

  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_adddup2(&streams, fileno(in.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&streams, fileno(out.get()), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t child = 0;
  int status = posix_spawnp(&child, arguments[0], &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (status != 0 || waitpid(child, &status, 0) != child || status != 0) return std::nullopt;

  std::rewind(out.get());
  std::string output;
  for (int c = 0; (c = std::fgetc(out.get())) != EOF;) output += static_cast<char>(c);
  return output;
}

}  // namespace veil::runtime
