#pragma once

#include <string>

#include "io/formats/text.hpp"
#include "io/formats/verilog.hpp"

namespace veil::io {

/// The text of a machine, in memory, so that several readers can look at it. Verilog has been
/// through Yosys, once.
class MachineSource {
 public:
  /// `top` picks the module of a design in Verilog.
  // NOLINTNEXTLINE(google-explicit-constructor): most inputs need no module.
  MachineSource(const Input& input, const std::string& top = "")
      : input_(is_verilog(input.path) ? as_circuit(input, top) : held(input)) {}

  [[nodiscard]] const Input& input() const { return input_; }

 private:
  Input input_;
};

}  // namespace veil::io
