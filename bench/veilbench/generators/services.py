"""Services that must not give their clients away, in LTL over Boolean signals, at any size.

None names a hidden set.
"""

import itertools
from collections.abc import Iterable

from . import Problem, examples, models


def numbered(name: str, count: int) -> list[str]:
    return [f"{name}{number}" for number in range(1, count + 1)]


def any_of(formulas: Iterable[str]) -> str:
    return f"({' | '.join(formulas)})"


def at_most_one(signals: list[str]) -> list[str]:
    return [f"G(!{a} | !{b})" for a, b in itertools.combinations(signals, 2)]


def walk(places: list[str], ring: bool) -> list[str]:
    """A token starts at the first place, and in each step stays or moves to a neighbour."""
    def near(index: int) -> list[str]:
        reach = (index - 1, index, index + 1)
        return sorted({places[i % len(places)] for i in reach if ring or 0 <= i < len(places)})

    return [places[0], *at_most_one(places),
            *(f"G({place} -> X{any_of(near(index))})" for index, place in enumerate(places))]


def when_true(formula: str) -> dict[str, str]:
    """A secret that matters only in the runs in which it holds."""
    return {"secret": formula, "trigger": formula}


def discreet_scheduler(users: int) -> Problem:
    """The scheduler with a secret for each user: whether she is served only on demand."""
    return examples.scheduler(users) | {"secrets": [
        f"(!{grant} W {request}) & G({grant} -> X(!{grant} W {request}))"
        for request, grant in zip(numbered("req", users), numbered("grant", users))]}


def warehouse(shelves: int) -> Problem:
    """A cart on a ring fetches from shelves. The secret is whether the first has priority."""
    orders, places = numbered("order", shelves), ["dock", *numbered("shelf", shelves)]
    return {"inputs": orders, "outputs": [*places, "load"],
            "spec": [*walk(places, ring=True), "GF dock",
                     *(f"G({order} -> F({shelf} & load))"
                       for order, shelf in zip(orders, places[1:]))],
            "secrets": [f"G(order1 -> (!{places[-1]} U (shelf1 & load)))"]}


def lift(floors: int) -> Problem:
    """A lift opens only where it was called, and must not betray a call to the top floor."""
    calls, places = numbered("call", floors), numbered("floor", floors)
    spec = walk(places, ring=False)
    for call, place in zip(calls, places):
        spec += [f"G({call} -> F({place} & door))", f"!({place} & door) W {call}"]
    return {"inputs": calls, "outputs": [*places, "door"], "spec": spec, "costs": {"door": 3},
            "secrets": [when_true(f"F {calls[-1]}")], "observer_knows": "spec"}


def corridor(rooms: int) -> Problem:
    """A cleaner visits rooms on request, and must hide whether the last is cleaned for ever."""
    places = numbered("room", rooms)
    return {"inputs": ["near", "far"], "outputs": [*places, "cleaning"],
            "spec": [*walk(places, ring=False), "GF room1", "G(near -> F(room2 & cleaning))",
                     f"G(far -> F({places[-1]} & cleaning))",
                     *(f"G({place} & cleaning -> X {place})" for place in places)],
            "secrets": [f"GF({places[-1]} & cleaning)"], "costs": {"cleaning": 4},
            "observer_knows": "spec"}


def review(referees: int) -> Problem:
    """Each paper goes to one referee, whose vote decides it. Nobody may be known to referee."""
    votes, chosen = numbered("vote", referees), numbered("sent", referees)
    return {"inputs": ["paper", *votes], "outputs": [*chosen, "accepted"],
            "spec": [*at_most_one(chosen), f"G(paper <-> {any_of(chosen)})",
                     *(f"G({sent} -> X({vote} <-> accepted))"
                       for sent, vote in zip(chosen, votes))],
            "secrets": [when_true(f"F {sent}") for sent in chosen], "observer_knows": "spec"}


def arbiter(clients: int) -> Problem:
    """The frugal scheduler with a busy light, which must not betray that client 1 keeps asking."""
    problem = models.frugal_scheduler(clients)
    grants = problem["outputs"]
    return problem | {"outputs": [*grants, "busy"], "secrets": [when_true("GF req1")],
                      "spec": [*problem["spec"], f"G(busy <-> {any_of(grants)})"],
                      "costs": {grant: cost for cost, grant in enumerate(grants, 2)},
                      "observer_knows": "spec"}


def recurrence(clients: int) -> Problem:
    """Whoever keeps asking keeps being served. The secret is whether the first client is."""
    requests, grants = numbered("req", clients), numbered("grant", clients)
    return {"inputs": requests, "outputs": grants, "secrets": ["GF grant1"],
            "spec": [f"GF {request} -> GF {grant}" for request, grant in zip(requests, grants)]}


def deadline(users: int, steps: int) -> Problem:
    """The scheduler whose secret is whether user 1 is always served within some steps."""
    return examples.scheduler(users) | {"secrets": [f"G(req1 -> F[0:{steps}] grant1)"]}


def mirrors(clients: int, exclusive: bool = False) -> Problem:
    """Just those who keep asking keep being served; if `exclusive`, one at a time. No secret."""
    requests, grants = numbered("req", clients), numbered("grant", clients)
    spec = [f"GF {request} <-> GF {grant}" for request, grant in zip(requests, grants)]
    return {"inputs": requests, "outputs": grants, "spec": spec + at_most_one(grants) * exclusive}


def quorum(members: int) -> Problem:
    """It must never be proved that half of the members keep meeting. They are all alike."""
    present = numbered("present", members)
    meets = any_of(f"({' & '.join(half)})"
                   for half in itertools.combinations(present, members // 2))
    return {"inputs": present, "outputs": [], "secrets": [when_true(f"GF {meets}")]}
