"""What a controller does when the world breaks an assumption, and how large its code is."""
import json
import random

from harness import SYNTHESIZERS, ToolTest, needs
from hoa import Automaton

STRICT = ["-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-pedantic", "-Werror"]
STREET = {"inputs": [{"name": "at", "range": [0, 11]}],
          "outputs": [{"name": "shown", "range": [0, 11]}], "hidden": ["at"],
          "assume": ["at == 0", "G(abs(next(at) - at) <= 1)"], "spec": "G(abs(shown - at) <= 1)",
          "secrets": [{"never_knows": "at == 3", "hindsight": 1}], "observer_knows": "transducer",
          "coins": True}
# The output may move by two, so it falls behind after a jump and then catches up.
FOLLOWER = {"inputs": STREET["inputs"], "outputs": STREET["outputs"], "assume": STREET["assume"],
            "spec": ["G(abs(shown - at) <= 1)", "G(abs(next(shown) - shown) <= 2)"]}


def walk(rng, steps, jumps):
    """A walk on the street, which leaps to the far end in the given steps."""
    places = [0]
    for step in range(1, steps):
        leap = 0 if places[-1] > 5 else 11
        places.append(leap if step in jumps else min(11, max(0, places[-1] + rng.choice((-1, 1)))))
    return places


@needs("cc")
class Guard(ToolTest):
    def run_c(self, problem, places, *flags):
        """The answer, and for each step the output and whether the assumptions are broken."""
        answer = self.ask("dpw-synth", self.write("p.json", problem), "--c", *flags)
        self.write("controller.c", answer["machine"])
        draws = "random_byte" in answer["machine"]
        tosses = "" if draws else "".join(f"in.{coin} = rand() % 2;"
                                          for coin in answer.get("coins", []))
        self.write("main.c", f"""#include <stdio.h>
            #include <stdlib.h>
            #include "controller.c"
            unsigned char byte(void *unused) {{ (void)unused; return (unsigned char)rand(); }}
            int main(void) {{
              controller_state state; controller_inputs in; controller_outputs out;
              controller_reset(&state);
              while (scanf("%d", &in.at) == 1) {{
                {tosses} controller_step(&state, &in, &out{", byte, 0" if draws else ""});
                printf("[%d, %d]\\n", out.shown, controller_assumptions_broken(&state));
              }}
            }}\n""")
        self.run_program("cc", "-std=c99", *STRICT, "main.c", "-o", "main")
        lines = self.run_program(self.folder / "main", stdin=" ".join(map(str, places))).stdout
        return answer, *zip(*map(json.loads, lines.splitlines()))

    def test_c_tells_of_a_jump_and_stays_near(self):
        places = walk(random.Random(0), 300, {100, 200})
        bounded = STREET | {"secrets": [{"never_knows": "at == 3", "max_posterior": 0.7}]}
        for problem in STREET, bounded:
            answer, shown, broken = self.run_c(problem, places)
            self.assertEqual(answer["guard"], {"complete": True, "recovery": "at_once"})
            self.assertEqual(broken, (0,) * 100 + (1,) * 200)
            self.assertEqual({abs(a - b) for a, b in zip(shown, places)}, {0, 1})

    def test_the_summary_says_what_is_still_promised(self):
        summary = self.run_tool("dpw-synth", self.write("p.json", STREET), "--c").stderr
        self.assertRegex(summary, "(?s)code +about .* KB.*invariants again as soon as.*"
                                  "privacy is no longer promised")

    def test_it_returns_to_the_invariants_within_the_promised_steps(self):
        for semantics in "mealy", "moore":
            places = walk(random.Random(1), 100, {50})
            answer, shown, _ = self.run_c(FOLLOWER | {"semantics": semantics}, places)
            self.assertEqual(answer["guard"]["recovery"], "eventually")
            faults = {step for step in range(1, 100) if abs(shown[step] - places[step]) > 1
                      or abs(shown[step] - shown[step - 1]) > 2}
            self.assertTrue(faults)
            self.assertLessEqual(faults, set(range(50, 51 + answer["guard"]["steps"])))

    def test_a_violation_that_cannot_be_undone_is_not_promised_away(self):
        answer = self.ask("dpw-synth", "--ins", "i", "--outs", "o", "--assume", "G !i",
                          "-f", "G(o & H !i)", "--c")
        self.assertEqual(answer["guard"]["recovery"], "not_proved")

    def test_an_assumption_that_is_no_invariant(self):
        problem = FOLLOWER | {"spec": "G(shown == at)", "assume": [
            "G(at == 1 -> (at != 2 U at == 3))", "G F(at == 0)"]}
        _, _, broken = self.run_c(problem, [2, 1, 3, 2, 1, 5, 2, 3])
        self.assertEqual(broken, (0,) * 6 + (1,) * 2)

    def test_an_input_out_of_its_range(self):
        problem = FOLLOWER | {"assume": [], "spec": "G(shown == at)"}
        for stray, nearest in (16, 11), (-1, 0):
            self.assertEqual(self.run_c(problem, [3, stray, 4])[1:], ((3, nearest, 4), (0, 1, 1)))

    def test_a_large_machine_becomes_tables_of_about_the_stated_size(self):
        rng = random.Random(2)
        values = [rng.randrange(1000) for _ in range(1000)]
        problem = {"inputs": [{"name": "at", "range": [0, 999]}],
                   "outputs": [{"name": "shown", "range": [0, 999]}],
                   "spec": [f"G(at == {at} -> shown == {value})"
                            for at, value in enumerate(values)]}
        answer, shown, _ = self.run_c(problem, range(1000))
        self.assertEqual(list(shown), values)
        self.run_program("cc", "-Os", "-c", "controller.c")
        size = int(self.run_program("size", "controller.o").stdout.splitlines()[1].split()[3])
        self.assertLess(size, 10_000)
        self.assertAlmostEqual(answer["code_bytes"] / size, 1, delta=0.3)

    @needs("iverilog")
    def test_verilog_has_the_flag_beside_the_released_ports(self):
        places = walk(random.Random(3), 60, {30})
        problem = self.write("p.json", FOLLOWER | {"spec": STREET["spec"]})
        ports = ", ".join(f"{bus}[{k}]" for bus in ("at", "{}") for k in range(4))
        steps = "".join(f'at = {place}; #1 $display("[%0d, %0d, %0d]", a, b, broken);'
                        " clk = 1; #1 clk = 0;\n" for place in places)
        self.write("bench.v", self.ask("dpw-synth", problem, "--verilog")["machine"] + f"""
            module bench; reg clk = 0; reg [3:0] at; wire [3:0] a, b; wire broken;
              controller plain(clk, 1'b0, {ports.replace("{}", "a")});
              guarded_controller guarded(clk, 1'b0, {ports.replace("{}", "b")}, broken);
              initial begin {steps} end
            endmodule""")
        self.run_program("iverilog", "-g2001", "-o", "bench", "bench.v")
        lines = self.run_program("vvp", "bench").stdout.splitlines()
        for step, (plain, guarded, broken) in enumerate(map(json.loads, lines)):
            self.assertEqual((plain, broken), (guarded, step >= 30))
            self.assertLessEqual(abs(plain - places[step]), 1)
        self.assertEqual(len(lines), 60)

    @needs("yosys")
    def test_the_guard_changes_no_run_that_keeps_the_assumptions(self):
        problem = self.write("p.json", STREET | {"coins": False, "secrets": [
            {"never_knows": "at == 3"}]})
        self.run_tool("dpw-synth", problem, "--verilog", "-o", "c.v")
        self.run_tool("privacy-check", problem, "--machine", "c.v")


