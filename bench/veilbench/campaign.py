"""A campaign is a folder of independent jobs and their records. Others do the scheduling."""

import argparse
import json
import math
import os
import shlex
import shutil
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from . import jobs
from .jobs import GRACE_SECONDS, VERDICTS, Job, Record

WORKER = Path(jobs.__file__).resolve()
LARGEST_ARRAY = 1000
"""Slurm's default limit. A longer list of jobs is dealt out over this many tasks."""


class CampaignError(Exception):
    """The campaign cannot go on, for a reason that the user can mend."""


def write_whole(path: Path, text: str) -> None:
    """Replaces a file only by a complete new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(path.name + ".new")
    draft.write_text(text, encoding="utf-8")
    os.replace(draft, path)


def write_records(path: Path, records: list[Record]) -> None:
    write_whole(path, "".join(record.to_json() + "\n" for record in records))


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("campaign")
    group.add_argument("--jobs", type=int, metavar="N",
                       help="jobs at once on each host (default: one for each core)")
    group.add_argument("--hosts", metavar="LIST",
                       help="GNU parallel's --sshlogin: hosts with the same paths; ':' is this one")
    group.add_argument("--resume", action="store_true",
                       help="keep the records in --out, and run only the jobs that have none")
    group.add_argument("--slurm", action="store_true",
                       help="write the jobs as Slurm arrays and stop; collect with --resume")


def has_gnu_parallel() -> bool:
    """moreutils has another program of that name."""
    return shutil.which("parallel") is not None and subprocess.run(
        ["parallel", "--version"], stdin=subprocess.DEVNULL, capture_output=True,
        check=False).stdout.startswith(b"GNU parallel")


def ladders_of(batch: list[Job]) -> list[list[Job]]:
    """A job that is on no ladder makes one by itself."""
    ladders: dict[str, list[Job]] = defaultdict(list)
    for job in batch:
        ladders[job.ladder or job.id].append(job)
    return list(ladders.values())


class Campaign:
    def __init__(self, folder: Path, planned: list[Job]) -> None:
        self.folder = folder.resolve()
        self.planned = {job.id: job for job in planned}
        self.inbox = self.folder / "inbox"
        self.inbox.mkdir(parents=True, exist_ok=True)
        self.slurm_name = f"veil-{jobs.digest(str(self.folder))[:8]}"

    def conduct(self, options: argparse.Namespace) -> list[Record] | None:
        """The records of all jobs that ran, or None if the jobs were left to Slurm."""
        self.require_nothing_queued()
        if not options.resume:
            for file in self.inbox.glob("*.jsonl"):
                file.unlink()
        done = self.received()
        pending = [job for key, job in self.planned.items() if key not in done]
        print(f"{len(pending)} of {len(self.planned)} jobs to run", file=sys.stderr)
        for name, exclusive in (("shared", False), ("exclusive", True)):
            batch = [job for job in pending if job.exclusive == exclusive]
            if not batch:
                continue
            listing = self.folder / f"{name}.jobs"
            write_whole(listing, "".join(f"[{', '.join(job.to_json() for job in ladder)}]\n"
                                         for ladder in ladders_of(batch)))
            if options.slurm:
                print(f"sbatch {shlex.quote(str(self.write_array(listing, batch)))}")
            else:
                self.hand_to_parallel(listing, batch, options)
        return None if options.slurm else self.collect()

    def require_nothing_queued(self) -> None:
        """A task reads its jobs only when it starts, so a new listing would give it other ones."""
        if not (any(self.folder.glob("*.sbatch")) and shutil.which("squeue")):
            return
        queue = subprocess.run(["squeue", "--noheader", "--name", self.slurm_name],
                               capture_output=True, text=True, check=False)
        if queue.stdout.strip():
            raise CampaignError("jobs of this campaign are still in Slurm's queue; wait for them, "
                                f"or end them with: scancel --name {self.slurm_name}")

    def received(self) -> dict[str, Record]:
        records = {}
        for file in sorted(self.inbox.glob("*.jsonl")):
            for line in file.read_text().splitlines():
                try:
                    record = jobs.parse_record(line)
                except json.JSONDecodeError:
                    continue  # cut short by an interruption, so its job runs again
                except ValueError as error:
                    raise CampaignError(f"{file}: {error}") from error
                records[record.job] = record
        return records

    def collect(self) -> list[Record]:
        received = self.received()
        if missing := self.planned.keys() - received.keys():
            raise CampaignError(f"{len(missing)} jobs left no record; run them with --resume")
        records = [received[key] for key in self.planned if received[key].outcome != "skipped"]
        write_records(self.folder / "records.jsonl", records)
        return records

    def hand_to_parallel(self, listing: Path, batch: list[Job],
                         options: argparse.Namespace) -> None:
        """Jobs and records travel through pipes, so the hosts need not share the folder."""
        command = [sys.executable, "-I", "-S", str(WORKER)]
        if has_gnu_parallel():
            at_once = 1 if batch[0].exclusive else options.jobs
            slots = at_once or ("100%" if options.hosts else jobs.core_count())
            # Most short jobs take less time than starting a worker, so it gets several in a row.
            in_a_row = max(1, min(16, int(32 / batch[-1].seconds), len(ladders_of(batch)) // 8))
            command = ["parallel", "--plain", "--pipe", f"-N{in_a_row}", "--block=64M",
                       "--line-buffer", f"--jobs={slots}",
                       *(["--sshlogin", options.hosts] if options.hosts else []),
                       shlex.join(command)]
        elif options.hosts:
            raise CampaignError("--hosts needs GNU parallel (the package 'parallel')")
        else:
            print("GNU parallel is not installed, so the jobs run one by one", file=sys.stderr)
        with open(listing) as source, open(self.inbox / "parallel.jsonl", "a") as sink:
            print(file=sink, flush=True)  # ends a line that an interruption cut short
            subprocess.run(command, stdin=source, stdout=sink, check=False)

    def write_array(self, listing: Path, batch: list[Job]) -> Path:
        ladders = ladders_of(batch)
        tasks = min(len(ladders), LARGEST_ARRAY)
        longest = max(sum(job.seconds + GRACE_SECONDS for job in ladder) for ladder in ladders)
        minutes = 1 + math.ceil(math.ceil(len(ladders) / tasks) * longest / 60)
        script = listing.with_suffix(".sbatch")
        write_whole(script, f"""#!/bin/sh
