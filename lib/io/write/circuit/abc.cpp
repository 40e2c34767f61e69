#include "io/write/circuit/abc.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "io/formats/aiger.hpp"
#include "io/write/circuit/equivalence.hpp"
#include "io/write/circuit/netlist.hpp"
#include "support/limits/run.hpp"
#include "support/limits/stopped.hpp"
#include "support/os/subprocess.hpp"

namespace veil::io {
namespace {

using machine::Circuit;

/// On a circuit with fewer gates, ABC gains too little to be worth starting.
constexpr std::size_t min_gates = 8;
/// ABC takes about half a second for this many gates.
constexpr std::size_t max_gates = 2000;

/// ABC's commands. All are combinational, so that the latches keep their meaning.
constexpr std::string_view round_of_steps =
    "dc2; resub -K 8 -N 2; rewrite -z -l; resub -l -K 10 -N 2; refactor -l -z; balance -l";

std::vector<std::string> programs() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing here changes the environment.
  const char* chosen = std::getenv("VEIL_ABC");
  if (chosen == nullptr) return {"berkeley-abc", "yosys-abc"};
  return *chosen == '\0' ? std::vector<std::string>() : std::vector<std::string>{chosen};
}

/// ABC only saves gates, so it must not cost the run its time limit.
runtime::Seconds patience() {
  constexpr runtime::Seconds least{0.3};
  constexpr runtime::Seconds most{5};
  // A reproducible circuit must not depend on how fast ABC is today.
  if (runtime::is_reproducible()) return std::chrono::hours(24);
  return std::clamp(runtime::time_left().value_or(2 * most) / 2, least, most);
}

/// The circuit that ABC wrote. Absent unless all its latches start false.
std::optional<Circuit> circuit_in(const std::string& bytes) {
  const Aiger aiger = parse_aiger(text::Source("ABC", bytes), 0);
  Circuit circuit{.input_count = aiger.inputs.size(), .outputs = aiger.output_values};
  for (const auto& [next, initial] : aiger.latches) {
    if (initial.value_or(true)) return std::nullopt;
    circuit.next.push_back(next);
  }
  for (const auto& [a, b] : aiger.gates) circuit.gates.push_back({std::max(a, b), std::min(a, b)});
  return circuit;
}

std::optional<Circuit> ask_abc(const Circuit& circuit) {
  const std::string script =
      fmt::format("read_aiger /dev/stdin; {0}; {0}; write_aiger -s /dev/stdout", round_of_steps);
  for (const std::string& program : programs()) {
    if (const auto answer = runtime::subprocess_output({program, "-s", "-q", script},
                                                       binary_aiger_of(circuit), patience())) {
      return circuit_in(*answer);
    }
  }
  return std::nullopt;
}

}  // namespace

Circuit shrink_with_abc(Circuit circuit) {
  if (circuit.gates.size() < min_gates || circuit.gates.size() > max_gates) return circuit;
  try {
    const std::optional<Circuit> other = ask_abc(circuit);
    const bool is_better =
        other && other->gates.size() < circuit.gates.size() && can_replace(*other, circuit);
    return is_better ? *other : circuit;
  } catch (const text::InputError&) {
    return circuit;
  } catch (const runtime::Stopped&) {
    return circuit;
  }
}

}  // namespace veil::io
