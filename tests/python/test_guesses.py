import multiprocessing
import random
from fractions import Fraction
from xml.etree import ElementTree

import veil
from common import DATA, PATIENCE, VeilTest

SURVEY = {"inputs": ["yes"], "outputs": ["said"], "hidden": ["yes"], "spec": "G(yes -> said)",
          "weights": [{"when": "yes", "weight": Fraction(1, 3)}], "minimize": "said",
          "secrets": [{"never_knows": "yes", "max_posterior": 0.5}],
          "observer_knows": "transducer", "coins": True}


def verdict_of(name):
    return veil.synthesize(DATA / name, threads=2, timeout=PATIENCE).verdict


class Guesses(VeilTest):
    def test_a_machine_with_chances_is_measured_saved_and_run(self):
        answer = veil.synthesize(SURVEY, verify=True)
        self.assertEqual(answer.average, (0.5, None, 0.5, True))
        self.assertEqual(answer.posteriors[0].bound, 0.5)
        self.assertIn("How well she guesses", answer.report())
        self.assertTrue(veil.check(SURVEY, answer.machine))
        with self.assertRaises(veil.Error):
            answer.machine.text("aiger")

        answer.machine.save(self.folder / "m.csv")
        run = veil.Machine.load(SURVEY, self.folder / "m.csv").start(random.Random(1))
        lies = sum(run.step(yes=False)["said"] for _ in range(6000))
        self.assertAlmostEqual(lies / 6000, 1 / 3, delta=0.03)
        trace = veil.trace(SURVEY, answer.machine, [{"yes": True, "said": True}])
        self.assertAlmostEqual(trace.posteriors[0][0], 0.5)
        self.assertEqual(trace.costs, [1])

    def test_the_trade_off(self):
        curve = veil.trade_off(SURVEY, [0.2, 0.4, 1], timeout=PATIENCE)
        self.assertEqual([answer.average and answer.average.value
                          for answer in curve.answers.values()], [None, 0.625, 0.25])
        self.assertEqual(len(ElementTree.fromstring(curve.svg()).findall("{*}circle")), 2)

    def test_assumptions_that_nothing_satisfies_do_not_stop_the_judge(self):
        self.assertTrue(veil.check(None, "aag 1 1 0 1 0\n2\n2\ni0 i\no0 o\n", formula="G o",
                                   ins="i", assume="i & !i"))

    def test_a_forked_pool_synthesizes_after_its_parent(self):
        names = ["scheduler.json", "location.json", "clinic.json"]
        verdicts = [verdict_of(name) for name in names]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            self.assertEqual(pool.map_async(verdict_of, names).get(PATIENCE), verdicts)
