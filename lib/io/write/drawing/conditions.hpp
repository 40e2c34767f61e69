#pragma once

#include <map>
#include <optional>
#include <vector>

#include "io/write/fields.hpp"
#include "support/dd/diagram.hpp"

/// Conditions on signals as people read them: sums of products in which a variable has values.
namespace veil::io {

/// For some of the fields, by their numbers, the values that they may take, as a diagram over their
/// bits. Codes out of range are left out, and so is a field that may take any value.
using Product = std::map<std::size_t, dd::Diagram>;

/// The codes of a field that stand for values.
dd::Diagram codes_in_range(const dd::Manager& manager, const Field& field);

/// Products whose sum is the condition, wherever all fields are in range. The fields must cover its
/// variables. Absent if that takes over `max_products`.
std::optional<std::vector<Product>> sum_of_products(const dd::Diagram& condition,
                                                    const std::vector<Field>& fields,
                                                    std::size_t max_products);

/// One factor of a product, as in `!a`, `gear != park`, `x <= 3` or `x in {1, 4..6}`.
std::string text_of_values(const Field& field, const dd::Diagram& values);

}  // namespace veil::io
