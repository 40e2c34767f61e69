"""The two costs that the paper isolates: hiding a secret, and searching for the set to hide."""

from collections.abc import Iterator

from ..generators import reductions
from ..generators.automata import Nbw, recall_nbw
from ..jobs import Job, Record, Topic
from ..summary import growth, reach, stat
from ..plots import Axis
from . import Experiment, Finding, Setup, curves, ladder, only, time_curves

VERDICT = ("dpw-synth", "--realizability")
BY_PAPER = ("--method", "paper")
DBW_STATES = Axis("states of the DBW", log=True)
DPW_STATES = Axis("states", log=True)

PAPER, DEFAULT, NO_SECRET = "secret, paper method", "secret, default method", "no secret"
KNOWN, KNOWN_PAPER = "known, default method", "known, paper method"
UNKNOWN, UNKNOWN_PAPER = "not known, default method", "not known, paper method"
GIVEN, HITTING, ENUMERATION = "set given", "hitting sets", "enumeration"
HITTING_KNOWING = "hitting sets, observer knows the specification"


def automata(setup: Setup) -> Iterator[tuple[str, Nbw]]:
    """The polynomial series go on far beyond the point where the others stop."""
    for delay in setup.pick([1, 3, 6, 9], [1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 30, 60, 125, 500]):
        yield f"recall-{delay}", recall_nbw(delay)


def plan_secret(name: str, setup: Setup) -> Iterator[Job]:
    for series, flags in ((PAPER, BY_PAPER), (DEFAULT, ()), (NO_SECRET, BY_PAPER)):
        # Without privacy the machine must spell the run online, and it cannot foresee `stop`.
        reduce, expected = ((reductions.without_privacy, "unrealizable") if series == NO_SECRET
                            else (reductions.hiding_from_realizability, "realizable"))
        yield from ladder(
            setup.tools.solve(Topic(name, series, instance, nbw.size + 1, expected=expected),
                              VERDICT + flags, reduce(nbw))
            for instance, nbw in automata(setup))


def analyse_secret(series: dict[str, list[Record]]) -> Finding:
    size = stat("dpw_states")
    return Finding(
        [curves("Size of the DPW", DBW_STATES, DPW_STATES, only(series, PAPER, NO_SECRET), size),
         time_curves("Time", DBW_STATES, series)],
        "With the DBW as a secret, the size of the paper's DPW "
        f"{growth(series[PAPER], size, 'DBW states')}, and the default method "
        f"{reach(series[DEFAULT], 'states')}. With the same DBW as a specification and no secret, "
        f"synthesis {reach(series[NO_SECRET], 'states')}.")


def plan_specification(name: str, setup: Setup) -> Iterator[Job]:
    for series, observer, flags in ((KNOWN_PAPER, "spec", BY_PAPER), (KNOWN, "spec", ()),
                                    (UNKNOWN_PAPER, "nothing", BY_PAPER), (UNKNOWN, "nothing", ())):
        yield from ladder(
            setup.tools.solve(Topic(name, series, instance, nbw.size + 1, expected="realizable"),
                              VERDICT + flags,
                              reductions.fixed_secret_from_realizability(nbw, observer))
            for instance, nbw in automata(setup))


def analyse_specification(series: dict[str, list[Record]]) -> Finding:
    size = stat("dpw_states")
    return Finding(
        [curves("Size of the DPW", DBW_STATES, DPW_STATES,
                only(series, KNOWN_PAPER, UNKNOWN_PAPER), size),
         time_curves("Time", DBW_STATES, series)],
        "If the observer knows nothing, the size of the paper's DPW "
        f"{growth(series[UNKNOWN_PAPER], size, 'DBW states')}, and the default method "
        f"{reach(series[UNKNOWN], 'states')}. If she knows the specification, that size "
        f"{growth(series[KNOWN_PAPER], size, 'DBW states')}, and the default method "
        f"{reach(series[KNOWN], 'states')}.")


def plan_closed(name: str, setup: Setup) -> Iterator[Job]:
    def job(series: str, vertices: int, seed: int) -> Job:
        graph = reductions.random_graph(vertices, seed)
        cover = reductions.least_cover(graph)
        problem = reductions.search_from_vertex_cover(
            vertices, graph, "spec" if series == HITTING_KNOWING else "nothing")
        if series == GIVEN:
            problem["hidden"] = [f"v{vertex}" for vertex in sorted(cover)]
        topic = Topic(name, series, f"graph-{vertices}-{seed}", vertices, expected="realizable",
                      expected_cost=len(cover))
        flags = ("--search", "exhaustive") if series == ENUMERATION else ()
        return setup.tools.solve(topic, VERDICT + flags, problem)

    sizes = setup.pick([4, 8], [4, 8, 12, 16, 24, 32, 40, 48])
    for series in (GIVEN, HITTING, HITTING_KNOWING, ENUMERATION):
        yield from ladder(job(series, vertices, seed)
                          for vertices in sizes for seed in range(setup.pick(1, 3)))


def analyse_closed(series: dict[str, list[Record]]) -> Finding:
    vertices, tried = Axis("vertices of the graph"), stat("search_queries")
    return Finding(
        [curves("Sets tried", vertices, Axis("sets", log=True),
                only(series, ENUMERATION, HITTING), tried),
         time_curves("Time", vertices, series)],
        f"With the set given, synthesis {reach(series[GIVEN], 'vertices')}. The number of sets "
        f"tried {growth(series[ENUMERATION], tried, 'vertices')} by enumeration, and "
        f"{growth(series[HITTING], tried, 'vertices')} by hitting sets. Enumeration "
        f"{reach(series[ENUMERATION], 'vertices')}; the search by hitting sets "
        f"{reach(series[HITTING], 'vertices')}.")


DBW_SECRET = Experiment(
    "dbw-secret", "Hiding a DBW secret",
    "Hiding a secret given by a DBW is EXPTIME-complete, even with no specification, while "
    "synthesis from a DBW is polynomial.",
    "The reduction from NBW realizability, on the `recall` automata, solved by `dpw-synth`. Both "
    "axes are logarithmic, so a polynomial is a straight line.",
    plan_secret, analyse_secret)

DBW_SPECIFICATION = Experiment(
    "dbw-specification", "A DBW specification that the observer knows",
    "With a secret of fixed size, synthesis is polynomial in a DBW specification. It is "
    "EXPTIME-complete once the observer knows the specification.",
    "The reduction with a secret of two states, on the `recall` automata, solved by `dpw-synth`.",
    plan_specification, analyse_specification)

CLOSED = Experiment(
    "closed", "Searching for the hidden set in a closed system",
    "A closed system with deterministic automata takes polynomial time for a given set, and is "
    "NP-complete when the set is searched for, whether or not the observer knows the "
    "specification.",
    "The reductions from vertex cover, on random graphs with twice as many edges as vertices, "
    "solved by `dpw-synth`. Points are medians, and each cost is checked against a least cover.",
    plan_closed, analyse_closed)
