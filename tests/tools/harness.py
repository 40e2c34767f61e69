"""Runs the tools as a user would. VEIL_BIN names their folder."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("VEIL_BIN", ROOT / "build/bin")).resolve()
SCHEDULER = ROOT / "data/scheduler.json"
ROUND_ROBIN = ROOT / "data/round-robin.hoa"
SYNTHESIZERS = ("cert-synth", "dpw-synth")
STATUS = {"realizable": 0, "holds": 0, "unrealizable": 1, "violated": 1, "error": 2, "unknown": 3,
          "replayed": 0}
# Only so that a hang fails: no test depends on the speed of the machine.
PATIENCE = 120

AWKWARD_NAMES = ['say "hi"', "back\\slash\\", "<script>&amp;", "größe", "module", "clk", "r[0] `x"]
AWKWARD_PROBLEM = {
    "name": '</title><script>"\\',
    "inputs": AWKWARD_NAMES[:3],
    "outputs": AWKWARD_NAMES[3:],
    "spec": 'G("<script>&amp;" <-> X "größe") & G(module <-> !clk) & GF clk & GF module',
    "secrets": [{"name": "<img src=x>", "secret": '"<script>&amp;"'}],
    "hidden": ["<script>&amp;"],
}


def needs(program):
    return unittest.skipUnless(shutil.which(program), f"{program} is not installed")


class ToolTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        text = content if isinstance(content, str) else json.dumps(content)
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def run_program(self, *command, status=0, stdin=""):
        done = subprocess.run([str(word) for word in command], input=stdin, capture_output=True,
                              encoding="utf-8", cwd=self.folder, timeout=PATIENCE)
        if status is not None:
            self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def run_tool(self, tool, *arguments, **options):
        return self.run_program(BIN / tool, *arguments, **options)

    def ask(self, tool, *arguments, stdin=""):
        done = self.run_tool(tool, *arguments, "--json", status=None, stdin=stdin)
        answer = json.loads(done.stdout)
        self.assertEqual(answer["format"], 1)
        self.assertEqual(done.returncode, STATUS[answer["verdict"]])
        return answer
