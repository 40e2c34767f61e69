"""Each generated problem has the answer of its source problem. VEIL_BIN names the programs."""

import json
import os
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import sources
from veilbench.generators import examples, reductions, services, suites
from veilbench.generators.automata import random_nbw, recall_nbw
from veilbench.generators.families import FAMILIES
from veilbench.generators.formulas import random_formula
from veilbench.tools import ROOT


def ask(problem, *flags, tool="dpw-synth"):
    command = [Path(os.environ["VEIL_BIN"]) / tool, "-", "--json", *flags]
    return json.loads(subprocess.run(command, input=json.dumps(problem), capture_output=True,
                                     text=True, check=False).stdout)


def generate(*arguments):
    return subprocess.run([sys.executable, ROOT / "bench" / "generate", *arguments],
                          capture_output=True, text=True, check=False)


class Reductions(unittest.TestCase):
    def assert_answers(self, cases, *flags):
        """The cases are pairs of a problem and whether it is realizable. Both kinds must occur."""
        for number, (problem, realizable) in enumerate(cases):
            with self.subTest(number):
                self.assertEqual(ask(problem, "--realizability", *flags)["verdict"],
                                 "realizable" if realizable else "unrealizable")
        self.assertEqual({realizable for _, realizable in cases}, {False, True})

    @staticmethod
    def solved_nbws(answer):
        outputs = [answer] if answer else []
        nbws = [random_nbw(2 + seed % 3, seed, ["bit"], outputs) for seed in range(30)]
        return [(nbw, sources.is_realizable(nbw)) for nbw in [*nbws, recall_nbw(2, answer)]]

    def test_hiding_a_dbw_secret_is_nbw_realizability(self):
        self.assert_answers([(reductions.hiding_from_realizability(nbw), realizable)
                             for nbw, realizable in self.solved_nbws("answer")])

    def test_hiding_a_fixed_secret_is_nbw_realizability_only_if_the_specification_is_known(self):
        self.assert_answers([(reductions.fixed_secret_from_realizability(nbw, observer),
                              realizable or observer == "nothing")
                             for nbw, realizable in self.solved_nbws("answer")
                             for observer in ("spec", "nothing")])

    def test_hiding_within_one_state_is_nbw_universality(self):
        self.assert_answers([(reductions.bounded_hiding_from_universality(nbw), universal)
                             for nbw, universal in self.solved_nbws(None)], "--max-states", "1")

    def test_hiding_within_one_state_is_aqltl_unsatisfiability(self):
        bodies = [random_formula(random.Random(seed), ["a", "p"], 2 + seed % 2)
                  for seed in range(40)]
        self.assert_answers([(reductions.bounded_hiding_from_aqltl(body, ["p"]),
                              not sources.is_satisfiable(body, ["p"])) for body in bodies],
                            "--max-states", "1")

    def test_the_cheapest_hidden_set_is_a_least_vertex_cover(self):
        for seed in range(10):
            vertices = 2 + seed
            graph = reductions.random_graph(vertices, seed)
            least = sources.least_cover_size(vertices, graph)
            self.assertEqual(len(reductions.least_cover(graph)), least)
            for observer in ("nothing", "spec"):
                with self.subTest(seed=seed, observer=observer):
                    problem = reductions.search_from_vertex_cover(vertices, graph, observer)
                    hidden = [int(signal[1:]) for signal in ask(problem)["hidden"]]
                    self.assertTrue(sources.is_cover(graph, hidden))
                    self.assertEqual(len(hidden), least)

    def test_recall_takes_a_bit_of_memory_for_each_step(self):
        for delay in (1, 2, 3):
            answer = ask(reductions.hiding_from_realizability(recall_nbw(delay)))
            self.assertGreaterEqual(answer["states"], 2**delay)


class Examples(unittest.TestCase):
    def test_a_scheduler_needs_a_state_for_each_user(self):
        for users in (2, 3, 4):
            self.assertEqual(ask(examples.scheduler(users), "--smallest")["states"], users)

    def test_only_hiding_her_requests_hides_that_a_user_is_served_on_demand(self):
        # If req1 is seen and always holds, so does the secret.
        for users in (2, 3):
            answer = ask(examples.scheduler(users, ("demand",)), "--all-minimal")
            self.assertEqual(answer["hidden"], ["req1"])

    def test_the_robot_uses_every_colour_with_blank_ones_between(self):
        # The start, three colours, and a blank state before each of them.
        problem = examples.robot(2) | {"secrets": []}
        self.assertEqual(ask(problem, "--smallest")["states"], 7)

    def test_the_robot_is_private_when_it_hides_everything_and_not_when_it_hides_nothing(self):
        for containers in (2, 3):
            problem = examples.robot(containers)
            self.assertEqual(ask(problem | {"hidden": []})["verdict"], "unrealizable")
            self.assertEqual(ask(problem | {"hidden": problem["outputs"]})["verdict"], "realizable")

    def test_a_secret_that_looks_ahead_is_private_without_a_certificate(self):
        for distance in (1, 2):
            problem = examples.lookahead(distance)
            self.assertEqual(ask(problem, "--privacy", "plain")["verdict"], "realizable")
            self.assertEqual(ask(problem, "--privacy", "certified")["verdict"], "unrealizable")

    def test_the_generated_machine_is_a_scheduler(self):
        with tempfile.NamedTemporaryFile("w", suffix=".hoa") as machine:
            print(examples.scheduler_machine(50, seed=1), file=machine, flush=True)
            answer = ask(examples.scheduler(2), "--machine", machine.name, tool="privacy-check")
        self.assertEqual(answer["verdict"], "holds")


class Services(unittest.TestCase):
    def test_a_quorum_hides_enough_that_no_half_is_wholly_seen(self):
        for members in (4, 6):
            answer = ask(services.quorum(members), "--realizability")
            self.assertEqual(answer["cost"], members - members // 2 + 1)

    def test_hiding_a_deadline_takes_a_state_for_each_step_of_waiting(self):
        # With req1 hidden, she must see grant1 stay false for steps + 1 steps, and then rise.
        for steps in (1, 2, 3):
            problem = services.deadline(2, steps) | {"hidden": ["req1"]}
            self.assertEqual(ask(problem, "--smallest")["states"], steps + 2)

    def test_the_suites_have_the_sizes_that_the_manual_gives(self):
        self.assertEqual({name: len(dict(make())) for name, make in suites.SUITES.items()},
                         {"privacy": 64, "search": 16, "practice": 44})

    def test_a_given_specification_gets_a_secret(self):
        with tempfile.TemporaryDirectory() as name:
            Path(name, "a.ltl").write_text("G(r -> F g)")
            Path(name, "a.part").write_text(".inputs r\n.outputs g\n")
            problem = suites.with_secret(Path(name, "a.ltl"))
        self.assertEqual(ask(problem)["verdict"], "realizable")
        self.assertEqual(ask(problem | {"hidden": []})["verdict"], "unrealizable")


class Command(unittest.TestCase):
    def test_each_family_gives_a_problem_that_its_seed_determines(self):
        for family in FAMILIES.keys() - {"machine"}:
            with self.subTest(family):
                text = generate(family, "2", "--seed", "7").stdout
                self.assertEqual(generate(family, "2", "--seed", "7").stdout, text)
                self.assertIn(ask(json.loads(text), "--realizability")["verdict"],
                              ("realizable", "unrealizable"))

    def test_a_size_that_is_too_small_is_refused(self):
        refused = generate("scheduler", "1")
        self.assertEqual(refused.returncode, 2)
        self.assertIn("at least 2", refused.stderr)
