"""The gain from further cores, on made-up times and on the real tools."""

import json
import os
import subprocess
import sys

from test_campaign import InFolder
from veilbench import cores
from veilbench.generators import models
from veilbench.tools import ROOT


class Cores(InFolder):
    def test_the_serial_share_inverts_amdahls_law(self):
        self.assertAlmostEqual(cores.serial_share(1.6, 2), 0.25)
        self.assertAlmostEqual(cores.serial_share(cores.expected_gain(0.1, 8), 8), 0.1)
        self.assertEqual(cores.serial_share(2.1, 2), 0)

    def measure(self, solver, problem, *flags):
        file = self.folder / "problem.json"
        file.write_text(json.dumps(problem))
        return subprocess.run([sys.executable, ROOT / "bench/cores", solver, file, "--runs=1",
                               "--out", self.folder / solver, "--bin", os.environ["VEIL_BIN"],
                               "--timeout=100", *flags], capture_output=True, text=True)

    def test_each_solver_is_measured(self):
        delay = {"inputs": ["i"], "outputs": ["o"], "spec": "G(i <-> X o)"}
        problems = {"knowledge": models.meter(8, 1), "latches": delay}
        for solver in cores.SOLVERS:
            problem = problems.get(solver, models.frugal_scheduler(2))
            run = self.measure(solver, problem, "--at-least=1e-6")
            self.assertEqual(run.returncode, 0, run.stderr)
            self.assertIn("over 1 of 1 problems", run.stdout)

    def test_problems_that_are_too_quick_give_no_figure(self):
        run = self.measure("antichain", models.frugal_scheduler(2), "--at-least=200")
        self.assertEqual(run.returncode, 2)
        self.assertIn("takes 200 s or more", run.stderr)
