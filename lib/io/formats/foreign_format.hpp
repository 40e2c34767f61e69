#pragma once

#include <string>
#include <string_view>

namespace veil::io {

/// Throws an error that says what the file is, if it is of a known kind that is not the `expected`
/// one. It goes by the file's start or extension, so call it only once the file has proved
/// unreadable.
void refuse_if_foreign(const std::string& name, std::string_view bytes,
                       std::string_view expected = "a problem must be in JSON, LTL, TLSF or HOA");

}  // namespace veil::io
