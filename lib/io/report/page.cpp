#include "io/report/page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text/escape.hpp"

namespace veil::io {
namespace {

constexpr std::string_view style_sheet = R"(
:root { color-scheme: light dark; --ink: #1d232b; --faint: #5f6b7a; --paper: #fff; --rule: #d5dae1;
  --shade: #eef2f7; --good: #17703a; --bad: #b3261e; --proof: #1a56b0; --mark: #ffe49a;
  --alert: #a15c00; --alert-paper: #fff6e5; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ee; --faint: #9aa6b5; --paper: #15191f;
  --rule: #39424e; --shade: #20262e; --good: #63cf8b; --bad: #ff8f85; --proof: #8ab8ff;
  --mark: #5c4a12; --alert: #f0b45a; --alert-paper: #2b2415; } }
body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  max-width: 70rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { margin-bottom: 0; font-size: 1.7rem; line-height: 1.3; }
h2 { margin-top: 2.2rem; font-size: 1.25rem; border-bottom: 1px solid var(--rule); }
code { font: 14px/1.5 monospace; }
.answer { font-size: 1.2rem; }
.verdict { text-transform: uppercase; font-size: 1rem; letter-spacing: .04em; white-space: nowrap;
  border: 2px solid; border-radius: 6px; padding: .1rem .5rem; vertical-align: middle; }
.realizable, .holds { color: var(--good); } .unrealizable, .violated { color: var(--bad); }
.warning { border-left: 4px solid var(--alert); background: var(--alert-paper);
  padding: .4rem .8rem; margin: .5rem 0; }
.warning b { color: var(--alert); }
.aside, figcaption, th, .legend { color: var(--faint); font-weight: normal; }
table { border-collapse: collapse; }
th, td { text-align: left; vertical-align: top; padding: .15rem 1.2rem .15rem 0; }
th { white-space: nowrap; } td:last-child { padding-right: 0; }
.moves td { font: 13px/1.5 monospace; border-top: 1px solid var(--rule); }
dt { font-weight: bold; margin-top: .6rem; } dd { margin-left: 1.2rem; }
.runs { display: flex; flex-wrap: wrap; gap: 0 3rem; }
figure { margin: .5rem 0; overflow-x: auto; max-width: 100%; }
.hidden { color: var(--bad); } .certificate { color: var(--proof); font-style: italic; }
span.hidden { text-decoration: underline; }
.machine svg { max-width: 100%; height: auto; background: #fff; }
.wave text { fill: currentColor; font: 12px monospace; white-space: pre; }
.wave .note { font: 10px sans-serif; fill: var(--faint); }
.trace { fill: none; stroke: currentColor; stroke-width: 1.8; }
.band { fill: none; stroke: currentColor; rx: 4px; }
.high { fill: currentColor; opacity: .14; } .differs { fill: var(--mark); }
.masked { fill: var(--faint); opacity: .4; }
.cycle { fill: var(--shade); } .tick { stroke: var(--rule); }
.event { color: var(--alert); } .subject { color: var(--proof); }
.event path, .subject path { stroke: currentColor; stroke-width: 1.5; stroke-dasharray: 4 3; }
.wave .event text, .wave .subject text { font: 12px sans-serif; }
.legend { display: flex; flex-wrap: wrap; gap: .1rem 1.2rem; list-style: none; margin: .2rem 0 1rem;
  padding: 0; font-size: .85rem; }
.key { display: inline-block; width: 1.2em; height: .9em; margin-right: .4em; vertical-align: -.1em;
  box-sizing: border-box; }
.key-high { border: 2px solid; border-bottom: 0; }
.key-differs { background: var(--mark); } .key-masked { background: var(--faint); opacity: .4; }
.key-cycle { background: var(--shade); border: 1px solid var(--rule); }
.key-line { width: 0; border-left: 2px dashed; }
)";

std::string warnings_html(const problem::Caveats& caveats) {
  std::string html;
  for (const problem::Warning& warning : caveats.warnings) {
    html += fmt::format("<p class=\"warning\"><b>Warning:</b> {}</p>\n",
                        text::as_markup(warning.message));
  }
  return html;
}

std::string facts_html(const Facts& facts) {
  std::string rows;
  for (const Fact& fact : facts.details) {
    rows +=
        fmt::format("<tr><th>{}</th><td>{}</td></tr>\n", fact.topic, text::as_markup(fact.text));
  }
  return rows.empty() ? "" : "<table>\n" + rows + "</table>\n";
}

std::string description_html(std::string description) {
  if (description.empty()) return "";
  std::ranges::replace(description, '\n', ' ');
  return "<h2>The problem</h2>\n<p>" + text::as_markup(description) + "</p>\n";
}

}  // namespace

std::string write_page(const problem::Problem& problem, Status verdict, const Facts& facts,
                       const problem::Caveats& caveats, const std::string& sections) {
  const std::string title = problem.name.empty() ? "Veil report" : text::as_markup(problem.name);
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0} <span class="verdict {2}">{2}</span></h1>
<p class="answer">{3}</p>
{4}{5}{6}{7}</body>
</html>
)",
                     title, style_sheet, name_of(verdict), text::as_markup(facts.headline),
                     warnings_html(caveats), facts_html(facts),
                     description_html(problem.description), sections);
}

}  // namespace veil::io
