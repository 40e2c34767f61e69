#pragma once

#include <map>
#include <string>
#include <vector>

#include "problem/query.hpp"

namespace veil::io {

struct StageFiles {
  std::map<std::string, std::string> texts;  ///< by the file's name
  std::vector<std::string> warnings;         ///< about what could not be written
};

/// Objectives in LTL, automata in HOA and games in PGSolver's format. The files of the first
/// construction have plain names, and those of the next ones start with `part1-`, `part2-`, ...
StageFiles write_stages(const problem::Problem& problem,
                        const problem::Constructions& constructions);

}  // namespace veil::io
