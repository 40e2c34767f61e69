"""What experiments rest on: the bare procedures, their stages, statistics, and repeatable runs."""
import itertools
import json
import re

from harness import AWKWARD_PROBLEM, ROOT, SCHEDULER, SYNTHESIZERS, ToolTest, needs

RESPONSE = ("-f", "G(r -> F g)", "--ins", "r", "--secret", "G(r -> g)", "--hide", "r")
THREE_USERS = ("-f", "G!(g1 & g2) & G!(g1 & g3) & G!(g2 & g3) & G(r1 -> F g1) & G(r2 -> F g2) & "
               "G(r3 -> F g3)", "--ins", "r1,r2,r3", "--observer-knows", "spec",
               "--secret", "G((r1 -> g1 | X g1) & (r2 -> g2 | X g2))")
VERDICTS = ("realizable", "unrealizable")
PROBLEMS = [
    {"inputs": ["r"], "outputs": ["g"], "spec": spec, "secrets": [secret], "hidden": hidden,
     "semantics": semantics}
    for (spec, secret), hidden, semantics in itertools.product(
        (("G(r <-> g)", "F r"), ("G(r -> F g)", "G(r -> g)"), ("G(r <-> X g)", "GF(r & g)")),
        (["r"], ["g"]), ("mealy", "moore"))]


def system_wins(text):
    """Zielonka's algorithm on a game in PGSolver's format, for vertex 0."""
    rows = [line.rstrip(";").split() for line in text.splitlines()[1:]]
    priority, owner = ([int(row[column]) for row in rows] for column in (1, 2))
    successors = [set(map(int, row[3].split(","))) for row in rows]

    def attractor(player, goal, arena):
        while more := {v for v in arena - goal if (successors[v] & goal if owner[v] == player
                                                   else successors[v] & arena <= goal)}:
            goal = goal | more
        return goal

    def won_by(player, arena):
        if not arena:
            return set()
        top = max(priority[v] for v in arena)
        if top % 2 != player:
            return arena - won_by(1 - player, arena)
        rest = arena - attractor(player, {v for v in arena if priority[v] == top}, arena)
        lost = won_by(1 - player, rest)
        return won_by(player, arena - attractor(1 - player, lost, arena)) if lost else arena

    return 0 in won_by(0, set(range(len(rows))))


class Stages(ToolTest):
    def solve(self, tool, problem, *flags):
        """The answer, and the folder of its stages."""
        folder = self.folder / f"run{len(list(self.folder.iterdir()))}" / "stages"
        return self.ask(tool, "-", "--stages", folder, *flags, stdin=json.dumps(problem)), folder

    def verdict_on(self, file, *flags):
        return self.ask("dpw-synth", file, "--realizability", *flags)["verdict"]

    def test_theta_has_the_verdict_of_its_problem_under_either_semantics(self):
        verdicts = set()
        for problem in PROBLEMS:
            answer, folder = self.solve("cert-synth", problem, "--method", "paper")
            verdicts.add(answer["verdict"])
            self.assertEqual(self.verdict_on(folder / "objective.ltl"), answer["verdict"], problem)
            self.assertIn("acc-name: co-Buchi", (folder / "ucw.hoa").read_text())
        self.assertEqual(verdicts, set(VERDICTS))

    def test_the_automata_and_the_game_have_the_verdict_of_their_problem(self):
        verdicts = set()
        for problem in PROBLEMS:
            answer, folder = self.solve("dpw-synth", problem, "--method", "paper")
            verdicts.add(answer["verdict"])
            for automaton in ("nbw", "dpw"):
                file = folder / f"{automaton}.hoa"
                self.assertEqual(self.verdict_on(file, "--semantics", problem["semantics"]),
                                 answer["verdict"], problem)
                self.assertIn(f"\nStates: {max(1, answer['stats'][automaton + '_states'])}\n",
                              file.read_text())
            self.assertEqual(system_wins((folder / "game.pg").read_text()),
                             answer["verdict"] == "realizable", problem)
        self.assertEqual(verdicts, set(VERDICTS))

    def test_each_part_of_the_default_method_is_a_game_for_its_own_objective(self):
        games = 0
        for problem in PROBLEMS:
            answer, folder = self.solve("dpw-synth", problem, "--privacy", "certified",
                                        "--without", "racing")
            self.assertEqual(self.verdict_on(folder / "objective.ltl"), answer["verdict"])
            for game in folder.glob("part*-game.pg"):
                games += 1
                objective = game.with_name(game.name.replace("game.pg", "objective.ltl"))
                self.assertEqual(system_wins(game.read_text()),
                                 self.verdict_on(objective) == "realizable", problem)
        self.assertGreater(games, 3)

    def test_awkward_names_numbers_and_the_past_are_read_back(self):
        counter = {"inputs": [{"name": "x", "range": [0, 2]}], "spec": "G(next(y) == x)",
                   "outputs": [{"name": "y", "range": [0, 2]}]}
        for problem, verdict in ((AWKWARD_PROBLEM, "realizable"), (counter, "realizable"),
                                 (counter | {"spec": "G(y == next(x))"}, "unrealizable")):
            answer, folder = self.solve("cert-synth", problem)
            self.assertEqual(answer["verdict"], verdict)
            self.assertEqual(self.verdict_on(folder / "objective.ltl"), verdict)

    @needs("autfilt")
    def test_spot_finds_that_the_automata_accept_the_objective(self):
        for tool, automata in (("cert-synth", ["ucw"]), ("dpw-synth", ["nbw", "dpw"])):
            self.run_tool(tool, *RESPONSE, "--privacy", "certified", "--method", "paper",
                          "--stages", tool)
            self.run_program("ltl2tgba", "-F", f"{tool}/objective.ltl", "-o", "spot.hoa")
            for name in automata:
                self.run_program("autfilt", f"{tool}/{name}.hoa", "--equivalent-to=spot.hoa")

    def test_an_undecided_objective_is_written_too(self):
        self.run_tool("cert-synth", "-f", "G(i <-> X[60] o)", "--ins", "i", "--method", "paper",
                      "--stages", "out", "--timeout", "0.5", status=3)
        self.assertEqual((self.folder / "out/objective.part").read_text(),
                         ".inputs i\n.outputs o\n")

    def test_the_folder_must_be_one_and_must_not_hold_the_input(self):
        self.write("file", "kept")
        self.assertIn("Not a directory",
                      self.run_tool("cert-synth", *RESPONSE, "--stages", "file/a", status=2).stderr)
        self.write("objective.ltl", "G(i <-> o)")
        done = self.run_tool("cert-synth", "objective.ltl", "--ins", "i", "--stages", ".", status=2)
        self.assertIn("would replace", done.stderr)
        self.assertEqual((self.folder / "objective.ltl").read_text(), "G(i <-> o)")


