#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string_view>

#include "problem/problem.hpp"

namespace veil::portfolio {

/// What can be turned off to measure it. None changes a verdict, but some are needed to reach one.
enum class Technique : std::uint8_t {
  polarity,
  invariants,
  decomposition,
  weakening,
  strengthening,
  sides,
  narrow_certificate,
  input_restriction,
  environment,
  forward,
  backward,
  simd,
  two_witnesses,
  certificate,
  lag,
  complement,
  lazy_product,
  symbolic_product,
  listing,
  relations,
  symbolic_counters,
  breakpoints,
  knowledge_game,
  coinless_game,
  averages,
  reuse,
  leak_bounds,
  symmetry,
  letterwise,
  racing,
};

struct TechniqueInfo {
  Technique technique;
  std::string_view name;
  std::string_view summary;
};
std::span<const TechniqueInfo> techniques();

enum class Method : std::uint8_t { compositional, paper };

struct Settings {
  problem::Privacy privacy = problem::Privacy::plain;
  Method method = Method::compositional;
  std::set<Technique> disabled;
  /// For tests, whose easy problems end before a delayed technique starts: in each race that has
  /// this one, nothing else runs; or else all start at once.
  std::optional<Technique> alone;
  bool at_once = false;
  /// Results come with their problem::Construction.
  bool keeps_stages = false;

  [[nodiscard]] bool uses(Technique technique) const { return !disabled.contains(technique); }
};

}  // namespace veil::portfolio
