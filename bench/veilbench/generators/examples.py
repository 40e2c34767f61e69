"""The paper's examples at any size."""

import itertools
import random

from . import Problem
from .automata import hoa_cube, letters

SCHEDULER_SECRETS = ("demand", "prompt", "unfair", "contended")


def scheduler_secret(kind: str, users: int) -> str | dict[str, str]:
    unfair = "FG(req1 -> grant1)"
    requests = " & ".join(f"req{user}" for user in range(1, users + 1))
    secrets: dict[str, str | dict[str, str]] = {
        "demand": "(!grant1 W req1) & G(grant1 -> X(!grant1 W req1))",
        "prompt": " & ".join(f"G(req{user} -> F[0:{users - 1}] grant{user})"
                             for user in range(1, users + 1)),
        "unfair": unfair,
        "contended": {"secret": unfair, "trigger": f"{unfair} & GF({requests})"},
    }
    return secrets[kind]


def scheduler(users: int, secrets: tuple[str, ...] = (), observer: str = "nothing") -> Problem:
    """Mutual exclusion and no starvation, with some of SCHEDULER_SECRETS and no hidden set."""
    numbers = range(1, users + 1)
    exclusion = [f"G(!grant{a} | !grant{b})" for a, b in itertools.combinations(numbers, 2)]
    return {"inputs": [f"req{user}" for user in numbers],
            "outputs": [f"grant{user}" for user in numbers],
            "spec": exclusion + [f"G(req{user} -> F grant{user})" for user in numbers],
            "secrets": [scheduler_secret(kind, users) for kind in secrets],
            "observer_knows": observer}


def robot(containers: int, observer: str = "nothing", used: int | None = None) -> Problem:
    """The paint robot with no hidden set. It has 2 ** containers colours, or only `used` of them.

    Its secret is that the last colour comes only after the one before it, and matters only if the
    colour keeps changing.
    """
    signals = [f"c{container}" for container in range(containers)]
    colours = ["(" + " & ".join(("" if value else "!") + name for name, value in letter.items())
               + ")" for letter in letters(signals)][:used]
    blank, before, last = colours[0], colours[-2], colours[-1]
    kept = " & ".join(f"({signal} <-> X {signal})" for signal in signals)
    all_used = " & ".join(f"GF {colour}" for colour in colours)
    waits = f"(!{last} W {before})"
    return {"inputs": ["change"], "outputs": signals,
            "spec": [blank, f"G(X !change <-> ({kept}))",
                     f"GF change -> ({all_used} & G(!{blank} -> X(change -> {blank})))"],
            "secrets": [{"secret": f"{waits} & G((!{blank} & !{before} & !{last}) -> {waits})",
                         "trigger": "GF change"}],
            "observer_knows": observer}


def lookahead(distance: int) -> Problem:
    """The paper's secret without a certificate, looking further ahead. It is plainly private."""
    return {"inputs": ["i"], "outputs": ["o"], "secrets": [f"G(o <-> X[{distance}] i)"],
            "hidden": ["o"]}


def scheduler_machine(states: int, seed: int) -> str:
    """A machine for `scheduler(2)` in HOA, with `states` rounded down to a multiple of five.

    It runs rounds of three steps. The first serves user 1 if she waits, the second serves user 2,
    and the third may. Which round comes next depends, at random, on `req2` alone.
    """
    rng = random.Random(seed)
    rounds = states // 5
    signals = ["req1", "req2", "grant1", "grant2"]
    places = [(0, False), (0, True), (1, False), (2, False), (2, True)]  # step, user 1 waits
    lines = ["HOA: v1", f"States: {5 * rounds}", "Start: 0",
             'AP: 4 "req1" "req2" "grant1" "grant2"', "acc-name: all", "Acceptance: 0 t",
             "controllable-AP: 2 3", "--BODY--"]
    for current in range(rounds):
        generous = rng.random() < 0.5
        following = ((current + 1) % rounds, rng.randrange(rounds))  # by req2
        for place, (step, waits) in enumerate(places):
            lines.append(f"State: {5 * current + place}")
            for letter in letters(signals[:2]):
                wants = waits or letter["req1"]
                grants = {"grant1": step == 0 and wants,
                          "grant2": step == 1 or (step == 2 and generous)}
                next_round = following[letter["req2"]] if step == 2 else current
                target = 5 * next_round + places.index(((step + 1) % 3, step != 0 and wants))
                lines.append(f"[{hoa_cube(letter | grants, signals)}] {target}")
    return "\n".join([*lines, "--END--", ""])
