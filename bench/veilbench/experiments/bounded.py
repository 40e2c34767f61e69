"""Synthesis within a size, with and without a secret."""

from collections.abc import Iterator
from dataclasses import replace

from ..generators import Problem, reductions, services
from ..generators.automata import recall_nbw
from ..generators.formulas import Formula, repeats_at_stop
from ..jobs import Job, Record, Topic
from ..summary import growth, reach, states
from ..plots import Axis
from . import Experiment, Finding, Setup, curves, ladder, only, time_curves

NONE, PLAIN, CERTIFIED = "no secret", "plain privacy", "certified privacy"
DBW_SECRET, DBW_SPEC = "DBW as secret", "DBW as specification"
LTL_SECRET, LTL_SPEC = "formula as secret", "formula as specification"
USERS, STEPS = "users", "steps"
ONE_STATE = ("dpw-synth", "--max-states", "1")


def schedulers(name: str, setup: Setup, family: str,
               problems: dict[int, Problem]) -> Iterator[Job]:
    # Each further state multiplies the time, so a few more points need a longer limit.
    tools = replace(setup.tools, seconds=setup.tools.seconds * setup.pick(1, 5))
    for series in (NONE, PLAIN, CERTIFIED):
        more: Problem = {"secrets": []} if series == NONE else {"hidden": ["req1"]}
        yield from ladder(
            tools.solve(Topic(name, series, f"{family}-{size}", size, expected="realizable",
                              privacy="certified" if series == CERTIFIED else "plain"),
                        ["dpw-synth", "--smallest"], problem | more)
            for size, problem in problems.items())


def plan_schedulers(name: str, setup: Setup) -> Iterator[Job]:
    yield from schedulers(name, setup, USERS, {
        users: services.deadline(users, users - 1) for users in range(2, setup.pick(4, 9))})
    yield from schedulers(name, setup, STEPS, {
        steps: services.deadline(2, steps) for steps in range(1, setup.pick(3, 13))})


def plan_universality(name: str, setup: Setup) -> Iterator[Job]:
    nbws = {delay: recall_nbw(delay, answer=None)
            for delay in setup.pick([2, 6, 10], [2, 4, 6, 8, 10, 12, 14, 16, 18, 20])}
    for series, reduce, expected in (
            (DBW_SECRET, reductions.bounded_hiding_from_universality, "realizable"),
            (DBW_SPEC, reductions.without_privacy, "unrealizable")):
        yield from ladder(
            setup.tools.solve(Topic(name, series, f"recall-{delay}", nbw.size + 1,
                                    expected=expected), ONE_STATE, reduce(nbw))
            for delay, nbw in nbws.items())


def missed_repetition(values: int, as_secret: bool) -> Problem:
    """The formula is unsatisfiable: if some step repeats at the stop, then some marking picks that
    step. But no machine can pick it online."""
    bits = (values - 1).bit_length()
    missed = Formula("&", (repeats_at_stop(bits, None, values),
                           Formula("!", (repeats_at_stop(bits, "mark", values),))))
    hiding = reductions.bounded_hiding_from_aqltl(missed, ["mark"])
    ordinary = {"inputs": hiding["inputs"], "outputs": ["mark"], "spec": f"!{missed}"}
    return hiding if as_secret else ordinary


def plan_aqltl(name: str, setup: Setup) -> Iterator[Job]:
    for series, expected in ((LTL_SECRET, "realizable"), (LTL_SPEC, "unrealizable")):
        yield from ladder(
            setup.tools.solve(Topic(name, series, f"values-{values}", values, expected=expected),
                              ONE_STATE, missed_repetition(values, series == LTL_SECRET))
            for values in range(2, setup.pick(6, 21)))


def plan(name: str, setup: Setup) -> Iterator[Job]:
    for part in (plan_schedulers, plan_universality, plan_aqltl):
        yield from part(name, setup)


def analyse(series: dict[str, list[Record]]) -> Finding:
    by_users, by_steps = ({name: [r for r in series[name] if r.topic.instance.startswith(family)]
                           for name in (NONE, PLAIN, CERTIFIED)} for family in (USERS, STEPS))
    users, steps = Axis("users"), Axis("steps until the deadline")
    return Finding(
        [curves("The smallest scheduler, by users", users, Axis("states"), by_users, states),
         time_curves("Time to find it", users, by_users),
         curves("The smallest scheduler for two", steps, Axis("states"), by_steps, states),
         time_curves("Time to find it", steps, by_steps),
         time_curves("Time within one state, DBW", Axis("states of the DBW"),
                     only(series, DBW_SECRET, DBW_SPEC)),
         time_curves("Time within one state, LTL", Axis("values that its bits may spell"),
                     only(series, LTL_SECRET, LTL_SPEC))],
        f"The size of the smallest scheduler {growth(by_users[NONE], states, 'users')} with no "
        f"secret, and {growth(by_users[PLAIN], states, 'users')} with one. For two users and a "
        f"growing deadline it {growth(by_steps[NONE], states, 'steps')} with no secret, "
        f"{growth(by_steps[PLAIN], states, 'steps')} with plain privacy, and "
        f"{growth(by_steps[CERTIFIED], states, 'steps')} with a certificate. Within one state, a "
        f"DBW {reach(series[DBW_SPEC], 'states')} as a specification; as a secret it "
        f"{reach(series[DBW_SECRET], 'states')}. A formula {reach(series[LTL_SPEC], 'values')} as "
        f"a specification; as a secret it {reach(series[LTL_SECRET], 'values')}.")


BOUNDED = Experiment(
    "bounded", "Bounded synthesis",
    "Privacy raises bounded synthesis from PSPACE to EXPSPACE-complete for LTL, and from NP to "
    "PSPACE-complete for DBWs, already with a bound of one state.",
    "`dpw-synth --smallest` on the scheduler whose secret is whether user 1 is always served by a "
    "deadline, which in the first row is one step less than there are users; these runs have five "
    "times the limit. The last row is `--max-states 1` on the reductions from NBW universality "
    "(Theorem 4.2) and from AQLTL satisfiability (Theorem 4.1). That formula has a few operators "
    "for each bit, so a time that is exponential in the values is doubly exponential in the "
    "formula.",
    plan, analyse)
