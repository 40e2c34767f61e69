"""The findings as a page for a browser, and as sections of the manual."""

import re
import statistics
import textwrap
from collections.abc import Iterator
from html import escape
from pathlib import Path

from .campaign import CampaignError, write_whole
from .experiments import Detail, Experiment, Finding
from .jobs import Record

Findings = list[tuple[Experiment, Finding]]

BEGIN, END = "<!-- begin: written by bench/reproduce --docs -->", "<!-- end -->"
"""The manual has two such places: for the headlines, and for the results."""
READING = ("Unless stated, a run has `--reproducible` on one thread, and its time and its limit "
           "are processor time, start-up included. So a busy machine changes the times little, and "
           "the sizes not at all. A family grows until its first run without an answer, which is "
           "drawn hollow at the limit. A ratio is a geometric mean over the stated number of "
           "problems, which both sides solve.")
STYLE = ("body{font:16px/1.5 system-ui,sans-serif;max-width:920px;margin:2em auto;padding:0 1em}"
         "img{max-width:100%;height:auto}h2{margin-top:2em}.faults{color:#b00020}"
         "td,th{padding:.2em .6em;text-align:left}")


def provenance(records: list[Record]) -> str:
    commits = ", ".join(sorted({record.commit for record in records}))
    machines = "; ".join(sorted({
        "{cpu}, {cores} cores, {memory_gb} GB, {system}".format(**record.hardware)
        for record in records}))
    minutes = sum(record.processor_seconds for record in records) / 60
    seconds = statistics.mode(record.limit_seconds for record in records)
    return (f"Measured by `bench/reproduce` at commit {commits} on {machines}: {len(records):,} "
            f"runs in {minutes:.0f} minutes of processor time, each with {seconds:g} s and "
            f"{records[0].limit_mb:,} MB unless stated.")


def headlines_of(findings: Findings) -> list[str]:
    return [line for _, finding in findings for line in finding.headlines]


def figures_of(findings: Findings) -> Iterator[Detail]:
    for experiment, finding in findings:
        yield Detail(experiment.name, experiment.title, "", finding.panels)
        yield from finding.details


def write_plots(folder: Path, findings: Findings) -> None:
    from .figure import image_of  # here, so that a campaign can be planned without matplotlib

    for figure in figures_of(findings):
        write_whole(folder / f"{figure.name}.svg",
                    image_of(figure.title, figure.panels, figure.columns).decode())


def inline(markdown: str) -> str:
    return re.sub("`([^`]*)`", r"<code>\1</code>", escape(markdown))


def html_table(rows: list[list[str]]) -> str:
    cells = ["".join(f"<{tag}>{inline(cell)}</{tag}>" for cell in row)
             for tag, row in zip(["th", *["td"] * len(rows)], rows)]
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>" if rows else ""


def write_page(folder: Path, findings: Findings, origin: str, faults: list[str]) -> None:
    def image(name: str, title: str) -> str:
        return f'<img src="plots/{name}.svg" alt="{escape(title)}">'

    write_plots(folder / "plots", findings)
    parts = ['<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
             '<meta name="viewport" content="width=device-width, initial-scale=1">',
             f"<title>Veil: experiments</title>\n<style>{STYLE}</style>",
             "<h1>Veil: experiments</h1>",
             "<ul>", *(f"<li>{inline(line)}</li>" for line in headlines_of(findings)), "</ul>",
             f'<p>{inline(origin)} The <a href="records.jsonl">records</a> hold every run.</p>',
             f"<p>{inline(READING)}</p>"]
    if faults:
        parts += ['<h2 class="faults">This run failed</h2><ul class="faults">',
                  *(f"<li>{escape(fault)}</li>" for fault in faults), "</ul>"]
    for experiment, finding in findings:
        parts += [f'<h2 id="{experiment.name}">{escape(experiment.title)}</h2>',
                  f"<p><b>Theory.</b> {inline(experiment.theory)}</p>",
                  f"<p><b>Measured.</b> {inline(finding.sentence)}</p>", html_table(finding.table),
                  image(experiment.name, experiment.title), f"<p>{inline(experiment.method)}</p>"]
        for detail in finding.details:
            parts += [f"<h3>{escape(detail.title)}</h3>", f"<p>{inline(detail.text)}</p>",
                      image(detail.name, detail.title)]
    write_whole(folder / "index.html", "\n".join([*parts, "</html>\n"]))


def markdown_of(findings: Findings, origin: str) -> Iterator[str]:
    """The paragraphs of the results."""
    def wrapped(text: str) -> str:
        return textwrap.fill(text, 100, break_on_hyphens=False, break_long_words=False)

    yield from (wrapped(origin), wrapped(READING))
    for experiment, finding in findings:
        yield f"### {experiment.title}"
        yield wrapped(f"**Theory.** {experiment.theory}")
        yield wrapped(f"**Measured.** {finding.sentence}")
        if finding.table:
            head, *body = finding.table
            yield "\n".join(f"| {' | '.join(row)} |" for row in [head, ["---"] * len(head), *body])
        yield f"![{experiment.title}](plots/{experiment.name}.svg)"
        yield wrapped(f"{experiment.method} [Records](../bench/records/{experiment.name}.jsonl).")
        for detail in finding.details:
            yield from (f"#### {detail.title}", wrapped(detail.text),
                        f"![{detail.title}](plots/{detail.name}.svg)")


def refreshed(manual: str, findings: Findings, origin: str) -> str:
    """The manual's text, with new headlines and results between its markers."""
    pieces = re.split(f"{re.escape(BEGIN)}.*?{re.escape(END)}", manual, flags=re.DOTALL)
    if len(pieces) != 3:
        raise CampaignError(f"the manual needs two places between '{BEGIN}' and '{END}'")
    headlines = "\n".join(f"- {line}" for line in headlines_of(findings))
    results = "\n\n".join(markdown_of(findings, origin))
    return (f"{pieces[0]}{BEGIN}\n\n{headlines}\n\n{END}{pieces[1]}{BEGIN}\n\n{results}\n\n{END}"
            f"{pieces[2]}")


def refresh_manual(page: Path, findings: Findings, origin: str) -> None:
    """Also replaces the plots beside it."""
    text = refreshed(page.read_text(encoding="utf-8"), findings, origin)
    write_plots(page.parent / "plots", findings)
    write_whole(page, text)
