"""The C++ API; see native.cpp. The members of options are set only through _calls.fill."""

import enum
import os
from collections.abc import Callable, Mapping

forever: int

Observer = enum.Enum("Observer", "nothing spec transducer")
Semantics = enum.Enum("Semantics", "mealy moore")
Privacy = enum.Enum("Privacy", "plain certified")
Format = enum.Enum("Format", "hoa aiger verilog dot binary_aiger c table")
Mean = enum.Enum("Mean", "worst expected")
Pipeline = enum.Enum("Pipeline", "safraless exact")
Counting = enum.Enum("Counting", "labelled mealy")
Wanted = enum.Enum("Wanted", "machine circuit verdict")
Method = enum.Enum("Method", "compositional paper")
Search = enum.Enum("Search", "hitting_sets exhaustive")
Automaton = enum.Enum("Automaton", "nbw ngbw ucw dpw")

class Secret: ...
class Overrides: ...
class SynthesisOptions: ...
class CheckOptions: ...
class TranslationOptions: ...

class Stop:
    def request(self) -> None: ...

class Limits:
    def set(self, seconds: float | None, stop: Stop) -> None: ...

class Problem:
    def inputs(self) -> list[str]: ...
    def outputs(self) -> list[str]: ...
    def secrets(self) -> list[str]: ...
    def values_in(self, step: list[str], /) -> dict[str, bool | int | str]: ...
    def warnings(self) -> list[str]: ...

class Execution:
    def step(self, inputs: Mapping[str, bool | int | str], toss: Callable[[], bool],
             /) -> dict[str, bool | int | str]: ...
    def assumptions_broken(self) -> bool: ...

class Machine:
    def has_chances(self) -> bool: ...
    def is_listed(self) -> bool: ...
    def states(self) -> int: ...
    def coins(self) -> list[str]: ...
    def start(self, limits: Limits, /) -> Execution: ...
    def text(self, format: Format, limits: Limits, /) -> bytes: ...

class Report:
    def html(self, limits: Limits, /) -> str: ...

class Warning:
    kind: str
    message: str

class Synthesis:
    summary: str
    json: str
    machine: Machine | None
    counter_strategy: Machine | None
    stages: dict[str, str]
    warnings: list[Warning]
    report: Report | None

class Lasso:
    prefix: list[list[str]]
    cycle: list[list[str]]

class Leak:
    secret: int
    witness: Lasso
    revealed: bool | None
    step: int | None
    known_at: int | None

class Check:
    summary: str
    json: str
    violation: Lasso | None
    leaks: list[Leak]
    report: Report | None

class Trace:
    steps: list[dict[str, bool | int | str]]
    known_at: list[int | None]
    broken_at: int | None
    warnings: list[Warning]
    csv: str
    posteriors: list[list[float] | None]
    costs: list[float]

def version() -> str: ...
def load_problem(file: str | os.PathLike[str], overrides: Overrides, limits: Limits,
                 /) -> Problem: ...
def parse_problem(text: bytes, overrides: Overrides, limits: Limits, /) -> Problem: ...
def parse_machine(problem: Problem, text: bytes, options: CheckOptions, /) -> Machine: ...
def synthesize(problem: Problem, options: SynthesisOptions, /) -> Synthesis: ...
def check_machine(problem: Problem, text: bytes, options: CheckOptions, /) -> Check: ...
def check_counter_strategy(problem: Problem, text: bytes, options: CheckOptions, /) -> Check: ...
def replay(problem: Problem, machine: bytes, log: bytes, options: CheckOptions, log_name: str,
           /) -> Trace: ...
def translate(formula: str, options: TranslationOptions, /) -> str: ...
