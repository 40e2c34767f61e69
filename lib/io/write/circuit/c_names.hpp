#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace veil::io {

/// Distinct identifiers of C and C++ for the names. A name that is one stays as it is, unless it is
/// a keyword or a common macro.
std::vector<std::string> c_identifiers(const std::vector<std::string>& names);

/// The text in printable ASCII that cannot open, end or continue a comment, nor form a trigraph.
std::string c_comment_text(std::string_view text);

}  // namespace veil::io
