"""What each technique is worth: the same problems with one of them turned off."""

import statistics
from collections.abc import Iterator
from dataclasses import dataclass

from .. import summary
from ..generators import Problem, examples, models, reductions, services
from ..generators.automata import random_nbw
from ..jobs import Job, Record, Topic
from ..plots import Axis, Panel
from . import Experiment, Finding, Setup

Suite = dict[str, tuple[str, Problem]]
"""By name, a question and a problem."""

EVERYTHING = "everything"
NOTABLE = 1.5
"""A technique pays on a problem that takes this many times the work without it."""
LEAST_WORK = 5e6
"""Less than this takes no longer than the start of a process."""


def hiding(problem: Problem, *signals: str) -> Problem:
    return problem | {"hidden": list(signals)}


def asking(privacy: str, problems: dict[str, Problem]) -> Suite:
    return {name: (privacy, problem) for name, problem in problems.items()}


def games() -> Suite:
    """For the techniques that both tools have, and those that solve their games."""
    everyone = services.numbered("req", 7)
    each = hiding(services.discreet_scheduler(7), *everyone)
    conflict = services.mirrors(8, exclusive=True)
    sensors = services.numbered("sensor", 7)
    assuming = services.mirrors(2, exclusive=True)
    certified = {
        "prompt": hiding(examples.scheduler(6, ("prompt",)), *everyone[:6]),
        "informed": hiding(examples.scheduler(4, ("demand", "prompt"), "spec"), "req1", "grant1"),
        "one leak": each | {"secrets": [*each["secrets"], "G(req1 -> X grant2)"]},
        "robot": hiding(examples.robot(3, "spec"), "c0", "c1", "c2"),
        "warehouse": hiding(services.warehouse(6), "order1", "load"),
        "mirrors": services.mirrors(10),
        "exclusive mirrors": services.mirrors(5, exclusive=True),
        "one conflict": conflict | {"spec": [*conflict["spec"], "G(req2 -> F grant1)"]},
        "idle assumptions": assuming | {
            "inputs": assuming["inputs"] + sensors,
            "assume": [f"GF {a} <-> GF({b} xor req1)"
                       for a, b in zip(sensors, [*sensors[1:], sensors[0]])]}}
    plain = {
        "arbiter": hiding(services.arbiter(12), "req1"),
        "courier": models.courier(8),
        "DBW secret": reductions.hiding_from_realizability(random_nbw(24, 1, ["bit"], ["answer"]))}
    return asking("certified", certified) | asking("plain", plain)


def plain_arguments() -> Suite:
    return asking("plain", {
        "scheduler": hiding(examples.scheduler(8, ("prompt",)), *services.numbered("req", 8)),
        "robot": hiding(examples.robot(4, "spec"), "c0", "c1", "c2", "c3"),
        "lookahead": examples.lookahead(14),
        "meter": models.meter(4, 3) | {"observer_knows": "spec", "coins": False}})


def searches() -> Suite:
    return asking("plain", {
        "review": services.review(6), "lift": services.lift(6), "quorum": services.quorum(9),
        "warehouse": services.warehouse(3) | {"observer_knows": "transducer"},
        "location": models.location(8, 2), "keypad": models.keypad(2) | {"window": 20},
        "street": models.street(8)})


@dataclass(frozen=True)
class Trial:
    command: tuple[str, ...]
    techniques: tuple[str, ...]
    suite: Suite


SHARED = ("polarity", "invariants", "decomposition", "weakening", "strengthening", "sides",
          "narrow_certificate", "relations", "racing")


def trials() -> dict[str, Trial]:
    cert, dpw = ("cert-synth", "--realizability"), ("dpw-synth", "--realizability")
    return {
        "cert-synth": Trial(cert, (*SHARED, "input_restriction", "environment", "forward",
                                   "backward", "symbolic_counters", "breakpoints"), games()),
        "cert-synth, plain": Trial(cert, ("two_witnesses", "certificate", "lag", "complement"),
                                   plain_arguments()),
        "dpw-synth": Trial(dpw, (*SHARED, "two_witnesses", "lazy_product", "symbolic_product"),
                           games()),
        "dpw-synth, search": Trial(dpw, ("leak_bounds", "letterwise", "symmetry", "reuse",
                                         "knowledge_game", "coinless_game", "averages"),
                                   searches())}


