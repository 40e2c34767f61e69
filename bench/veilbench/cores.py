"""bench/cores: what one solver gains from further cores when nothing races it."""

import argparse
import statistics
from dataclasses import replace
from pathlib import Path

from . import campaign, compare, summary, tools
from .campaign import Campaign, CampaignError
from .jobs import Record, Topic, core_count
from .tools import Tools

SOLVERS = {"antichain": ["cert-synth", "--without", "racing,forward"],
           "exploration": ["dpw-synth", "--without", "racing"],
           "latches": ["dpw-synth", "--without", "racing,lazy_product,symbolic_product"],
           "knowledge": ["dpw-synth", "--without", "racing"]}
"""Each is the first in line for its problems; the last for an observer who knows the machine."""
PROJECTED_CORES = 16


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Times one solver with one thread and with several, and derives its serial "
                    "share. Exits with 1 if a run fails or two verdicts disagree.")
    parser.add_argument("solver", choices=SOLVERS)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="as for bench/compare")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="for the records")
    parser.add_argument("--privacy", choices=("plain", "certified"), default="plain")
    parser.add_argument("--threads", type=int, default=max(2, core_count()), metavar="N",
                        help="to compare with one (default: all cores)")
    parser.add_argument("--runs", type=int, default=3, metavar="N",
                        help="of each, of which the median counts (default 3)")
    parser.add_argument("--at-least", type=tools.positive, default=1.0, metavar="SECONDS",
                        help="a problem that one thread solves sooner does not count (default 1)")
    tools.add_options(parser, "for each job (default 10)")
    campaign.add_options(parser)
    options = parser.parse_args()
    if options.threads < 2 or options.runs < 1:
        parser.error("it takes at least two threads and one run")
    return options


def serial_share(gain: float, cores: int) -> float:
    """By Amdahl's law, so work that several cores repeat counts as serial. A loss gives over 1."""
    return max(0.0, (cores / gain - 1) / (cores - 1))


def expected_gain(share: float, cores: int) -> float:
    return 1 / (share + (1 - share) / cores)


def median_times(records: list[Record]) -> dict[str, dict[float, float]]:
    """By problem and number of threads, for the problems that every run solved."""
    return {name: dict(summary.curve(runs, summary.seconds))
            for name, runs in summary.by_series(records).items() if all(r.solved for r in runs)}


def report(records: list[Record], threads: int, least_seconds: float) -> None:
    gains = []
    print(f"{'1 thread':>9}{threads:>3} threads{'gain':>7}  problem")
    for name, seconds in median_times(records).items():
        if seconds[1] >= least_seconds:
            gains.append(seconds[1] / seconds[threads])
            print(f"{seconds[1]:7.2f} s{seconds[threads]:9.2f} s{gains[-1]:7.2f}  {name}")
    if not gains:
        raise CampaignError(f"no problem is solved, and takes {least_seconds:g} s or more")
    gain = statistics.geometric_mean(gains)
    share = serial_share(gain, threads)
    print(f"The gain is {gain:.2f} over {len(gains)} of {len(summary.by_series(records))} "
          f"problems. That is a serial share of {share:.0%}, and a gain of "
          f"{expected_gain(share, PROJECTED_CORES):.1f} on {PROJECTED_CORES} cores.")


def measure(options: argparse.Namespace) -> int:
    commit = tools.current_commit()
    planned = []
    for case in compare.read_all(options.files, options.privacy):
        # They take turns, so that other load on the machine slows both alike.
        for run in range(options.runs):
            for threads in (1, options.threads):
                veil = Tools(options.bin, options.timeout or 10, options.memory, commit, threads)
                topic = Topic("cores", case.name, f"run {run + 1}", threads, case.name,
                              options.privacy, case.expected)
                job = veil.solve(topic, [*SOLVERS[options.solver], "--realizability"], case.problem)
                planned.append(replace(job, exclusive=True))
    records = Campaign(options.out, planned).conduct(options)
    if records is None:
        return 0
    report(records, options.threads, options.at_least)
    return campaign.report(campaign.faults(records))


def main() -> int:
    return campaign.exit_status(lambda: measure(parse_options()))
