#pragma once

#include <cstddef>
#include <vector>

#include "problem/problem.hpp"

/// The definitions of privacy, as formulas. They are stated here once more, apart from objective/,
/// so that a slip in either shows.
namespace veil::check {

/// What an observer sees of a letter: the signals of `seen`, but for those that a mask covers while
/// it is set. It has the masks, and neither coins nor certificates.
struct Sight {
  ltl::SignalSet seen;
  std::vector<problem::Mask> masks;  ///< each covers only signals of `seen`
};

Sight view_of(const problem::Problem& problem, const problem::Observer& observer);

/// The observer's knowledge K, as far as it is a formula. If she knows the transducer, the caller
/// must add the machine.
ltl::Formula known(const problem::Problem& problem, problem::Knowledge knowledge);

/// The formula as it reads on a word that looks the same: witness `k` of a signal replaces it
/// wherever it is not seen.
ltl::Formula on_witness(const problem::Problem& problem, const Sight& view, ltl::Formula formula,
                        std::size_t k);

/// The words whose view fits some word that satisfies the formula.
ltl::Formula possible(const problem::Problem& problem, const Sight& view, ltl::Formula formula);

/// The words whose view fits some word of the automaton.
automata::Automaton blurred(automata::Automaton nbw, const Sight& view);

/// The formula as it reads on the word in which copy `k` replaces each hidden signal.
ltl::Formula primed(const problem::Problem& problem, ltl::Formula formula,
                    const ltl::SignalSet& hidden, problem::Role role, std::size_t k);

/// The secret's conjunct C of Θ. It is not defined with a window, nor for an observer who knows the
/// transducer: those are a text::InputError.
ltl::Formula certificate(const problem::Problem& problem, std::size_t secret,
                         const ltl::SignalSet& hidden);

/// A step costs the sum of the charges whose formula holds at it, which does not look ahead.
struct Charge {
  ltl::Formula when;
  problem::Cost cost;
};
std::vector<Charge> charges_of(const problem::Problem& problem);

/// The words on which the masks cost at most `budget` in every window.
ltl::Formula affordable(const problem::Problem& problem, problem::Cost budget);

}  // namespace veil::check
