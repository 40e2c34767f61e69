#include <cstddef>
#include <cstdint>

#include "readers.hpp"
#include "support/limits/stopped.hpp"
#include "support/text/error.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    veil::test::read_with(VEIL_FUZZED_READER, std::string(data, data + size));
  } catch (const veil::text::InputError&) {
    return 0;
  } catch (const veil::runtime::Stopped&) {
    return 0;
  }
  return 0;
}
