#include "portfolio/schedule.hpp"

#include <cstdlib>
#include <sstream>
#include <string>

namespace veil::portfolio::schedule {

RaceTerms tuned(std::string_view name, RaceTerms terms) {
  const char* overrides = std::getenv("VEIL_SCHEDULE");
  if (overrides == nullptr) return terms;
  std::istringstream entries(overrides);
  for (std::string key; std::getline(entries, key, '=');) {
    double share = 0;
    double milliseconds = 0;
    char separator = 0;
    if (entries >> share >> separator >> milliseconds && key == name && share > 0) {
      terms = {share, milliseconds * runtime::Seconds(1ms)};
    }
    entries >> separator;
  }
  return terms;
}

}  // namespace veil::portfolio::schedule
