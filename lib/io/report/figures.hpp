#pragma once

#include <cstddef>
#include <string>

#include "io/report/facts.hpp"

/// What is measured of a machine, for people. Every sentence says if its figure is sampled.
namespace veil::io {

/// How often she guesses right, how sure she can become, and what the machine costs.
void add_figures(const problem::Problem& problem, const problem::Figures& figures,
                 const ltl::SignalSet& hidden, Facts& facts);

/// What the observer of a secret sees, step by step. A long view shows its end.
std::string view_steps_text(const problem::Problem& problem, std::size_t secret,
                            const ltl::SignalSet& hidden, const problem::ViewOfSecret& view);

/// For each secret, a plot of her posterior along a run beside the truth, as HTML.
std::string posterior_plots(const problem::Problem& problem, const problem::Figures& figures);

}  // namespace veil::io
