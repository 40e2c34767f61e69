#pragma once

#include "io/machine/machine.hpp"
#include "support/text/source.hpp"

namespace veil::io {

/// The chance in a cell of a table, which is 1 if the cell is empty.
numbers::Rational chance_in(const Word& cell);
/// The name of a state in a cell. A spreadsheet may save the number 3 as `3.0`.
std::string state_in(const Word& cell);

/// It does not start as HOA or AIGER does, and has the words of a table's header.
bool looks_like_table(const Input& input);

/// Reads a machine in CSV as spreadsheets save it. Refuses one whose chances do not add up to 1 on
/// some input that the assumptions allow. Without chances below 1, it is an ordinary machine.
LoadedMachine read_table(const text::Source& source, const problem::Problem& problem);

}  // namespace veil::io
