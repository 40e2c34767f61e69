#include "io/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/report/chart.hpp"
#include "io/report/drawing.hpp"
#include "io/report/figures.hpp"
#include "io/report/page.hpp"
#include "io/report/waveform.hpp"
#include "io/write/moves.hpp"
#include "support/base/sorted.hpp"
#include "support/text/escape.hpp"

namespace veil::io {
namespace {

using problem::Problem;

/// Nobody reads a table of more states, and it makes the page slow.
constexpr std::size_t max_listed_states = 200;
/// A short cycle is unrolled, so that a reader sees it repeat. The upper limits keep the page
/// quick.
constexpr ChartLimits waveform_limits{.min_steps = 7, .max_steps = 200, .max_rows = 200};

std::string section(std::string_view title, const std::string& body) {
  return body.empty() ? "" : fmt::format("<h2>{}</h2>\n{}", title, body);
}

std::string formula_html(const std::string& text) {
  return text.empty() ? "the language of an automaton"
                      : "<code>" + text::as_markup(text) + "</code>";
}

std::string promise_html(const problem::Secret& secret) {
  const std::string formula = formula_html(secret.text);
  if (!secret.independent_of.empty()) return "What she sees must not depend on " + formula + ".";
  if (!secret.hindsight) {
    return fmt::format("She must not learn whether the whole run satisfies {}{}.", formula,
                       secret.trigger.is_true()
                           ? ""
                           : ", where she is sure of " + formula_html(secret.trigger_text));
  }
  if (const auto& bound = secret.max_posterior) {
    return fmt::format(
        "She may be {} sure that {} {}.",
        secret.wants_least ? "as little as can be" : "at most " + percent_text(bound->to_double()),
        formula,
        *secret.hindsight == 0 ? "holds now"
                               : "held " + count_of(*secret.hindsight, "step") + " ago");
  }
  if (*secret.hindsight == 0) return "She must never know that " + formula + " holds now.";
  return fmt::format("She must never know of any step that {} held in it, {}.", formula,
                     *secret.hindsight == ltl::forever
                         ? "however long she watches"
                         : "up to " + count_of(*secret.hindsight, "step") + " later");
}

std::string secrets_section(const Problem& problem, const ltl::SignalSet& hidden) {
  std::string html;
  for (std::size_t i = 0; i < problem.secrets.size(); ++i) {
    html += fmt::format(
        "<dt>{}</dt><dd>A secret from {}. {}</dd>\n",
        text::as_markup(secret_title(problem.secrets[i])),
        text::as_markup(view_text(problem, problem.observer_of(i, hidden), Detail::brief)),
        promise_html(problem.secrets[i]));
  }
  return section("The secrets", html.empty() ? "" : "<dl>\n" + html + "</dl>\n");
}

std::string conjuncts_html(std::string_view title,
                           const std::vector<problem::Conjunct>& conjuncts) {
  constexpr std::size_t max_shown = 200;
  std::string html;
  for (std::size_t i = 0; i < std::min(conjuncts.size(), max_shown); ++i) {
    html += "<li>" + formula_html(conjuncts[i].text) + "</li>\n";
  }
  if (conjuncts.size() > max_shown)
    html += fmt::format("<li>and {} more</li>\n", conjuncts.size() - max_shown);
  return section(title, html.empty() ? "" : "<ul>\n" + html + "</ul>\n");
}

/// The sections that state the problem, so that a reader knows what the verdict is about.
std::string problem_sections(const Problem& problem, const ltl::SignalSet& hidden) {
  return conjuncts_html("The specification", problem.conjuncts) +
         conjuncts_html("The assumptions", problem.assumed_conjuncts) +
         secrets_section(problem, hidden);
}

std::string runs_html(const Problem& problem, const std::vector<Evidence>& runs) {
  std::string html;
  for (const Evidence& evidence : runs) {
    const Chart chart = chart_of(problem, evidence, waveform_limits);
    html += fmt::format("<p>{}</p>\n<figure>{}</figure>\n{}", text::as_markup(evidence.claim),
                        draw_waveform(chart), waveform_legend(chart));
  }
  return html;
}

std::string dearest_section(const Problem& problem, const problem::Figures& figures) {
  if (!figures.average || !figures.average->dearest) return "";
  ltl::Lasso run = *figures.average->dearest;
  // A cost that looks back may differ in the first round of the cycle, so that round is unrolled.
  if (std::ranges::any_of(problem.running_cost.value().conditions(), &ltl::Formula::has_past)) {
    run.prefix.insert(run.prefix.end(), run.cycle.begin(), run.cycle.end());
  }
  const std::string claim =
      fmt::format("In the long run it costs {} a step, and no run costs more.",
                  figures.average->exact.value().text());
  return section("The dearest run", runs_html(problem, {{claim, run, declared_signals(problem)}}));
}

/// The section with the runs that the warnings speak of.
std::string caveats_section(const Problem& problem, const problem::Caveats& caveats,
                            const ltl::SignalSet& hidden, const ltl::SignalSet& coins) {
  std::vector<Evidence> runs;
  for (const problem::Warning& warning : caveats.warnings) {
    if (!warning.secret || !warning.leak) continue;
    runs.push_back(evidence_of_leak(problem, *warning.secret, hidden, coins, *warning.leak));
    runs.back().claim.insert(0, warning.kind == problem::Warning::Kind::premise
                                    ? "Suppose that she trusts the premise. "
                                    : "Suppose that she knows more, as in the warning. ");
  }
  return section("What a better-informed observer learns", runs_html(problem, runs));
}

std::string example_html(const Problem& problem, const ltl::SignalSet& hidden,
                         const problem::IndistinguishablePair& pair, std::size_t secret) {
  const auto chart_with = [&](const ltl::Lasso& word, const ltl::Lasso& other, bool value) {
    Evidence evidence = evidence_of_leak(problem, secret, hidden, {}, {word, value});
    if (pair.step) {
      evidence.events = {
          {value ? Event::Kind::secret_holds : Event::Kind::secret_fails, *pair.step}};
    }
    return chart_of(problem, evidence, waveform_limits, &other);
  };
  const Chart run = chart_with(pair.run, pair.alternative, pair.value);
  const Chart alternative = chart_with(pair.alternative, pair.run, !pair.value);
  const ltl::Hindsight hindsight = problem.secrets[secret].hindsight.value_or(ltl::forever);
  const bool is_bounded = pair.step && hindsight != ltl::forever;
  return fmt::format(
      R"(<p>{0}he observer sees the same in both runs, so she cannot tell which took place.</p>
<div class="runs">
<figure><figcaption>A run of the machine: {1}the secret is <b>{2}</b></figcaption>{3}</figure>
<figure><figcaption>A run that looks the same: {1}the secret is <b>{4}</b></figcaption>{5}</figure>
</div>
{6})",
      is_bounded ? fmt::format("Up to step {} t", *pair.step + hindsight) : "T",
      pair.step ? fmt::format("at step {} ", *pair.step) : "", pair.value, draw_waveform(run),
      !pair.value, draw_waveform(alternative), waveform_legend(run));
}

std::string examples_sections(const Problem& problem, const ltl::SignalSet& hidden,
                              const problem::Examples& examples) {
  std::string html;
  for (std::size_t i = 0; i < examples.size(); ++i) {
    if (const auto& pair = examples[i]) {
      html += section("How " + text::as_markup(secret_title(problem.secrets[i])) + " is kept",
                      example_html(problem, hidden, *pair, i));
    }
  }
  return html;
}

std::string spans_html(const std::vector<Picture::Span>& spans) {
  std::string html;
  for (const Picture::Span& span : spans) {
    html += span.visibility == Visibility::visible
                ? text::as_markup(span.text)
                : fmt::format(R"(<span class="{}">{}</span>)", name_of(span.visibility),
                              text::as_markup(span.text));
  }
  return html;
}

/// The signals that are hidden from the observer of every secret.
ltl::SignalSet seen_by_none(const Problem& problem, const ltl::SignalSet& hidden) {
  ltl::SignalSet unseen = problem.secrets.empty() ? hidden : problem.observer_of(0, hidden).hidden;
  for (std::size_t i = 1; i < problem.secrets.size(); ++i) {
    unseen = base::set_intersection(unseen, problem.observer_of(i, hidden).hidden);
  }
  return unseen;
}

std::string machine_html(const Problem& problem, const machine::Controller& controller,
                         const ltl::SignalSet& hidden) {
  if (!controller.is_listed()) return "";
  const Picture picture =
      picture_of(problem, controller, seen_by_none(problem, hidden), max_listed_states);
  std::string html = fmt::format(
      "<p class=\"aside\">It starts in state {}. A move is written as what it reads / what it "
      "sets, "
      "and ! means not. Signals are visible, <span class=\"hidden\">hidden</span>, or part of a "
      "<span class=\"certificate\">certificate</span>.",
      picture.initial);
  if (picture.states > max_listed_states) {
    html += fmt::format(" The table shows the first {} of {} states.", max_listed_states,
                        picture.states);
  }
  html += "</p>\n";
  if (const auto drawing = draw(picture)) {
    html += "<figure class=\"machine\">" + *drawing + "</figure>\n";
  }
  html += "<table class=\"moves\">\n<tr><th>from</th><th>reads</th><th>sets</th><th>to</th></tr>\n";
  for (const Picture::Arrow& arrow : picture.arrows) {
    for (const Picture::Line& line : arrow.lines) {
      html += fmt::format("<tr><td>{}</td><td>{}</td><td>{}</td><td>{}</td></tr>\n", arrow.source,
                          spans_html(line.inputs), spans_html(line.outputs), arrow.target);
    }
  }
  return html + "</table>\n";
}

/// All that is said of the system's machine.
std::string machine_sections(const Problem& problem, const machine::Controller& controller,
                             const ltl::SignalSet& hidden, const problem::Caveats& caveats,
                             const problem::Examples& examples) {
  return examples_sections(problem, hidden, examples) +
         caveats_section(problem, caveats, hidden, coins_among(problem, controller.inputs())) +
         section("The machine", machine_html(problem, controller, hidden));
}

}  // namespace

