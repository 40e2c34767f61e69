"""Draws panels with matplotlib."""

import io
import math
from typing import Any

import matplotlib
from matplotlib import ticker
from matplotlib.figure import Figure

from .plots import Axis, Panel, Point

Style = dict[str, str]

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555", "#56b4e9")
"""Those of Okabe and Ito."""
MARKERS = "os^DvPX"
WIDTH_INCHES = 9.6
SETTINGS = {"font.size": 9, "axes.spines.top": False, "axes.spines.right": False,
            "axes.axisbelow": True, "grid.color": "#e4e4e4",
            # Text stays text, and the same data give the same file.
            "svg.fonttype": "none", "svg.hashsalt": "veil"}


class Scale:
    """The range of an axis, which reaches its limit if some run did."""

    MARGIN = 0.06
    """As a share of the range of the values."""

    def __init__(self, axis: Axis, values: list[float]) -> None:
        self.axis = axis
        self.limit = axis.limit if math.inf in values else None
        finite = [value for value in map(self, values)
                  if value < math.inf and (value > 0 or not axis.log)]
        self.least = min(finite, default=1)
        self.greatest = max([*finite, 2 * self.least if axis.log else self.least + 1])

    def at(self, share: float) -> float:
        if self.axis.log:
            return self.least * math.pow(self.greatest / self.least, share)
        return self.least + share * (self.greatest - self.least)

    def __call__(self, value: float) -> float:
        return self.limit if value == math.inf and self.limit else value

    def apply(self, axes: Any, name: str) -> None:
        low, high = self.at(-self.MARGIN), self.at(1 + self.MARGIN)
        ticks = {tick: label_of(tick) for tick in self.locator().tick_values(low, high)
                 if low <= tick <= (0.7 * self.limit if self.limit else high)}
        if self.limit:
            ticks[self.limit] = "limit"
            (axes.axvline if name == "x" else axes.axhline)(
                self.limit, color="#b00020", linestyle="--", linewidth=0.8, zorder=1)
        axes.set(**{f"{name}scale": "log" if self.axis.log else "linear"})
        getattr(axes, f"{name}axis").set_ticks(list(ticks), list(ticks.values()))
        note = f" (limit {self.limit:g})" if self.limit else ""
        axes.set(**{f"{name}label": self.axis.label + note, f"{name}lim": (low, high)})

    def locator(self) -> Any:
        if not self.axis.log:
            return ticker.MaxNLocator(8, integer=True)  # every linear axis here counts something
        subdivisions = (1, 2, 5) if self.greatest < 500 * self.least else (1,)
        return ticker.LogLocator(subs=subdivisions, numticks=12)


def label_of(value: float) -> str:
    for unit, suffix in ((1e6, "M"), (1e3, "k")):
        if value >= unit:
            return f"{value / unit:g}{suffix}"
    return f"{value:g}"


def draw_points(axes: Any, panel: Panel, styles: dict[str, Style]) -> None:
    xs = [x for points in panel.series.values() for x, y in points if y < math.inf or panel.y.limit]
    ys = [y for points in panel.series.values() for _, y in points]
    if panel.kind == "scatter":
        xs = ys = xs + ys
    across, up = Scale(panel.x, xs), Scale(panel.y, ys)
    across.apply(axes, "x")
    up.apply(axes, "y")
    axes.minorticks_off()
    axes.grid()
    if panel.kind == "scatter":
        axes.plot(axes.get_xlim(), axes.get_ylim(), ":", color="#777777")
    for rank, (name, points) in enumerate(panel.series.items()):
        style = styles[name]
        placed = [(across(x), up(y), math.inf in (x, y)) for x, y in points]
        shown = [point for point in placed if math.inf not in point]
        answered = [(x, y) for x, y, is_stopped in shown if not is_stopped]
        stopped = [(x, y) for x, y, is_stopped in shown if is_stopped]
        if panel.kind == "lines":
            draw(axes, [(x, y) for x, y, _ in shown], linestyle=":", color=style["color"])
        draw(axes, answered, linestyle="-" if panel.kind == "lines" else "", label=name, alpha=0.85,
             markersize=max(3.5, 6.5 - 1.5 * rank), **style)
        draw(axes, stopped, linestyle="", markerfacecolor="none", markersize=7, **style)


def draw(axes: Any, points: list[Point], **style: Any) -> None:
    axes.plot([x for x, _ in points], [y for _, y in points], **style)


def draw_bars(axes: Any, panel: Panel, styles: dict[str, Style]) -> None:
    """The bars of one row lie side by side."""
    rows = [row for points in panel.series.values() for _, row in points]
    thickness = 0.8 / max(map(rows.count, rows), default=1)
    drawn: list[float] = []
    for name, points in panel.series.items():
        places = [row - 0.4 + (drawn.count(row) + 0.5) * thickness for _, row in points]
        drawn += [row for _, row in points]
        bars = axes.barh(places, [length for length, _ in points], thickness, label=name,
                         color=styles[name]["color"])
        axes.bar_label(bars, padding=3, fontsize=8)
    axes.set_yticks(range(len(panel.rows)), panel.rows)
    axes.invert_yaxis()
    axes.set_xlabel(panel.x.label)
    if panel.x.log:
        axes.set_xlim(0.8, 2 * max(axes.get_xlim()[1], 1))
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter(lambda value, _: label_of(value))
        axes.minorticks_off()
    else:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(6, integer=True))
        axes.margins(x=0.12)


def image_of(title: str, panels: list[Panel], columns: int = 2, kind: str = "svg") -> bytes:
    """A series keeps its colour and shape from one panel to the next."""
    names = dict.fromkeys(name for panel in panels for name in panel.series)
    styles = {name: {"color": COLOURS[i % len(COLOURS)], "marker": MARKERS[i % len(MARKERS)]}
              for i, name in enumerate(names)}
    rows = math.ceil(len(panels) / columns)
    bars = max(sum(map(len, panel.series.values())) * (panel.kind == "bars") for panel in panels)
    height = max(3.8 if columns <= 2 else 3.4, 0.17 * bars + 1.3)
    with matplotlib.rc_context(SETTINGS):
        figure = Figure((WIDTH_INCHES, rows * height), layout="constrained")
        for number, panel in enumerate(panels, 1):
            axes = figure.add_subplot(rows, columns, number)
            axes.set_title(panel.title, loc="left", fontweight="bold", fontsize=10)
            (draw_bars if panel.kind == "bars" else draw_points)(axes, panel, styles)
            if len(names) > 1 and panel.series:
                axes.legend(loc="upper left", bbox_to_anchor=(0, -0.5 / (height - 1.3)),
                            ncol=2 if columns <= 2 else 1, frameon=False, borderaxespad=0,
                            borderpad=0, fontsize=8)
        image = io.BytesIO()
        figure.savefig(image, format=kind,
                       metadata={"Title": title} | ({"Date": None} if kind == "svg" else {}))
    return image.getvalue()
