"""Jobs, the records that they leave, and the worker that turns the one into the other.

Run as a script, this file reads ladders of jobs from standard input, one JSON list a line, and
prints a record a line. It imports nothing else of the package, so that each job starts quickly.
"""

import contextlib
import csv
import dataclasses
import functools
import hashlib
import json
import math
import os
import platform
import re
import resource
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

FORMAT = 1
VERDICTS = ("realizable", "unrealizable", "holds", "violated")
GNU_TIME = "/usr/bin/time"
GRACE_SECONDS = 2.0
"""How long a tool that keeps its own limits may take to say that it has reached one."""
WALL_PER_PROCESSOR_TIME = 20
"""A job that is limited by processor time may wait this many times as long for a busy machine."""
OUT_OF_MEMORY = re.compile("bad_alloc|MemoryError|out of memory|cannot allocate memory", re.I)
"""How a peer dies at the limit that we set. That leaves a problem unsolved, and is no error."""


@dataclass(frozen=True)
class Topic:
    """What a run is about. It passes from the job to its record."""

    experiment: str
    series: str
    instance: str
    size: int = 0
    problem: str = ""
    """Runs with the same nonempty `problem` and `privacy` must agree."""
    privacy: str = "plain"
    expected: str | None = None
    expected_cost: int | None = None


@dataclass(frozen=True)
class Job:
    topic: Topic
    command: list[str]
    """It runs in a fresh folder that holds `files`."""
    files: dict[str, str]
    output: str
    """How to read what the program prints: json, hoa, csv or verdict."""
    seconds: float
    memory_mb: int
    keeps_limits: bool = True
    """The program bounds its own time and memory, so it is only ended if it overstays."""
    exclusive: bool = False
    """It needs all cores, or an idle machine."""
    commit: str = ""
    clock: str = "wall"
    """What `seconds` bounds: wall time, or processor time, which is limited in whole seconds."""
    ladder: str = ""
    """Jobs with the same nonempty `ladder` run in turn, and those after a failure are skipped."""

    def to_json(self) -> str:
        return json.dumps(dataclasses.asdict(self))

    @property
    def wall_seconds(self) -> float:
        return self.seconds * (WALL_PER_PROCESSOR_TIME if self.clock == "processor" else 1)

    @functools.cached_property
    def id(self) -> str:
        return digest(self.to_json())


@dataclass(frozen=True)
class Record:
    job: str
    topic: Topic
    command: list[str]
    commit: str
    hardware: dict[str, Any]
    limit_seconds: float
    limit_mb: int
    seconds: float
    peak_mb: float
    outcome: str
    """One of VERDICTS, or done, timeout, unknown, skipped or error."""
    detail: str = ""
    states: int | None = None
    cost: int | None = None
    """Of the hidden set, if it is known to be the least."""
    stats: dict[str, float] = field(default_factory=dict)
    rows: list[dict[str, str]] = field(default_factory=list)
    processor_seconds: float = 0
    clock: str = "wall"
    """The time that was limited, and by which the run is judged."""
    stage: str = ""
    """What was under way at a limit."""

    @property
    def solved(self) -> bool:
        return self.outcome in (*VERDICTS, "done")

    def to_json(self) -> str:
        return json.dumps({"format": FORMAT, **dataclasses.asdict(self)})


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def parse_ladder(line: str) -> list[Job]:
    return [Job(**fields | {"topic": Topic(**fields["topic"])}) for fields in json.loads(line)]


def parse_record(line: str) -> Record:
    fields = json.loads(line)
    if not isinstance(fields, dict):
        raise ValueError("a record must be a JSON object")
    if (version := fields.pop("format", None)) != FORMAT:
        raise ValueError(f"the record has format {version}, and only {FORMAT} is known")
    try:
        fields["topic"] = Topic(**fields["topic"])
        return Record(**fields)
    except (KeyError, TypeError) as error:
        raise ValueError(f"the record has wrong fields: {error}") from error


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@functools.cache
def hardware() -> dict[str, Any]:
    cpu = platform.machine()
    with contextlib.suppress(OSError, StopIteration), open("/proc/cpuinfo") as lines:
        cpu = next(line for line in lines if line.startswith("model name")).split(":")[1].strip()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return {"cpu": cpu, "cores": core_count(), "memory_gb": round(memory / 2**30),
            "system": platform.system()}


def read_json(answer: dict[str, Any]) -> dict[str, Any]:
    stats = answer.get("stats", {})
    stage = stats.pop("stage", "")
    searched = "search_queries" in stats
    if answer.get("smallest") is False or (searched and answer.get("optimal") is False):
        return {"outcome": "unknown", "detail": "the answer is not proved the best", "stage": stage,
                "stats": stats}
    if answer.get("average", {}).get("optimal"):
        stats = stats | {"average": answer["average"]["value"]}
    return {"outcome": answer["verdict"], "states": answer.get("states"), "stats": stats,
            "stage": stage,
            "detail": answer.get("reason") or answer.get("message") or "",
            "cost": answer.get("cost") if answer.get("optimal") else None}


