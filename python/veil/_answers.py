"""What the calls return."""

import csv
import html
import io
import json
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from . import _native
from ._calls import FileName, Limits, write_file
from ._errors import LimitReached, warn
from ._machine import Format, Machine, Value

Verdict = TypeVar("Verdict", bound=str)


class Caveat(NamedTuple):
    """A way in which an answer may not mean what was meant."""

    kind: str
    message: str


class Core(NamedTuple):
    """Conjuncts, and secrets by their positions from 0, that cannot be had together."""

    spec: list[str]
    secrets: list[int]
    minimal: bool


class Witness(NamedTuple):
    """The run that does `prefix`, and then `cycle` forever."""

    prefix: list[dict[str, Value]]
    cycle: list[dict[str, Value]]


class Leak(NamedTuple):
    """A run that gives a secret away. Of a step secret, she learns `step` at step `known_at`."""

    secret: str
    witness: Witness
    revealed: bool | None
    step: int | None
    known_at: int | None


class Posterior(NamedTuple):
    """How well she can guess a step secret. Only `bound` is proved, and `long_run` is sampled."""

    horizon: int
    worst: float
    witness: list[dict[str, Value]]
    prior: float
    accuracy: float
    bound: float
    long_run: dict[str, float]


class Average(NamedTuple):
    """What a step costs. A sampled `value` has an `error`, and `lower_bound` is proved."""

    value: float
    error: float | None = None
    lower_bound: float | None = None
    optimal: bool = False


class Result(Generic[Verdict]):
    """`json` is all that the tool would say with --json, but for a machine's text."""

    def __init__(self, native: _native.Synthesis | _native.Check | LimitReached) -> None:
        self.json: dict[str, Any] = {"format": 1, "verdict": "unknown", "reason": str(native)}
        self.summary, self._report = f"No answer: {native}.\n", None
        if not isinstance(native, LimitReached):
            self.json = json.loads(native.json)
            self.summary, self._report = native.summary, native.report
        self.verdict: Verdict = self.json["verdict"]
        self.reason: str | None = self.json.get("reason")
        self.hidden: list[str] | None = self.json.get("hidden")
        self.cost: int | None = self.json.get("cost")
        self.optimal: bool = self.json.get("optimal", False)
        self.withstands: Literal["nothing", "spec", "transducer"] | None = (
            self.json.get("withstands"))
        self.posteriors: list[Posterior | None] = [
            figures and Posterior(*(figures[key] for key in Posterior._fields))
            for figures in self.json.get("posteriors", [])]
        average = {key: value for key, value in self.json.get("average", {}).items()
                   if key in Average._fields}
        self.average = Average(**average) if "value" in average else None
        self.warnings = [Caveat(w["kind"], w["message"]) for w in self.json.get("warnings", [])]
        warn(warning.message for warning in self.warnings)

    def report(self, file: FileName | None = None) -> str:
        """The page that --report writes. With `file`, it is also saved there."""
        page = (Limits().call(self._report.html) if self._report else
                f'<!DOCTYPE html>\n<meta charset="utf-8">\n<pre>{html.escape(self.summary)}</pre>')
        if file is not None:
            write_file(file, page.encode())
        return page

    def __bool__(self) -> bool:
        """Only a proved yes is true."""
        return self.verdict in ("realizable", "holds")

    def __str__(self) -> str:
        return self.summary

    def __repr__(self) -> str:
        hiding = f", hiding {self.hidden} at cost {self.cost}" if self else ""
        return f"<veil.{type(self).__name__}: {self.verdict}{hiding}>"

    def _repr_html_(self) -> str:
        """For a notebook. The frame keeps the page's style out of it."""
        return (f'<iframe sandbox srcdoc="{html.escape(self.report())}" title="{self.verdict}" '
                'style="width:100%;height:36em;border:0;resize:vertical"></iframe>')


class Answer(Result[Literal["realizable", "unrealizable", "unknown"]]):
    """A synthesizer's answer."""

    def __init__(self, native: _native.Synthesis | LimitReached, format: Format) -> None:
        super().__init__(native)
        self.verified: bool = self.json.get("verified", False)
        core = self.json.get("explanation", {}).get("core")
        self.core = Core(core["spec"], core["secrets"], core["minimal"]) if core else None
        self.machine: Machine | None = None
        self.counter_strategy: Machine | None = None
        self.stages: dict[str, str] = {}
        if isinstance(native, _native.Synthesis):
            self.stages = native.stages
            warn(warning.message for warning in native.warnings if warning.kind == "stages")
            self.machine, self.counter_strategy = (
                Machine(machine, format) if machine else None
                for machine in (native.machine, native.counter_strategy))


def witness_of(problem: _native.Problem, lasso: _native.Lasso) -> Witness:
    return Witness(*([problem.values_in(step) for step in steps]
                     for steps in (lasso.prefix, lasso.cycle)))


class Check(Result[Literal["holds", "violated", "unknown"]]):
    """The judge's answer. `violation` breaks the specification, or beats a counter-strategy."""

    def __init__(self, judged: tuple[_native.Problem, _native.Check] | LimitReached) -> None:
        super().__init__(judged if isinstance(judged, LimitReached) else judged[1])
        self.violation: Witness | None = None
        self.leaks: list[Leak] = []
        if not isinstance(judged, LimitReached):
            problem, native = judged
            self.violation = witness_of(problem, native.violation) if native.violation else None
            self.leaks = [Leak(problem.secrets()[leak.secret], witness_of(problem, leak.witness),
                               leak.revealed, leak.step, leak.known_at) for leak in native.leaks]


@dataclass(frozen=True)
class Trace:
    """What a machine does on a log of inputs, and what the observers make of it."""

    steps: list[dict[str, Value]]
    known_at: list[int | None]
    """By secret, the first step at which its observer knows it."""
    broken_at: int | None
    """From this step on the assumptions are broken, and what she knows is not defined."""
    warnings: list[Caveat]
    csv: str = field(repr=False)
    posteriors: list[list[float] | None] = field(default_factory=list)
    """By secret, her posterior in each step, if that was measured."""
    costs: list[float] = field(default_factory=list)

    def __str__(self) -> str:
        return self.csv

    def _repr_html_(self) -> str:
        rows = ("".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
                for number, row in enumerate(csv.reader(io.StringIO(self.csv)))
                for tag in ["td" if number else "th"])
        return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
