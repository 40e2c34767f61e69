#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "automata/turns.hpp"
#include "machine/controller.hpp"
#include "problem/problem.hpp"
#include "support/base/stats.hpp"

namespace veil::problem {

enum class Verdict : std::uint8_t { realizable, unrealizable, unknown };

/// In what form a player's machine is wanted, if that player wins.
enum class Form : std::uint8_t {
  none,
  listed,
  any,  ///< its states need not be listed, as for a circuit
};

struct Want {
  Form system = Form::none;
  Form environment = Form::none;

  /// These three ask for no counter-strategy.
  static const Want verdict, machine, circuit;

  Form operator[](automata::Player player) const {
    return player == automata::Player::system ? system : environment;
  }
  friend bool operator==(const Want&, const Want&) = default;
};
inline constexpr Want Want::verdict{};
inline constexpr Want Want::machine{Form::listed};
inline constexpr Want Want::circuit{Form::any};

/// One question about a problem: does hiding this set keep these secrets?
struct Query {
  ltl::SignalSet hidden;
  std::vector<std::size_t> secrets;  ///< ascending indices into Problem::secrets
  Want want = Want::machine;
  /// With a window, the most that the masks may cost in one. Absent: no limit.
  std::optional<Cost> budget;
};

/// The query about all secrets of the problem, within its budget.
Query query_for(const Problem& problem, ltl::SignalSet hidden, Want want = Want::machine);

struct Construction;
/// The first is for the whole objective, and the others for the games that it was reduced to.
using Constructions = std::vector<std::shared_ptr<const Construction>>;

struct Result {
  Verdict verdict = Verdict::unknown;
  /// In a few words, the argument that proved the verdict, or why there is none.
  std::string reason;
  /// The winner's, if it was wanted. The system's reads the problem's inputs and perhaps coins, and
  /// sets the outputs, the masks, and under certified privacy each queried secret's certificates.
  /// The environment's, a counter-strategy, reads all those and sets the inputs; a solver that has
  /// none for its refutation leaves it out.
  std::optional<machine::Controller> controller;
  base::Stats stats;
  /// With a running cost: no machine that answers the query has a lower average.
  std::optional<Rational> lower_bound;
  /// For the secrets that want the least bound: the one that the machine keeps, and one that no
  /// machine does.
  std::optional<Rational> kept_posterior;
  std::optional<Rational> refuted_posterior;
  /// What the winning route built, if the solver was asked to keep that.
  Constructions constructions;
};

/// Answers queries about one problem, which must outlive it, and keeps what they have in common.
/// Several threads may call it at once. It throws runtime::Stopped when its task is stopped.
using Solver = std::function<Result(const Query&)>;

}  // namespace veil::problem