def read_answer(output: str, text: str, status: int) -> dict[str, Any]:
    """The fields of a record that the program's output gives; none if it makes no sense."""
    if output == "json" and status in (0, 1, 2, 3):
        with contextlib.suppress(ValueError, KeyError):
            return read_json(json.loads(text))
    if output == "hoa" and status == 0 and "\nStates:" in text:
        return {"outcome": "done", "states": int(text.split("\nStates:")[1].split(maxsplit=1)[0])}
    if output == "hoa" and status == 3:
        return {"outcome": "unknown"}
    if output == "csv" and status == 0:
        return {"outcome": "done", "rows": list(csv.DictReader(text.splitlines()))}
    if output == "verdict":
        said = [line for line in text.lower().splitlines() if line in (*VERDICTS, "unknown")]
        if len(said) == 1:
            return {"outcome": said[0]}
    return {}


def execute(job: Job, folder: Path) -> tuple[int, float, float, float]:
    """Runs the command within its limits. Returns its status, wall and processor time, and MB."""
    def set_limits() -> None:
        if not job.keeps_limits:
            resource.setrlimit(resource.RLIMIT_DATA, (job.memory_mb << 20, job.memory_mb << 20))
        if job.clock == "processor":
            # At the first bound a tool gets SIGXCPU, and answers with how far it has come.
            soft = math.ceil(job.seconds)
            resource.setrlimit(resource.RLIMIT_CPU, (soft, soft + math.ceil(GRACE_SECONDS)))

    def end_group() -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)

    # A process inherits the peak of the one that starts it, and Python's exceeds that of a small
    # run. GNU time is small enough.
    measured = sys.platform == "linux" and os.access(GNU_TIME, os.X_OK)
    command = [GNU_TIME, "-f", "%M", "-o", "peak", *job.command] if measured else job.command
    with open(folder / "stdout", "w") as stdout, open(folder / "stderr", "w") as stderr:
        start = time.monotonic()
        child = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=stdout,
                                 stderr=stderr, start_new_session=True, preexec_fn=set_limits)
    timer = threading.Timer(job.wall_seconds + GRACE_SECONDS * job.keeps_limits, end_group)
    timer.start()
    try:
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.monotonic() - start
    finally:
        timer.cancel()
        end_group()
    child.returncode = os.waitstatus_to_exitcode(status)
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    with contextlib.suppress(OSError, IndexError, ValueError):
        kilobytes = int((folder / "peak").read_text().split()[-1])
    return child.returncode, seconds, usage.ru_utime + usage.ru_stime, kilobytes / 1024


def run(job: Job) -> Record:
    with tempfile.TemporaryDirectory(prefix="veil-job-") as name:
        folder = Path(name)
        for file, text in job.files.items():
            (folder / file).write_text(text)
        status, seconds, processor_seconds, peak_mb = execute(job, folder)
        answer = read_answer(job.output, (folder / "stdout").read_text(errors="replace"), status)
        complaint = (folder / "stderr").read_text(errors="replace").strip()
    # GNU time passes on a signal as a status above 128.
    killed = status in (-signal.SIGKILL, 128 + signal.SIGKILL)
    is_signalled = (status in (-signal.SIGXCPU, 128 + signal.SIGXCPU)
                    or "limit on processor time" in complaint)
    if seconds >= job.wall_seconds and (killed or answer.get("outcome") == "unknown"):
        answer |= {"outcome": "timeout", "detail": ""}
    # The system checks its limit on processor time only now and then, so a late answer is none.
    if job.clock == "processor" and (is_signalled or ((answer or killed)
                                                      and processor_seconds >= job.seconds)):
        answer |= {"outcome": "timeout", "detail": "", "states": None, "cost": None}
    if not answer and not job.keeps_limits and OUT_OF_MEMORY.search(complaint):
        answer = {"outcome": "unknown", "detail": "out of memory"}
    answer = answer or {"outcome": "error", "detail": f"exit status {status}: {complaint[-300:]}"}
    return record_of(job, seconds=round(seconds, 5), peak_mb=round(peak_mb, 1),
                     processor_seconds=round(processor_seconds, 5), **answer)


def record_of(job: Job, **measured: Any) -> Record:
    return Record(job.id, job.topic, [Path(job.command[0]).name, *job.command[1:]], job.commit,
                  hardware(), job.seconds, job.memory_mb, clock=job.clock, **measured)


def climb(ladder: list[Job]) -> Iterator[Record]:
    has_failed = False
    for job in ladder:
        record = (record_of(job, seconds=0, peak_mb=0, outcome="skipped") if has_failed
                  else run(job))
        has_failed = not record.solved
        yield record


def main() -> None:
    # An ordinary exit, so that a cancelled job takes its program and its folder with it.
    for cause in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
        signal.signal(cause, lambda number, _: sys.exit(128 + number))
    for line in sys.stdin:
        for record in climb(parse_ladder(line)):
            print(record.to_json(), flush=True)


if __name__ == "__main__":
    main()