std::string write_report(const Problem& problem, const problem::Synthesis& synthesis,
                         const problem::Examples& examples,
                         const std::optional<machine::Controller>& listed) {
  const ltl::SignalSet& hidden =
      synthesis.story ? synthesis.story->hidden : synthesis.outcome.choice.hidden;
  std::string sections =
      problem_sections(problem, hidden) +
      section("How well she guesses", posterior_plots(problem, synthesis.figures)) +
      dearest_section(problem, synthesis.figures) +
      section("What goes wrong", runs_html(problem, evidence_of(problem, synthesis, Detail::full)));
  if (const auto& controller = listed ? listed : synthesis.outcome.result.controller) {
    sections += synthesis.verdict() == problem::Verdict::realizable
                    ? machine_sections(problem, *controller, hidden, synthesis.caveats, examples)
                    : section("The counter-strategy", machine_html(problem, *controller, hidden));
  }
  return write_page(problem, status_of(synthesis), facts_of(problem, synthesis, Detail::brief),
                    synthesis.caveats, sections);
}

std::string write_report(const Problem& problem, const problem::MachineCheck& check,
                         const problem::Examples& examples) {
  const std::string sections =
      problem_sections(problem, check.hidden) +
      section("How well she guesses", posterior_plots(problem, check.figures)) +
      dearest_section(problem, check.figures) +
      section("What goes wrong", runs_html(problem, evidence_of(problem, check, Detail::full))) +
      machine_sections(problem, check.controller, check.hidden, check.caveats, examples);
  return write_page(problem, status_of(check), facts_of(problem, check, Detail::brief),
                    check.caveats, sections);
}

std::string write_report(const Problem& problem, const problem::CounterCheck& check) {
  const std::string sections =
      problem_sections(problem, check.hidden) +
      section("What goes wrong", runs_html(problem, evidence_of(problem, check, Detail::full))) +
      section("The counter-strategy", machine_html(problem, check.controller, check.hidden));
  return write_page(problem, status_of(check), facts_of(problem, check, Detail::brief),
                    check.caveats, sections);
}

}  // namespace veil::io
