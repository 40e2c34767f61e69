"""The four tools as functions. Their flags are keywords; those about the problem go to Problem."""

import csv
import io
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

from . import _native
from ._answers import Answer, Caveat, Check, Trace
from ._calls import (FileName, Limits, Names, choose, fill, names_of, read_file, require_distinct,
                     write_file)
from ._errors import Error, LimitReached, warn
from ._machine import Format, MachineSource, Privacy, Value, check_options, text_of
from ._problem import ProblemSource, problem_of


def format_of(flags: dict[Format, bool]) -> Format:
    chosen = [format for format, is_set in flags.items() if is_set]
    if len(chosen) > 1:
        raise Error(f"{' and '.join(chosen)} name two formats for the machine")
    return chosen[0] if chosen else "hoa"


def synthesize(
    problem: ProblemSource = None, *,
    pipeline: Literal["exact", "safraless"] = "exact", privacy: Privacy = "plain",
    realizability: bool = False, counter_strategy: bool = False, verify: bool = False,
    all_minimal: bool = False, max_states: int | None = None, smallest: bool = False,
    count_states: Literal["labelled", "mealy"] = "labelled",
    aiger: bool | Literal["binary"] = False, verilog: bool = False, c: bool = False,
    dot: bool = False, output: FileName | None = None, report: FileName | None = None,
    verbose: bool = False, method: Literal["compositional", "paper"] = "compositional",
    search: Literal["hitting-sets", "exhaustive"] = "hitting-sets", without: Names = (),
    timeout: float | None = None, memory: float | None = None, threads: int | None = None,
    table: bool = False, posteriors: bool = False, horizon: int | None = None,
    reproducible: bool = False, stages: FileName | bool = False, **flags: Any,
) -> Answer:
    """Finds a machine and what it must hide, as dpw-synth does, or cert-synth if `safraless`.

    A limit gives the verdict "unknown", or the best machine so far. With `aiger`, `verilog` or `c`
    the machine's states need not be listed, so it may have millions. `stages` fills the answer's
    member of that name, and if it names a folder the files are also written there.
    """
    limits = Limits(timeout, memory, threads, reproducible)
    format = format_of({"binary_aiger" if aiger == "binary" else "aiger": bool(aiger),
                        "verilog": verilog, "c": c, "dot": dot, "table": table})
    require_distinct([output, report], [problem])
    wanted = ("verdict" if realizability else
              "machine" if format in ("hoa", "dot", "table") else "circuit")
    options = fill(
        _native.SynthesisOptions(), wanted=_native.Wanted[wanted],
        pipeline=choose(_native.Pipeline, "pipeline", pipeline),
        privacy=choose(_native.Privacy, "privacy", privacy),
        count_states=choose(_native.Counting, "count_states", count_states),
        method=choose(_native.Method, "method", method),
        search=choose(_native.Search, "search", search), without=names_of(without),
        counter_strategy=counter_strategy, verify=verify, all_minimal=all_minimal,
        max_states=max_states, smallest=smallest, verbose=verbose, posteriors=posteriors,
        horizon=horizon, fair_coins=format not in ("hoa", "table", "c"),
        stages=bool(stages))
    try:
        posed = problem_of(problem, flags, limits)._native
        answer = Answer(limits.call(
            lambda limits: _native.synthesize(posed, fill(options, limits=limits))), format)
    except LimitReached as limit:
        answer = Answer(limit, format)
    if stages and not isinstance(stages, bool):
        paths = {Path(stages, name): text for name, text in answer.stages.items()}
        require_distinct([*paths, output, report], [problem])
        for path, text in paths.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            write_file(path, text.encode())
    if output is not None and (machine := answer.machine or answer.counter_strategy):
        machine.save(output, None if format == "hoa" else format)
    if report is not None:
        answer.report(report)
    return answer


def check(problem: ProblemSource, machine: MachineSource, *, privacy: Privacy = "plain",
          counter_strategy: bool = False, all_minimal: bool = False,
          report: FileName | None = None, timeout: float | None = None,
          memory: float | None = None, threads: int | None = None, posteriors: bool = False,
          horizon: int | None = None, top: str = "", reproducible: bool = False,
          **flags: Any) -> Check:
    """Judges a Machine, or the path or the text of one, as privacy-check does.

    With `counter_strategy` the machine is the environment's, and holds if no controller beats it.
    """
    limits = Limits(timeout, memory, threads, reproducible)
    judge = _native.check_counter_strategy if counter_strategy else _native.check_machine
    name, text = text_of(machine)
    require_distinct([report], [problem, machine])
    options = fill(check_options(name, privacy), all_minimal=all_minimal, posteriors=posteriors,
                   horizon=horizon, top=top)
    try:
        posed = problem_of(problem, flags, limits, for_judging=True)._native
        result = Check((posed, limits.call(
            lambda limits: judge(posed, text, fill(options, limits=limits)))))
    except LimitReached as limit:
        result = Check(limit)
    if report is not None:
        result.report(report)
    return result


def csv_of(rows: Iterable[Mapping[str, Value]]) -> bytes:
    table = list(rows)
    if not all(isinstance(row, Mapping) for row in table):
        raise Error("a log is a path, or a dict of the inputs for each step")
    text = io.StringIO()
    if not any(table):  # without inputs, blank rows would pass for none
        table = [{"step": number} for number in range(len(table))]
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in table for name in row)))
    writer.writeheader()
    writer.writerows(table)
    return text.getvalue().encode(errors="replace")


def trace(problem: ProblemSource, machine: MachineSource,
          log: FileName | Iterable[Mapping[str, Value]], *, privacy: Privacy = "plain",
          timeout: float | None = None, memory: float | None = None, threads: int | None = None,
          posteriors: bool = False, **flags: Any) -> Trace:
    """Replays a CSV file, or the inputs of each step, as privacy-check --trace does."""
    limits = Limits(timeout, memory, threads)
    posed = problem_of(problem, flags, limits, for_judging=True)._native
    name, text = text_of(machine)
    options = fill(check_options(name, privacy), posteriors=posteriors)
    log_name, rows = ((str(log), read_file(log)) if isinstance(log, (str, os.PathLike))
                      else ("log", csv_of(log)))
    run = limits.call(
        lambda limits: _native.replay(posed, text, rows, fill(options, limits=limits), log_name))
    warn(warning.message for warning in run.warnings)
    return Trace(run.steps, run.known_at, run.broken_at,
                 [Caveat(warning.kind, warning.message) for warning in run.warnings], run.csv,
                 run.posteriors, run.costs)


def translate(formula: str, automaton: Literal["nbw", "ngbw", "ucw", "dpw"] = "nbw", *,
              state_based: bool = False, hide: Names = (), timeout: float | None = None,
              memory: float | None = None, threads: int | None = None) -> str:
    """An automaton in HOA for an LTL formula, as from ltl2aut."""
    if not isinstance(formula, str):
        raise Error(f"a formula is a str, not {formula!r}")
    options = fill(_native.TranslationOptions(), state_based=state_based, hide=names_of(hide),
                   automaton=choose(_native.Automaton, "automaton", automaton))
    return Limits(timeout, memory, threads).call(
        lambda limits: _native.translate(formula, fill(options, limits=limits)))
