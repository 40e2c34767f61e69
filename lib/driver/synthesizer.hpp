#pragma once

#include <atomic>
#include <cstdint>
#include <optional>

#include "check/bayes/measure.hpp"
#include "hiding/sets/search.hpp"
#include "portfolio/settings.hpp"
#include "problem/answer.hpp"
#include "problem/query.hpp"
#include "solvers/bounded/solver.hpp"
#include "support/limits/run.hpp"

namespace veil::driver {

enum class Pipeline : std::uint8_t { safraless, exact };

/// What the user wants to get. A circuit need not list its states.
enum class Wanted : std::uint8_t { machine, circuit, verdict };

struct SynthesisOptions {
  Pipeline pipeline = Pipeline::exact;
  portfolio::Settings settings;
  hiding::SearchOptions search;
  std::optional<std::uint32_t> max_states;
  bounded::Counting counting = bounded::Counting::labelled;
  bool smallest = false;  ///< needs `search.want` to be a machine
  bool verify = false;    ///< needs it to be a machine or a circuit
  /// The form in which the user wants a counter-strategy, if the problem is unrealizable.
  problem::Form counter_strategy = problem::Form::none;
  bool warn = true;  ///< whether to check that the answer means what the user thinks
  /// The user did not choose `settings.privacy`, so a problem with a window gets the plain
  /// question.
  bool privacy_is_default = false;
  check::Measurement measurement;
  /// The machine goes into a format that has no chances, so they are rounded before it is judged.
  bool fair_coins = false;
  /// The machine may be run later, so the answer says what its guard would do.
  bool describes_guard = false;

  /// Asks the solvers for the least that serves the user. Call it once `smallest` and `verify` are
  /// set.
  void ask_for(Wanted wanted, bool with_counter_strategy);
};

/// Synthesis from end to end. It owns the solver's caches, so a tool can answer before they are
/// freed. It works within the current runtime::Run; if that is stopped, the answer is the best so
/// far.
class Synthesizer {
 public:
  /// Throws text::InputError if the pipeline cannot answer the question.
  Synthesizer(problem::Problem problem, SynthesisOptions options);
  Synthesizer(const Synthesizer&) = delete;
  Synthesizer& operator=(const Synthesizer&) = delete;

  /// Calls `decide` and then `examine`.
  problem::Synthesis run();

  /// Searches for the hidden set and the machine, and shrinks and verifies that.
  problem::Synthesis decide();
  /// Adds the evidence for an unrealizable verdict, the comparisons and the warnings. The verdict
  /// stays, unless the judge rejects its counter-strategy.
  void examine(problem::Synthesis& synthesis) const;

 private:
  problem::Problem whole_;
  problem::Problem problem_;  ///< its qualitative part, which is all of most problems
  SynthesisOptions options_;
  std::atomic<bool> coins_would_help_ = false;
  problem::Solver solver_;
  runtime::Seconds time_to_decide_{0};
  /// The qualitative part is realizable, so no core or counter-strategy explains a refutation.
  bool is_qualitatively_realizable_ = false;
};

}  // namespace veil::driver
