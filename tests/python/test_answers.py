"""Problems, flags and answers."""

import inspect
import os
import re
import subprocess

import veil
from common import DATA, DELAY, VeilTest

SCHEDULER = DATA / "scheduler.json"


class Answers(VeilTest):
    def test_both_pipelines_find_the_cheapest_set(self):
        for pipeline, privacy in (("exact", "plain"), ("safraless", "certified")):
            answer = veil.synthesize(SCHEDULER, pipeline=pipeline, privacy=privacy, verify=True)
            self.assertEqual(answer.verdict, "realizable")
            self.assertEqual((answer.hidden, answer.cost), (["req1"], 2))
            self.assertTrue(answer and answer.optimal and answer.verified)
            judged = veil.check(SCHEDULER, answer.machine, privacy=privacy)
            self.assertEqual(judged.verdict, "holds")

    def test_both_bare_procedures_write_their_stages_and_can_be_repeated(self):
        for pipeline, file in (("safraless", "ucw.hoa"), ("exact", "dpw.hoa")):
            first, second = (
                veil.synthesize(SCHEDULER, pipeline=pipeline, privacy="certified", method="paper",
                                reproducible=True, threads=threads, stages=stages)
                for threads, stages in ((1, self.folder / pipeline), (4, True)))
            self.assertEqual(first.json, second.json)
            self.assertIn(f"{file[:3]}_states", first.json["stats"])
            self.assertEqual((self.folder / pipeline / file).read_text(), second.stages[file])

    def test_keywords_replace_what_the_file_says(self):
        self.assertFalse(veil.synthesize(SCHEDULER, budget=1))
        self.assertFalse(veil.synthesize(SCHEDULER, cost={"req1": None}))
        self.assertEqual(veil.synthesize(SCHEDULER, hide="req1, req2").cost, 4)
        listed = veil.synthesize(SCHEDULER, secret="req1 <-> grant1", all_minimal=True)
        self.assertEqual([s["hidden"] for s in listed.json["minimal_sets"]], [["req1"], ["grant1"]])
        verdicts = [veil.synthesize(DELAY, never_knows="i", hindsight=hindsight).verdict
                    for hindsight in (0, 1, "forever")]
        self.assertEqual(verdicts, ["realizable", "unrealizable", "unrealizable"])
        self.assertFalse(veil.synthesize(DELAY, never_knows="i", assume="G(i -> X i)"))

    def test_keywords_alone_make_a_problem(self):
        odd = 'a,"b\\'
        copy = {"formula": r'G("a,\"b\\" <-> o)', "ins": [odd], "realizability": True}
        self.assertTrue(answer := veil.synthesize(**copy))
        self.assertIsNone(answer.machine)
        self.assertFalse(veil.synthesize(**copy, semantics="moore"))

    def test_every_flag_of_the_tools_is_a_keyword(self):
        functions = (veil.Problem, veil.synthesize, veil.check, veil.trace, veil.translate)
        keywords = {name for f in functions for name in inspect.signature(f).parameters}
        otherwise = {"help", "version", "json", "quiet", "hide_status", "trace",
                     "nbw", "ngbw", "ucw", "dpw"}
        for tool in ("dpw-synth", "cert-synth", "privacy-check", "ltl2aut"):
            text = subprocess.check_output([f"{os.environ['VEIL_BIN']}/{tool}", "-h"], text=True)
            flags = {flag.replace("-", "_")
                     for flag in re.findall(r"(?m)^ +(?:-\w, )?--([\w-]+)", text)}
            self.assertIn("timeout", flags)
            self.assertEqual(flags - keywords - otherwise, set(), tool)

    def test_an_unrealizable_problem_comes_with_evidence(self):
        problem = veil.Problem(DELAY, never_knows="i", hindsight=1)
        answer = veil.synthesize(problem, counter_strategy=True)
        self.assertEqual(answer.core, (["G(o <-> Y i)"], [0], True))
        self.assertTrue(veil.check(problem, answer.counter_strategy, counter_strategy=True))
        beaten = veil.check(DELAY, answer.counter_strategy, counter_strategy=True)
        self.assertEqual(beaten.verdict, "violated")
        self.assertTrue(beaten.violation.cycle)

    def test_a_leak_is_shown_by_value(self):
        location = DATA / "location.json"
        late = veil.synthesize(location, formula="reported == 0 & G(next(reported) == block)",
                               never_knows="block == 3")
        [leak] = veil.check(location, late.machine).leaks
        steps = leak.witness.prefix + leak.witness.cycle * (leak.known_at + 1)
        self.assertEqual((leak.secret, leak.known_at), ("clinic", leak.step + 1))
        self.assertEqual((steps[leak.step]["block"], steps[leak.known_at]["reported"]), (3, 3))

    def test_warnings_point_at_the_caller(self):
        with self.assertWarns(veil.VeilWarning) as caught:
            answer = veil.synthesize(DELAY, secret="i", observer_knows="nothing")
        self.assertEqual(caught.filename, __file__)
        self.assertIn("first_step", [warning.kind for warning in answer.warnings])

    def test_files_are_written(self):
        veil.synthesize(SCHEDULER, output=self.folder / "m.aig", report=self.folder / "r.html")
        self.assertTrue((self.folder / "m.aig").read_bytes().startswith(b"aig "))
        self.assertTrue(veil.check(SCHEDULER, self.folder / "m.aig"))
        self.assertIn("on demand", (self.folder / "r.html").read_text("utf-8"))

    def test_a_circuit_that_is_not_listed_is_judged_run_and_reported(self):
        wires = range(8)
        register = {"inputs": [f"i{k}" for k in wires], "outputs": [f"o{k}" for k in wires],
                    "spec": [f"G(i{k} <-> X o{k})" for k in wires]}
        answer = veil.synthesize(register, aiger=True)
        self.assertIsNone(answer.machine.states)
        self.assertTrue(veil.check(register, answer.machine))
        run = answer.machine.start()
        outputs = [run.step({f"i{k}": k == 5 for k in wires}) for _ in range(2)]
        self.assertEqual(outputs[1], {f"o{k}": k == 5 for k in wires})
        self.assertIn("States: 256", answer.machine.text("hoa"))
        self.assertIn("circuit", answer.report())

    def test_a_name_stays_text_in_a_notebook(self):
        problem = veil.Problem(formula='G("<b>" <-> o)', outs="o")
        answer = veil.synthesize(problem, aiger=True)
        trace = veil.trace(problem, answer.machine, [{"<b>": True}])
        for page in (answer._repr_html_(), trace._repr_html_(),
                     *answer.machine._repr_mimebundle_().values()):
            self.assertIn("lt;b", page)
            self.assertNotIn("<b>", page)

    def test_formulas_are_translated(self):
        self.assertIn("parity", veil.translate("FG a", "dpw"))
        self.assertIn('AP: 1 "a"', veil.translate("G(a <-> X b)", hide="b"))


