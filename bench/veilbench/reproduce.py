"""bench/reproduce: all experiments, from their jobs to the page."""

import argparse
import importlib.util
import math
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from . import campaign, page, tools
from .campaign import Campaign, CampaignError
from .experiments import (Setup, ablation, bounded, certificates, checking, gap, growth, hardness,
                          pipelines, tuning, window)
from .jobs import Record, core_count, parse_record
from .summary import by_series
from .tools import BUILT, ROOT, Tools

EXPERIMENTS = {experiment.name: experiment for experiment in (
    pipelines.PIPELINES, certificates.CERTIFICATES, gap.GAP, ablation.ABLATION,
    hardness.DBW_SECRET, hardness.DBW_SPECIFICATION, hardness.CLOSED, growth.LTL_SECRET,
    bounded.BOUNDED, checking.CHECKING, window.WINDOW, tuning.THREADS, tuning.VECTORS)}
PROGRAMS = ("cert-synth", "dpw-synth", "privacy-check", "ltl2aut", "kernel-bench")
QUICK_SECONDS, FULL_SECONDS = 1.0, 2.0
MANUAL, SHIPPED = ROOT / "docs" / "experiments.md", ROOT / "bench" / "records"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description="Runs the experiments, and writes records.jsonl, plots/ and index.html. "
                    "Exits with 1 if a run fails or two verdicts disagree.")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--quick", action="store_true", help="fewer and smaller problems")
    parser.add_argument("--only", action="append", choices=EXPERIMENTS, metavar="NAME",
                        help="repeatable; one of " + ", ".join(EXPERIMENTS))
    parser.add_argument("--docs", action="store_true",
                        help="also replace bench/records/, and the results and plots in docs/")
    parser.add_argument("--shipped", action="store_true",
                        help="run nothing, and take the records from bench/records/")
    tools.add_options(parser, f"for each job (default {FULL_SECONDS:g}, or {QUICK_SECONDS:g} "
                              "with --quick)")
    campaign.add_options(parser)
    return parser.parse_args()


def run_step(what: str, *command: str | Path) -> None:
    print(f"{what}: {' '.join(map(str, command))}", file=sys.stderr)
    if subprocess.run(command, stdout=sys.stderr, check=False).returncode != 0:
        raise CampaignError(f"{what} failed; README.md says what it needs")


def with_all_programs(given: Tools) -> Tools:
    """Builds those that are missing: in the build that --bin names, or else in the clone's own."""
    missing = [program for program in PROGRAMS if not given.find(program)]
    if not missing:
        return given
    if not shutil.which("cmake"):
        raise CampaignError(f"{', '.join(missing)} must be built, and cmake is not installed")
    build = BUILT.parent
    if given.folder and (given.folder.resolve().parent / "CMakeCache.txt").exists():
        build = given.folder.resolve().parent
    if not (build / "CMakeCache.txt").exists():
        run_step("configuring", "cmake", "-S", ROOT, "-B", build)
    run_step("building", "cmake", "--build", build, "-j", str(core_count()), "--target", *missing)
    return replace(given, spare_folder=build / "bin")


def require_matplotlib() -> None:
    """If this Python lacks it, starts again in build/venv, where it is installed if need be."""
    if importlib.util.find_spec("matplotlib"):
        return
    environment = ROOT / "build" / "venv"
    python = environment / "bin" / "python"
    if Path(sys.prefix).resolve() == environment.resolve():
        run_step("installing matplotlib", python, "-m", "pip", "install", "matplotlib>=3.6")
    elif not python.exists():
        run_step("making a place for matplotlib", sys.executable, "-m", "venv", environment)
    os.execv(python, [str(python), *sys.argv])


def shipped_records(names: list[str]) -> list[Record]:
    return [parse_record(line) for name in names
            for line in (SHIPPED / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()]


def refresh_docs(records: list[Record]) -> None:
    """Experiments that did not run keep their shipped records."""
    for name in {record.topic.experiment for record in records}:
        campaign.write_records(SHIPPED / f"{name}.jsonl",
                               [record for record in records if record.topic.experiment == name])
    everything = shipped_records(list(EXPERIMENTS))
    page.refresh_manual(MANUAL, findings_of(everything), page.provenance(everything))


def findings_of(records: list[Record]) -> page.Findings:
    findings = []
    for name, experiment in EXPERIMENTS.items():
        if series := by_series(record for record in records if record.topic.experiment == name):
            findings.append((experiment, experiment.analyse(series)))
    return findings


def measure(names: list[str], options: argparse.Namespace) -> list[Record] | None:
    seconds = math.ceil(options.timeout or (QUICK_SECONDS if options.quick else FULL_SECONDS))
    given = Tools(options.bin, seconds, options.memory, tools.current_commit(), repeatable=True)
    setup = Setup(with_all_programs(given), options.quick)
    planned = [job for name in names for job in EXPERIMENTS[name].plan(name, setup)]
    return Campaign(options.out, planned).conduct(options)


def reproduce(options: argparse.Namespace) -> int:
    if not options.slurm:
        require_matplotlib()
    names = [name for name in EXPERIMENTS if name in (options.only or EXPERIMENTS)]
    records = shipped_records(names) if options.shipped else measure(names, options)
    if records is None:
        return 0

    faults = campaign.faults(records)
    campaign.write_records(options.out / "records.jsonl", records)
    page.write_page(options.out, findings_of(records), page.provenance(records), faults)
    if options.docs and not faults:
        refresh_docs(records)
    print(options.out / "index.html")
    return campaign.report(faults)


def main() -> int:
    return campaign.exit_status(lambda: reproduce(parse_options()))
