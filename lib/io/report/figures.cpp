#include "io/report/figures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/base/sorted.hpp"
#include "support/text/escape.hpp"

namespace veil::io {
namespace {

using problem::Problem;

constexpr std::size_t max_quoted_steps = 8;

void add_posterior(const Problem& problem, std::size_t secret, const problem::Posterior& figures,
                   const ltl::SignalSet& hidden, Facts& facts) {
  const auto& [prior, accuracy, blind] = figures.long_run;
  facts.add("guesses",
            fmt::format(
                "on {} she guesses right {} of the time; blind, {} (sampled, within {:.1f} points)",
                secret_title(problem.secrets[secret]), percent_text(accuracy.value),
                percent_text(blind.value), 100 * std::max(accuracy.error, blind.error)));
  const problem::ViewOfSecret& highest = figures.highest;
  const std::string reached = percent_text(highest.posterior.to_double());
  if (figures.bound < 1) {
    const std::string bound = percent_text(-round_down(-figures.bound, 1'000).to_double());
    facts.add("",
              fmt::format("she is never more than {} sure that it holds (proved){}", bound,
                          bound == reached ? "" : "; some view makes her " + reached + " sure"));
  } else {
    facts.add("", fmt::format("some view makes her {} sure that it holds{}", reached,
                              highest.posterior < 1 ? ", and no bound below 100% is proved" : ""));
  }
  if (highest.posterior > problem.secrets[secret].max_posterior.value_or(1)) {
    facts.add("", "that view is " + view_steps_text(problem, secret, hidden, highest));
  }
  if (figures.is_cut_short) {
    facts.add("", fmt::format("there are too many views, so the horizon is cut to {}",
                              count_of(figures.horizon, "step")));
  }
}

void add_average(const Problem& problem, const problem::Average& average, Facts& facts) {
  const bool is_worst = problem.running_cost.value().mean == problem::Mean::worst;
  std::string text = fmt::format("{} a step {}", number_text(average.value),
                                 is_worst ? "on the dearest run" : "in expectation");
  if (average.error) text += fmt::format(" (sampled, within {:.2g})", *average.error);
  if (average.is_optimal()) {
    text += ", the least that works";
  } else if (average.lower_bound) {
    constexpr std::int64_t parts = 10'000;
    text += "; no machine has less than " +
            number_text(round_down(*average.lower_bound, parts).to_double());
  }
  facts.add("average", text);
  if (average.dearest) facts.add("", "that run is " + run_text(problem, *average.dearest));
}

std::string plot_of(const problem::Secret& secret, const problem::Posterior& figures) {
  constexpr double left = 44, top = 8, width = 720, height = 150;
  const double step = width / static_cast<double>(figures.sample.size());
  const auto y_of = [&](double posterior) { return top + height * (1 - posterior); };
  std::string shapes;
  std::string line;
  double x = left;
  for (const auto& [posterior, holds] : figures.sample) {
    if (holds) {
      shapes +=
          fmt::format(R"(<rect class="differs" x="{:.1f}" y="{}" width="{:.1f}" height="{}"/>)", x,
                      top, step, height);
    }
    line +=
        fmt::format("{}{:.1f} {:.1f}h{:.1f}", line.empty() ? 'M' : 'L', x, y_of(posterior), step);
    x += step;
  }
  for (const int percent : {0, 50, 100}) {
    shapes += fmt::format(
        R"(<path class="tick" d="M{0} {1}h{2}"/><text x="{3}" y="{4}" text-anchor="end">{5}%</text>)",
        left, y_of(percent / 100.0), width, left - 6, y_of(percent / 100.0) + 4, percent);
  }
  if (figures.bound < 1) {
    shapes += fmt::format(R"(<g class="subject"><path d="M{} {:.1f}h{}"/></g>)", left,
                          y_of(figures.bound.to_double()), width);
  }
  return fmt::format(
      R"(<figure><figcaption>{}: how sure she is, along {} of one sampled run. It holds in the shaded steps.{}</figcaption>
<svg class="wave" role="img" width="{}" height="{}">{}<path class="trace" d="{}"/></svg></figure>
)",
      text::as_markup(secret_title(secret)), count_of(figures.sample.size(), "step"),
      figures.bound < 1 ? " The dashed line is the proved bound." : "", left + width + top,
      height + 2 * top, shapes, line);
}

}  // namespace

void add_figures(const Problem& problem, const problem::Figures& figures,
                 const ltl::SignalSet& hidden, Facts& facts) {
  for (std::size_t k = 0; figures.posteriors && k < figures.posteriors->size(); ++k) {
    if (const auto& posterior = (*figures.posteriors)[k])
      add_posterior(problem, k, *posterior, hidden, facts);
  }
  if (figures.average) add_average(problem, *figures.average, facts);
  if (figures.unmeasured) facts.add("figures", "not all were measured: " + *figures.unmeasured);
}

std::string view_steps_text(const Problem& problem, std::size_t secret,
                            const ltl::SignalSet& hidden, const problem::ViewOfSecret& view) {
  const problem::Observer observer = problem.observer_of(secret, hidden);
  std::vector<std::pair<std::string, std::size_t>> repeats;
  for (const ltl::SignalSet& step : view.steps) {
    std::string text = step_text(fields_of(problem, visible_in(problem, observer, step)), step);
    if (repeats.empty() || repeats.back().first != text) repeats.emplace_back(std::move(text), 0);
    ++repeats.back().second;
  }
  const std::size_t skipped = repeats.size() - std::min(repeats.size(), max_quoted_steps);
  std::vector<std::string> parts(skipped > 0 ? 1 : 0, "...");
  for (std::size_t i = skipped; i < repeats.size(); ++i) {
    const auto& [text, count] = repeats[i];
    parts.push_back(count == 1 ? text : fmt::format("{} {} times", text, count));
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

std::string posterior_plots(const Problem& problem, const problem::Figures& figures) {
  std::string html;
  for (std::size_t k = 0; figures.posteriors && k < figures.posteriors->size(); ++k) {
    if (const auto& posterior = (*figures.posteriors)[k])
      html += plot_of(problem.secrets[k], *posterior);
  }
  return html;
}

}  // namespace veil::io