class BadInput(VeilTest):
    def test_an_error_has_its_place(self):
        file = self.folder / "p.json"
        file.write_text('{"inputs": ["i"],\n "spec": "G(i & j)"}')
        with self.assertRaises(veil.Error) as caught:
            veil.synthesize(file)
        error = caught.exception
        self.assertEqual((error.file, error.line, error.column), (str(file), 2, 17))
        with self.assertRaisesRegex(veil.Error, r"G\(i & j\)"):
            veil.Problem({"inputs": ["i"], "spec": "G(i & j)"})

        file.write_bytes(b"HOA: v1\n\xff\xfe nonsense")
        with self.assertRaises(veil.Error) as caught:
            veil.check(DELAY, file)
        self.assertEqual((caught.exception.file, caught.exception.line), (str(file), 2))

    def test_bad_values_are_errors(self):
        for flags in ({"timeout": -1}, {"timeout": float("nan")}, {"threads": 0}, {"budget": -1},
                      {"budget": "2"}, {"max_states": 0}, {"privacy": "total"}, {"hide": ["j"]},
                      {"hide": [1]}, {"trigger": "i"}, {"hindsight": 1}, {"window": 0},
                      {"never_knows": "i", "hindsight": -1}, {"secret": {"secrte": "i"}},
                      {"without": "thought"}, {"aiger": True, "dot": True}):
            with self.subTest(flags), self.assertRaises(veil.Error):
                veil.synthesize(DELAY, **flags)
        for problem in (None, 3, "no such file.json", {"spec": object()}, {"specs": "1"}):
            with self.subTest(problem), self.assertRaises(veil.Error):
                veil.synthesize(problem)
        for machine in (None, 3, "no such file.hoa", "no\nmachine"):
            with self.subTest(machine), self.assertRaises(veil.Error):
                veil.check(DELAY, machine)

    def test_no_keyword_is_dropped(self):
        with self.assertRaisesRegex(TypeError, "hiden"):
            veil.synthesize(DELAY, hiden=[])
        with self.assertRaisesRegex(veil.Error, "hide"):
            veil.synthesize(veil.Problem(DELAY), hide=[])
