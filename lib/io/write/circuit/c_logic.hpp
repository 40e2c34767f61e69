#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "machine/controller.hpp"

namespace veil::io {

/// One step of a machine as a static function in C. It takes three arrays of `controller_bool`: the
/// latches, which it updates, the inputs and the outputs.
struct CLogic {
  std::string text;
  std::size_t latches = 0;
  std::size_t bytes = 0;  ///< an estimate of its code and tables, once compiled for size
};

/// Writes a statement for each gate, or the decision diagrams as tables with a loop that walks
/// them, whichever compiles to less. Requires a deterministic machine.
CLogic c_logic(std::string_view name, const machine::Controller& controller);

}  // namespace veil::io
