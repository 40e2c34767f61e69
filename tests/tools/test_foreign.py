"""Files and habits from other tools, and the ways to lose a file or a verdict."""
import os

from harness import BIN, SYNTHESIZERS, ToolTest

WIRE = "aag 1 1 0 1 0\n2\n2\ni0 door\no0 lamp\n"
VAULT = "aag 4 2 2 1 0\n2\n4\n6 8\n8 4\n6\ni0 tick\ni1 pin\nl0 lamp\nl1 r armed\no0 lamp\n"


class Foreign(ToolTest):
    def judge(self, circuit, *flags):
        return self.ask("privacy-check", "--machine", self.write("m.aag", circuit), *flags)

    def kinds(self, answer):
        return [warning["kind"] for warning in answer["warnings"]]

    def test_an_output_cannot_win_by_leaving_its_range(self):
        problem = self.write("p.json", {
            "inputs": [{"name": "at", "range": [0, 2]}],
            "outputs": [{"name": "go", "range": [0, 2]}],
            "assume": "G(next(at) == go)", "spec": "G(at == 0)"})
        for tool in SYNTHESIZERS:
            self.assertEqual(self.ask(tool, problem)["verdict"], "unrealizable")
            self.assertTrue(self.ask(tool, problem, "-f", "X G(at == 0)", "--verify")["verified"])

    def test_defeated_assumptions_are_warned_of_with_the_verdict_alone(self):
        answer = self.ask("dpw-synth", "-f", "G i", "--ins", "i", "--outs", "o", "--assume", "G o",
                          "--realizability")
        self.assertEqual(self.kinds(answer), ["assumptions_defeated"])

    def test_a_register_can_be_a_secret(self):
        flags = "--never-knows armed --hide pin,armed --observer-knows transducer".split()
        self.assertEqual(self.judge(VAULT, *flags)["verdict"], "holds")
        self.assertEqual(self.judge(VAULT, *flags, "--hindsight", 1)["verdict"], "violated")
        answer = self.judge(VAULT, *flags, "--ins", "pin,armed", "--outs", "lamp")
        self.assertIn("register", answer["message"])

    def test_registers_without_an_initial_value_may_start_with_any(self):
        count = 30
        latches = "".join(f"{2 * k + 4} {2 * k + 2} {2 * k + 4}\n" for k in range(count))
        line = f"aag {count + 1} 1 {count} 1 0\n2\n{latches}{2 * count + 2}\ni0 a\no0 b\n"
        self.assertEqual(self.judge(line, "-f", "G !a -> FG !b")["verdict"], "holds")
        for formula in "X[29] b", "X[29] !b":
            self.assertEqual(self.judge(line, "-f", formula)["verdict"], "violated")

    def test_properties_are_skipped_and_constraints_warned_of(self):
        circuit = "aag 1 1 0 1 0 1 1\n2\n2\n3\n2\ni0 door\no0 lamp\nb0 bad\nc0 shut\nc\nnote\n"
        answer = self.judge(circuit, "-f", "G(door <-> lamp)")
        self.assertEqual((answer["verdict"], self.kinds(answer)), ("holds", ["foreign_circuit"]))

    def test_a_foreign_bus_with_an_offset_is_warned_of(self):
        problem = self.write("p.json", {"inputs": [{"name": "n", "range": [-1, 0]}],
                                        "outputs": ["lamp"]})
        answer = self.judge(WIRE.replace("door", "n[0]"), problem)
        self.assertEqual(self.kinds(answer), ["foreign_circuit"])

    def test_other_dialects_mean_what_they_do_there(self):
        for theirs, ours in {"F[<=2] a": "F[0:2] a", "G[<2] a": "G[0:1] a", "F[=2] a": "X X a",
                             "wX a": "X a", "WX(a)": "X a"}.items():
            answer = self.ask("dpw-synth", "--inputs", "a", "-f", f"G(({theirs}) <-> ({ours}))")
            self.assertEqual(answer["verdict"], "realizable")

    def test_likely_misreadings_are_warned_of(self):
        for formula in "G(a -> b')", "LAST R b", "H(Y a -> b)":
            self.assertIn("warning", self.run_tool("dpw-synth", "--ins=a", "-qf", formula).stderr)

    def test_logs_of_numpy_and_postgresql(self):
        for log in "# door\n1.000000000000000000e+00\n", "door\nt\n":
            answer = self.judge(WIRE, "-f", "true", "--trace", self.write("log.csv", log))
            self.assertEqual(answer["steps"], [{"door": True, "lamp": True}])
        answer = self.judge(WIRE, "-f", "true", "--trace", self.write("l.csv", "door,lamp\n1,0\n"))
        self.assertEqual(self.kinds(answer), ["other_outputs"])

    def test_no_output_replaces_a_file_of_the_run(self):
        self.write("spec.ltl", "G(i <-> o)")
        self.write("p.json", {"inputs": ["i"], "outputs": ["o"], "spec": {"file": "spec.ltl"}})
        os.link(self.folder / "p.json", self.folder / "twin")
        for flags in ["-o", "twin"], ["--report", "./spec.ltl"], ["-o", "m", "--report", "./m"]:
            self.assertIn("would replace", self.ask("dpw-synth", "p.json", *flags)["message"])
        self.assertIn("would replace", self.judge(WIRE, "-f", "1", "--report", "m.aag")["message"])

    def test_a_limit_on_file_size_leaves_nothing_behind(self):
        self.run_program("bash", "-c", f"ulimit -f 0; {BIN}/dpw-synth -f 'G o' --outs o -o m",
                         status=2)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_helper_that_hangs_is_ended(self):
        self.write("slow", "#!/bin/sh\necho $$ >pid; exec sleep 999\n").chmod(0o755)
        self.run_program("env", "VEIL_ABC=./slow", BIN / "dpw-synth", "--outs=o", "--aiger",
                         "-f", "G(o <-> (a xor b xor c xor d xor e))")
        with self.assertRaises(ProcessLookupError):
            os.kill(int((self.folder / "pid").read_text()), 0)

    def test_a_carriage_return_in_a_name_is_read_back(self):
        problem = self.write("p.json", {"inputs": ["a\rb"], "outputs": ["o"]})
        machine = self.ask("dpw-synth", problem)["machine"]
        answer = self.ask("privacy-check", problem, "--machine", self.write("m.hoa", machine))
        self.assertEqual(answer["verdict"], "holds")

    def test_the_report_says_what_was_proved(self):
        self.ask("dpw-synth", "--ins=a", "-f", "G(a -> X X b)", "--assume", "GF !a", "--aiger",
                 "--report", "r.html")
        page = (self.folder / "r.html").read_text()
        for text in "X X b", "GF !a", "<h2>The machine":
            self.assertIn(text, page)