class Ranges(ToolTest):
    PROBLEM = {"inputs": ["a", "b"], "outputs": [{"name": "n", "range": [0, 2]}],
               "assume": "G !(a & b)", "spec": "G(a <-> n == 1) & G(b <-> n == 2)"}

    def test_no_machine_leaves_a_range_when_an_assumption_breaks(self):
        problem = self.write("p.json", self.PROBLEM)
        for tool in SYNTHESIZERS:
            machine = Automaton(self.ask(tool, problem, "--verify")["machine"])
            state = 0
            for inputs in {"a"}, {"a", "b"}, {"a", "b"}, {"b"}:
                outputs, state = machine.react(state, inputs)
                self.assertNotEqual(outputs, {"n_0", "n_1"})
            self.run_tool(tool, problem, "--aiger", "--without", "listing", "-q", "-o", "m.aag")
            self.run_tool("privacy-check", problem, "--machine", "m.aag")

    def test_the_judge_finds_an_output_that_does(self):
        wires = self.write("m.aag", "aag 2 2 0 2 0\n2\n4\n2\n4\ni0 a\ni1 b\no0 n_0\no1 n_1\n")
        done = self.run_tool("privacy-check", self.write("p.json", self.PROBLEM),
                             "--machine", wires, status=1)
        self.assertIn("leaves its range", done.stderr)
