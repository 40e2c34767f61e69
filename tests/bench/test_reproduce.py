"""The quick run, from the command to the page."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

from veilbench import campaign, jobs, page, reproduce
from veilbench.experiments import ablation
from veilbench.reproduce import EXPERIMENTS, MANUAL, findings_of, shipped_records
from veilbench.tools import ROOT, Tools


class QuickRun(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.out = Path(scratch.name)
        subprocess.run([sys.executable, ROOT / "bench" / "reproduce", "--quick", "--out", cls.out,
                        "--bin", os.environ["VEIL_BIN"]], check=True)
        lines = (cls.out / "records.jsonl").read_text().splitlines()
        cls.records = [jobs.parse_record(line) for line in lines]

    def test_the_page_shows_a_plot_of_each_experiment(self):
        index = (self.out / "index.html").read_text(encoding="utf-8")
        for name in EXPERIMENTS:
            self.assertIn(f'src="plots/{name}.svg"', index)
            plot = ElementTree.parse(self.out / "plots" / f"{name}.svg")
            self.assertTrue(plot.findall(".//{*}path"), name)

    def test_a_run_in_which_nothing_is_solved_is_still_reported(self):
        lost = [jobs.Record(**vars(record) | {"outcome": "timeout", "stats": {}, "rows": []})
                for record in self.records]
        page.write_page(self.out / "lost", findings_of(lost), "", [])
        self.assertIn(">limit<", (self.out / "lost" / "plots" / "closed.svg").read_text())
        self.assertIn("no answer within the limit", (self.out / "lost" / "index.html").read_text())

    def test_refreshing_the_manual_changes_only_its_findings_and_results(self):
        manual = Path(shutil.copy(MANUAL, self.out))
        before = manual.read_text(encoding="utf-8")
        page.refresh_manual(manual, findings_of(self.records), "Measured just now.")
        after = manual.read_text(encoding="utf-8")
        self.assertEqual(after.split(page.END)[-1], before.split(page.END)[-1])
        self.assertIn("Measured just now.", after)


class Shipped(unittest.TestCase):
    def test_the_manual_says_what_the_records_show(self):
        records = shipped_records(list(EXPERIMENTS))
        findings = findings_of(records)
        manual = MANUAL.read_text(encoding="utf-8")
        self.assertEqual(page.refreshed(manual, findings, page.provenance(records)), manual,
                         "run: bench/reproduce --shipped --docs --out build/experiments")
        self.assertEqual(len(page.headlines_of(findings)), 5)
        self.assertFalse(campaign.faults(records))

    def test_the_ablation_covers_every_technique(self):
        done = subprocess.run([Path(os.environ["VEIL_BIN"]) / "dpw-synth", "--without", "?"],
                              capture_output=True, text=True, check=False)
        known = set(re.findall(r"\w+", done.stderr[done.stderr.index("polarity"):].splitlines()[0]))
        tried = {name for trial in ablation.trials().values() for name in trial.techniques}
        self.assertEqual(known - tried - {"and", "or", "not"}, {"simd", "listing"})


class Building(unittest.TestCase):
    def test_only_what_the_given_folder_lacks_is_built(self):
        with tempfile.TemporaryDirectory() as name, \
                mock.patch.object(reproduce, "run_step") as step:
            folder = Path(name).resolve() / "bin"
            folder.mkdir()
            (folder.parent / "CMakeCache.txt").touch()
            for program in reproduce.PROGRAMS[:-1]:
                (folder / program).touch(0o755)
            reproduce.with_all_programs(Tools(folder, 1, 100, ""))
        [call] = step.call_args_list
        self.assertEqual(call.args[1:4], ("cmake", "--build", folder.parent))
        self.assertEqual(call.args[-2:], ("--target", reproduce.PROGRAMS[-1]))
