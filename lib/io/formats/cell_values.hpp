#pragma once

#include <cstdint>
#include <optional>

#include "io/formats/text.hpp"
#include "io/write/fields.hpp"
#include "support/numbers/rational.hpp"

namespace veil::io {

/// The number that the field's bits spell for the value in a cell of a spreadsheet. Refuses a value
/// that the field does not have, and one that could mean two things, such as `1,000`.
std::uint64_t code_in_cell(const Word& cell, const Field& field);

/// The text of a cell without the blanks around it, and without the apostrophe that marks a text.
std::string_view bare_text(std::string_view cell);

/// A number as a spreadsheet may save it: also with a decimal comma, or as a percentage.
std::optional<numbers::Rational> fraction_in(std::string_view cell);

}  // namespace veil::io
