#pragma once

#include <cstdint>
#include <random>
#include <string>

#include "automata/automaton.hpp"
#include "ltl/formula/formula.hpp"
#include "ltl/formula/lasso.hpp"
#include "problem/problem.hpp"

namespace veil::test {

/// Seeded random objects over the signals 0 .. signals-1. A seed gives the same ones everywhere.
class Random {
 public:
  explicit Random(std::uint32_t seed) : engine_(seed) {}

  /// Uniform in 0 .. bound-1.
  std::uint32_t below(std::uint32_t bound) { return engine_() % bound; }
  bool coin() { return below(2) == 1; }

  ltl::SignalSet subset(std::uint32_t signals);
  ltl::Lasso lasso(std::uint32_t signals);
  /// A formula written with `operators` operators.
  ltl::Formula formula(ltl::Pool& pool, std::uint32_t signals, std::uint32_t operators);
  /// The same with past operators and relations. Without `future`, it does not look ahead.
  ltl::Formula formula_with_past(ltl::Pool& pool, std::uint32_t signals, std::uint32_t operators,
                                 bool future = true);
  dd::Diagram letters(const dd::Manager& manager, std::uint32_t signals);
  /// A nondeterministic automaton with priorities in `least` .. `greatest`: an NBW by default.
  automata::Automaton automaton(const dd::Manager& manager, std::uint32_t signals,
                                std::uint32_t states, automata::Priority least = automata::neutral,
                                automata::Priority greatest = automata::accepting);
  /// A problem on three or four signals with a hidden set, one or two secrets, perhaps a trigger,
  /// either semantics, and an observer who knows nothing or the specification.
  problem::Problem problem();
  /// One that may also have no inputs or no outputs, everything hidden, automata as leaves, the
  /// past, assumptions, step secrets and a second observer.
  problem::Problem unusual_problem();
  /// The text of a problem file with a hidden set. It has numbers or enumerations, or is about
  /// finite words, or both.
  std::string problem_file();
  /// Gives a problem a window, a budget and masks, with prices by history.
  void add_masks(problem::Problem& problem);

 private:
  std::mt19937 engine_;
};

/// The formula in Spot's syntax with signals p0, p1, ..., for the messages of failed tests.
std::string text_of(ltl::Formula formula);

}  // namespace veil::test
