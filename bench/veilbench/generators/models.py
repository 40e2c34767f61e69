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


def meter(capacity: int, peak: int) -> Problem:
    """A battery shapes the readings, which must never prove that the load is 0, or at its peak."""
    return {"inputs": variables(["load"], peak),
            "outputs": variables(["grid"], peak) + variables(["charge"], capacity),
            "spec": [f"charge == {capacity // 2}", "G(next(charge) == charge + grid - load)"],
            "secrets": [{"never_knows": f"load == {load}"} for load in (0, peak)],
            "hidden": ["load", "charge"], **HAS_THE_SOURCE}
