#pragma once

#include <optional>
#include <string>

#include "driver/synthesizer.hpp"

/// Synthesis and judgement for problems with `max_posterior` or a running cost.
namespace veil::driver {

bool has_quantities(const problem::Problem& problem);

/// The problem as the solvers and the judge of "never knows" take it. A secret with a bound keeps
/// its number, but is never true there, since its bound is all that is asked of it.
problem::Problem qualitative_part(problem::Problem problem);

/// Races a solver of the qualitative part against the search for the cheapest machine, on the query
/// about the whole problem. That search has a game of its own, which may be the far easier one. The
/// problem and the options must outlive the result.
problem::Solver with_minimizer(const problem::Problem& problem, const SynthesisOptions& options,
                               problem::Solver qualitative);

/// Goes on from a realizable answer to the qualitative part, to one for the whole problem with its
/// figures. The judge proves every bound of the machine before it is returned.
void meet_quantities(const problem::Problem& problem, const SynthesisOptions& options,
                     problem::Synthesis& synthesis);

/// The figures that there is time and room for. It throws nothing.
problem::Figures figures_of(const problem::Problem& problem, const machine::Controller& controller,
                            const ltl::SignalSet& hidden, const check::Measurement& measurement);

/// Adds the bounds that the figures refute to the judgement. Returns what is neither proved nor
/// refuted, if anything is.
std::optional<std::string> judge_figures(const problem::Problem& problem,
                                         const problem::Figures& figures,
                                         problem::Judgement& judgement);

}  // namespace veil::driver
