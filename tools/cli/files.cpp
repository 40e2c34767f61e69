#include "cli/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <string_view>
#include <system_error>

#include "support/text/error.hpp"

namespace veil::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& path, int error) {
  throw text::InputError("cannot write \"" + path +
                         "\": " + std::generic_category().message(error));
}

/// Where the links from `path` end, whether a file is there or not.
fs::path destination(fs::path path) {
  constexpr int max_links = 40;
  std::error_code error;
  for (int link = 0; link < max_links && fs::is_symlink(path, error); ++link) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

/// Returns 0 or the error's number.
int write_and_close(int file, std::string_view text) {
  int error = 0;
  while (!text.empty() && error == 0) {
    const ssize_t written = ::write(file, text.data(), text.size());
    if (written >= 0) text.remove_prefix(written);
    if (written < 0 && errno != EINTR) error = errno;
  }
  return ::close(file) == 0 || error != 0 ? error : errno;
}

mode_t mode_of_new_files() {
  const mode_t mask = ::umask(0);
  ::umask(mask);
  return 0666 & ~mask;
}

}  // namespace

void require_writable(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) == 0) {
    if (S_ISDIR(status.st_mode)) fail(path, EISDIR);
    if (::access(path.c_str(), W_OK) != 0) fail(path, errno);
    if (!S_ISREG(status.st_mode)) return;
  } else if (errno != ENOENT || path.empty()) {
    fail(path, errno);
  }
  if (::access((destination(path).parent_path() / ".").c_str(), W_OK) != 0) fail(path, errno);
}

void require_writable_folder(const std::string& path) {
  if (path.empty()) fail(path, ENOENT);
  std::error_code ignored;
  fs::path nearest = fs::absolute(path, ignored);
  while (!fs::exists(nearest, ignored) && nearest.has_relative_path())
    nearest = nearest.parent_path();
  if (!fs::is_directory(nearest, ignored)) fail(path, ENOTDIR);
  if (::access(nearest.c_str(), W_OK) != 0) fail(path, errno);
}

void make_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) fail(path, error.value());
}

void require_distinct(const std::vector<std::string>& outputs, std::vector<std::string> inputs) {
  std::erase(inputs, "");
  std::ranges::replace(inputs, std::string("-"), std::string("/dev/stdin"));
  std::error_code ignored;
  for (const std::string& output : outputs) {
    // A device or a pipe is written to, and loses nothing.
    if (fs::exists(output, ignored) && !fs::is_regular_file(output, ignored)) continue;
    const fs::path target =
        fs::weakly_canonical(fs::absolute(destination(output), ignored), ignored);
    for (const std::string& other : inputs) {
      if (fs::equivalent(output, other, ignored) ||
          target == fs::weakly_canonical(fs::absolute(destination(other), ignored), ignored)) {
        throw text::InputError(fmt::format(
            R"(cannot write "{}": it would replace "{}", which this run also reads or writes)",
            output, other));
      }
    }
    inputs.push_back(output);
  }
}

void replace_file(const std::string& path, const std::string& text) {
  struct stat status {};
  const bool exists = ::stat(path.c_str(), &status) == 0;
  // /dev/stdout may lead to a regular file, which the shell holds open and we must not replace.
  if (exists &&
      (!S_ISREG(status.st_mode) || path.starts_with("/dev/std") || path.starts_with("/dev/fd/"))) {
    const int file = ::open(path.c_str(), O_WRONLY | O_APPEND);
    if (const int error = file < 0 ? errno : write_and_close(file, text)) fail(path, error);
    return;
  }
  const fs::path target = destination(path);
  std::string temporary = target.parent_path() / ".veil-XXXXXX";
  const int file = ::mkstemp(temporary.data());
  if (file < 0) fail(path, errno);
  ::fchmod(file, exists ? status.st_mode & 0777 : mode_of_new_files());
  int error = write_and_close(file, text);
  if (error == 0 && ::rename(temporary.c_str(), target.c_str()) != 0) error = errno;
  if (error == 0) return;
  ::unlink(temporary.c_str());
  fail(path, error);
}

}  // namespace veil::cli
