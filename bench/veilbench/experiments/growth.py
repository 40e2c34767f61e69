"""How the automata of the two pipelines grow with an LTL secret."""

from collections.abc import Iterator

from ..generators.formulas import repeats_at_stop
from ..jobs import Job, Record, Topic
from ..summary import growth, reach, states
from ..plots import Axis
from . import Experiment, Finding, Setup, curves, ladder, time_curves

HIDDEN, VISIBLE, UCW = "DPW, mark hidden", "DPW, nothing hidden", "UCW of the certified question"


def formula_for(series: str, values: int) -> str:
    bits = (values - 1).bit_length()
    secret = repeats_at_stop(bits, "mark", values)
    certified = f"{secret} <-> !{repeats_at_stop(bits, 'cert_mark', values)}"
    return certified if series == UCW else str(secret)


def plan(name: str, setup: Setup) -> Iterator[Job]:
    for series, flags in ((HIDDEN, ["--dpw", "--hide", "mark"]), (VISIBLE, ["--dpw"]),
                          (UCW, ["--ucw"])):
        yield from ladder(
            setup.tools.translate(Topic(name, series, f"values-{values}", values),
                                  formula_for(series, values), flags)
            for values in setup.pick([2, 4, 8], [2, 3, 4, 6, 8, 10, 12, 14, 16, 32, 64, 128, 256]))


def analyse(series: dict[str, list[Record]]) -> Finding:
    values = Axis("values that the bits may spell", log=True)
    return Finding(
        [curves("Size", values, Axis("states", log=True), series, states),
         time_curves("Time", values, series)],
        f"The DPW of the projected secret {growth(series[HIDDEN], states, 'values')}; building it "
        f"{reach(series[HIDDEN], 'values')}. The UCW {growth(series[UCW], states, 'values')}, and "
        f"the DPW with nothing hidden {growth(series[VISIBLE], states, 'values')}.")


LTL_SECRET = Experiment(
    "ltl-secret", "Automata for an LTL secret",
    "The DPW for plain privacy can be doubly exponential in an LTL secret; the UCW for certified "
    "privacy is at most singly exponential.",
    "`ltl2aut` on the secret that the first marked step carries the same bits as the first stop. "
    "Its length is logarithmic in the values, so here a single exponential is a straight line.",
    plan, analyse)
