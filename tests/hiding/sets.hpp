#pragma once

#include "ltl/formula/formula.hpp"

namespace veil::hiding {

/// The signals whose bits are set.
inline ltl::SignalSet set_of(std::uint32_t bits) {
  ltl::SignalSet set;
  for (ltl::Signal signal = 0; (bits >> signal) != 0; ++signal) {
    if (((bits >> signal) & 1U) != 0) set.push_back(signal);
  }
  return set;
}

}  // namespace veil::hiding
