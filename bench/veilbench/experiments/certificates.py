"""What a certificate costs in hidden signals."""

from collections import Counter
from collections.abc import Iterator

from ..generators import Problem, examples, services
from ..generators.formulas import random_problem
from ..jobs import Job, Record, Topic
from ..plots import Axis, Panel
from ..summary import paired
from . import Experiment, Finding, Setup

PLAIN, CERTIFIED = "plain", "certified"
GROUPS = ("models", "random")
SAME, ONE, MORE, NO_SET = "no further signal", "one more", "two or more", "no set suffices"


def suite(setup: Setup) -> Iterator[tuple[str, Problem]]:
    """Each signal costs 1, so a least cost counts signals."""
    models = {f"scheduler-{secret}": examples.scheduler(2, (secret,))
              for secret in examples.SCHEDULER_SECRETS}
    models |= {"robot": examples.robot(2), "deadline": services.deadline(2, 2)}
    models |= {family.__name__: family(setup.pick(2, 3)) for family in (
        services.warehouse, services.lift, services.corridor, services.review, services.arbiter,
        services.recurrence, services.discreet_scheduler)}
    for observer in setup.pick(["spec"], ["nothing", "spec"]):
        for name, problem in models.items():
            yield f"models-{name}-{observer}", problem | {"costs": {}, "observer_knows": observer}
    for seed in range(setup.pick(10, 100)):
        problem = random_problem(2 + seed % 2, seed, "spec" if seed % 3 == 0 else "nothing")
        del problem["hidden"]
        yield f"random-{seed}", problem


def plan(name: str, setup: Setup) -> Iterator[Job]:
    for instance, problem in suite(setup):
        for privacy in (PLAIN, CERTIFIED):
            yield setup.tools.solve(Topic(name, privacy, instance, privacy=privacy),
                                    ["dpw-synth", "--realizability"], problem)


def price(plain: Record, certified: Record) -> str:
    if plain.cost is None or certified.cost is None:
        return NO_SET
    return (SAME, ONE, MORE)[min(certified.cost - plain.cost, 2)]


def analyse(series: dict[str, list[Record]]) -> Finding:
    pairs = paired(series[PLAIN], series[CERTIFIED])
    private = [(a, b) for a, b in pairs if a.outcome == "realizable" and b.solved]
    counts = {group: Counter(price(a, b) for a, b in private if a.topic.instance.startswith(group))
              for group in GROUPS}
    total = sum(counts.values(), Counter[str]())
    rows = [SAME, ONE, MORE, NO_SET]
    undecided = sum(not (a.solved and b.solved) for a, b in pairs)
    return Finding(
        [Panel(f"What a certificate costs, {group}", Axis("problems"), Axis(""),
               {group: [(counts[group][label], row) for row, label in enumerate(rows)]}, "bars",
               rows)
         for group in GROUPS],
        f"Of {len(pairs)} problems, {len(private)} are private with some hidden set, and "
        f"{undecided} reached the limit. A certificate needs no further signal in {total[SAME]}, "
        f"one more in {total[ONE]}, and two or more in {total[MORE]}. In {total[NO_SET]}, no "
        "hidden set has one.",
        headlines=[f"A certificate is free in {total[SAME]} of {len(private)} private problems, "
                   f"costs more hidden signals in {total[ONE] + total[MORE]}, and does not exist "
                   f"in {total[NO_SET]}."])


CERTIFICATES = Experiment(
    "certificates", "What a certificate costs",
    "A set that is enough for certified privacy is enough for plain privacy, but not conversely.",
    "`dpw-synth` searches for the least hidden set under each question, on small instances of the "
    "generators for both observers, and on random problems. Each signal costs 1.",
    plan, analyse)
