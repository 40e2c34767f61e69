"""Safraless against Safra: the bare procedures and the portfolios, on families that grow."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .. import summary
from ..generators import Problem, examples, reductions, services
from ..generators.automata import recall_nbw
from ..jobs import Job, Record, Topic
from ..plots import Axis, Panel
from . import Detail, Experiment, Finding, Setup, curves, ladder, only, time_curves

Series = dict[str, list[Record]]

SAFRALESS, SAFRA, CERT, DPW = "bare Safraless", "bare Safra", "cert-synth", "dpw-synth"
COMMANDS = {SAFRALESS: [CERT, "--method", "paper"], SAFRA: [DPW, "--method", "paper"],
            CERT: [CERT], DPW: [DPW]}
QUESTIONS = ("plain", "certified")
SIZES = (2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 32, 48, 64, 96, 128, 192, 256)


@dataclass(frozen=True)
class Contest:
    name: str
    unit: str
    make: Callable[[int], Problem]
    text: str
    """What the problems are, and why the bare procedures fare as they do."""
    sizes: tuple[int, ...] = SIZES


CONTESTS = (
    Contest("recurrence", "clients", lambda n: services.recurrence(n) | {"hidden": ["grant1"]},
            "Each client who keeps asking must keep being served. A UCW takes a conjunction for "
            "free, so it has two states a client, and k stays 1. An NBW must guess which clients "
            "stop asking, and Safra's trees must then order those guesses. This is the case for "
            "Safraless: many liveness conditions that do not compete."),
    Contest("warehouse", "shelves",
            lambda n: services.warehouse(n) | {"hidden": ["order1", "load"]},
            "A cart on a ring serves orders. With plain privacy the system wins, on a linear UCW "
            "with a small antichain, while the NBW holds every set of open orders. No certificate "
            "exists, and a refutation takes the environment's UCW, which is that same NBW: there "
            "Safraless loses its advantage."),
    Contest("scheduler", "users",
            lambda n: examples.scheduler(n, ("demand",)) | {"hidden": ["req1"]},
            "The paper's scheduler. The UCW is linear and the DPW exponential, but the users "
            "compete for one resource. So k grows with their number, and the antichain holds the "
            "orders in which they can be served. The blow-up has only moved from the automaton to "
            "the game."),
    Contest("robot", "colours",
            lambda n: examples.robot((n - 1).bit_length(), used=n) | {"hidden": ["c0"]},
            "The paper's paint robot. Its colours must take turns, so k grows with their number, "
            "and the antichain soon has thousands of positions. With plain privacy the DPW stays "
            "small for longer. A certificate doubles the secret's automata, and then "
            "determinization fails early too.", SIZES[1:]),
    Contest("deadline", "steps", lambda n: services.deadline(2, n) | {"hidden": ["req1"]},
            "Two users, and the secret is whether the first is always served by a deadline. The "
            "machine must let her wait beyond it, so k grows with the deadline. All automata end "
            "up small, but both bare procedures spend their time in the translator that they "
            "share, which is exponential on this formula before it reduces."),
    Contest("recall", "steps", lambda n: reductions.hiding_from_realizability(recall_nbw(n)),
            "The reduction that makes a DBW secret EXPTIME-hard. Plain privacy needs the subsets "
            "of the projection in either pipeline, as a DPW or as the complement inside the UCW, "
            "and a parity game is cheaper than antichains over as many counters. The certified "
            "question has no projection, and its automata are polynomial."))


def plan(name: str, setup: Setup) -> Iterator[Job]:
    for contest in CONTESTS:
        problems = {size: contest.make(size)
                    for size in setup.pick(contest.sizes[:2], contest.sizes)}
        for privacy, (series, command) in itertools.product(QUESTIONS, COMMANDS.items()):
            yield from ladder(
                setup.tools.solve(Topic(name, series, f"{contest.name}-{size}", size,
                                        privacy=privacy), [*command, "--realizability"], problem)
                for size, problem in problems.items())


def runs_of(series: Series, contest: Contest, privacy: str) -> Series:
    return {name: [record for record in records if record.topic.privacy == privacy
                   and record.topic.instance.startswith(f"{contest.name}-")]
            for name, records in series.items()}


def largest(records: list[Record]) -> int:
    return max((record.topic.size for record in records if record.solved), default=0)


def cell(records: list[Record]) -> str:
    """The largest size that was solved, and the stage in which the next one was stopped."""
    last = records[-1]
    return f"{largest(records)} ({'all' if last.solved else last.stage or 'too late'})"


def panels_of(runs: Series, contest: Contest, privacy: str) -> list[Panel]:
    size = Axis(contest.unit, log=True)

    def sizes_of(*names: str) -> Axis:
        return Axis(contest.unit, log=max(largest(runs[name]) for name in names) > 24)

    automata = {f"{label} of {name}": summary.curve(runs[name], summary.stat(key))
                for label, name, key in (("UCW", SAFRALESS, "ucw_states"),
                                         ("NBW", SAFRA, "nbw_states"),
                                         ("DPW", SAFRA, "dpw_states"))}
    return [time_curves(f"Time, {privacy}", size, runs),
            Panel(f"Automata, {privacy}", sizes_of(SAFRALESS, SAFRA), Axis("states", log=True),
                  automata),
            curves(f"Bound, {privacy}", sizes_of(SAFRALESS), Axis("k"), only(runs, SAFRALESS),
                   summary.stat("k"))]


def beats(first: list[Record], second: list[Record]) -> bool:
    """Whether the first solves the problem that stopped the second, with time to spare."""
    stopped = second[-1]
    return not stopped.solved and any(
        record.solved and record.topic.size == stopped.topic.size
        and summary.seconds(record) <= record.limit_seconds / 2 for record in first)


def wins(series: Series, first: str, second: str) -> list[str]:
    """The families in which the first beats the second, each with its questions."""
    found = []
    for contest in CONTESTS:
        runs = {privacy: runs_of(series, contest, privacy) for privacy in QUESTIONS}
        if won := [privacy for privacy, own in runs.items() if beats(own[first], own[second])]:
            found.append(f"`{contest.name}`" + ("" if len(won) > 1 else f" ({won[0]})"))
    return found or ["none"]


def analyse(series: Series) -> Finding:
    rows = [(contest, privacy, runs_of(series, contest, privacy))
            for contest in CONTESTS for privacy in QUESTIONS]

    def count(first: tuple[str, ...], second: tuple[str, ...]) -> int:
        """The contests in which each of the first beats each of the second."""
        return sum(all(beats(runs[a], runs[b]) for a in first for b in second)
                   for _, _, runs in rows)

    def bars(privacy: str) -> Panel:
        return Panel(f"The largest problem solved, {privacy} privacy", Axis("size", log=True),
                     Axis(""), {name: [(largest(runs_of(series, contest, privacy)[name]), row)
                                       for row, contest in enumerate(CONTESTS)] for name in series},
                     "bars", [contest.name for contest in CONTESTS])

    safraless, safra, cert, dpw = (", ".join(wins(series, *pair)) for pair in (
        (SAFRALESS, SAFRA), (SAFRA, SAFRALESS), (CERT, DPW), (DPW, CERT)))
    return Finding(
        [bars(privacy) for privacy in QUESTIONS],
        f"Bare Safraless beats bare Safra on {safraless}, and bare Safra wins on {safra}. Of the "
        f"portfolios, `cert-synth` wins on {cert}, and `dpw-synth` on {dpw}. The table has the "
        "largest size solved, and the stage in which the next was stopped, unless its answer came "
        "just too late.",
        [["family", "privacy", *series],
         *([f"`{contest.name}`", privacy, *map(cell, runs.values())]
           for contest, privacy, runs in rows)],
        [Detail(f"pipelines-{contest.name}", f"The family `{contest.name}`", contest.text,
                [panel for privacy in QUESTIONS
                 for panel in panels_of(runs_of(series, contest, privacy), contest, privacy)], 3)
         for contest in CONTESTS],
        [f"Bare, Safraless wins {count((SAFRALESS,), (SAFRA,))} of {len(rows)} contests, where its "
         f"antichains stay small, and Safra {count((SAFRA,), (SAFRALESS,))}; the rest are close.",
         f"Both portfolios beat both bare procedures in {count((CERT, DPW), (SAFRALESS, SAFRA))}. "
         f"`dpw-synth` beats `cert-synth` in {count((DPW,), (CERT,))}, and loses in "
         f"{count((CERT,), (DPW,))}."])


PIPELINES = Experiment(
    "pipelines", "Safraless against Safra",
    "Both questions are 2EXPTIME-complete, so theory favours neither pipeline. Only certified "
    "privacy is known to be decidable without determinization.",
    "A contest is one family under one question, for the verdict alone. One side wins if it "
    "solves the problem that stopped the other in half the limit. The bare procedures are "
    "`cert-synth --method paper` and `dpw-synth --method paper`. The UCW and k are those of the "
    "winning player. Where two automata have the same size, their marks lie on each other.",
    plan, analyse)
