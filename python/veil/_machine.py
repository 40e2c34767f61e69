"""Machines: their texts, their pictures, and their runs."""

import contextlib
import html
import subprocess
import warnings
from collections.abc import Mapping
from pathlib import Path
from random import Random, SystemRandom
from typing import Any, Literal

from . import _native
from ._calls import FileName, Limits, choose, fill, read_file, write_file
from ._errors import Error, LimitReached
from ._problem import ProblemSource, problem_of

Value = bool | int | str
"""Of a signal, of a variable with a range, and of an enumeration."""
Format = Literal["hoa", "aiger", "binary_aiger", "verilog", "dot", "c", "table"]
Privacy = Literal["plain", "certified"]

EXTENSIONS: dict[str, Format] = {".hoa": "hoa", ".aag": "aiger", ".aig": "binary_aiger",
                                 ".v": "verilog", ".dot": "dot", ".c": "c", ".csv": "table"}
MAX_DRAWN_LINES = 300
"""Of DOT. Nobody reads a larger picture, and Graphviz takes long over it."""
SECONDS_TO_DRAW = 5


def check_options(machine_name: str, privacy: Privacy) -> _native.CheckOptions:
    return fill(_native.CheckOptions(), machine_name=machine_name,
                privacy=choose(_native.Privacy, "privacy", privacy))


class Run:
    """A machine at work, with a guard that watches the problem's assumptions."""

    def __init__(self, execution: _native.Execution, coins: list[str], random: Random) -> None:
        self._execution, self._coins, self._random = execution, coins, random

    @property
    def assumptions_broken(self) -> bool:
        """Whether some step so far has broken the assumptions.

        From that step on privacy is not promised, and the guard corrects the outputs so as to keep
        the specification's invariants where it can.
        """
        return self._execution.assumptions_broken()

    def step(self, inputs: Mapping[str, Value] | None = None, /, **more: Value) -> dict[str, Value]:
        """Takes a value for each input, and returns one for each output and mask.

        A step that raises Error leaves the machine where it was. The first step that breaks the
        assumptions gives a RuntimeWarning.
        """
        tossed: dict[str, Value] = {coin: self._random.getrandbits(1) for coin in self._coins}
        values = {**tossed, **(inputs or {}), **more}
        was_broken = self.assumptions_broken
        try:
            outputs = self._execution.step(values, lambda: self._random.getrandbits(1) == 1)
        except TypeError:
            raise Error(f"each value must be a bool, an int or a str: {values}") from None
        if self.assumptions_broken and not was_broken:
            warnings.warn("this step breaks the assumptions, so privacy is no longer promised",
                          RuntimeWarning, stacklevel=2)
        return outputs


class Machine:
    """A controller or a counter-strategy. It is immutable, and threads may share it."""

    def __init__(self, native: _native.Machine, format: Format = "hoa") -> None:
        self._native = native
        self._format: Format = "table" if native.has_chances() and format != "c" else format

    @staticmethod
    def load(problem: ProblemSource, file: FileName, *, privacy: Privacy = "plain",
             **flags: Any) -> "Machine":
        """Reads a controller for the problem from a file in HOA, AIGER or CSV."""
        limits = Limits()
        posed, text = problem_of(problem, flags, limits, True)._native, read_file(file)
        options = check_options(str(file), privacy)
        native = limits.call(
            lambda limits: _native.parse_machine(posed, text, fill(options, limits=limits)))
        return Machine(native, "hoa" if native.is_listed() else "aiger")

    @property
    def states(self) -> int | None:
        """None for a circuit whose states were not listed."""
        return self._native.states() if self._native.is_listed() else None

    @property
    def has_chances(self) -> bool:
        """If so, it is written only as a table or in C, which keep them exact."""
        return self._native.has_chances()

    @property
    def coins(self) -> list[str]:
        """The further inputs that nobody may see or foresee."""
        return self._native.coins()

    def start(self, random: Random | None = None) -> Run:
        """A run from the first state. Its draws come from `random`, or else from the system.

        An observer who can predict `random` learns what the coins were to hide.
        """
        return Run(Limits().call(self._native.start), self.coins, random or SystemRandom())

    def to_bytes(self, format: Format | None = None, *, timeout: float | None = None) -> bytes:
        """By default in the format that was asked of `synthesize`, or else in HOA."""
        chosen = choose(_native.Format, "format", format) or _native.Format[self._format]
        return Limits(timeout).call(lambda limits: self._native.text(chosen, limits))

    def text(self, format: Format | None = None, *, timeout: float | None = None) -> str:
        """Like `to_bytes`, for every format but binary AIGER."""
        if (format or self._format) == "binary_aiger":
            raise Error("binary AIGER is no text; call to_bytes or save")
        return self.to_bytes(format, timeout=timeout).decode()

    def save(self, file: FileName, format: Format | None = None) -> None:
        """By default in the format of the extension: .hoa, .aag, .aig, .v, .dot, .c or .csv."""
        write_file(file, self.to_bytes(format or EXTENSIONS.get(Path(file).suffix.lower())))

    def __str__(self) -> str:
        return self.text("aiger" if self._format == "binary_aiger" else None)

    def __repr__(self) -> str:
        return f"<veil.Machine with {self.states or 'unlisted'} state{'s' * (self.states != 1)}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        """For a notebook: a picture if Graphviz is there, and else the machine in HOA."""
        with contextlib.suppress(LimitReached, Error):
            dot = self.to_bytes("dot", timeout=SECONDS_TO_DRAW)
            if dot.count(b"\n") > MAX_DRAWN_LINES:
                return {}
            with contextlib.suppress(OSError, subprocess.SubprocessError):
                drawn = subprocess.run(["dot", "-Tsvg"], input=dot, capture_output=True,
                                       check=True, timeout=SECONDS_TO_DRAW)
                return {"image/svg+xml": drawn.stdout.decode()}
            return {"text/html": f"<pre>{html.escape(self.text('hoa'))}</pre>"}
        return {}


MachineSource = Machine | FileName | bytes


def text_of(machine: MachineSource) -> tuple[str, bytes]:
    """What errors call it, and its text. A str of several lines is a text, and no path."""
    if isinstance(machine, Machine):
        listed: Format = "table" if machine.has_chances else "hoa"
        return "machine", machine.to_bytes(listed if machine.states else "aiger")
    if isinstance(machine, str) and "\n" in machine:
        return "machine", machine.encode(errors="replace")
    if isinstance(machine, bytes):
        return "machine", machine
    if machine is None:
        raise Error("there is no machine to judge")
    return str(machine), read_file(machine)
