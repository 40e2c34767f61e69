"""bench/suite: whole benchmarks, in the form that bench/compare reads."""

import argparse
import json
import random
from collections.abc import Iterator
from pathlib import Path

from .. import campaign, peers
from . import Problem, examples, models, reductions, services
from .automata import random_nbw

Suite = Iterator[tuple[str, Problem]]
OBSERVERS = ("nothing", "spec")


def privacy() -> Suite:
    """Secrets about whole runs, with a given hidden set."""
    for users in range(2, 9):
        everyone = services.numbered("req", users)
        yield f"scheduler-each-{users}", services.discreet_scheduler(users) | {"hidden": everyone}
        for label, secrets, observer, hidden in (
                ("prompt", ("prompt",), "nothing", everyone),
                ("contended", ("contended",), "nothing", everyone),
                ("informed", ("demand", "prompt"), "spec", ["req1", "grant1"]),
                ("leaky", ("demand", "unfair"), "nothing", ["grant1"])):
            yield (f"scheduler-{label}-{users}",
                   examples.scheduler(users, secrets, observer) | {"hidden": hidden})
    for observer in OBSERVERS:
        for containers in (2, 3, 4):
            robot = examples.robot(containers, observer)
            yield f"robot-{observer}-{containers}", robot | {"hidden": robot["outputs"]}
        for shelves in range(2, 8):
            yield f"warehouse-{observer}-{shelves}", services.warehouse(shelves) | {
                "hidden": ["order1", "load"], "observer_knows": observer}
    for states in range(4, 15, 2):
        yield f"dbw-secret-{states}", reductions.hiding_from_realizability(
            random_nbw(states, 0, ["bit"], ["answer"]))
    for distance in range(2, 11, 2):
        yield f"lookahead-{distance}", examples.lookahead(distance)


def search() -> Suite:
    """The hidden set is left open."""
    for family, sizes in ((services.review, (3, 5, 7, 10)), (services.lift, (3, 4, 6, 9)),
                          (services.corridor, (4, 6, 10, 14)), (services.arbiter, (3, 4, 6, 8))):
        for size in sizes:
            yield f"{family.__name__}-{size}", family(size)


def practice() -> Suite:
    """Variables, step secrets, coins and windows."""
    models_by_name = {
        **{f"location-{side}": models.location(side, 2) for side in (3, 4, 6, 8, 12, 16, 32)},
        **{f"meter-{size}": models.meter(size, 3) for size in (2, 4, 8, 16, 64, 256)},
        **{f"courier-{side}": models.courier(side) for side in (4, 6, 8, 12, 20)}}
    for name, problem in models_by_name.items():
        yield f"{name}-spec", problem | {"observer_knows": "spec", "coins": False}
        yield f"{name}-coins", problem | models.HAS_THE_SOURCE
    for clients in (2, 3, 5, 8):
        yield f"bus-{clients}", models.bus(clients)
    for digits in (1, 2, 4, 8):
        yield f"keypad-{digits}", models.keypad(digits)


def with_secret(path: Path) -> Problem:
    """An ordinary specification, which must hide whether some input is always answered at once."""
    given = peers.from_ltl_file(path)
    if not (given and given.inputs and given.outputs):
        raise campaign.CampaignError(f"{path} needs a .part file with an input and an output")
    rng = random.Random(path.name)
    request, response = rng.choice(given.inputs), rng.choice(given.outputs)
    return {"inputs": given.inputs, "outputs": given.outputs, "spec": given.formula,
            "secrets": [f'G("{request}" -> "{response}")'], "hidden": [request, response]}


SUITES = {"privacy": privacy, "search": search, "practice": practice}


def print_suite() -> int:
    parser = argparse.ArgumentParser(description="Prints a benchmark, one problem a line.")
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE.ltl",
                        help="each with its .part; it gets a secret and joins the suite")
    options = parser.parse_args()
    added = [(path.stem, with_secret(path)) for path in options.files]
    for name, problem in [*SUITES[options.suite](), *added]:
        print(json.dumps({"id": name, "problem": problem}))
    return 0


def main() -> int:
    return campaign.exit_status(print_suite)
