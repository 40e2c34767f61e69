"""Posteriors, tables and synthesis under a bound, against closed forms."""
import csv
import importlib.util
import io
import unittest
from fractions import Fraction

from harness import ROOT, SYNTHESIZERS, ToolTest, needs

KNOWN = {"observer_knows": "transducer", "coins": True}
SURVEY = {"inputs": ["yes"], "outputs": ["said"], "hidden": ["yes"],
          "weights": [{"when": "!yes", "weight": 3}],
          "secrets": [{"name": "yes", "never_knows": "yes"}],
          "minimize": [{"when": "said xor yes", "cost": 1}], **KNOWN}
LIAR = "state,yes,said,chance,next\n0,0,0,3/4,0\n0,0,1,1/4,0\n0,1,1,3/4,0\n0,1,0,1/4,0\n"
MONTY = {"inputs": [{"name": "prize", "range": [0, 2]}],
         "outputs": [{"name": "opened", "range": [0, 2]}], "hidden": ["prize"],
         "spec": "G(opened != 0 & opened != prize)",
         "secrets": [{"never_knows": f"prize == {door}"} for door in range(3)], **KNOWN}
HOST = "state,prize,opened,chance,next\n0,0,1,1/2,0\n0,0,2,1/2,0\n0,1,2,1,0\n0,2,1,1,0\n"
HUB = {"inputs": ["away", "motion"], "outputs": ["message"], "hidden": ["away", "motion"],
       "assume": ["!away", "G(away -> !motion)"], "spec": "G(motion -> message)",
       "weights": [{"when": "away <-> Y away", "weight": 50}],
       "secrets": [{"name": "away", "never_knows": "away"}], **KNOWN}
FORWARD = "state,away,motion,message,next\nidle,,0,0,idle\nidle,,1,1,idle\n"
DRIVER = """#include <stdio.h>
#include <stdlib.h>
#include "controller.c"
static unsigned char byte(void *unused) { (void)unused; return (unsigned char)(rand() >> 7); }
int main(void) {
  struct controller_state state;
  struct controller_inputs inputs = {0};
  struct controller_outputs outputs;
  int lies = 0;
  controller_reset(&state);
  inputs.yes = 0;
  for (int i = 0; i < 100000; ++i) {
    if (!controller_step(&state, &inputs, &outputs, byte, 0)) return 1;
    lies += outputs.said;
  }
  printf("%d", lies);
  return 0;
}
"""


class GuessTest(ToolTest):
    def check(self, problem, table, *flags):
        return self.ask("privacy-check", self.write("p.json", problem), "--machine",
                        self.write("m.csv", table), *flags)

    def synthesize(self, problem, *flags, tool="dpw-synth"):
        return self.ask(tool, self.write("p.json", problem), "--verify", *flags)


