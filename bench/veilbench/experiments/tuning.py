"""What threads and SIMD are worth."""

import itertools
import math
import statistics
from collections.abc import Iterator
from dataclasses import replace

from ..generators import Problem, examples, reductions, services
from ..generators.automata import recall_nbw
from ..jobs import Job, Record, Topic, core_count
from ..summary import paired, ratio, seconds, times
from ..plots import Axis, Panel
from . import Experiment, Finding, Setup, time_axis

SYNTHESIZERS = ("cert-synth", "dpw-synth")
KERNELS, SIMD, SCALAR = "kernels", "SIMD", "scalar"
REPRODUCIBLE, ONE, ALL = "reproducible", "one thread", "all threads"
LEAST_SHARE_OF_A_CORE = 0.8
"""A thread that gets less was not on an idle machine."""


def suite(setup: Setup) -> Iterator[tuple[str, Problem]]:
    """Problems that take both tools long enough to be timed."""
    problems = {
        "prompt-6": examples.scheduler(6, ("prompt",)) | {"hidden": services.numbered("req", 6)},
        "demand-48": examples.scheduler(48, ("demand",)) | {"hidden": ["req1"]},
        "each-6": services.discreet_scheduler(6) | {"hidden": services.numbered("req", 6)},
        "robot-4": examples.robot(4, "spec") | {"hidden": ["c0", "c1", "c2", "c3"]},
        "lift-4": services.lift(4), "arbiter-4": services.arbiter(4),
        "corridor-6": services.corridor(6), "review-6": services.review(6)}
    yield from itertools.islice(problems.items(), setup.pick(1, None))


def plan_threads(name: str, setup: Setup) -> Iterator[Job]:
    ordinary = replace(setup.tools, repeatable=False, seconds=5 * setup.tools.seconds)
    modes = {REPRODUCIBLE: 1, ONE: 1, ALL: max(2, core_count())}
    for tool, (instance, problem) in itertools.product(SYNTHESIZERS, suite(setup)):
        for turn, (mode, threads) in itertools.product(range(setup.pick(1, 3)), modes.items()):
            flags = ["--reproducible"] * (mode == REPRODUCIBLE)
            topic = Topic(name, mode, f"{tool} {instance} {turn}", threads, privacy="certified")
            job = replace(ordinary, threads=threads).solve(topic, [tool, *flags, "--realizability"],
                                                           problem)
            yield replace(job, exclusive=True)


def time_pairs(first: list[Record], second: list[Record]) -> list[tuple[float, float]]:
    return [(seconds(a) if a.solved else math.inf, seconds(b) if b.solved else math.inf)
            for a, b in paired(first, second)]


def analyse_threads(series: dict[str, list[Record]]) -> Finding:
    def scatter(title: str, base: str) -> Panel:
        points = {tool: time_pairs([r for r in series[base] if r.command[0] == tool],
                                   series[REPRODUCIBLE]) for tool in SYNTHESIZERS}
        return Panel(title, time_axis(series[base], base),
                     time_axis(series[REPRODUCIBLE], REPRODUCIBLE), points, "scatter")

    def processor_seconds(record: Record) -> float:
        return record.processor_seconds

    threads = series[ALL][0].topic.size
    of_a_core = (sum(r.processor_seconds for r in series[ONE])
                 / sum(r.seconds for r in series[ONE]))
    was_idle = of_a_core >= LEAST_SHARE_OF_A_CORE
    on_one, _ = ratio(series[ONE], series[REPRODUCIBLE], processor_seconds)
    on_all, _ = ratio(series[ALL], series[REPRODUCIBLE])
    return Finding(
        [scatter("A reproducible run against one thread", ONE),
         scatter(f"A reproducible run against {threads} threads", ALL)],
        "Against an ordinary run on one thread, a reproducible one takes "
        f"{times(series[ONE], series[REPRODUCIBLE], 'the processor time', processor_seconds)}. "
        f"Against one on {threads} threads, it takes "
        f"{times(series[ALL], series[REPRODUCIBLE], 'the wall time')}, and an ordinary run on one "
        f"thread {times(series[ALL], series[ONE], 'the wall time')}."
        + (f" The machine was busy: one thread got {of_a_core:.0%} of a core, so the wall times "
           "say little.") * (not was_idle),
        headlines=[f"`--reproducible` takes {on_one:.2f} times the processor time of one thread"
                   + (f", and {on_all:.2f} times the wall time of {threads}." if was_idle
                      else ", and leaves all other cores idle.")])


