"""Flags, errors and output files."""
import os
import re
import stat

from harness import ROOT, SCHEDULER, SYNTHESIZERS, ToolTest

TOOLS = (*SYNTHESIZERS, "privacy-check", "ltl2aut")


class Usage(ToolTest):
    def test_help_and_version(self):
        reference = (ROOT / "docs/flags.md").read_text(encoding="utf-8")
        for tool in TOOLS:
            self.assertRegex(self.run_tool(tool, "--version").stdout, rf"^{tool} \(Veil\) \d")
            text = self.run_tool(tool, "--help").stdout
            self.assertIn("Examples:", text)
            for flag in re.findall(r"^  (?:-\w, )?(--[a-z-]+)", text, re.M):
                self.assertRegex(reference, rf"`(-\w, )?{flag}[` ]")

    def test_bad_usage(self):
        for flags, cause in [
            ([], "no problem"),
            ([SCHEDULER, "--frobnicate"], "--frobnicate"),
            ([SCHEDULER, SCHEDULER], "one problem"),
            (["missing.json"], "missing.json"),
            ([SCHEDULER, "--method", "other"], "--method"),
            ([SCHEDULER, "--privacy", "some"], "plain, certified"),
            ([SCHEDULER, "--timeout", "-1"], "--timeout"),
            ([SCHEDULER, "--timeout", "nan"], "--timeout"),
            ([SCHEDULER, "--max-states", "0"], "--max-states"),
            ([SCHEDULER, "--threads", "2x"], "--threads"),
            ([SCHEDULER, "--verify=no"], "takes no value"),
            ([SCHEDULER, "--aiger", "--verilog"], "second format"),
            ([SCHEDULER, "--trigger", "req1"], "must follow"),
            ([SCHEDULER, "--without", "magic"], "simd"),
            ([SCHEDULER, "--secret", "req1", "--hindsight", "1"], "must follow"),
            ([SCHEDULER, "--never-knows", "req1", "--trigger", "req2"], "must follow"),
            ([SCHEDULER, "--window", "0"], "from 1 to 1000"),
            ([SCHEDULER, "-outs=a"], "two dashes"),
            (["-", "-F", "-"], "standard input"),
            ([SCHEDULER, "-o", "nowhere/machine.hoa"], "nowhere/machine.hoa"),
            ([SCHEDULER, "--report", "."], "directory"),
            (["--ins", "a", "--outs", "cert1_a", "--secret", "a"], "cert1_a"),
        ]:
            with self.subTest(flags):
                done = self.run_tool("cert-synth", *flags, status=2)
                self.assertEqual(done.stdout, "")
                self.assertIn(cause, done.stderr)
                self.assertIn(cause, self.ask("cert-synth", *flags)["message"])
        self.assertIn("--machine", self.ask("privacy-check", SCHEDULER)["message"])

    def test_an_error_has_its_place(self):
        answer = self.ask("dpw-synth", self.write("bad.json", '{\n "inptus": []}'))
        self.assertEqual((answer["line"], answer["column"]), (2, 2))
        self.assertTrue(answer["file"].endswith("bad.json"))

    def test_as_scripts_call_ltlsynt(self):
        self.run_tool("cert-synth", "--ins=", "--outs=a", "--formula=GF a & GF !a", "--aiger=isop")
        self.run_tool("cert-synth", "-F", "-", "--outs", "o", "--semantics=Moore",
                      stdin="G(o <-> i)\n", status=1)

    def test_a_trigger_belongs_to_the_secret_before_it(self):
        flags = ("--ins", "a,b", "--cost", "b=5", "--secret", "a")
        first = self.ask("dpw-synth", *flags, "--trigger", "false", "--secret", "[] b")
        second = self.ask("dpw-synth", *flags, "--secret", "[] b", "--trigger", "false")
        self.assertEqual((first["hidden"], second["hidden"]), (["b"], ["a"]))


class OutputFiles(ToolTest):
    def test_a_file_is_replaced_whole_and_keeps_its_mode(self):
        file = self.write("machine.hoa", "old")
        file.chmod(0o640)
        (self.folder / "link").symlink_to("machine.hoa")
        with file.open() as reader:
            done = self.run_tool("dpw-synth", SCHEDULER, "-o", "link")
            self.assertEqual(reader.read(), "old")
        self.assertEqual(done.stdout, "REALIZABLE\n")
        self.assertRegex(file.read_text(), r"(?s)^HOA: v1.*--END--\n$")
        self.assertEqual(stat.S_IMODE(file.stat().st_mode), 0o640)
        self.assertEqual(sorted(os.listdir(self.folder)), ["link", "machine.hoa"])

    def test_without_a_machine_the_file_stays(self):
        file = self.write("machine.hoa", "old")
        self.run_tool("dpw-synth", SCHEDULER, "--budget", "0", "-o", file, status=1)
        self.run_tool("dpw-synth", SCHEDULER, "--hide", "typo", "-o", file, status=2)
        self.assertEqual(file.read_text(), "old")
