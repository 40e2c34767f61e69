#pragma once

#include "io/write/circuit/c_logic.hpp"
#include "io/write/circuit/c_types.hpp"
#include "machine/chance.hpp"

namespace veil::io {

/// The arrays `controller_rows` and `controller_states` of a table, and `controller_draw`, which
/// picks a row with exactly its chance, from the caller's random bytes.
CLogic c_table(const machine::ChanceMachine& table, const SignalStruct& inputs,
               const SignalStruct& outputs);

}  // namespace veil::io
