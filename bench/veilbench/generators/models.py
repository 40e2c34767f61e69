"""Systems as an engineer would state them, at any size."""

from . import Problem, examples

HAS_THE_SOURCE = {"observer_knows": "transducer", "coins": True}


def variables(names: list[str], greatest: int) -> list[dict[str, object]]:
    return [{"name": name, "range": [0, greatest]} for name in names]


def frugal_scheduler(users: int) -> Problem:
    """The scheduler without secrets, which also grants nothing that was not asked for."""
    problem = examples.scheduler(users)
    for user in range(1, users + 1):
        waits = f"(!grant{user} W req{user})"
        problem["spec"] += [waits, f"G(grant{user} -> X {waits})"]
    return problem


def location(side: int, tolerance: int) -> Problem:
    """A phone on a grid reports a nearby walk, which must never prove a visit to the centre."""
    def walk(x: str, y: str) -> list[str]:
        return [f"{x} == 0 & {y} == 0", f"G(abs(next({x}) - {x}) + abs(next({y}) - {y}) <= 1)"]

    return {"inputs": variables(["x", "y"], side - 1), "outputs": variables(["u", "v"], side - 1),
            "assume": walk("x", "y"),
            "spec": [*walk("u", "v"), f"G(abs(u - x) + abs(v - y) <= {tolerance})"],
            "secrets": [{"never_knows": f"x == {side // 2} & y == {side // 2}"}],
            "hidden": ["x", "y"], **HAS_THE_SOURCE}


def street(blocks: int) -> Problem:
    """A phone without coins reports a neighbouring block, which must not prove a recent visit."""
    return {"inputs": variables(["block"], blocks - 1),
            "outputs": variables(["reported"], blocks - 1),
            "assume": ["block == 0", "G(abs(next(block) - block) <= 1)"],
            "spec": ["G(abs(reported - block) <= 1)"],
            "secrets": [{"never_knows": f"block == {blocks // 2}", "hindsight": 2}],
            "hidden": ["block"], "observer_knows": "transducer"}


def meter(capacity: int, peak: int) -> Problem:
    """A battery shapes the readings, which must never prove that the load is 0, or at its peak."""
    return {"inputs": variables(["load"], peak),
            "outputs": variables(["grid"], peak) + variables(["charge"], capacity),
            "spec": [f"charge == {capacity // 2}", "G(next(charge) == charge + grid - load)"],
            "secrets": [{"never_knows": f"load == {load}"} for load in (0, peak)],
            "hidden": ["load", "charge"], **HAS_THE_SOURCE}


def courier(side: int) -> Problem:
    """A robot on a grid serves a far corner on call. A sensor tells only which half it is in."""
    return {"inputs": ["call"], "outputs": [*variables(["x", "y"], side - 1), "upper"],
            "define": {"corner": f"x == {side - 1} & y == {side - 1}", "home": "x == 0 & y == 0"},
            "spec": ["home", "GF home", "G(call -> F corner)", f"G(upper <-> y >= {side // 2})",
                     "G(abs(next(x) - x) + abs(next(y) - y) <= 1)"],
            "secrets": [{"never_knows": "corner", "hindsight": "forever"}],
            "hidden": ["x", "y"], "observer_knows": "spec"}


def bus(clients: int) -> Problem:
    """Each client sees her own wires, and must never learn that the next one is asking."""
    problem = frugal_scheduler(clients)
    numbers = range(1, clients + 1)
    return problem | {
        "observers": {f"client{n}": {"sees": [f"req{n}", f"grant{n}"], "knows": "spec"}
                      for n in numbers},
        "secrets": [{"never_knows": f"req{n % clients + 1}", "from": f"client{n}"}
                    for n in numbers],
        "hidden": []}


def keypad(digits: int) -> Problem:
    """Masks must cover the keys that follow a prompt, and the prompt may be put off as long."""
    typing = " | ".join("Y " * age + "prompt" for age in range(1, digits + 1))
    return {"inputs": ["login", "key"], "outputs": ["prompt"],
            "spec": f"G(login -> F[0:{2 * digits}] prompt)", "window": 2 * digits + 1,
            "secrets": [{"never_knows": f"({typing}) & {key}"} for key in ("key", "!key")],
            "costs": {"login": None, "prompt": None}, "observer_knows": "spec"}
