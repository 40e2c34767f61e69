"""What a plot shows. figure.py draws it; planning and analysis need no matplotlib."""

from dataclasses import dataclass, field
from typing import Literal

Point = tuple[float, float]
"""An infinite coordinate stands for a run without an answer, and is drawn at its axis' limit."""


@dataclass(frozen=True)
class Axis:
    label: str
    log: bool = False
    limit: float | None = None
    """Without one, the runs that have no answer are left out."""


@dataclass(frozen=True)
class Panel:
    title: str
    x: Axis
    y: Axis
    series: dict[str, list[Point]]
    kind: Literal["lines", "scatter", "bars"] = "lines"
    """A scatter has one scale for both axes, and a diagonal. Bars lie along x; y is their row."""
    rows: list[str] = field(default_factory=list)
