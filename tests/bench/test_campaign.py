"""Jobs, records and campaigns on stand-in programs, and the runner on the real ones."""

import argparse
import contextlib
import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path
from unittest import mock

from test_generators import ask
from veilbench import campaign, compare, jobs, peers
from veilbench.experiments import ladder
from veilbench.generators.formulas import random_problem
from veilbench.jobs import Job, Topic
from veilbench.tools import ROOT


def saying(verdict, name="p", **topic):
    answer = json.dumps({"verdict": verdict, "cost": 1, "optimal": True})
    return Job(Topic("test", verdict, name, problem=name, **topic), ["cat", "answer"],
               {"answer": answer}, "json", 60, 500)


def faults_of(*planned):
    return campaign.faults([jobs.run(job) for job in planned])


class Records(unittest.TestCase):
    def test_a_record_survives_its_file_and_a_later_format_is_refused(self):
        record = jobs.run(saying("realizable"))
        self.assertEqual(jobs.parse_record(record.to_json()), record)
        self.assertTrue(record.hardware["cpu"])
        with self.assertRaisesRegex(ValueError, "format 2"):
            jobs.parse_record(record.to_json().replace('"format": 1', '"format": 2'))

    def test_a_line_that_is_no_record_is_refused(self):
        for line in ("[]", '{"format": 1}', '{"format": 1, "topic": {"colour": 1}}'):
            with self.assertRaises(ValueError):
                jobs.parse_record(line)

    def test_a_program_that_overstays_is_ended(self):
        job = replace(saying("x"), command=["sleep", "600"], seconds=0.05, keeps_limits=False)
        self.assertEqual(jobs.run(job).outcome, "timeout")

    def test_a_limit_on_processor_time_ends_a_program_that_computes(self):
        job = replace(saying("x"), command=["sh", "-c", "while :; do :; done"], seconds=1,
                      clock="processor")
        record = jobs.run(job)
        self.assertEqual(record.outcome, "timeout")
        self.assertGreater(record.processor_seconds, 0)

    def test_a_crash_is_a_fault(self):
        [fault] = faults_of(replace(saying("x"), command=["sh", "-c", "echo broken >&2; exit 70"]))
        self.assertIn("exit status 70: broken", fault)

    def test_verdicts_must_agree_with_each_other_and_with_what_is_known(self):
        yes, no = saying("realizable"), saying("unrealizable")
        self.assertFalse(faults_of(yes, yes, saying("unknown"), saying("unrealizable", "other")))
        self.assertTrue(faults_of(yes, no))
        self.assertTrue(faults_of(saying("realizable", expected="unrealizable")))
        self.assertTrue(faults_of(saying("realizable", expected_cost=2)))

    def test_certified_privacy_implies_plain_privacy_and_not_conversely(self):
        yes, no = "realizable", "unrealizable"
        self.assertTrue(faults_of(saying(yes, privacy="certified"), saying(no)))
        self.assertFalse(faults_of(saying(no, privacy="certified"), saying(yes)))


