"""Drawings and reports, in which names must stay text."""
from html.parser import HTMLParser

from harness import AWKWARD_NAMES, AWKWARD_PROBLEM, ROUND_ROBIN, SCHEDULER, ToolTest, needs
from hoa import Automaton


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data


class Pictures(ToolTest):
    def report(self, tool, *flags, status=0):
        self.run_tool(tool, *flags, "--report", "report.html", status=status)
        page = Page((self.folder / "report.html").read_text(encoding="utf-8"))
        self.assertFalse(page.tags & {"script", "img", "link"})
        self.assertFalse({name for name, _ in page.attributes} & {"src", "href"})
        return page

    def test_names_in_hoa(self):
        answer = self.ask("dpw-synth", self.write("problem.json", AWKWARD_PROBLEM))
        self.assertEqual(Automaton(answer["machine"]).names, AWKWARD_NAMES)

    @needs("dot")
    def test_graphviz_draws_the_names(self):
        dot = self.ask("cert-synth", self.write("problem.json", AWKWARD_PROBLEM), "--dot")
        page = Page(self.run_program("dot", "-Tsvg", stdin=dot["machine"]).stdout)
        for name in (*AWKWARD_NAMES[2:], "cert1_" + AWKWARD_NAMES[2], AWKWARD_PROBLEM["name"]):
            self.assertIn(name, page.text)
        self.assertIn(("text-decoration", "underline"), page.attributes)

    def test_a_report_shows_two_runs_and_the_machine(self):
        page = self.report("cert-synth", self.write("problem.json", AWKWARD_PROBLEM))
        for text in (*AWKWARD_NAMES, "<img src=x>", "the secret is true", "the secret is false"):
            self.assertIn(text, page.text)
        self.assertEqual(page.attributes.count(("class", "runs")), 1)
        self.assertIn(("class", "differs"), page.attributes)
        self.assertIn(("class", "moves"), page.attributes)

    @needs("dot")
    def test_graphviz_draws_the_machine_of_a_report(self):
        self.assertIn(("class", "machine"), self.report("dpw-synth", SCHEDULER).attributes)

    @needs("dot")
    def test_a_long_chain_is_drawn_down_the_page(self):
        page = self.report("dpw-synth", "--ins", "i",
                           "-f", "X[18] a_long_output & G[0:17] !a_long_output")
        self.assertIn(("class", "machine"), page.attributes)
        widths = [int(value[:-2]) for name, value in page.attributes
                  if name == "width" and value.endswith("pt")]
        self.assertLess(max(widths), 840)

    def test_the_run_that_shows_how_a_secret_is_kept_has_inputs(self):
        self.run_tool("dpw-synth", "-f", "G(packet -> wire)", "--ins", "packet", "--never-knows",
                      "!packet", "--hide", "packet", "--report", "report.html")
        html = (self.folder / "report.html").read_text(encoding="utf-8")
        run = html.split("A run of the machine")[1].split("</figure>")[0]
        packet = run.split(">packet<")[1].split(">wire<")[0]
        self.assertIn('class="high"', packet)

    def test_a_report_opens_with_the_answer_and_then_warns(self):
        text = self.report("dpw-synth", "-f", "G(o <-> i)", "--ins", "i", "--secret", "F i",
                           "--hide", "i").text
        places = [text.index(words) for words in (
            "Realizable: a machine", "Warning: if the observer knows the specification",
            "whether the whole run satisfies F i", "she learns it", "The machine")]
        self.assertEqual(places, sorted(places))

    def test_a_report_shows_formulas_values_and_when_she_learns(self):
        problem = {"inputs": [{"name": "gear", "values": ["park", "drive", "<b>"]}],
                   "outputs": ["lamp"], "spec": "G(lamp <-> Y(gear == drive))", "hidden": ["gear"],
                   "secrets": [{"name": "moving", "never_knows": "gear == drive", "hindsight": 1}],
                   "observer_knows": "spec"}
        page = self.report("dpw-synth", self.write("p.json", problem), "--counter-strategy",
                           status=1)
        self.assertRegex(page.text, r"(?s)gear == drive held.*step 1: she learns it.*"
                                    r"step 0: the secret holds.*The counter-strategy")
        self.assertNotIn("gear_0", page.text)
        self.assertIn(("class", "band"), page.attributes)
        self.assertNotIn("b", page.tags)

    def test_masked_steps_are_shaded(self):
        page = self.report("dpw-synth", "--ins", "i", "--secret", "X i", "--window", "2")
        self.assertIn(("class", "masked"), page.attributes)
        self.assertIn("masked in this step", page.text)

    def test_a_report_shows_a_leak(self):
        page = self.report("privacy-check", SCHEDULER, "--machine", ROUND_ROBIN, "--hide", "req1",
                           status=1)
        self.assertIn('On this run "prompt" leaks', page.text)
        self.assertEqual(page.attributes.count(("class", "wave")), 1)

    def test_a_report_says_why_not(self):
        page = self.report("dpw-synth", SCHEDULER, "--budget", "1", status=1)
        self.assertIn("too small; a cheapest set that works is req1 (cost 2)", page.text)