class Statistics(ToolTest):
    def test_a_limit_tells_the_stage_and_the_sizes_so_far(self):
        # The NBW is endless, and so is the game on the small UCW.
        for tool, stage, size, time in (
                ("dpw-synth", "translating", "states_built", "automata_seconds"),
                ("cert-synth", "solving", "ucw_states", "game_seconds")):
            for seconds in (0.5, 5, 25):  # a slow computer needs longer to get there
                stats = self.ask(tool, "-f", "G(i <-> X[60] o)", "--ins", "i", "--method", "paper",
                                 "--without", "environment", "--timeout", seconds)["stats"]
                if size in stats:
                    break
            self.assertEqual(stats["stage"], stage)
            self.assertGreater(stats[size], 60)
            self.assertGreater(stats[time], 0)

    def test_of_several_parts_the_hardest_is_described(self):
        hard, easy = "G(a <-> X[6] b)", [f"G(c{n} <-> X d{n})" for n in range(3)]
        alone, among = (
            self.ask("cert-synth", "-f", " & ".join(parts), "--ins", "a,c0,c1,c2", "--reproducible",
                     "--without", "racing")["stats"] for parts in ([hard], [*easy, hard]))
        self.assertEqual((alone["parts"], among["parts"]), (1, 4))
        self.assertEqual((among["ucw_states"], among["k"]), (alone["ucw_states"], alone["k"]))

    def test_the_manual_has_the_keys_of_both_bare_procedures(self):
        documented = re.findall(r"`(\w+)`", (ROOT / "docs/measuring.md").read_text("utf-8"))
        for tool in SYNTHESIZERS:
            stats = self.ask(tool, *RESPONSE, "--method", "paper", "--verify")["stats"]
            self.assertLessEqual(set(stats), set(documented))


class Reproducible(ToolTest):
    def assert_repeats(self, tool, *arguments):
        first, *others = (self.run_tool(tool, *arguments, "--reproducible", "--json", *more,
                                        status=None).stdout
                          for more in (["--threads", 1], ["--threads", 2, "--timeout", 1000],
                                       ["--threads", 8]))
        self.assertIn(json.loads(first)["verdict"], VERDICTS)
        self.assertEqual(others, [first] * 2)
        return json.loads(first)

    def test_the_search_for_a_hidden_set_gives_the_same_bytes_on_any_number_of_threads(self):
        for tool in SYNTHESIZERS:
            stats = self.assert_repeats(tool, *THREE_USERS)["stats"]
            self.assertGreater(stats["total_work"], stats["search_work"])
            self.assertFalse([key for key in stats if key.endswith(("_seconds", "_mb"))])

    def test_so_do_explanations_circuits_coins_and_masks(self):
        self.assert_repeats("cert-synth", SCHEDULER, "--budget", 1, "--counter-strategy")
        self.assert_repeats("dpw-synth", SCHEDULER, "--aiger", "--all-minimal")
        for name in ("coins", "keypad"):
            self.assert_repeats("dpw-synth", ROOT / f"data/{name}.json")
