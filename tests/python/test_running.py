"""Machines at work, and calls that are ended."""

import random
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import veil
from common import DATA, DELAY, ENDLESS, PATIENCE, VeilTest


class Runs(VeilTest):
    def test_a_run_keeps_to_the_specification_and_agrees_with_its_trace(self):
        meter = veil.Problem(DATA / "meter.json")
        rng = random.Random(0)
        log = [{"load": rng.randrange(3)} for _ in range(100)]
        for flags in ({}, {"aiger": True}):
            machine = veil.synthesize(meter, **flags).machine
            machine.save(self.folder / "m.aag")
            run = veil.Machine.load(meter, self.folder / "m.aag").start()
            steps = [inputs | run.step(inputs) for inputs in log]
            for now, then in zip(steps, steps[1:]):
                self.assertEqual(then["charge"], now["charge"] + now["grid"] - now["load"])
            trace = veil.trace(meter, machine, log)
            self.assertEqual((trace.steps, trace.known_at), (steps, [None]))

    def test_a_trace_says_when_she_knows_and_when_the_assumptions_break(self):
        machine = veil.synthesize(DELAY).machine
        log = [{"i": value} for value in (False, True, False, True)]
        trace = veil.trace(DELAY, machine, log, never_knows="O i", assume="G(i -> X G !i)")
        self.assertEqual((trace.known_at, trace.broken_at), ([2], 3))

    def test_a_run_tells_of_a_broken_assumption_and_goes_back_to_the_invariants(self):
        problem = {"inputs": [{"name": "at", "range": [0, 9]}],
                   "outputs": [{"name": "shown", "range": [0, 9]}],
                   "assume": ["at == 0", "G(abs(next(at) - at) <= 1)"],
                   "spec": "G(abs(shown - at) == 1)"}
        run = veil.synthesize(problem).machine.start()
        for at in 0, 1, 2:
            run.step(at=at)
        self.assertFalse(run.assumptions_broken)
        with self.assertWarnsRegex(RuntimeWarning, "breaks the assumptions"):
            run.step(at=9)
        for at in 8, 7, 7, 6, 5:
            self.assertEqual(abs(run.step(at=at)["shown"] - at), 1)
        self.assertTrue(run.assumptions_broken)

    def test_a_bad_step_is_refused_and_changes_nothing(self):
        run = veil.synthesize(DELAY).machine.start()
        self.assertIs(run.step(i=True)["o"], False)
        for inputs in ({}, {"i": 2}, {"i": "no"}, {"i": None}, {"i": 0.5}, {"i": False, "j": True}):
            with self.subTest(inputs), self.assertRaises(veil.Error):
                run.step(inputs)
        self.assertEqual(run.step({"i": 0}), {"o": True})

    def test_coins_come_from_the_system_unless_a_source_is_given(self):
        (self.folder / "m.hoa").write_text(
            'HOA: v1 States: 1 Start: 0 AP: 2 "toss" "o" controllable-AP: 1 coin-AP: 0\n'
            "Acceptance: 0 t --BODY-- State: 0 [0&1] 0 [!0&!1] 0 --END--")
        machine = veil.Machine.load({"outputs": ["o"], "coins": True}, self.folder / "m.hoa")

        def outputs(run, **inputs):
            return [run.step(inputs)["o"] for _ in range(64)]

        random.seed(0)
        first = outputs(machine.start())
        random.seed(0)
        self.assertNotEqual(outputs(machine.start()), first)
        self.assertEqual(*(outputs(machine.start(random.Random(1))) for _ in range(2)))
        self.assertEqual(outputs(machine.start(), **{machine.coins[0]: True}), [True] * 64)

    def test_masks_are_outputs(self):
        run = veil.synthesize(DATA / "keypad.json").machine.start()
        steps = [run.step(login=True, key=7) for _ in range(20)]
        covered = [then["hide_key"] for now, then in zip(steps, steps[1:]) if now["prompt"]]
        self.assertEqual(set(covered), {True})


class Endings(VeilTest):
    def test_a_limit_gives_no_verdict(self):
        for timeout in (1e-9, 0.05):
            answer = veil.synthesize(ENDLESS, timeout=timeout)
            self.assertEqual((answer.verdict, answer.machine), ("unknown", None))
            self.assertFalse(answer)
            self.assertIn("time limit", answer.reason)
        with self.assertRaises(veil.LimitReached):
            veil.translate("F(a & X[60] b)", "dpw", timeout=0.05)

    def test_threads_share_a_problem(self):
        problem = veil.Problem(DATA / "scheduler.json")
        with ThreadPoolExecutor(3) as pool:
            answers = list(pool.map(veil.synthesize, [problem] * 3))
        self.assertEqual([answer.cost for answer in answers], [2] * 3)

    def test_ctrl_c_ends_a_call_and_the_interpreter_goes_on(self):
        # The timer speaks only if the call has released the interpreter's lock.
        script = f"""
import signal, threading, veil
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    threading.Timer(0.3, print, ["solving"], {{"flush": True}}).start()
    veil.synthesize({ENDLESS})
except KeyboardInterrupt:
    print(veil.synthesize({DELAY}).verdict)
"""
        with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE,
                              text=True) as child:
            try:
                self.assertEqual(child.stdout.readline(), "solving\n")
                child.send_signal(signal.SIGINT)
                self.assertEqual(child.communicate(timeout=PATIENCE)[0], "realizable\n")
            finally:
                child.kill()
        self.assertEqual(child.returncode, 0)
