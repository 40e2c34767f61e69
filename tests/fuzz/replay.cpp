// Replays the seeds without libFuzzer. A seed must be accepted, unless its name starts with
// `refused`; each of its prefixes must be accepted or refused.

#include <fmt/format.h>

#include <cstddef>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <optional>

#include "io/formats/text.hpp"
#include "readers.hpp"
#include "support/text/error.hpp"

namespace {

using std::filesystem::directory_iterator;
using std::filesystem::path;

std::optional<std::string> refusal_of(const std::string& reader, const std::string& bytes) {
  try {
    veil::test::read_with(reader, bytes);
  } catch (const veil::text::InputError& error) {
    return error.what();
  }
  return std::nullopt;
}

bool replay(const std::string& reader, const path& seed) {
  const std::string bytes = veil::io::read_bytes({seed.string()});
  for (std::size_t size = 0; size < bytes.size(); ++size) refusal_of(reader, bytes.substr(0, size));
  const std::optional<std::string> refusal = refusal_of(reader, bytes);
  if (refusal.has_value() == seed.filename().string().starts_with("refused")) return true;
  fmt::print(stderr, "{}: {}\n", seed.string(), refusal.value_or("accepted"));
  return false;
}

}  // namespace

int main() try {
  std::size_t seeds = 0;
  std::size_t failures = 0;
  for (const path& folder : directory_iterator(VEIL_SEEDS)) {
    for (const path& seed : directory_iterator(folder)) {
      ++seeds;
      if (!replay(folder.filename().string(), seed)) ++failures;
    }
  }
  fmt::print("{} seeds, {} failed\n", seeds, failures);
  return seeds > 0 && failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
