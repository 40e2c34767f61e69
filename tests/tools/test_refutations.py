"""What comes with UNREALIZABLE: the counter-strategy, its check, the core and the story."""
from harness import SCHEDULER, SYNTHESIZERS, ToolTest

CONFLICT = {
    "inputs": ["req", "cancel"],
    "outputs": ["grant", "idle"],
    "spec": ["G(req -> X grant)", "GF idle", "G(cancel -> X !grant)"],
}
DELAY = ("-f", "G(o <-> Y Y i) & GF p", "--ins", "i", "--never-knows", "p & !p",
         "--never-knows", "i", "--hindsight", "2", "--hide", "i", "--observer-knows", "spec")
SOURCE = ("--outs", "h", "-f", "G(h <-> X !h)", "--never-knows", "h", "--hide", "h",
          "--observer-knows", "transducer")
COPY = ("-f", "G(o <-> i)", "--ins", "i")


def steps_of(lasso, count):
    return (lasso["prefix"] + count * lasso["cycle"])[:count]


class Refutations(ToolTest):
    def test_an_assumed_list_of_moves_is_not_multiplied_out(self):
        count = 14
        moves = " | ".join(f"(a{k} & X a{(k + 1) % count} & X !a{(k + 3) % count} & "
                           f"X !a{(k + 5) % count} & X b{k})" for k in range(count))
        answer = self.ask("dpw-synth", "-f", f"G({moves}) -> G(o <-> X a0) & G(o <-> X !a0)",
                          "--outs", "o", "--verify")
        self.assertEqual((answer["verdict"], answer["verified"]), ("unrealizable", True))

    def test_the_core_is_shown_as_written_with_its_lines(self):
        self.write("p.json",
                   '{"inputs": ["req", "cancel"], "outputs": ["grant", "idle"], "spec": [\n'
                   + ",\n".join(f'"{text}"' for text in CONFLICT["spec"]) + "]}")
        for tool in SYNTHESIZERS:
            core = self.ask(tool, "p.json", "--counter-strategy")["explanation"]["core"]
            self.assertEqual((core["spec"], core["secrets"], core["minimal"]),
                             (CONFLICT["spec"][::2], [], True))
            self.assertEqual([(place["file"], place["line"]) for place in core["places"]],
                             [("p.json", 2), ("p.json", 4)])
        self.assertIn("G(cancel -> X !grant) (p.json:4)",
                      self.run_tool("dpw-synth", "p.json", status=1).stderr)

    def test_the_story_shows_the_conflict(self):
        story = self.ask("dpw-synth", self.write("p.json", CONFLICT))["story"]
        [violated] = story["violated"]
        self.assertEqual(violated["spec"], "G(cancel -> X !grant)")
        steps = steps_of(story["play"], 20)
        self.assertIn("cancel", steps[violated["step"] - 1])
        self.assertIn("grant", steps[violated["step"]])
        for before, after in zip(steps, steps[1:]):
            self.assertTrue("req" not in before or "grant" in after)

    def test_the_story_of_a_leak(self):
        for tool in SYNTHESIZERS:
            answer = self.ask(tool, *DELAY, "--counter-strategy")
            core = answer["explanation"]["core"]
            self.assertEqual((core["spec"], core["secrets"]), (["G(o <-> Y Y i)"], [1]))
            [leak] = answer["story"]["leaked"]
            self.assertEqual((leak["name"], leak["known_at"]), ("i", leak["step"] + 2))
            self.assertIn("i", steps_of(answer["story"]["play"], 20)[leak["step"]])

    def test_a_failure_in_the_limit_has_no_step(self):
        story = self.ask("dpw-synth", "-f", "G(o -> i) & GF o", "--ins", "i")["story"]
        self.assertEqual(story["violated"], [{"spec": "GF o"}])

    def test_a_printed_strategy_passes_privacy_check(self):
        searched = (*COPY, "--secret", "F i", "--cost", "o=never", "--observer-knows", "spec")
        for tool, privacy in (("dpw-synth", "plain"), ("cert-synth", "certified")):
            for problem in ((self.write("p.json", CONFLICT),), DELAY, searched):
                for form in ((), ("--aiger",)):
                    flags = (*problem, "--privacy", privacy, "--counter-strategy")
                    printed = self.run_tool(tool, *flags, *form, status=1).stdout
                    self.assertRegex(printed, "^UNREALIZABLE\n" + ("aag" if form else "HOA"))
                    self.run_tool("privacy-check", *flags, "--machine", "-", stdin=printed)

    def test_a_strategy_that_loses_gets_the_play(self):
        self.run_tool("dpw-synth", "-f", "G(o & !i)", "--ins", "i", "--counter-strategy",
                      "-o", "s.hoa", status=1)
        flags = (*COPY, "--machine", "s.hoa", "--counter-strategy")
        answer = self.ask("privacy-check", *flags)
        self.assertEqual((answer["verdict"], answer["breaks_assumptions"]), ("violated", False))
        for step in steps_of(answer["witness"], 10):
            self.assertEqual("i" in step, "o" in step)
        self.assertTrue(self.ask("privacy-check", *flags, "--assume", "G !i")["breaks_assumptions"])

    def test_verify(self):
        for tool in SYNTHESIZERS:
            answer = self.ask(tool, *DELAY, "--verify")
            self.assertEqual((answer["verdict"], answer["verified"]), ("unrealizable", True))
            self.assertNotIn("counter_strategy", answer)

    def test_without_a_single_strategy_the_verdict_stands_and_says_why(self):
        for flags, cause in (((SCHEDULER, "--budget", "1"), "the budget"),
                             ((*COPY, "--max-states", "1"), "the bound on states"),
                             (SOURCE, "knowledge of the machine")):
            answer = self.ask("dpw-synth", *flags, "--counter-strategy", "--verify")
            self.assertEqual((answer["verdict"], answer["verified"]), ("unrealizable", False))
            self.assertIn(cause, answer["no_counter_strategy"])
            self.assertIn(cause, answer["unverified"])

    def test_a_bound_does_not_hide_a_strategy_that_exists(self):
        answer = self.ask("dpw-synth", *DELAY, "--max-states", "1", "--verify")
        self.assertTrue(answer["verified"])

    def test_the_verdict_alone_seeks_no_reason(self):
        answer = self.ask("dpw-synth", *DELAY, "--realizability")
        self.assertFalse({"explanation", "story"} & set(answer))
