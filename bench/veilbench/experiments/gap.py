"""The problems that are private but have no certificate, and what settles them."""

from collections.abc import Iterator

from ..generators import Problem, examples
from ..generators.formulas import random_problem
from ..jobs import Job, Record, Topic
from ..plots import Axis, Panel
from . import Experiment, Finding, Setup

PLAIN, CERTIFIED = "plain", "certified"
STEPS: dict[str, list[str]] = {
    "two witnesses": ["--without", "certificate,lag,complement"],
    "and lagging witnesses": ["--without", "certificate,complement"],
    "and complementation": []}
FAMILIES = ("random", "lookahead")


def suite(setup: Setup) -> Iterator[tuple[str, Problem]]:
    for seed in range(setup.pick(15, 80)):
        yield f"random-{seed}", random_problem(2, seed, "spec" if seed % 3 == 0 else "nothing")
    for distance in range(1, setup.pick(2, 4) + 1):
        yield f"lookahead-{distance}", examples.lookahead(distance)
    # No lag helps with these, since they look ahead without a bound.
    for label, secret in (("twice", "(o <-> F i) & (X o <-> GF i)"), ("always", "G(o <-> F i)")):
        yield f"lookahead-{label}", examples.lookahead(1) | {"secrets": [secret]}


def plan(name: str, setup: Setup) -> Iterator[Job]:
    for instance, problem in suite(setup):
        for privacy in (PLAIN, CERTIFIED):
            yield setup.tools.solve(Topic(name, privacy, instance, privacy=privacy),
                                    ["dpw-synth", "--realizability"], problem)
        for step, flags in STEPS.items():
            yield setup.tools.solve(Topic(name, step, instance),
                                    ["cert-synth", "--realizability", *flags], problem)


def analyse(series: dict[str, list[Record]]) -> Finding:
    def having(name: str, outcome: str) -> set[str]:
        return {record.topic.instance for record in series[name] if record.outcome == outcome}

    def count(instances: set[str], family: str) -> int:
        return sum(instance.startswith(family) for instance in instances)

    def bars(title: str, rows: dict[str, set[str]]) -> Panel:
        lengths = {family: [(float(count(found, family)), float(row))
                            for row, found in enumerate(rows.values())] for family in FAMILIES}
        return Panel(title, Axis("problems"), Axis(""), lengths, "bars", list(rows))

    everything = {record.topic.instance for record in series[PLAIN]}
    certified, leaking = having(CERTIFIED, "realizable"), having(PLAIN, "unrealizable")
    gap = having(PLAIN, "realizable") & having(CERTIFIED, "unrealizable")
    closed = {step: gap & having(step, "realizable") for step in STEPS}

    def progress(family: str) -> str:
        two, lag, last = (count(found, family) for found in closed.values())
        return (f"two witnesses settle {two}, which becomes {lag} with lag and {last} with "
                "complementation")

    return Finding(
        [bars("The exact answers", {
            "private, with a certificate": certified, "private, with none": gap,
            "not private": leaking, "limit reached": everything - certified - gap - leaking}),
         bars("Settled without a certificate", {"all": gap, **closed})],
        f"Of {count(certified | gap, 'random')} random problems that are realizable with plain "
        f"privacy, {count(gap, 'random')} have no certificate; {progress('random')}. Of "
        f"{count(gap, 'lookahead')} secrets that look ahead, {progress('lookahead')}.")


GAP = Experiment(
    "gap", "Privacy without a certificate",
    "A certificate must be emitted online, so certified privacy is strictly stronger than plain "
    "privacy, and a heuristic for it.",
    "`dpw-synth` decides both questions, and `cert-synth --privacy plain` runs with ever more of "
    "its steps.",
    plan, analyse)