def plan(name: str, setup: Setup) -> Iterator[Job]:
    for label, trial in trials().items():
        instances = list(trial.suite.items())
        for technique in (EVERYTHING, *setup.pick(trial.techniques[:2], trial.techniques)):
            flags = [] if technique == EVERYTHING else ["--without", technique]
            for instance, (privacy, problem) in setup.pick(instances[:1], instances):
                yield setup.tools.solve(
                    Topic(name, f"{label}: {technique}", instance, privacy=privacy),
                    [*trial.command, *flags], problem)


@dataclass(frozen=True)
class Worth:
    """What happens to the problems of a trial without one technique."""

    trial: str
    technique: str
    lost: int
    slowdowns: dict[str, float]
    """By problem. A run without an answer counts with the work that it had done."""

    @property
    def greatest(self) -> float:
        return max(self.slowdowns.values(), default=1)

    @property
    def pays(self) -> bool:
        return self.lost > 0 or self.greatest >= NOTABLE

    def row(self) -> list[str]:
        mean = statistics.geometric_mean(self.slowdowns.values())
        worst = max(self.slowdowns, key=self.slowdowns.__getitem__, default="")
        return [self.trial, f"`{self.technique}`", f"{self.lost} of {len(self.slowdowns)}",
                f"{mean:.2f}", summary.number(self.greatest) + f" ({worst})" * self.pays]


def spent(record: Record) -> float:
    return max(record.stats.get("total_work", 0), LEAST_WORK)


def worth_of(name: str, series: dict[str, list[Record]]) -> Worth:
    trial, technique = name.split(": ")
    pairs = summary.paired(series[f"{trial}: {EVERYTHING}"], series[name])
    return Worth(trial, technique, sum(a.solved and not b.solved for a, b in pairs),
                 {a.topic.instance: spent(b) / spent(a) for a, b in pairs})


def analyse(series: dict[str, list[Record]]) -> Finding:
    worths = [worth_of(name, series) for name in series if not name.endswith(EVERYTHING)]
    techniques = {worth.technique for worth in worths}
    needed = {worth.technique for worth in worths if worth.lost}
    paying = {worth.technique for worth in worths if worth.pays}

    def bars(tool: str) -> Panel:
        own = sorted((worth for worth in worths if worth.trial.startswith(tool)),
                     key=lambda worth: -worth.greatest)
        return Panel(tool, Axis("greatest slowdown without it", log=True), Axis(""),
                     {label: [(round(worth.greatest, 1), row) for row, worth in enumerate(own)
                              if bool(worth.lost) == is_lost]
                      for label, is_lost in (("all solved", False),
                                             ("some lost: a lower bound", True))},
                     "bars", [worth.technique for worth in own])

    idle = ", ".join(f"`{technique}`" for technique in sorted(techniques - paying))
    return Finding(
        [bars("cert-synth"), bars("dpw-synth")],
        f"Of {len(techniques)} techniques, {len(needed)} are needed to solve some problem within "
        f"the limit, and without {len(paying - needed)} more some problem takes at least {NOTABLE} "
        "times the work." + f" These problems show no such gain from {idle}." * bool(idle),
        [["tool", "without", "problems lost", "mean slowdown", "greatest slowdown"],
         *(worth.row() for worth in worths)],
        headlines=[f"Of {len(techniques)} techniques, {len(needed)} decide whether some problem is "
                   f"solved, and {len(paying - needed)} more save a third of some problem's work."])


ABLATION = Experiment(
    "ablation", "What each technique is worth",
    "A contestant that does not win takes its share from those that do, so it must pay elsewhere.",
    "Each technique is turned off alone, by `--without`. Slowdowns are ratios of work, which has "
    "no noise, and are lower bounds where a problem is lost. The problems were chosen to hold the "
    "kinds that the techniques are for, so they show whether one can pay, and not how often. "
    "`simd` has an experiment of its own, and `listing` changes only the form of a circuit. "
    "`backward` is the bare procedure, and stays in the portfolio for specifications such as "
    "SYNTCOMP's `Alarm_68c86764` and `Alarm_70523fbe`, which take over ten times the work without "
    "it. "
    "Those two are not among the records.",
    plan, analyse)