class Measuring(GuessTest):
    def test_monty_hall(self):
        figures = self.check(MONTY, HOST, "--horizon", 2)["posteriors"]
        for door, worst in enumerate((1 / 3, 2 / 3, 2 / 3)):
            for key, value in {"worst": worst, "bound": worst, "prior": 1 / 3}.items():
                self.assertAlmostEqual(figures[door][key], value)
        self.assertEqual(figures[1]["witness"], [{"opened": 2}])

    def test_randomized_response(self):
        answer = self.check(SURVEY, LIAR)
        figures = answer["posteriors"][0]
        self.assertEqual((figures["bound"], answer["average"]["exact"]), (0.5, "1/4"))
        self.assertAlmostEqual(figures["long_run"]["accuracy"], 0.75,
                               delta=figures["long_run"]["error"])
        self.assertAlmostEqual(figures["long_run"]["blind"], 0.75)
        self.assertEqual(self.check(SURVEY, LIAR, "--max-posterior", "1/2")["verdict"], "holds")
        self.assertEqual(self.check(SURVEY, LIAR, "--max-posterior", 0.499)["verdict"], "violated")

    def test_a_bound_is_refuted_beyond_the_horizon_and_1_asks_for_nothing(self):
        answer = self.check(HUB, FORWARD, "--horizon", 2, "--max-posterior", 0.9)
        self.assertEqual(answer["verdict"], "violated")
        self.assertAlmostEqual(answer["posteriors"][0]["worst"], 1 / 51)
        self.assertGreater(answer["posteriors"][0]["highest"], 0.9)
        wire = "state,yes,said,next\n0,0,0,0\n0,1,1,0\n"
        self.assertEqual(self.check(SURVEY, wire, "--max-posterior", 1)["verdict"], "holds")

    def test_a_likely_guess_is_warned_of(self):
        kinds = [warning["kind"] for warning in self.check(HUB, FORWARD)["warnings"]]
        self.assertEqual(kinds, ["likely_guess"])
        self.assertEqual(self.check(SURVEY, LIAR)["warnings"], [])

    def test_a_trace_takes_the_drawn_outputs_from_the_log(self):
        answer = self.check(SURVEY, LIAR, "--trace", self.write("log.csv", "yes,said\n0,1\n0,0\n"))
        self.assertEqual((answer["costs"], answer["warnings"]), ([1, 0], []))
        for found, value in zip(answer["secrets"][0]["posteriors"], (0.5, 0.1), strict=True):
            self.assertAlmostEqual(found, value)

    def test_weights_from_a_log(self):
        log = self.write("log.csv", "yes\n0\n0\n0\n1\n0\n0\n")
        answer = self.check(SURVEY, LIAR, "--weights-from", log, "--horizon", 2)
        self.assertAlmostEqual(answer["posteriors"][0]["prior"], 1 / 3)

    def test_a_table_as_a_spreadsheet_saves_it(self):
        table = ("\ufeffLies\r\nState;Yes;Said;Chance;Next\r\n0,0;FALSE;0;0,75;0\r\n"
                 "0;FALSE;1;25%;0\r\n0;TRUE;1;'3/4;0\r\n0;TRUE;0;2.5E-01;0\r\n")
        self.assertEqual(self.check(SURVEY, table)["average"], self.check(SURVEY, LIAR)["average"])

    def test_a_machine_that_can_break_the_assumptions_has_no_probabilities(self):
        answer = self.check(SURVEY | {"assume": "G(said -> yes)"}, LIAR)
        self.assertEqual(answer["posteriors"], [None])
        self.assertIn("assumptions", answer["unmeasured"])

    def test_bad_input_has_its_place_and_cause(self):
        self.write("log.csv", "away,motion\n0,0\n1,1\n")
        bounded = {"never_knows": "away", "max_posterior": 0.5}
        for change, table, cause in [
            ({"weights": [{"when": "away", "weight": 0}]}, FORWARD, "positive"),
            ({"weights": [{"when": "X away", "weight": 2}]}, FORWARD, "looks ahead"),
            ({"weights": [{"when": "O message", "weight": 2}]}, FORWARD, "step's own"),
            ({"weights": {"log": "log.csv"}}, FORWARD, "log.csv:3"),
            ({"secrets": [bounded | {"hindsight": "forever"}]}, FORWARD, "finite hindsight"),
            ({"secrets": [bounded | {"never_knows": "X away"}]}, FORWARD, "no further ahead"),
            ({"secrets": [bounded | {"max_posterior": "3/2"}]}, FORWARD, "from 0 to 1"),
            ({"secrets": [bounded], "observer_knows": "spec"}, FORWARD, "transducer"),
            ({"minimize": [{"guessed": "home", "cost": 1}]}, FORWARD, "no secret"),
            ({}, "state,away,motion,message,chance,next\n0,,,1,1/2,0\n", "add up to 1/2"),
            ({}, "state,away,motion,message,next\n0,0,,1,0\n", "away=1, motion=0"),
            ({}, "state,away,motion,message,next\n0,,,1,7\n", "no row"),
            ({"semantics": "moore"}, FORWARD, "depend on the step's inputs"),
        ]:
            with self.subTest(cause):
                answer = self.check(HUB | change, table)
                self.assertEqual(answer["verdict"], "error")
                self.assertIn(cause, answer["message"])
                self.assertIn("line", answer)


