"""privacy-check on large machines."""

from collections.abc import Iterator

from ..generators import examples
from ..jobs import Job, Record, Topic
from ..summary import peak_mb, reach
from ..plots import Axis
from . import Experiment, Finding, Setup, curves, time_curves

# User 1 waits up to two steps, so the secret holds if she never asks, and fails if she asks at the
# wrong time. Seeing no grant, an observer who knows the machine learns that she never asked.
CASES = {"knows nothing": ("nothing", ["req1", "grant1"], "holds"),
         "knows the specification": ("spec", ["req1", "grant1"], "holds"),
         "knows the machine": ("transducer", ["req1", "grant1"], "holds"),
         "knows the machine, finds a leak": ("transducer", ["req1"], "violated")}


def plan(name: str, setup: Setup) -> Iterator[Job]:
    for states in setup.pick([100, 1000, 10000], [100, 300, 1000, 3000, 10000]):
        machine = examples.scheduler_machine(states, seed=0)
        for series, (observer, hidden, expected) in CASES.items():
            problem = examples.scheduler(2, (), observer) | {
                "secrets": ["G(req1 -> (grant1 | X grant1))"], "hidden": hidden}
            topic = Topic(name, series, f"machine-{states}", states, expected=expected)
            yield setup.tools.solve(topic, ["privacy-check"], problem, machine)


def analyse(series: dict[str, list[Record]]) -> Finding:
    states = Axis("states of the machine", log=True)
    nothing, spec, transducer, leak = (reach(series[case], "states") for case in CASES)
    return Finding(
        [time_curves("Time, by what the observer knows", states, series),
         curves("Peak memory", states, Axis("MB", log=True), series, peak_mb)],
        f"Proving privacy {nothing} if the observer knows nothing, {spec} if she knows the "
        f"specification, and {transducer} if she knows the machine. Finding a leak {leak}.")


CHECKING = Experiment(
    "checking", "Judging a given machine",
    "Judging a machine is in EXPSPACE. For fixed formulas it is polynomial in the machine, unless "
    "the observer knows the machine.",
    "`privacy-check` on schedulers of the `machine` family, reading included. There the visible "
    "signals tell which round the machine is in, which spares the third observer the worst case.",
    plan, analyse)
