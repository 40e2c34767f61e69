"""The few statistics that sentences and tables are made of."""

import math
import statistics
from collections.abc import Callable, Iterable

from .jobs import Record

Measure = Callable[[Record], float | None]

FLOOR_SECONDS = 0.01
"""Below this, a ratio would measure how fast a process starts."""


def seconds(record: Record) -> float:
    """By the clock that limited the run."""
    return record.processor_seconds if record.clock == "processor" else record.seconds


def peak_mb(record: Record) -> float:
    return record.peak_mb


def states(record: Record) -> float | None:
    return record.states


def stat(key: str) -> Measure:
    return lambda record: record.stats.get(key)


def by_series(records: Iterable[Record]) -> dict[str, list[Record]]:
    groups: dict[str, list[Record]] = {}
    for record in records:
        groups.setdefault(record.topic.series, []).append(record)
    return groups


def solved_count(records: Iterable[Record]) -> int:
    return sum(record.solved for record in records)


def curve(records: list[Record], measure: Measure) -> list[tuple[float, float]]:
    """By size, the median over the instances. A run without an answer counts as infinite."""
    values: dict[int, list[float]] = {}
    for record in records:
        value = measure(record) if record.solved else math.inf
        if value is not None:
            values.setdefault(record.topic.size, []).append(value)
    return [(size, statistics.median_low(found)) for size, found in sorted(values.items())]


def paired(first: list[Record], second: list[Record]) -> list[tuple[Record, Record]]:
    others = {record.topic.instance: record for record in second}
    return [(r, others[r.topic.instance]) for r in first if r.topic.instance in others]


def ratio(first: list[Record], second: list[Record],
          measure: Measure = seconds) -> tuple[float, int]:
    """The geometric mean of second / first, and on how many instances it is taken.

    Those are the instances that both solved, and on which at least one is above the floor.
    """
    floor = FLOOR_SECONDS if measure is seconds else 0
    values = [(measure(a), measure(b)) for a, b in paired(first, second) if a.solved and b.solved]
    ratios = [max(b, floor) / max(a, floor) for a, b in values if a and b and max(a, b) > floor]
    return (statistics.geometric_mean(ratios) if ratios else math.nan), len(ratios)


def number(value: float) -> str:
    """Counts in full, and other values to two significant digits."""
    return f"{value:,.0f}" if value >= 10 or value == int(value) else f"{value:.2g}"


def times(first: list[Record], second: list[Record], what: str,
          measure: Measure = seconds) -> str:
    """Such as "1.50 times the memory (12 problems)", for the second series over the first."""
    mean, count = ratio(first, second, measure)
    if not count:
        return f"an unknown multiple of {what}"
    return f"{mean:.2f} times {what} ({count} problem{'s' * (count > 1)})"


def reach(records: list[Record], unit: str) -> str:
    """How far a series gets, such as "takes 0.3 s at 12 users and reaches its limit at 14"."""
    points = curve(records, seconds)
    answered = [(size, value) for size, value in points if value < math.inf]
    if not answered:
        return "gives no answer within the limit"
    size, value = answered[-1]
    beyond = [later for later, _ in points if later > size]
    ending = f" and reaches its limit at {number(beyond[0])}" if beyond else ""
    return f"takes {number(value)} s at {number(size)} {unit}{ending}"


def growth(records: list[Record], measure: Measure, unit: str) -> str:
    """Such as "grows from 5 to 4,097 between 6 and 28 states"."""
    points = [point for point in curve(records, measure) if point[1] < math.inf]
    if len(points) < 2:
        return "was measured at too few sizes"
    (first_size, first), (last_size, last) = points[0], points[-1]
    change = (f"stays at {number(last)}" if all(value == last for _, value in points)
              else f"goes from {number(first)} to {number(last)}")
    return f"{change} between {number(first_size)} and {number(last_size)} {unit}"
