"""Average costs, and the budgets for masks that rest on them."""
from harness import SYNTHESIZERS, ToolTest

COUNTER = {"inputs": ["i"], "outputs": [{"name": "n", "range": [0, 1]}], "minimize": "n"}
# The key must be masked in every third step, at 6 each time.
BEAT = {"inputs": [{"name": "beat", "range": [0, 2]}, "key"], "outputs": [],
        "assume": ["beat == 0", "G(next(beat) == beat + 1 | beat == 2 & next(beat) == 0)"],
        "secrets": [{"never_knows": "beat == 0 & key"}], "costs": {"key": 6, "beat": None}}
LAMP = {"inputs": ["there"], "outputs": ["lamp"], "spec": "G(there -> lamp)", "minimize": "lamp",
        "secrets": [{"never_knows": "there"}], "observer_knows": "spec"}


class Costs(ToolTest):
    def solve(self, problem, *flags, tool="dpw-synth"):
        return self.ask(tool, self.write("p.json", problem), "--verify", *flags)

    def judge(self, problem, machine):
        return self.ask("privacy-check", self.write("p.json", problem), "--machine", "-",
                        stdin=machine)

    def test_the_worst_and_the_expected_average(self):
        for tool in SYNTHESIZERS:
            for mean, value in {"worst": "1", "expected": "1/2"}.items():
                answer = self.solve(LAMP, "--average", mean, "--privacy", "plain", tool=tool)
                self.assertEqual(answer["hidden"], ["there"])
                self.assertEqual((answer["average"]["exact"], answer["average"]["optimal"]),
                                 (value, True))

    def test_under_certified_privacy(self):
        answer = self.solve(LAMP | {"average": "expected"}, tool="cert-synth")
        self.assertEqual((answer["privacy"], answer["verified"]), ("certified", True))
        self.assertEqual(answer["average"]["exact"], "1/2")

    def test_the_observer_who_knows_the_machine_makes_it_dearer(self):
        answer = self.solve(LAMP | {"average": "expected", "hidden": ["there"],
                                    "observer_knows": "transducer"})
        self.assertTrue(answer["verified"])
        self.assertEqual(answer["average"]["lower_bound"], 0.5)
        self.assertGreater(answer["average"]["value"], 0.5)

    def test_the_dearest_cycle_is_shown(self):
        problem = COUNTER | {"spec": "G(i & !Y(n == 1) -> n == 1)", "minimize": "3 * n - 1"}
        answer = self.solve(problem)
        self.assertEqual(answer["average"]["exact"], "1/2")
        cycle = answer["average"]["witness"]["values"]["cycle"]
        self.assertEqual(2 * sum(step["n"] for step in cycle), len(cycle))
        self.assertEqual(self.judge(problem | {"max_average": 0.49}, answer["machine"])["verdict"],
                         "violated")

    def test_liveness_approaches_an_infimum(self):
        answer = self.solve(COUNTER | {"spec": "GF n == 1", "max_average": 0.02})
        self.assertEqual((answer["average"]["lower_bound"], answer["verified"]), (0, True))
        self.assertTrue(0 < answer["average"]["value"] <= 0.02)
        answer = self.solve(COUNTER | {"spec": "G(n == 1 | X n == 1)", "max_average": "2/5"})
        self.assertEqual(answer["verdict"], "unrealizable")

    def test_a_set_that_fails_only_in_the_long_run_is_refuted_under_a_bound(self):
        problem = {"inputs": ["i"], "outputs": ["o"], "spec": "G(i -> F o)", "secrets": ["GF i"],
                   "minimize": "o", "max_average": 0.5}
        for tool in SYNTHESIZERS:
            answer = self.solve(problem, "--privacy", "plain", tool=tool)
            self.assertEqual((answer["hidden"], answer["optimal"]), (["i"], True))

    def test_a_run_that_breaks_a_liveness_assumption_refutes_no_bound(self):
        # Every run that satisfies the assumption has the average 0.
        problem = {"inputs": ["i"], "outputs": ["o"], "spec": "G(i -> o)", "assume": "FG !i",
                   "minimize": "o", "max_average": 0.5}
        echo = "state,i,o,next\n0,0,0,0\n0,1,1,0\n"
        for tool in SYNTHESIZERS:
            self.assertEqual(self.solve(problem, tool=tool)["verdict"], "unknown")
        self.assertEqual(self.judge(problem, echo)["verdict"], "unknown")
        self.assertEqual(self.judge(problem | {"assume": "GF i"}, echo)["verdict"], "violated")

    def test_the_window_forever(self):
        self.assertEqual(self.solve(BEAT | {"window": "forever"})["average"]["exact"], "2")
        self.assertEqual(self.solve(BEAT | {"window": "forever", "budget": 1})["verdict"],
                         "unrealizable")

    def test_the_window_forever_binds_on_runs_that_break_the_assumptions(self):
        # It masks after the beat 2, so a beat that stays at 2 makes it mask in every step.
        table = ("state,beat,key,hide_key,next\n" + "".join(
            f"{state},{beat},,{1 - state},{int(beat != 2)}\n"
            for state in (0, 1) for beat in range(3)))
        answer = self.ask("privacy-check", self.write("p.json", BEAT | {"window": "forever"}),
                          "--machine", self.write("m.csv", table))
        self.assertEqual(answer["average"]["exact"], "6")
        for tool in SYNTHESIZERS:
            average = self.solve(BEAT | {"window": "forever"}, tool=tool)["average"]
            self.assertEqual((average["exact"], average["optimal"]), ("2", True))

    def test_a_long_window(self):
        for tool in SYNTHESIZERS:
            answer = self.solve(BEAT | {"window": 1000}, tool=tool)
            self.assertEqual((answer["cost"], answer["optimal"], answer["verified"]),
                             (334 * 6, True, True))

    def test_the_least_budget_comes_before_the_least_average(self):
        # Masks are rewarded, so only the budget keeps the machine from masking in every step.
        problem = BEAT | {"window": 3, "minimize": [{"when": "hide_key", "cost": -3}]}
        for tool in SYNTHESIZERS:
            answer = self.solve(problem, tool=tool)
            self.assertEqual((answer["cost"], answer["average"]["exact"]), (6, "-1"))
            answer = self.solve(problem | {"max_average": -2}, tool=tool)
            self.assertEqual((answer["cost"], answer["average"]["exact"]), (12, "-2"))

    def test_a_choice_that_the_machine_leaves_open_goes_against_it(self):
        machine = ('HOA: v1 States: 1 Start: 0 AP: 2 "i" "o" controllable-AP: 1 Acceptance: 0 t '
                   "--BODY-- State: 0 [0&1] 0 [!0] 0 --END--")
        problem = {"inputs": ["i"], "outputs": ["o"], "minimize": "o & !i"}
        self.assertEqual(self.judge(problem, machine)["average"]["exact"], "1")

    def test_the_report_draws_the_dearest_run_with_its_costs(self):
        report = self.write("report.html", "")
        self.solve(COUNTER | {"spec": "G(i -> n == 1)", "minimize": "77 * n"}, "--report", report)
        with open(report, encoding="utf-8") as page:
            self.assertRegex(page.read(), r"(?s)The dearest run.*>step cost<.*>77<")

    def test_energy(self):
        def with_energy(capacity, income):
            return BEAT | {"energy": {"capacity": capacity, "income": income}}

        for tool in SYNTHESIZERS:
            answer = self.solve(with_energy(6, 2), tool=tool)
            self.assertTrue(answer["verified"])
            for capacity, income in (5, 5), (20, 1):
                poorer = with_energy(capacity, income)
                self.assertEqual(self.solve(poorer, tool=tool)["verdict"], "unrealizable")
                self.assertTrue(self.judge(poorer, answer["machine"])["over_budget"])

    def test_witnesses_that_lag_do_not_excuse_a_secret_with_a_comparison(self):
        answer = self.ask("cert-synth", self.write("p.json", BEAT | {"window": 12, "budget": 23}))
        self.assertEqual(answer["verdict"], "unrealizable")

    def test_bad_costs_are_refused(self):
        for change, cause in [({"minimize": "next(n)"}, "looks ahead"),
                              ({"minimize": "n * 99999999999999"}, "overflow"),
                              ({"minimize": [], "max_average": 1}, "needs a cost"),
                              ({"window": "forever"}, "none of 'minimize'")]:
            self.assertIn(cause, self.solve(COUNTER | change)["message"])
