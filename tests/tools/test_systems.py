"""Maps, plants, Verilog and noninterference."""
import itertools
import random

from harness import ROOT, SYNTHESIZERS, ToolTest, needs

ARBITER = ROOT / "data/arbiter.json"


def on_map(**more):
    return {"inputs": [{"name": "at", "graph": "map.csv"} | more], "outputs": []}


def is_opaque(transitions, secret):
    """Current-state opacity by the subset construction. The event "u" is unobservable."""
    def after(states, event):
        return {to for source, label, to in transitions if source in states and label == event}

    def closed(states):
        more = states | after(states, "u")
        return frozenset(states) if more == states else closed(more)

    beliefs = [closed({0})]
    for belief in beliefs:
        beliefs += {closed(after(belief, event)) for event in "ab"} - set(beliefs)
    return {secret} not in beliefs


class Systems(ToolTest):
    def error_of(self, *arguments):
        return self.run_tool("privacy-check", *arguments, status=2).stderr

    def test_distance_follows_the_direction_of_edges(self):
        self.write("map.csv", "To;From\nb;a\nc;b\na;c\n")
        problem = self.write("p.json", on_map(start="a"))
        for formula, verdict in {"distance(at, c) == 2": "holds", "distance(c, at) == 1": "holds",
                                 "X(distance(at, a) == 1)": "violated"}.items():
            self.assertEqual(self.ask("privacy-check", problem, "-f", formula)["verdict"], verdict)

    def test_faults_of_a_map_have_their_place(self):
        self.write("map.csv", "from,to\na,b\n")
        self.assertRegex(self.error_of(self.write("p.json", on_map())), "map.csv:2:3.*no way out")
        self.assertIn("no node 'c'", self.error_of(self.write("p.json", on_map(stay=1, start="c"))))

    def test_a_weight_that_may_be_thousands_is_refused(self):
        self.write("map.csv", "from;to;weight\na;a;0,125\na;b;1,500\nb;a;1\n")
        self.assertRegex(self.error_of(self.write("p.json", on_map())), "map.csv:3:5.*thousands")

    def test_other_models_are_refused_by_name(self):
        for kind, text in {"PRISM": "dtmc\nmodule m state : [0..1]; endmodule\n",
                           "SMV": "MODULE main\nVAR x : boolean;\n"}.items():
            model = self.write("map.csv", text)
            problem = self.write("p.json", on_map())
            for arguments in [model], [ARBITER, "--machine", model], [problem]:
                self.assertIn(f"this is a model in {kind}", self.error_of(*arguments))

    def test_a_count_that_is_off(self):
        plant = self.write("p.fsm", "1\n\nq\t0\t2\na\tq\tc\to\n")
        self.assertRegex(self.error_of(plant), "p.fsm:3:.*count is off")

    def test_opacity_agrees_with_the_subset_construction(self):
        verdicts = set()
        for seed in range(40):
            chance = random.Random(seed)
            transitions = [edge for edge in itertools.product(range(4), "abu", range(4))
                           if chance.random() < 0.2]
            text = "4\n"
            for state in range(4):
                own = [f"{event}\tq{to}\tc\t{'uo' if event == 'u' else 'o'}\n"
                       for source, event, to in transitions if source == state]
                text += f"\nq{state}\t0\t{len(own)}\n{''.join(own)}"
            answer = self.ask("privacy-check", self.write("p.fsm", text),
                              "--never-knows", "state == q1")
            self.assertEqual(answer["verdict"] == "holds", is_opaque(transitions, 1), seed)
            verdicts.add(answer["verdict"])
        self.assertEqual(verdicts, {"holds", "violated"})

    def test_an_unobservable_input_cannot_be_copied(self):
        for tool in SYNTHESIZERS:
            for formula, verdict in {"G(o <-> u)": "unrealizable",
                                     "G(u & i -> o) & G(!i -> !o)": "realizable"}.items():
                answer = self.ask(tool, "--ins", "i", "--unobservable-ins", "u", "--outs", "o",
                                  "-f", formula, "--verify")
                self.assertEqual(answer["verdict"], verdict)

    def test_noninterference_is_synthesized_or_refuted(self):
        greedy = "G(to_host <-> host) & G(to_guest <-> guest & !host)"
        for tool in SYNTHESIZERS:
            ask = (tool, ARBITER, "--privacy", "plain", "--verify")
            self.assertTrue(self.ask(*ask)["verified"])
            self.assertEqual(self.ask(*ask, "-f", greedy)["verdict"], "unrealizable")
            self.assertEqual(self.ask(*ask, "-f", "F guest")["verdict"], "unrealizable")

    @needs("yosys")
    def test_the_witness_of_a_dependence_is_a_pair_of_runs(self):
        secret = self.ask("privacy-check", ARBITER, "--machine",
                          ROOT / "data/arbiter.v")["secrets"][0]
        first, second = (set((run["prefix"] + run["cycle"])[0])
                         for run in (secret["witness"], secret["witness"]["twin"]))
        self.assertEqual(first ^ second, {"host", "to_host", "to_guest"})

    def test_the_summary_tells_of_a_dependence_behind_an_alibi(self):
        ask = ("--ins", "a,b", "--outs", "o", "--hide", "a,b", "--never-knows", "a",
               "--never-knows", "b", "--observer-knows", "transducer")
        self.assertNotIn("her view", self.run_tool("dpw-synth", *ask, "-f", "G o").stderr)
        self.assertRegex(self.run_tool("dpw-synth", *ask, "-f", "G(o <-> a | b)").stderr,
                         "her view +depends on a, b")

    @needs("yosys")
    def test_a_run_starts_after_a_reset(self):
        for name, active in ("rst", "rst"), ("reset_n", "!reset_n"):
            design = self.write("d.v", f"module d(input clk, input {name}, input i, output reg o);"
                                f" always @(posedge clk) if ({active}) o <= 1; else o <= i;"
                                " endmodule")
            ask = ("privacy-check", "--machine", design, "--outs", "o", "-f", "o & G(i <-> X o)")
            self.assertEqual(self.ask(*ask, "--ins", "i")["verdict"], "holds")
            self.assertEqual(self.ask(*ask, "--ins", f"i,{name}")["verdict"], "violated")

    @needs("yosys")
    def test_a_fault_of_a_design_is_told_by_yosys(self):
        design = self.write("d.v", "module d(input i);\nassign = ;\nendmodule\n")
        self.assertRegex(self.error_of(ARBITER, "--machine", design), "Yosys says: .*d.v:2")
