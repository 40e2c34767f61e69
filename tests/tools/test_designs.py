"""Circuits, tables and Verilog as languages, and noninterference of large designs."""
import itertools
import random

from harness import SYNTHESIZERS, ToolTest, needs

FORMULAS = ["G(o <-> X y)", "G(y -> F o) & G(o -> X !o)", "G(o <-> y) & G F o", "G !y", "G F y",
            "G(o <-> X X y)", "G(Y y -> o) & G(o -> !a)", "F G !y | G F o"]


class Design:
    """A random circuit from the inputs a and b to the output y, with three latches."""

    def __init__(self, rng):
        self.gates = [(rng.randrange(2, 12 + 2 * k), rng.randrange(2, 12 + 2 * k))
                      for k in range(6)]
        self.next = [rng.randrange(2, 24) for _ in range(3)]
        self.start = tuple(rng.randrange(2) for _ in range(3))
        self.output = rng.randrange(6, 24)

    def aiger(self, second):
        lines = ["aag 11 2 3 1 6", "2", "4"]
        lines += [f"{6 + 2 * k} {self.next[k]} {self.start[k]}" for k in range(3)]
        lines += [str(self.output)]
        lines += [f"{12 + 2 * k} {left} {right}" for k, (left, right) in enumerate(self.gates)]
        return "\n".join(lines + ["i0 a", f"i1 {second}", "o0 y", ""])

    def rows(self):
        """The state, the values of the three signals and the next state of each move."""
        states = [self.start]
        for state in states:
            for inputs in itertools.product((0, 1), repeat=2):
                nodes = [0, *inputs, *state]
                for left, right in self.gates:
                    nodes.append((nodes[left // 2] ^ left % 2) & (nodes[right // 2] ^ right % 2))
                output, *after = (nodes[wire // 2] ^ wire % 2 for wire in (self.output, *self.next))
                states += {tuple(after)} - set(states)
                yield states.index(state), (*inputs, output), states.index(tuple(after))

    def table(self, second):
        return f"state,a,{second},y,next\n" + "".join(
            f"{state},{a},{b},{y},{after}\n" for state, (a, b, y), after in self.rows())

    def hoa(self, second):
        text = f'HOA: v1\nStart: 0\nAP: 3 "a" "{second}" "y"\nAcceptance: 0 t\n--BODY--\n'
        for state, rows in itertools.groupby(self.rows(), lambda row: row[0]):
            text += f"State: {state}\n"
            for _, values, after in rows:
                label = "&".join(f"{'' if value else '!'}{k}" for k, value in enumerate(values))
                text += f"[{label}] {after}\n"
        return text + "--END--\n"


class Languages(ToolTest):
    def problem(self, design, **more):
        return self.write("p.json", {"assume": {"file": design}} | more)

    def test_latches_give_the_verdicts_of_the_listed_automaton(self):
        verdicts = set()
        for seed in range(24):
            rng = random.Random(seed)
            design = Design(rng)
            # In a third of the cases the controller drives the design.
            second = "o" if seed % 3 == 0 else "b"
            more = {"inputs": ["a", "b", "y"], "outputs": ["o"], "spec": rng.choice(FORMULAS)}
            if seed % 2 == 0:
                more |= {"secrets": [{"never_knows": "y & a"}], "hidden": ["a", "y"],
                         "observer_knows": rng.choice(["spec", "transducer"])}
            found = set()
            for name, text in {"d.hoa": design.hoa, "d.aag": design.aiger,
                               "d.csv": design.table}.items():
                self.write(name, text(second))
                found.add(self.ask(SYNTHESIZERS[seed // 2 % 2], self.problem(name, **more),
                                   "--privacy", "plain", "--verify")["verdict"])
            self.assertEqual(len(found), 1, seed)
            verdicts |= found
        self.assertEqual(verdicts, {"realizable", "unrealizable"})

    def test_a_circuit_as_the_specification_has_itself_as_a_machine(self):
        for seed in range(8):
            design, other = Design(random.Random(seed)), Design(random.Random(seed))
            other.output ^= 1
            self.write("d.aag", design.aiger("b"))
            problem = self.write("p.json", {"inputs": ["a", "b"], "outputs": ["y"],
                                            "spec": {"file": "d.aag"}})
            for machine, verdict in (design, "holds"), (other, "violated"):
                answer = self.ask("privacy-check", problem, "--machine",
                                  self.write("m.csv", machine.table("b")))
                self.assertEqual(answer["verdict"], verdict)

    def test_a_table_may_leave_its_state_open(self):
        self.write("d.csv", "state;level;chance;next\nidle;0;1/2;idle\nidle;0;1/2;armed\n"
                            "idle;2;0;idle\narmed;;1;idle\n")
        problem = self.problem("d.csv", inputs=[{"name": "level", "range": [0, 2]}], outputs=[])
        for formula, verdict in {"G(level > 0 -> Y(level == 0))": "holds",
                                 "G(level < 2)": "violated"}.items():
            self.assertEqual(self.ask("privacy-check", problem, "-f", formula)["verdict"], verdict)

    def test_faults_of_a_table_have_their_place(self):
        problem = self.problem("d.csv", inputs=["door"], outputs=["o"], spec="G o")
        for table, message in {"state,dor,next\n0,1,0\n": "d.csv:1:7.*dor",
                               "state,door,next\n0,1,1\n": "d.csv:2:5.*no row",
                               "state,door,next\n0,7,0\n": "d.csv:2:3.*expected 0, 1"}.items():
            self.write("d.csv", table)
            self.assertRegex(self.run_tool("dpw-synth", problem, status=2).stderr, message)

    def test_a_wide_register_is_not_listed(self):
        bits = range(32)
        self.write("d.aag", "\n".join([
            "aag 64 32 32 32 0", *(f"{2 + 2 * k}" for k in bits),
            *(f"{66 + 2 * k} {2 + 2 * k}" for k in bits), *(f"{66 + 2 * k}" for k in bits),
            *(f"i{k} d{k}" for k in bits), *(f"o{k} q{k}" for k in bits), ""]))
        problem = self.problem("d.aag", inputs=[f"{name}{k}" for name in "dq" for k in bits],
                               outputs=["soon"], spec="G(soon <-> X(q3 & q17))")
        for tool in SYNTHESIZERS:
            self.assertTrue(self.ask(tool, problem, "--aiger", "--verify")["verified"])

    @needs("yosys")
    def test_the_first_value_of_a_register(self):
        ports = "module d(input clk, input rst, input i, output reg o);"
        for body, formula, verdict in [
                ("always @(posedge clk) o <= rst ? 1 : i;", "o & G(i <-> X o)", "holds"),
                ("always @(posedge clk) o <= i;", "G(i <-> X o)", "holds"),
                ("always @(posedge clk) o <= i;", "!o", "violated"),
                ("reg r; always @(posedge clk) {o, r} <= {r, i};", "G(i <-> X X o)", "holds"),
                ("reg r; always @(posedge clk) {o, r} <= {r, i};", "X !o", "violated")]:
            self.write("d.v", f"module other(); endmodule {ports} {body} endmodule")
            problem = self.write("p.json", {"inputs": ["i", "o"], "outputs": [], "spec": formula,
                                            "assume": {"file": "d.v", "top": "d"}})
            self.assertEqual(self.ask("privacy-check", problem)["verdict"], verdict, body)


@needs("yosys")
class Noninterference(ToolTest):
    def secret_of(self, body, *flags):
        design = self.write("d.v", f"""
            module d(input clk, input debug, input [31:0] key, input [31:0] data,
                     output [31:0] out);
              reg [31:0] count = 0, product = 0, shown = 0;
              assign out = shown;
              always @(posedge clk) begin count <= count + 1; product <= key * data; {body} end
            endmodule""")
        return self.ask("privacy-check", "--machine", design, "--independent-of", "key",
                        *flags)["secrets"][0]

    def test_a_shallow_leak_behind_a_multiplier(self):
        witness = self.secret_of("shown <= count == 2 ? product : count;",
                                 "--report", "r.html")["witness"]
        self.assertIn("looks different", (self.folder / "r.html").read_text("utf-8"))
        self.assertEqual(witness["known_at"], 3)
        # The counter would take 2^32 steps to repeat.
        self.assertEqual((len(witness["prefix"]), witness["cycle"]), (4, []))

    def test_an_assumption_closes_the_leak(self):
        body = "shown <= debug ? product : shown * data + count;"
        self.assertFalse(self.secret_of(body, "--assume", "G F debug")["hidden"])
        self.assertTrue(self.secret_of(body, "--assume", "G !debug")["hidden"])

    def test_undefined_bits_get_a_warning_only_where_they_matter(self):
        for body, status, warns in [
                ("always @* case (a) 0: o = 1; 1: o = 2; 2: o = 0; 3: o = k; endcase", 1, False),
                ("always @* begin o = 0; if (a[0]) begin if (a == 2) o = k; end end", 0, False),
                ("reg [1:0] m[0:3]; always @(posedge clk) begin if (a) m[a] <= k; o <= m[0]; end",
                 0, False),
                ("always @* o = a ? a : 2'bx;", 0, True)]:
            design = self.write("d.v", "module d(input clk, input [1:0] a, k, output reg [1:0] o);"
                                f" {body} endmodule")
            done = self.run_tool("privacy-check", "--machine", design, "--independent-of", "k",
                                 status=status)
            self.assertEqual("undefined bits" in done.stderr, warns, body)

    def test_a_design_with_two_clocks_gets_a_warning(self):
        for second in "posedge slow", "negedge clk", "posedge a":
            design = self.write("d.v", "module d(input clk, input slow, input i, output reg a, b);"
                                f" always @(posedge clk) a <= i;"
                                f" always @({second}) b <= i; endmodule")
            done = self.run_tool("privacy-check", "--machine", design, "-f", "X G(a <-> b)")
            self.assertIn("one clock", done.stderr)
