"""The generators by name, as bench/generate offers them."""

import argparse
import json
import random
from collections.abc import Callable
from dataclasses import dataclass

from . import Problem, examples, models, reductions, services
from .automata import Nbw, random_nbw, recall_nbw
from .formulas import random_formula, random_problem


@dataclass(frozen=True)
class Family:
    summary: str
    least_size: int
    make: Callable[[argparse.Namespace], Problem | str]


def source_nbw(options: argparse.Namespace, answer: str | None) -> Nbw:
    if options.source == "recall":
        return recall_nbw(options.size, answer)
    return random_nbw(options.size, options.seed, ["bit"], [answer] if answer else [])


def aqltl(options: argparse.Namespace) -> Problem:
    body = random_formula(random.Random(options.seed), ["a", "b", "p"], options.size)
    return reductions.bounded_hiding_from_aqltl(body, ["p"])


FAMILIES = {
    "dbw-secret": Family(
        "NBW realizability as hiding a DBW secret", 1,
        lambda o: reductions.hiding_from_realizability(source_nbw(o, "answer"))),
    "fixed-secret": Family(
        "NBW realizability as hiding a fixed secret from an observer who knows the DBW", 1,
        lambda o: reductions.fixed_secret_from_realizability(source_nbw(o, "answer"))),
    "vertex-cover": Family(
        "vertex cover as the search for a hidden set in a closed system", 2,
        lambda o: reductions.search_from_vertex_cover(
            o.size, reductions.random_graph(o.size, o.seed), o.observer_knows or "nothing")),
    "universality": Family(
        "NBW universality as hiding within one state; solve it with --max-states 1", 1,
        lambda o: reductions.bounded_hiding_from_universality(source_nbw(o, None))),
    "aqltl": Family(
        "AQLTL unsatisfiability as hiding within one state; solve it with --max-states 1", 1,
        aqltl),
    "scheduler": Family(
        "the scheduler with SIZE users", 2,
        lambda o: examples.scheduler(o.size, tuple(o.secret or ["demand"]))),
    "frugal-scheduler": Family(
        "a scheduler for SIZE users that grants nothing unasked, without secrets", 2,
        lambda o: models.frugal_scheduler(o.size)),
    "location": Family(
        "a phone with coins on a grid of side SIZE, whose reports are at most 2 steps off", 2,
        lambda o: models.location(o.size, 2)),
    "meter": Family(
        "a smart meter with coins and a battery of capacity SIZE", 2,
        lambda o: models.meter(o.size, 7)),
    "robot": Family("the paint robot with SIZE containers", 2, lambda o: examples.robot(o.size)),
    "discreet-scheduler": Family(
        "the scheduler with a secret for each of SIZE users", 2,
        lambda o: services.discreet_scheduler(o.size)),
    "warehouse": Family("a cart that serves SIZE shelves", 2, lambda o: services.warehouse(o.size)),
    "lift": Family("a lift for SIZE floors", 2, lambda o: services.lift(o.size)),
    "corridor": Family("a cleaner for SIZE rooms", 2, lambda o: services.corridor(o.size)),
    "review": Family("peer review by SIZE referees", 2, lambda o: services.review(o.size)),
    "arbiter": Family(
        "an arbiter for SIZE clients with a busy light", 2, lambda o: services.arbiter(o.size)),
    "courier": Family("a courier on a grid of side SIZE", 2, lambda o: models.courier(o.size)),
    "bus": Family("a bus whose SIZE clients watch each other", 2, lambda o: models.bus(o.size)),
    "keypad": Family("masks for a password of SIZE keys", 1, lambda o: models.keypad(o.size)),
    "recurrence": Family(
        "SIZE clients who are served again and again", 1, lambda o: services.recurrence(o.size)),
    "deadline": Family(
        "a scheduler that hides whether it serves within SIZE steps", 1,
        lambda o: services.deadline(2, o.size)),
    "lookahead": Family(
        "a private secret with no certificate, SIZE steps ahead", 1,
        lambda o: examples.lookahead(o.size)),
    "random": Family(
        "a random LTL problem with SIZE inputs and outputs", 1,
        lambda o: random_problem(o.size, o.seed)),
    "machine": Family(
        "a HOA machine of SIZE states for the scheduler with two users", 5,
        lambda o: examples.scheduler_machine(o.size, o.seed)),
}


def main() -> int:
    parser = argparse.ArgumentParser(
        description="Writes a problem file to standard output.",
        epilog="families:\n" + "\n".join(f"  {name:20}{family.summary}"
                                         for name, family in FAMILIES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("family", choices=FAMILIES, metavar="FAMILY")
    parser.add_argument("size", type=int, metavar="SIZE")
    parser.add_argument("--seed", type=int, default=0, help="of the random choices (default 0)")
    parser.add_argument("--source", choices=("random", "recall"), default="random",
                        help="the NBW of a reduction: random with SIZE states (default), or one "
                             "that takes SIZE bits of memory")
    parser.add_argument("--secret", action="append", choices=examples.SCHEDULER_SECRETS,
                        help="of the scheduler; repeatable (default demand)")
    parser.add_argument("--observer-knows", choices=("nothing", "spec"),
                        help="(default spec for fixed-secret, otherwise nothing)")
    options = parser.parse_args()

    family = FAMILIES[options.family]
    if options.size < family.least_size:
        parser.error(f"{options.family} needs a SIZE of at least {family.least_size}")
    made = family.make(options)
    if isinstance(made, str):
        print(made, end="")
        return 0
    if options.observer_knows:
        made["observer_knows"] = options.observer_knows
    heading = {"name": f"{options.family}-{options.size}-{options.seed}",
               "description": family.summary.replace("SIZE", str(options.size))}
    print(json.dumps(heading | made, indent=2))
    return 0