#SBATCH --job-name={self.slurm_name}
#SBATCH --array=0-{tasks - 1}
#SBATCH --time={minutes}
#SBATCH --mem={max(job.memory_mb for job in batch) + 256}M
#SBATCH {"--exclusive" if batch[0].exclusive else "--cpus-per-task=1"}
#SBATCH --output="{str(self.inbox).replace("%", "%%")}/{listing.stem}-%a.log"
cd {shlex.quote(str(self.folder))} || exit
awk -v task="$SLURM_ARRAY_TASK_ID" '(NR - 1) % {tasks} == task' {listing.name} |
  python3 -I {shlex.quote(str(WORKER))} >>"inbox/{listing.stem}-$SLURM_ARRAY_TASK_ID.jsonl"
""")
        return script


def describe(record: Record) -> str:
    cost = "" if record.cost is None else f" at cost {record.cost}"
    topic = record.topic
    return f"{topic.experiment}/{topic.instance} ({topic.series}) is {record.outcome}{cost}"


def contradicts(a: Record, b: Record) -> bool:
    """Whether two verdicts on one problem cannot both be right. Certified implies plain."""
    if a.topic.privacy == b.topic.privacy:
        return a.outcome != b.outcome or len({a.cost, b.cost} - {None}) > 1
    certified, plain = (a, b) if a.topic.privacy == "certified" else (b, a)
    return (certified.outcome, plain.outcome) == ("realizable", "unrealizable")


def faults(records: list[Record]) -> list[str]:
    """Errors, verdicts against the known answer, and verdicts against each other."""
    found = []
    earlier: dict[str, list[Record]] = defaultdict(list)
    for record in records:
        topic = record.topic
        if record.outcome == "error":
            found.append(f"{describe(record)}: {record.detail}")
        if record.outcome not in VERDICTS:
            continue
        if topic.expected not in (None, record.outcome):
            found.append(f"{describe(record)}, but is known to be {topic.expected}")
        if len({topic.expected_cost, record.cost} - {None}) > 1:
            found.append(f"{describe(record)}, but the least cost is {topic.expected_cost}")
        if topic.problem:
            rivals = [other for other in earlier[topic.problem] if contradicts(record, other)]
            found += [f"{describe(record)}, but {describe(other)}" for other in rivals[:1]]
            earlier[topic.problem].append(record)
    return found


def report(found: list[str]) -> int:
    """Prints the faults, and returns the exit status."""
    for fault in found:
        print(f"fault: {fault}", file=sys.stderr)
    return 1 if found else 0


def exit_status(work: Callable[[], int]) -> int:
    try:
        return work()
    except (CampaignError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("interrupted; --resume goes on from the records in --out", file=sys.stderr)
        return 130
