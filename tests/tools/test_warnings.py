"""The warnings that an answer may not mean what was meant, and `withstands`."""
from harness import SYNTHESIZERS, ToolTest

COPY = ("-f", "G(o <-> i)", "--ins", "i")
POSITION = ("-f", "G !(west & east) -> G((w <-> west) & (e <-> east))", "--ins", "west,east",
            "--secret", "F(east & !west)", "--hide", "west,east", "--observer-knows", "spec")
ECHO = """HOA: v1 States: 1 Start: 0 AP: 2 "i" "o" acc-name: all Acceptance: 0 t
controllable-AP: 1 hidden-AP: {} --BODY-- State: 0 [0&1] 0 [!0&!1] 0 --END--"""


def messages(answer):
    return {warning["kind"]: warning["message"] for warning in answer["warnings"]}


class Warnings(ToolTest):
    def kinds(self, *arguments):
        return set(messages(self.ask(*arguments)))

    def test_a_sound_problem_gets_none(self):
        for tool in SYNTHESIZERS:
            answer = self.ask(tool, "-f", "G(o <-> (i xor j))", "--ins", "i,j",
                              "--never-knows", "i", "--hide", "i,j")
            self.assertEqual((answer["warnings"], answer["withstands"]), ([], "transducer"))
        self.assertNotIn("withstands", self.ask("dpw-synth", *COPY))

    def test_premise(self):
        self.assertIn("--assume-premise", messages(self.ask("dpw-synth", *POSITION))["premise"])
        self.run_tool("dpw-synth", *POSITION, "--assume-premise", status=1)
        self.assertEqual(self.kinds("dpw-synth", "-f", "GF i -> GF o", "--ins", "i,j",
                                    "--secret", "GF j", "--hide", "j"), set())

    def test_first_step(self):
        for secret, warns in (("i", True), ("O i", True), ("X i", False), ("G i", False)):
            kinds = self.kinds("dpw-synth", "--ins", "i", "--secret", secret, "--hide", "i")
            self.assertEqual("first_step" in kinds, warns, secret)
        self.assertEqual(self.kinds("dpw-synth", "--ins", "i", "--secret", "i", "--hide="),
                         {"first_step"})

    def test_assumptions_defeated(self):
        for tool in SYNTHESIZERS:
            for flags in (("-f", "G(o <-> X i) & GF !o", "--assume", "G o"),
                          ("-f", "G(o & !p) -> G(p <-> X i) & G p")):
                self.assertEqual(self.kinds(tool, *flags, "--ins", "i"), {"assumptions_defeated"})
            self.assertEqual(self.kinds(tool, *COPY, "--assume", "GF(o | i)"), set())

    def test_a_machine_that_keeps_the_assumptions_is_preferred(self):
        signals = ("--ins", "i", "--outs", "o,p,q")
        for tool in SYNTHESIZERS:
            for assumed in ("G(o -> i)", "GF(o & i)", "G(o -> X p) & GF o", "F o & G(i -> X !p)"):
                for stated in (("--assume", assumed, "-f", "GF(q & !o)"),
                               ("-f", f"({assumed}) -> GF(q & !o)"),
                               ("--assume", assumed, "-f", "GF(q & !o)", "--secret", "GF q",
                                "--hide", "q")):
                    with self.subTest(tool=tool, stated=stated):
                        answer = self.ask(tool, *stated, *signals, "--privacy", "plain", "--verify")
                        self.assertNotIn("assumptions_defeated", messages(answer))
                        # Some run satisfies the assumptions, by a judge that does not know them.
                        self.run_tool("privacy-check", "-f", f"!({assumed})", *signals, "--machine",
                                      self.write("m.hoa", answer["machine"]), status=1)

    def test_a_machine_that_must_break_the_assumptions_on_some_runs_says_so(self):
        flags = ("-f", "G !i", "--assume", "G !o", "--ins", "i")
        for tool in SYNTHESIZERS:
            for mode in ((), ("--realizability",)):
                self.assertIn("assumptions_defeated", self.kinds(tool, *flags, *mode))

    def test_weak_observer(self):
        answer = self.ask("dpw-synth", *COPY, "--secret", "G !i", "--trigger", "F i", "--hide", "i")
        self.assertEqual(answer["withstands"], "nothing")
        self.assertRegex(messages(answer)["weak_observer"], r"knows the specification.*\{i, o\}")

    def test_a_given_machine_withstands_the_specification_but_not_its_source(self):
        answer = self.ask("privacy-check", "-f", "G(i -> o)", "--ins", "i", "--never-knows", "i",
                          "--machine", self.write("m.hoa", ECHO.format(0)))
        self.assertEqual((answer["verdict"], answer["withstands"]), ("holds", "spec"))
        self.assertIn("knows the machine", messages(answer)["weak_observer"])

    def test_secret_avoided(self):
        for secret, words in ((("--never-knows", "o"), "letting it"),
                              (("--secret", "F i", "--trigger", "F o"), "letting its trigger")):
            answer = self.ask("dpw-synth", "-f", "G(o -> i)", "--ins", "i", *secret, "--hide=")
            self.assertIn(words, messages(answer)["secret_avoided"])

    def test_another_hidden_set_than_the_machines_own(self):
        for own, warns in ((1, True), (0, False)):
            kinds = self.kinds("privacy-check", *COPY, "--secret", "F i",
                               "--machine", self.write("m.hoa", ECHO.format(own)))
            self.assertEqual("other_hidden_set" in kinds, warns)

    def test_they_reach_a_quiet_user_but_not_one_who_wants_the_verdict_only(self):
        self.assertIn("dpw-synth: warning: the machine is private only",
                      self.run_tool("dpw-synth", *POSITION, "-q").stderr)
        answer = self.ask("dpw-synth", *POSITION, "--realizability")
        self.assertEqual(answer["warnings"], [])
        self.assertNotIn("withstands", answer)