class InFolder(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(suffix=" with space")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def install(self, name, script):
        """Puts a stand-in program first on PATH."""
        (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / name).chmod(0o755)
        patch = mock.patch.dict(os.environ, PATH=f"{self.folder}:{os.environ['PATH']}")
        patch.start()
        self.addCleanup(patch.stop)


class Campaigns(InFolder):
    planned = [saying("realizable", name) for name in "abc"] + [
        replace(saying("realizable", "d"), exclusive=True)]

    def conduct(self, *arguments):
        parser = argparse.ArgumentParser()
        campaign.add_options(parser)
        options = parser.parse_args(arguments)
        with contextlib.redirect_stderr(io.StringIO()) as self.said, \
                contextlib.redirect_stdout(io.StringIO()):
            return campaign.Campaign(self.folder, self.planned).conduct(options)

    def test_an_interrupted_campaign_runs_only_what_is_missing(self):
        first = self.conduct()
        inbox = self.folder / "inbox" / "parallel.jsonl"
        inbox.write_text(inbox.read_text()[:-20])
        second = self.conduct("--resume")
        self.assertIn("1 of 4 jobs", self.said.getvalue())
        self.assertEqual(second[:3], first[:3])
        self.assertEqual([record.topic.instance for record in second], list("abcd"))

    def test_a_ladder_stops_at_its_first_failure(self):
        self.planned = [*ladder(saying(verdict, name) for verdict, name in (
            ("realizable", "a"), ("unknown", "b"), ("realizable", "c"))), saying("realizable", "d")]
        for arguments in ((), ("--resume",)):
            self.assertEqual([r.topic.instance for r in self.conduct(*arguments)], list("abd"))
        self.assertIn("0 of 4 jobs", self.said.getvalue())

    def test_the_tasks_of_the_slurm_arrays_run_every_job(self):
        self.install("squeue", "exit 0")
        with mock.patch.object(campaign, "LARGEST_ARRAY", 2):
            self.assertIsNone(self.conduct("--slurm"))
        self.assertIn("--array=0-1", (self.folder / "shared.sbatch").read_text())
        for array, task in (("shared", "0"), ("shared", "1"), ("exclusive", "0")):
            subprocess.run(["sh", self.folder / f"{array}.sbatch"], check=True,
                           env=os.environ | {"SLURM_ARRAY_TASK_ID": task})
        self.assertEqual(len(self.conduct("--resume")), 4)
        self.assertIn("0 of 4 jobs", self.said.getvalue())

    @unittest.skipUnless(shutil.which("parallel"), "GNU parallel is not installed")
    def test_jobs_reach_other_hosts_through_ssh(self):
        # The stand-in opens no connection. Like a login, it runs its command in an environment of
        # its own, where GNU parallel counts on SHELL.
        self.install("ssh", f'echo >>"{self.folder}/logins"; while [ "$1" != -- ]; do shift; done; '
                            'shift; exec env -i SHELL=/bin/sh HOME="$HOME" PATH="$PATH" sh -c "$*"')
        records = self.conduct("--hosts", "1/stand-in.invalid")
        self.assertEqual([record.outcome for record in records], ["realizable"] * 4)
        self.assertGreaterEqual(len((self.folder / "logins").read_text()), 4)


class Runner(InFolder):
    def compare(self, peer_says):
        self.install("ltlsynt", f"echo {peer_says}")
        problem = {"inputs": ["i"], "outputs": ["o"], "spec": "G(i <-> o)"}
        files = {"a.ltl": problem["spec"], "a.part": ".inputs i\n.outputs o\n",
                 "b.json": "// copies\n" + json.dumps(problem), "c.jsonl": json.dumps(problem)}
        for name, text in files.items():
            (self.folder / name).write_text(text)
        return subprocess.run(
            [sys.executable, ROOT / "bench" / "compare", "a.ltl", "b.json", "c.jsonl", "--bin",
             os.environ["VEIL_BIN"], "--solver=dpw-synth", "--solver=ltlsynt", "--timeout=100"],
            cwd=self.folder, capture_output=True, text=True, check=False)

    def test_solved_problems_are_counted(self):
        run = self.compare("REALIZABLE")
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertRegex(run.stdout, r"dpw-synth +3 +3 .*\nltlsynt +3 +3 ")

    def test_a_peer_that_disagrees_fails_the_run(self):
        run = self.compare("UNREALIZABLE")
        self.assertEqual(run.returncode, 1)
        self.assertIn("a.ltl (ltlsynt) is unrealizable", run.stderr)

    def test_a_peers_error_fails_the_run_but_its_limits_do_not(self):
        run = self.compare("syntax error >&2; exit 2")
        self.assertEqual(run.returncode, 1)
        self.assertRegex(run.stdout, r"ltlsynt +3 +0 +3 ")
        self.assertIn("exit status 2: syntax error", run.stderr)
        for says in ("UNKNOWN", "std::bad_alloc >&2; exit 2"):
            self.assertRegex(self.compare(says).stdout, r"ltlsynt +3 +0 +0 ")

    def test_the_peers_get_a_file_as_people_save_it(self):
        (self.folder / "a.LTL").write_text("# copies\r\nG(i <->\r\n o) // at once", "utf-16")
        (self.folder / "a.part").write_text(".inputs: i, j # two\n\n.outputs o", "utf-8-sig")
        self.assertEqual(peers.from_ltl_file(self.folder / "a.LTL"),
                         peers.Ordinary("(G(i <-> o))", ["i", "j"], ["o"]))

    def test_the_lines_of_a_file_are_conjoined_as_veil_reads_them(self):
        text = 'G a -> F b\nr[0]\na U\n b\n\nX[2]\na\n| "(" # or\nG(a\n)\nGF\nb\nUp\nU c\n'
        self.assertEqual(peers.formulas_of(text), ["G a -> F b", "r[0]", "a U b", 'X[2] a | "("',
                                                   "G(a )", "GF b", "Up U c"])

    def test_the_peers_are_not_asked_an_easier_question(self):
        problem = {"inputs": ["i"], "outputs": ["o"], "spec": "G(i <-> o)"}
        self.assertIsNotNone(peers.from_problem(problem, "certified"))
        for more in ({"assume": "G i"}, {"inputs": [{"name": "i", "range": [0, 1]}]},
                     {"spec": "G(o <-> Y i)"}, {"secrets": [{"never_knows": "i"}], "hidden": []}):
            self.assertIsNone(peers.from_problem(problem | more, "certified"), more)

    def test_syfco_is_asked_for_mealy_semantics(self):
        self.install("syfco", 'echo "$*"')
        self.assertIn("-os mealy", compare.from_tlsf_file(Path("a.tlsf")).formula)

    def test_the_formula_for_the_peers_asks_the_certified_question(self):
        verdicts = set()
        for seed in range(20):
            problem = random_problem(1, seed, "spec" if seed % 2 else "nothing")
            theta = peers.from_problem(problem, "certified")
            verdict = ask(problem, "--privacy", "certified")["verdict"]
            verdicts.add(verdict)
            self.assertEqual(ask({"inputs": theta.inputs, "outputs": theta.outputs,
                                  "spec": theta.formula})["verdict"], verdict, seed)
            self.assertIsNone(peers.from_problem(problem, "plain"))
        self.assertEqual(verdicts, {"realizable", "unrealizable"})
