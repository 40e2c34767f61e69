#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "automata/letters.hpp"
#include "automata/translate/compiler.hpp"
#include "check/listed/factor.hpp"
#include "check/listed/product.hpp"
#include "check/symbolic/symbolic_model.hpp"
#include "ltl/formula/lasso.hpp"

namespace veil::check {

/// Finds the computations of one machine that satisfy formulas, with automata and quantifiers too.
///
/// A formula is never translated whole: a disjunction is searched case by case, and the conjuncts
/// of a case meet only in the product with the machine. That product is listed while it is small
/// and the machine's states are; otherwise it is held in diagrams.
class ModelChecker {
 public:
  /// Only the computations that satisfy `assumed` count. Formulas may speak of the machine's
  /// signals and of `copies`. The problem and the compiler must outlive it.
  ModelChecker(const problem::Problem& problem, automata::Compiler& compiler,
               machine::Controller machine, ltl::Formula assumed, ltl::SignalSet copies = {});

  /// A short computation that satisfies the formula and that the further factors accept.
  std::optional<ltl::Lasso> find(ltl::Formula formula, const std::vector<Factor>& further = {});

  [[nodiscard]] const problem::Problem& problem() const { return problem_; }
  automata::Compiler& compiler() { return compiler_; }
  /// Absent for a machine whose states are not listed.
  [[nodiscard]] const std::optional<automata::Automaton>& listing() const { return listing_; }
  SymbolicModel& symbolic();

  /// The states of all listed products so far.
  [[nodiscard]] std::size_t explored() const { return explored_; }

 private:
  using Formulas = std::vector<ltl::Formula>;

  std::optional<ltl::Lasso> find_by_cases(ltl::Formula formula, const std::vector<Factor>& further,
                                          std::size_t spare_cases);
  [[nodiscard]] bool is_ruled_out(const Formulas& conjuncts) const;
  std::optional<ltl::Lasso> find_in_product(const Formulas& conjuncts,
                                            const std::vector<Factor>& further);
  /// Nothing if the product is too large to list.
  std::optional<ProductSearch> search_listed(const Formulas& conjuncts,
                                             const std::vector<Factor>& further);
  std::optional<ltl::Lasso> search_symbolic(Formulas conjuncts, std::vector<Factor> factors);
  const Factor& factor(ltl::Formula formula);
  Factor make_factor(ltl::Formula formula);

  const problem::Problem& problem_;
  automata::Compiler& compiler_;
  machine::Controller machine_;
  Formulas assumed_;
  ltl::SignalSet copies_;
  dd::Manager manager_;
  std::optional<automata::Automaton> listing_;
  std::optional<Factor> machine_factor_;
  std::unique_ptr<SymbolicModel> symbolic_;
  ltl::FormulaMap<Factor> factors_;
  automata::Letters letters_;
  /// Sorted sets of conjuncts that no computation satisfies, by their last member.
  ltl::FormulaMap<std::vector<Formulas>> impossible_;
  bool outgrew_listing_ = false;
  std::size_t explored_ = 0;
};

/// Whether the formula remembers so much that its automaton is better not listed.
bool has_many_latches(ltl::Formula formula);

}  // namespace veil::check
