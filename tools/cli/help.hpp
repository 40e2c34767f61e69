#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/flags.hpp"

namespace veil::cli {

struct Example {
  std::string_view purpose;
  std::string_view command;
};

struct About {
  std::string_view name;
  std::string_view job;  ///< in one line
  std::string_view usage;
  std::string_view description;
  std::vector<Example> examples;
  std::string_view exit_statuses;
};

About about(Tool tool);

std::string version_text(Tool tool);
std::string help_text(Tool tool);
/// The help as a manual page in roff.
std::string manual_page(Tool tool);

}  // namespace veil::cli