def plan_simd(name: str, setup: Setup) -> Iterator[Job]:
    tools = setup.tools
    yield Job(Topic(name, KERNELS, KERNELS), [tools.program("kernel-bench")], {}, "csv", 120,
              tools.memory_mb, exclusive=True, commit=tools.commit)
    problems = {
        **{f"scheduler-{users}": examples.scheduler(users, ("demand",)) | {"hidden": ["req1"]}
           for users in setup.pick([4], [5, 6])},
        **{f"warehouse-{shelves}": services.warehouse(shelves) | {"hidden": ["order1", "load"]}
           for shelves in setup.pick([4], [7, 8])},
        **{f"recall-{delay}": reductions.hiding_from_realizability(recall_nbw(delay))
           for delay in setup.pick([4], [9, 10])},
        "robot-2": examples.robot(2) | {"hidden": ["c0"]}}
    for instance, problem in problems.items():
        for series in (SIMD, SCALAR):
            flags = ["--method", "paper", *["--without", "simd"] * (series == SCALAR)]
            yield tools.solve(Topic(name, series, instance),
                              ["cert-synth", "--realizability", *flags], problem)


def kernel_speedups(rows: list[dict[str, str]]) -> dict[str, list[tuple[float, float]]]:
    """By kernel and dimension, the mean over the numbers of vectors."""
    found: dict[str, dict[float, list[float]]] = {}
    for row in rows:
        speedups = found.setdefault(row["kernel"], {}).setdefault(float(row["dimension"]), [])
        speedups.append(float(row["scalar_ns"]) / float(row["simd_ns"]))
    return {kernel: [(dimension, statistics.geometric_mean(speedups))
                     for dimension, speedups in sorted(by_dimension.items())]
            for kernel, by_dimension in found.items()}


def analyse_simd(series: dict[str, list[Record]]) -> Finding:
    kernels = kernel_speedups(series[KERNELS][0].rows)
    speedups = [speedup for points in kernels.values() for _, speedup in points]
    measured = (f"The SIMD kernels run {min(speedups):.1f} to {max(speedups):.1f} times as fast as "
                "the scalar ones." if speedups else "The kernels' benchmark gave no result.")
    return Finding(
        [Panel("Speed-up of the kernels", Axis("counters in a vector", log=True),
               Axis("scalar time / SIMD time", log=True), kernels),
         Panel("Time of whole runs", time_axis(series[SIMD], SIMD),
               time_axis(series[SCALAR], SCALAR),
               {"cert-synth": time_pairs(series[SIMD], series[SCALAR])}, "scatter")],
        f"{measured} With scalar kernels, a whole run takes "
        f"{times(series[SIMD], series[SCALAR], 'the time')}.")


THREADS = Experiment(
    "threads", "Threads and reproducible runs",
    "Both synthesizers race several arguments, so n threads can be up to n times as fast as one. A "
    "reproducible run has one, and shares it out by an estimate of time.",
    "Certified privacy for eight problems, four of them with a search, three times by each tool. "
    "These runs alone go by wall time, one at a time and with five times the limit, so they need "
    "an idle machine.",
    plan_threads, analyse_threads)

VECTORS = Experiment(
    "simd", "SIMD against scalar",
    "One instruction compares or meets many counters, but a whole run gains only as far as it "
    "spends its time in the antichains.",
    "`kernel-bench`, and `cert-synth --method paper` with and without `--without simd`.",
    plan_simd, analyse_simd)
