"""What dynamic hiding saves, under each kind of budget."""

from collections.abc import Iterator
from itertools import product

from ..jobs import Job, Record, Topic
from ..peers import read_problem_file
from ..plots import Axis, Panel
from ..summary import curve
from ..tools import ROOT
from . import Experiment, Finding, Setup

MASKS, FIXED, FOREVER, ENERGY = "a window", "the cheapest fixed set", "forever", "energy"
PRICE = 5
"""Of the key. It is above 1, so that a whole income can fall short of it."""


def plan(name: str, setup: Setup) -> Iterator[Job]:
    problem = read_problem_file(ROOT / "data" / "keypad.json")
    del problem["window"]
    problem["costs"]["key"] = PRICE
    command = ["dpw-synth", "--realizability"]
    yield setup.tools.solve(Topic(name, FIXED, "keypad", expected="realizable"), command, problem)
    yield setup.tools.solve(Topic(name, FOREVER, "keypad-forever", expected="realizable"),
                            ["dpw-synth"], problem | {"window": "forever"})
    for steps in range(1, setup.pick(6, 12) + 1):
        topic = Topic(name, MASKS, f"keypad-{steps}", steps, expected="realizable")
        yield setup.tools.solve(topic, command, problem | {"window": steps})
    for income, capacity in product(range(1, PRICE + 1), range(PRICE, 2 * PRICE + 1)):
        yield setup.tools.solve(Topic(name, ENERGY, f"keypad-{income}-{capacity}", income), command,
                                problem | {"energy": {"capacity": capacity, "income": income}})


def cost(record: Record) -> float | None:
    return record.cost


def least_capacities(records: list[Record]) -> list[tuple[float, float]]:
    least: dict[float, float] = {}
    for record in records:
        if record.outcome == "realizable":
            income, capacity = record.topic.size, int(record.topic.instance.rpartition("-")[2])
            least[income] = min(capacity, least.get(income, capacity))
    return sorted(least.items())


def analyse(series: dict[str, list[Record]]) -> Finding:
    masks = [(steps, total / steps) for steps, total in curve(series[MASKS], cost)]
    [(_, fixed)] = curve(series[FIXED], cost)
    [(_, forever)] = curve(series[FOREVER], lambda record: record.stats.get("average"))
    levels = {name: [(steps, level) for steps, _ in masks]
              for name, level in ((FIXED, fixed), (FOREVER, forever))}
    capacities = least_capacities(series[ENERGY])
    needs = ", ".join(f"{capacity:g} at an income of {income:g}" for income, capacity in capacities)
    return Finding(
        [Panel("Least cost", Axis("steps in the window"), Axis("cost a step"),
               {MASKS: masks, **levels}),
         Panel("Least capacity", Axis("income"), Axis("capacity"), {ENERGY: capacities})],
        f"A fixed set costs {fixed:g} a step, and masks {forever:g} in the long run. The least "
        f"capacity is {needs}.")


WINDOW = Experiment(
    "window", "Hiding only when it matters",
    "Masks never cost more than a fixed set, and no window costs less a step than the long run. An "
    "income below that average runs any credit down.",
    f"`dpw-synth` on `data/keypad.json` with the key at a price of {PRICE}. Two keys must be "
    "covered after each prompt, and a prompt may be put off for four steps.",
    plan, analyse)
