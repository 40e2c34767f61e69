#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>

#include "automata/translate/compiler.hpp"
#include "objective/objective.hpp"
#include "solvers/bounded/solver.hpp"
#include "solvers/bounded/table_synthesizer.hpp"

namespace veil::bounded {

/// How many coins a machine may have, if the problem allows any.
enum class Coins : bool {
  few,     ///< about as many as number its states, so that a refutation is not the last word
  enough,  ///< for every choice that a machine of its size can make
};

/// One query, to be decided for one size after another. It belongs to one thread.
class SizedQuery {
 public:
  /// The problem and the compiler must outlive it.
  SizedQuery(const problem::Problem& problem, automata::Compiler& compiler,
             const SizeOptions& options, problem::Query query);

  /// Whether a machine with at most `size` states works. A realizable result has one.
  problem::Result decide(State size, Coins coins = Coins::enough);

 private:
  problem::Result decide_exactly(State size);
  problem::Result decide_by_witnesses(State size);
  problem::Result decide_by_refinement(State size, std::uint32_t coins);

  /// Judges a proposal. If it leaks, the synthesizer is refined so as to exclude it.
  bool keeps_secrets(const machine::Machine& proposal, TableSynthesizer& synthesizer);

  /// Whether the plain objective of a secret has a projection, which Safra's construction or
  /// witnesses must remove.
  [[nodiscard]] bool needs_projection(std::size_t secret) const;
  [[nodiscard]] std::uint32_t max_coins(State size, Coins coins) const;

  /// The synthesizer for a formula and a number of coins, made on the first call.
  TableSynthesizer& synthesizer_for(ltl::Formula objective, std::uint32_t coins = 0);
  [[nodiscard]] ltl::SignalSet useful_signals(ltl::Formula objective) const;
  [[nodiscard]] MachinePorts ports_for(ltl::Formula objective, std::uint32_t coins) const;
  /// The machine over all the signals that the query's answer has.
  [[nodiscard]] machine::Machine widened(machine::Machine machine) const;
  [[nodiscard]] problem::Result result_of(const TableSynthesizer& synthesizer, State size,
                                          std::optional<machine::Machine> machine) const;

  const problem::Problem& problem_;
  automata::Compiler& compiler_;
  SizeOptions options_;
  /// The query, less the secrets that are kept from those who know the transducer: no formula says
  /// that a machine keeps these, so the judge is asked.
  problem::Query query_;
  std::vector<std::size_t> judged_;
  std::map<std::pair<ltl::Formula, std::uint32_t>, TableSynthesizer> synthesizers_;
};

}  // namespace veil::bounded
