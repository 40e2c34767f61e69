#pragma once

#include <string>

#include "io/formats/text.hpp"

namespace veil::io {

/// Whether the file's extension is one of Verilog's.
bool is_verilog(const std::string& path);

/// The circuit that Yosys makes of a design's module `top`, or of the one that no other uses, in
/// AIGER. A fault of the design is reported in Yosys's words.
Input as_circuit(const Input& input, const std::string& top = "");

}  // namespace veil::io
