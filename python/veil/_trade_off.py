"""What privacy costs: the least average cost against the bound on the posterior."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._answers import Answer
from ._calls import FileName, write_file
from ._errors import Error
from ._tools import synthesize

WIDTH, HEIGHT, MARGIN = 560, 320, 52
TENTHS = tuple(k / 10 for k in range(1, 11))


@dataclass(frozen=True)
class TradeOff:
    """For each bound, the synthesizer's answer. A notebook shows it as a plot."""

    answers: dict[float, Answer]

    def svg(self) -> str:
        """The machines' costs as a line with dots, and the proved lower bounds as a dashed line.

        A cross on the axis marks a bound that no machine keeps, and a question mark an open one.
        """
        averages = {bound: a.average for bound, a in self.answers.items() if a and a.average}
        costs = [cost for a in averages.values() for cost in (a.value, a.lower_bound or 0)]
        low, high = min([0.0, *costs]), max([1e-9, *costs])

        def x(bound: float) -> float:
            return MARGIN + bound * (WIDTH - 2 * MARGIN)

        def y(cost: float) -> float:
            return HEIGHT - MARGIN - (cost - low) / (high - low) * (HEIGHT - 1.5 * MARGIN)

        def label(left: float, top: float, text: str, anchor: str = "middle") -> str:
            return f'<text x="{left:.1f}" y="{top:.1f}" text-anchor="{anchor}">{text}</text>'

        def line(points: Iterable[tuple[float, float]], style: str) -> str:
            path = " ".join(f"{x(bound):.1f},{y(cost):.1f}" for bound, cost in points)
            return f'<polyline points="{path}" fill="none" {style}/>'

        parts = [line([(0, high), (0, low), (1, low)], 'stroke="#5f6b7a"'),
                 label(x(0.5), HEIGHT - 12, "bound on the posterior"),
                 label(x(0), 16, "average cost; dashed: no machine costs less", "start")]
        for part in (0, 0.25, 0.5, 0.75, 1):
            cost = low + part * (high - low)
            parts += [label(x(part), y(low) + 18, f"{part:g}"),
                      label(x(0) - 6, y(cost) + 4, f"{cost:.3g}", "end")]
        parts.append(line(((bound, a.lower_bound) for bound, a in averages.items()
                           if a.lower_bound is not None),
                          'stroke="#17703a" stroke-dasharray="4 3"'))
        parts.append(line(((bound, a.value) for bound, a in averages.items()), 'stroke="#1a56b0"'))
        for bound, answer in self.answers.items():
            parts.append(
                f'<circle cx="{x(bound):.1f}" cy="{y(averages[bound].value):.1f}" r="3" '
                'fill="#1a56b0"/>' if bound in averages else
                label(x(bound), y(low) - 4, "×" if answer.verdict == "unrealizable" else "?"))
        return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
                'font-family="sans-serif" font-size="12"><rect width="100%" height="100%" '
                f'fill="#fff"/>{"".join(parts)}</svg>\n')

    def save(self, file: FileName) -> None:
        """Writes the plot as SVG."""
        write_file(file, self.svg().encode())

    def _repr_svg_(self) -> str:
        return self.svg()


def trade_off(problem: Mapping[str, Any] | FileName,
              bounds: Iterable[float | Fraction] = TENTHS, *,
              timeout: float | None = 10, **flags: Any) -> TradeOff:
    """Synthesizes once for each bound, which replaces `max_posterior`, within `timeout` each."""
    answers = {float(bound): synthesize(problem, max_posterior=bound, timeout=timeout, **flags)
               for bound in sorted(bounds, key=float)}
    if any(answer and "average" not in answer.json for answer in answers.values()):
        raise Error("a trade-off needs a cost: state one with 'minimize'")
    return TradeOff(answers)
