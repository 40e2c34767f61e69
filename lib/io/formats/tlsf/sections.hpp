#pragma once

#include <map>
#include <vector>

#include "io/formats/tlsf/file.hpp"
#include "io/formats/tlsf/tlsf.hpp"

namespace veil::io::tlsf {

/// The evaluated items of each section.
using Sections = std::map<Section, std::vector<Tlsf::Part>>;

/// Fills in the formulas of `result`, in whose syntax the items are.
///
///     standard: INITIALLY -> PRESET & (G REQUIRE & ASSUME -> G ASSERT & GUARANTEE)
///     strict:   INITIALLY -> PRESET & (ASSERT W !REQUIRE) & (G REQUIRE & ASSUME -> GUARANTEE)
void combine_sections(const File& file, Sections sections, Tlsf& result);

}  // namespace veil::io::tlsf
