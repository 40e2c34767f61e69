"""bench/compare: Veil and its peers on the same problems, in the same run."""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import campaign, peers, summary, tools
from .campaign import Campaign, CampaignError
from .generators import Problem
from .jobs import Job, Record, Topic
from .peers import PEERS, Ordinary, in_lower_case
from .tools import Tools

SYNTHESIZERS = ("cert-synth", "dpw-synth")


@dataclass(frozen=True)
class Case:
    name: str
    problem: Problem | Path
    ordinary: Ordinary | None
    """What the peers are given, if they can be asked."""
    expected: str | None = None


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Times Veil and the peers on PATH on the same problems. Exits with 1 if a run "
                    "fails or two verdicts disagree.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE",
                        help=".ltl (with its .part), .tlsf, .json, or .jsonl with a problem a line")
    parser.add_argument("--solver", action="append", choices=[*SYNTHESIZERS, *PEERS],
                        help="repeatable; the others are compared with the first (default: all "
                             "that are found)")
    parser.add_argument("--privacy", choices=("plain", "certified"), default="certified",
                        help="(default certified, the only one that peers can be asked)")
    parser.add_argument("--threads", type=int, default=1, metavar="N",
                        help="for Veil; with more than one, jobs run one at a time (default 1)")
    parser.add_argument("--peer-python", default="python3", metavar="PYTHON",
                        help="the one that has the package acacia-boomslang (default python3)")
    parser.add_argument("--out", type=Path, metavar="DIR", help="keep records.jsonl there")
    tools.add_options(parser, "for each job (default 10)")
    campaign.add_options(parser)
    options = parser.parse_args()
    if (options.resume or options.slurm) and not options.out:
        parser.error("--resume and --slurm need --out")
    return options


def from_tlsf_file(path: Path) -> Ordinary | None:
    """Through syfco, so that the peers' input does not rest on Veil's reader. None without it."""
    def syfco(*flags: str) -> str:
        return subprocess.run(["syfco", *flags, str(path)], capture_output=True, text=True,
                              check=True).stdout.strip()

    try:
        inputs, outputs = (syfco("-f", "ltlxba", flag).replace(",", " ").split()
                           for flag in ("--print-input-signals", "--print-output-signals"))
        return Ordinary(syfco("-f", "ltlxba", "-m", "fully", "-os", "mealy"), inputs, outputs)
    except FileNotFoundError:
        return None
    except subprocess.CalledProcessError as error:
        raise ValueError(f"syfco says: {error.stderr.strip()}") from error


def case_of(entry: Problem, prefix: str, number: int, privacy: str) -> Case:
    problem = entry.get("problem", entry)
    return Case(f"{prefix}{entry.get('id', number)}", problem, peers.from_problem(problem, privacy),
                entry.get("expect", {}).get(privacy, {}).get("verdict"))


def read_cases(path: Path, privacy: str) -> Iterator[Case]:
    path.stat()
    suffix = path.suffix.lower()
    if suffix == ".jsonl":
        for number, line in enumerate(peers.read_text(path).splitlines(), 1):
            if line.strip():
                try:
                    yield case_of(json.loads(line), f"{path}:", number, privacy)
                except json.JSONDecodeError as error:
                    raise ValueError(f"line {number}, column {error.colno}: {error.msg}") from error
    elif suffix == ".json":
        yield Case(str(path), path, peers.from_problem(peers.read_problem_file(path), privacy))
    elif suffix == ".ltl":
        yield Case(str(path), path, peers.from_ltl_file(path))
    elif suffix == ".tlsf":
        yield Case(str(path), path, from_tlsf_file(path))
    else:
        raise ValueError("its name must end in .ltl, .tlsf, .json or .jsonl")


def read_all(paths: list[Path], privacy: str) -> list[Case]:
    cases: list[Case] = []
    for path in paths:
        try:
            cases += read_cases(path, privacy)
        except (ValueError, AttributeError, TypeError) as error:
            raise CampaignError(f"cannot read {path}: {error}") from error
    return cases


def find_solvers(wanted: list[str] | None, python: str) -> dict[str, list[str]]:
    """The command of each solver that is wanted, or else of each that is installed."""
    commands = {}
    for solver in wanted or [*SYNTHESIZERS, *PEERS]:
        if solver in SYNTHESIZERS:
            commands[solver] = [solver, "--realizability"]
        elif command := peers.command_of(solver, python):
            commands[solver] = command
        elif wanted:
            raise CampaignError(f"{solver} is neither on PATH nor a package of {python}")
    return commands


def plan(case: Case, solver: str, command: list[str], privacy: str, veil: Tools) -> Job | None:
    topic = Topic("compare", solver, case.name, problem=case.name, privacy=privacy,
                  expected=case.expected)
    if solver in SYNTHESIZERS:
        return veil.solve(topic, command, case.problem)
    if not (given := case.ordinary):
        return None
    given = in_lower_case(given)
    command = [*command, "-F", "formula.ltl",
               "--ins=" + ",".join(given.inputs), "--outs=" + ",".join(given.outputs)]
    return Job(topic, command, {"formula.ltl": given.formula + "\n"}, "verdict", veil.seconds,
               veil.memory_mb, keeps_limits=False, exclusive=veil.threads > 1, commit=veil.commit)


def table(records: list[Record], solvers: list[str]) -> str:
    series = summary.by_series(records)
    first = series.get(solvers[0], [])
    lines = [f"{'solver':17}{'asked':>6}{'solved':>8}{'errors':>8}  time / time of {solvers[0]}"]
    for solver in solvers:
        own = series.get(solver, [])
        mean, count = summary.ratio(first, own)
        ratio = f"{mean:.2f} (geometric mean over {count})" if count and own is not first else "-"
        errors = sum(record.outcome == "error" for record in own)
        lines.append(f"{solver:17}{len(own):6}{summary.solved_count(own):8}{errors:8}  {ratio}")
    return "\n".join(lines)


def compare(options: argparse.Namespace) -> int:
    veil = Tools(options.bin, options.timeout or 10, options.memory, tools.current_commit(),
                 options.threads)
    solvers = find_solvers(options.solver, options.peer_python)
    planned = [job for case in read_all(options.files, options.privacy)
               for solver, command in solvers.items()
               if (job := plan(case, solver, command, options.privacy, veil))]
    with tempfile.TemporaryDirectory() as scratch:
        records = Campaign(options.out or Path(scratch), planned).conduct(options)
    if records is None:
        return 0
    print(table(records, list(solvers)))
    return campaign.report(campaign.faults(records))


def main() -> int:
    return campaign.exit_status(lambda: compare(parse_options()))
