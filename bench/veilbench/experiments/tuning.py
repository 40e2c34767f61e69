"""What threads and SIMD are worth."""

import math
import statistics
from collections.abc import Iterator
from dataclasses import replace

from ..generators import Problem, examples
from ..jobs import Job, Record, Topic, core_count
from ..summary import paired, times
from ..plots import Axis, Panel
from . import Experiment, Finding, Setup

SYNTHESIZERS = ("cert-synth", "dpw-synth")
KERNELS, SIMD, SCALAR = "kernels", "SIMD", "scalar"
ON_DIAGRAMS = "symbolic_counters,breakpoints"


def suite(setup: Setup, tool: str) -> Iterator[tuple[str, Problem]]:
    """Problems that take this tool long enough to be timed, and that it mostly solves."""
    if tool == "cert-synth":
        schedulers = [("prompt", 4), ("demand", 16), ("demand", 18), ("contended", 18)]
        robots = [(3, "c0", "nothing"), (3, "c0", "spec"), (4, "change", "nothing"),
                  (4, "c0", "nothing"), (4, "c0", "spec")]
    else:
        schedulers = [("prompt", 5), ("prompt", 6)]
        robots = [(4, "c0", "spec"), (5, "c0", "spec"), (6, "c0", "spec")]
    for secret, users in setup.pick([("prompt", 3), ("demand", 6)], schedulers):
        yield (f"scheduler-{users}-{secret}",
               examples.scheduler(users, (secret,), "spec") | {"hidden": ["req1", "req2"]})
    for containers, signal, observer in setup.pick([(3, "c0", "nothing")], robots):
        yield (f"robot-{containers}-{signal}-{observer}",
               examples.robot(containers, observer) | {"hidden": [signal]})


def plan_threads(name: str, setup: Setup) -> Iterator[Job]:
    most = max(2, setup.pick(2, core_count()))
    for threads in (2**power for power in range(most.bit_length())):
        for tool in SYNTHESIZERS:
            for instance, problem in suite(setup, tool):
                topic = Topic(name, tool, instance, threads, privacy="certified")
                job = replace(setup.tools, threads=threads).solve(
                    topic, [tool, "--realizability"], problem)
                yield replace(job, exclusive=True)


def time_pairs(first: list[Record], second: list[Record]) -> list[tuple[float, float]]:
    return [(a.seconds if a.solved else math.inf, b.seconds if b.solved else math.inf)
            for a, b in paired(first, second)]


def analyse_threads(series: dict[str, list[Record]]) -> Finding:
    def with_threads(tool: str, threads: int) -> list[Record]:
        return [record for record in series[tool] if record.topic.size == threads]

    counts = sorted({record.topic.size for record in series[SYNTHESIZERS[0]]})[1:]
    panels = [Panel(f"Time with 1 and {count} threads", Axis(f"{count} threads, seconds", log=True),
                    Axis("1 thread, seconds", log=True),
                    {tool: time_pairs(with_threads(tool, count), with_threads(tool, 1))
                     for tool in SYNTHESIZERS}, "scatter") for count in counts]
    return Finding(panels, " ".join(
        f"With one thread rather than {counts[-1]}, `{tool}` takes "
        f"{times(with_threads(tool, counts[-1]), with_threads(tool, 1), 'the time')}."
        for tool in SYNTHESIZERS))


def plan_simd(name: str, setup: Setup) -> Iterator[Job]:
    tools = setup.tools
    yield Job(Topic(name, KERNELS, KERNELS), [tools.program("kernel-bench")], {}, "csv", 120,
              tools.memory_mb, exclusive=True, commit=tools.commit)
    for instance, problem in suite(setup, "cert-synth"):
        # The solvers on diagrams have no kernels, and would hide what they are worth.
        for series, off in ((SIMD, ON_DIAGRAMS), (SCALAR, f"{ON_DIAGRAMS},simd")):
            yield tools.solve(Topic(name, series, instance, privacy="certified"),
                              ["cert-synth", "--realizability", "--without", off], problem)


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
         Panel("Time of whole runs", Axis("SIMD, seconds", log=True),
               Axis("scalar, seconds", log=True),
               {"cert-synth": time_pairs(series[SIMD], series[SCALAR])}, "scatter")],
        f"{measured} With scalar kernels, a whole run takes "
        f"{times(series[SIMD], series[SCALAR], 'the time')}.")


THREADS = Experiment(
    "threads", "Threads",
    "Both synthesizers race several arguments, so n threads can be up to n times as fast as one.",
    "Certified privacy for schedulers and paint robots, one job at a time, with each power of two "
    "up to the number of cores. A point above the diagonal is a gain.",
    plan_threads, analyse_threads)

VECTORS = Experiment(
    "simd", "SIMD against scalar",
    "One instruction compares or meets many counters, but a whole run gains only as far as it "
    "spends its time in the antichains.",
    "`kernel-bench`, and `cert-synth`'s antichain solvers with and without `--without simd`.",
    plan_simd, analyse_simd)
