#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "problem/answer.hpp"

namespace veil::io {

/// The first line of any tool's answer.
enum class Status : std::uint8_t {
  realizable,
  unrealizable,
  unknown,
  holds,
  violated,
  error,
  replayed
};

inline Status status_of(const problem::Synthesis& synthesis) {
  constexpr std::array statuses{Status::realizable, Status::unrealizable, Status::unknown};
  return statuses[static_cast<std::size_t>(synthesis.verdict())];
}

inline Status status_of(const problem::MachineCheck& check) {
  return check.judgement.holds() ? Status::holds : Status::violated;
}

inline Status status_of(const problem::CounterCheck& check) {
  return check.judgement.holds() ? Status::holds : Status::violated;
}

/// The status as the JSON answer spells it.
inline std::string_view name_of(Status status) {
  constexpr std::array names{"realizable", "unrealizable", "unknown", "holds",
                             "violated",   "error",        "replayed"};
  return names[static_cast<std::size_t>(status)];
}

inline std::string_view name_of(problem::Privacy privacy) {
  return privacy == problem::Privacy::plain ? "plain" : "certified";
}

inline std::string_view name_of(problem::Knowledge knowledge) {
  constexpr std::array names{"nothing", "spec", "transducer"};
  return names[static_cast<std::size_t>(knowledge)];
}

inline std::string_view name_of(problem::Warning::Kind kind) {
  constexpr std::array names{
      "premise",        "first_step",       "assumptions_defeated", "weak_observer",
      "secret_avoided", "other_hidden_set", "assumptions_broken",   "open_choice",
      "likely_guess",   "other_outputs",    "unmeasured",           "foreign_circuit",
      "large_code"};
  return names[static_cast<std::size_t>(kind)];
}

}  // namespace veil::io
