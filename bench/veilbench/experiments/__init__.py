"""Each experiment plans its jobs, and later turns their records into plots and a sentence."""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TypeVar

from .. import summary
from ..jobs import Job, Record
from ..plots import Axis, Panel
from ..tools import Tools

T = TypeVar("T")


@dataclass(frozen=True)
class Setup:
    tools: Tools
    quick: bool

    def pick(self, quick: T, full: T) -> T:
        return quick if self.quick else full


@dataclass(frozen=True)
class Detail:
    """A further figure of an experiment, with a heading and a text of its own."""

    name: str
    title: str
    text: str
    panels: list[Panel]
    columns: int = 2


@dataclass(frozen=True)
class Finding:
    panels: list[Panel]
    sentence: str
    table: list[list[str]] = field(default_factory=list)
    """Its first row has the headings."""
    details: list[Detail] = field(default_factory=list)
    headlines: list[str] = field(default_factory=list)
    """Lines for the top of the page."""


@dataclass(frozen=True)
class Experiment:
    name: str
    title: str
    theory: str
    """What the paper proves, or what one would expect."""
    method: str
    plan: Callable[[str, Setup], Iterable[Job]]
    """It takes the name, for the topics of the jobs."""
    analyse: Callable[[dict[str, list[Record]]], Finding]
    """It takes the records by series."""


def ladder(jobs: Iterable[Job]) -> list[Job]:
    """Jobs of rising size, which stop at the first that has no answer."""
    rungs = list(jobs)
    key = rungs[0].id
    return [replace(job, ladder=key) for job in rungs]


def time_axis(records: Iterable[Record], label: str = "") -> Axis:
    limits = {(record.clock, record.limit_seconds) for record in records}
    clock, limit = max(limits, default=("processor", 1))
    return Axis(f"{label}, " * bool(label) + f"{clock} seconds", log=True, limit=limit)


def curves(title: str, x: Axis, y: Axis, series: dict[str, list[Record]],
           measure: summary.Measure) -> Panel:
    return Panel(title, x, y, {name: summary.curve(records, measure)
                               for name, records in series.items()})


def time_curves(title: str, x: Axis, series: dict[str, list[Record]]) -> Panel:
    return curves(title, x, time_axis(itertools.chain(*series.values())), series, summary.seconds)


def only(series: dict[str, list[Record]], *names: str) -> dict[str, list[Record]]:
    return {name: series[name] for name in names}