class Synthesis(GuessTest):
    def test_the_least_share_of_lies(self):
        # A quarter say yes in truth, so a further half must lie to make that a third of all.
        for tool in SYNTHESIZERS:
            answer = self.synthesize(SURVEY | {"spec": "G(yes -> said)"}, "--max-posterior", "1/3",
                                     tool=tool)
            self.assertEqual((answer["average"]["exact"], answer["average"]["optimal"]),
                             ("1/2", True))
            judged = self.check(SURVEY, answer["machine"], "--max-posterior", "1/3")
            self.assertEqual(judged["verdict"], "holds")

    def test_no_machine_gets_below_the_prior(self):
        self.assertEqual(self.synthesize(SURVEY, "--max-posterior", 0.24)["verdict"],
                         "unrealizable")

    def test_the_least_bound_of_monty_hall(self):
        answer = self.synthesize(MONTY, "--max-posterior", "least")
        self.assertAlmostEqual(max(figures["bound"] for figures in answer["posteriors"]), 2 / 3)
        self.assertTrue(0.66 < answer["refuted_posterior"] < 2 / 3)

    def test_without_coins_it_says_that_chance_is_needed(self):
        answer = self.synthesize(MONTY | {"coins": False}, "--max-posterior", 0.7)
        self.assertEqual((answer["verdict"], answer["coins_would_help"]), ("unknown", True))

    def test_the_hidden_set_is_searched_for(self):
        problem = {key: value for key, value in SURVEY.items() if key != "hidden"}
        answer = self.synthesize(problem, "--max-posterior", 0.5)
        self.assertEqual((answer["hidden"], answer["optimal"]), (["yes"], True))

    def test_liveness(self):
        answer = self.synthesize(SURVEY | {"spec": "G(yes -> F said)"}, "--max-posterior", 0.5)
        self.assertTrue(answer["verified"])
        self.assertLessEqual(answer["posteriors"][0]["bound"], 0.5)

    def test_a_price_on_guesses_hides_all(self):
        answer = self.synthesize(HUB | {"minimize": [{"guessed": "away", "cost": 1}]},
                                 "--max-posterior", 1)
        figures = answer["posteriors"][0]["long_run"]
        self.assertAlmostEqual(figures["accuracy"], figures["blind"], delta=0.005)
        self.assertIn("error", answer["average"])

    def test_a_circuit_is_proved_after_its_chances_are_rounded(self):
        problem = SURVEY | {"spec": "G(yes -> said)"}
        answer = self.synthesize(problem, "--max-posterior", 0.4, "--aiger")
        self.assertEqual(answer["rounding"], 2 ** -16)
        judged = self.ask("privacy-check", "p.json", "--max-posterior", 0.4, "--machine", "-",
                          stdin=answer["machine"])
        self.assertEqual(judged["verdict"], "holds")

    @needs("cc")
    def test_c_draws_the_chances(self):
        problem = SURVEY | {"secrets": [{"never_knows": "yes", "max_posterior": "301/977"}],
                            "spec": "G(yes -> said)"}
        rows = list(csv.DictReader(io.StringIO(self.synthesize(problem)["machine"])))
        self.write("controller.c", self.synthesize(problem, "--c")["machine"])
        self.run_program("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror",
                         self.write("main.c", DRIVER))
        chance = sum(Fraction(row["chance"]) for row in rows
                     if (row["state"], row["yes"], row["said"]) == ("0", "0", "1"))
        self.assertTrue(0 < chance < 1)
        self.assertAlmostEqual(int(self.run_program("./a.out").stdout) / 1e5, chance, delta=0.01)

    def test_the_examples(self):
        for name, bound in {"clinic": 0.5, "lights": 0.6, "shaper": 0.4}.items():
            with self.subTest(name):
                answer = self.ask("dpw-synth", ROOT / f"data/{name}.json", "--verify")
                self.assertLessEqual(answer["posteriors"][0]["bound"], bound)
                self.assertLessEqual(answer["average"]["lower_bound"], answer["average"]["value"])

    @unittest.skipUnless(importlib.util.find_spec("stormpy"), "stormpy is not installed")
    def test_storm_confirms_the_prior_and_the_average(self):
        import stormpy
        answer = self.ask("dpw-synth", ROOT / "data/lights.json", "--horizon", 5)
        rows = list(csv.DictReader(io.StringIO(answer["machine"])))
        commands = []
        for state, home in {(row["state"], home) for row in rows for home in "01"}:
            # At step 0 someone is at home; later the state of the step before weighs 12.
            own = [row for row in rows if row["state"] == state]
            weights = {(row["home"], row["switch"]): 12 if row["home"] == home else 1
                       for row in own}
            commands.append(f"[] s={state} & home={home} -> " + " + ".join(
                f"{weights[row['home'], row['switch']]}/{sum(weights.values())}*{row['chance']}:"
                f"(s'={row['next']})&(home'={row['home']})&(lamp'={row['lamp']})"
                for row in own) + ";")
        program = stormpy.parse_prism_program(str(self.write("chain.prism", (
            f"dtmc module m s:[0..{len(rows)}]; home:[0..1] init 1; lamp:[0..1];\n"
            + "\n".join(commands) + "\nendmodule"))))
        for formula, value in {"P=? [F[5,5] home=0]": answer["posteriors"][0]["prior"],
                               "LRA=? [home=0 & lamp=1]": answer["average"]["value"]}.items():
            properties = stormpy.parse_properties(formula, program)
            model = stormpy.build_model(program, properties)
            values = stormpy.model_checking(model, properties[0])
            result = values.get_value(model.initial_states[0])
            self.assertAlmostEqual(result, value, places=4)
