"""Jobs for Veil's command-line tools."""

import argparse
import json
import math
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .campaign import CampaignError
from .generators import Problem
from .jobs import Job, Topic, digest

ROOT = Path(__file__).resolve().parents[2]
BUILT = ROOT / "build" / "bin"


def current_commit() -> str:
    """With `-dirty` if the sources differ from it. Records, plots and pages do not count."""
    def git(*arguments: str) -> str:
        return subprocess.run(["git", "-C", str(ROOT), *arguments], capture_output=True, text=True,
                              check=True).stdout.strip()

    try:
        changed = git("status", "--porcelain", "--untracked-files=no", "--", ":!docs", ":!*.md",
                      ":!bench/records")
        return git("rev-parse", "--short=12", "HEAD") + ("-dirty" if changed else "")
    except (OSError, subprocess.CalledProcessError):
        return "unknown"


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def add_options(parser: argparse.ArgumentParser, timeout_help: str) -> None:
    parser.add_argument("--bin", type=Path, metavar="DIR",
                        help="the folder of Veil's programs (default: build/bin, then PATH)")
    parser.add_argument("--timeout", type=positive, metavar="SECONDS", help=timeout_help)
    parser.add_argument("--memory", type=int, default=4000, metavar="MB",
                        help="for each job (default 4000)")


@dataclass(frozen=True)
class Tools:
    folder: Path | None
    seconds: float
    memory_mb: int
    commit: str
    threads: int = 1
    repeatable: bool = False
    """Runs are reproducible and go by processor time, so a busy machine changes them little."""
    spare_folder: Path | None = None
    """For the programs that `folder` lacks."""

    def find(self, name: str) -> str | None:
        paths: list[Path | None] = ([self.folder, self.spare_folder or self.folder] if self.folder
                                    else [BUILT, None])
        found = next(filter(None, (shutil.which(name, path=path) for path in paths)), None)
        return str(Path(found).absolute()) if found else None

    def program(self, name: str) -> str:
        if found := self.find(name):
            return found
        raise CampaignError(f"{name} is not in {self.folder or 'build/bin or on PATH'}; "
                            "build it with: cmake -S . -B build && cmake --build build")

    def job(self, topic: Topic, command: Sequence[str], files: dict[str, str], output: str) -> Job:
        limits = ["--reproducible"] if self.repeatable else ["--timeout", f"{self.seconds:g}"]
        limits += ["--memory", str(self.memory_mb)]
        return Job(topic, [self.program(command[0]), *command[1:], *limits], files, output,
                   self.seconds, self.memory_mb, exclusive=self.threads > 1, commit=self.commit,
                   clock="processor" if self.repeatable else "wall")

    def solve(self, topic: Topic, command: Sequence[str], problem: Problem | Path,
              machine: str | None = None) -> Job:
        """Puts the topic's question to a synthesizer, or with a machine to privacy-check."""
        if isinstance(problem, Path):
            file, files = str(problem.resolve()), {}
        else:
            file, files = "problem.json", {"problem.json": json.dumps(problem)}
        flags = [*command[1:], "--privacy", topic.privacy, "--threads", str(self.threads), "--json"]
        if machine:
            files["machine.hoa"] = machine
            flags += ["--machine", "machine.hoa"]
        bound = flags[flags.index("--max-states") + 1] if "--max-states" in flags else None
        topic = replace(topic, problem=topic.problem or digest(json.dumps([file, files, bound])))
        return self.job(topic, [command[0], file, *flags], files, "json")

    def translate(self, topic: Topic, formula: str, flags: Sequence[str]) -> Job:
        return self.job(topic, ["ltl2aut", "-f", formula, *flags], {}, "hoa")
