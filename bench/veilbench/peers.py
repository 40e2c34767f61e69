"""Problems in the form that other synthesizers take: one formula and its signals."""

import codecs
import json
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .generators import Problem

PEERS: dict[str, list[str]] = {"ltlsynt": ["--realizability", "--algo=acd"],
                               "acacia-bonsai": ["-c", "both"], "acacia-boomslang": []}
"""The flags under which each prints just its verdict, for either player."""

STRING = r'"(?:[^"\\]|\\.)*"'
PLAIN_NAME = r"[a-z_][A-Za-z0-9_]*"
BINARY = r"(?:[&|^+*∨∧⊕→↔]|<?[-=]>|/\\|\\/|\b(?:[UWRMV]|xor)\b)"
UNARY = r"(?:[!~¬○◇□\]]|<>|\b[XFG]+\b)"
PAST = r"\b[XFG]*[YZOHST][XFGYZOH]*\b"
ORDINARY_KEYS = {"$schema", "name", "description", "inputs", "outputs", "spec", "secrets", "hidden",
                 "costs", "budget", "observer_knows", "semantics"}
"""A problem with any other key asks something that the formula for the peers leaves out."""


@dataclass(frozen=True)
class Ordinary:
    """A synthesis problem without secrets, under Mealy semantics."""

    formula: str
    inputs: list[str]
    outputs: list[str]


def command_of(peer: str, python: str) -> list[str] | None:
    """None if it is not installed. acacia-boomslang is a package, which `python` must have."""
    program = shutil.which(python if peer == "acacia-boomslang" else peer)
    if not program:
        return None
    command = [str(Path(program).absolute())]
    if peer == "acacia-boomslang":
        probe = subprocess.run([*command, "-c", "import acacia_boomslang"], capture_output=True)
        if probe.returncode != 0:
            return None
        command.append(str(Path(__file__).resolve().parents[1] / peer))
    return command + PEERS[peer]


def read_text(path: Path) -> str:
    data = path.read_bytes()
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if is_wide else "utf-8-sig")


def without_comments(text: str, line_comment: str = "//") -> str:
    return re.sub(rf"({STRING})|(?:{line_comment})[^\n]*|/\*.*?\*/", lambda found: found[1] or " ",
                  text, flags=re.DOTALL)


def read_problem_file(path: Path) -> Problem:
    problem: Problem = json.loads(without_comments(read_text(path)))
    return problem


def formulas_of(text: str) -> list[str]:
    """A formula ends with its line, unless it is incomplete or the next line continues it."""
    def is_incomplete(formula: str) -> bool:
        bare = re.sub(STRING, "s", formula)
        if bare.count("(") > bare.count(")"):
            return True
        # The bracket of a bit, as in r[0], ends an operand; that of X[2] or [] does not.
        return bool(re.search(f"(?:{BINARY}|{UNARY})$", re.sub(r"(?<![XFG])\[\d+\]", "", bare)))

    formulas: list[str] = []
    for line in filter(None, map(str.strip, without_comments(text, "#|//").splitlines())):
        if formulas and (is_incomplete(formulas[-1]) or re.match(BINARY, line)):
            formulas[-1] += " " + line
        else:
            formulas.append(line)
    return formulas


def conjunction(formulas: list[str]) -> str:
    return " & ".join(f"({formula})" for formula in formulas) or "1"


def has_past(formula: str, signals: list[str]) -> bool:
    return any(word not in signals for word in re.findall(PAST, re.sub(STRING, "s", formula)))


def from_ltl_file(path: Path) -> Ordinary | None:
    part_file = path.with_suffix(".part")
    if not part_file.exists() and path.with_suffix(".PART").exists():
        part_file = path.with_suffix(".PART")
    part: dict[str, list[str]] = {".inputs": [], ".outputs": []}
    signals = None
    for word in re.findall(rf"{STRING}|[^\s,:]+", without_comments(read_text(part_file), "#|//")):
        if word.lower() in part:
            signals = part[word.lower()]
        elif signals is None:
            raise ValueError(f"{part_file} must start with .inputs or .outputs")
        else:
            signals.append(word.strip('"'))
    formula = conjunction(formulas_of(read_text(path)))
    inputs, outputs = part[".inputs"], part[".outputs"]
    return None if has_past(formula, inputs + outputs) else Ordinary(formula, inputs, outputs)


def primed(formula: str, copies: dict[str, str]) -> str:
    """Renames signals, also where they are quoted or follow an operator directly, as in GFa."""
    return re.sub(rf"{STRING}|{PLAIN_NAME}", lambda name: copies.get(name[0].strip('"'), name[0]),
                  formula)


def in_lower_case(given: Ordinary) -> Ordinary:
    """ltlsynt lower-cases its lists and not the formula, so a name with a capital is renamed."""
    signals = given.inputs + given.outputs
    prefix = "s"
    while any(signal.startswith(prefix) for signal in signals):
        prefix += "s"
    names = {signal: f"{prefix}{k}" for k, signal in enumerate(signals) if signal != signal.lower()}
    words = re.sub(r'(?<![\w"])\w+(?![\w"])', lambda word: names.get(word[0], word[0]),
                   given.formula)
    return Ordinary(primed(words, names), *([names.get(signal, signal) for signal in side]
                                            for side in (given.inputs, given.outputs)))


def from_problem(problem: Problem, privacy: str) -> Ordinary | None:
    """The specification, or with secrets the formula Θ. None if no one formula asks the same."""
    spec = problem.get("spec", [])
    conjuncts = spec if isinstance(spec, list) else [spec]
    secrets = [entry if isinstance(entry, dict) and "secret" in entry else {"secret": entry}
               for entry in problem.get("secrets", [])]
    languages = conjuncts + [entry.get(key, "1") for entry in secrets
                             for key in ("secret", "trigger")]
    inputs, outputs = problem.get("inputs", []), problem.get("outputs", [])
    observer = problem.get("observer_knows", "nothing")
    if (problem.keys() - ORDINARY_KEYS or problem.get("semantics") == "moore"
            or not all(isinstance(x, str) for x in languages + inputs + outputs)
            or any(has_past(formula, inputs + outputs) for formula in languages)):
        return None
    if secrets and (privacy != "certified" or "hidden" not in problem or observer == "transducer"
                    or not all(re.fullmatch(PLAIN_NAME, name) for name in inputs + outputs)):
        return None

    phi = conjunction(conjuncts)
    theta = [phi]
    for number, entry in enumerate(secrets, 1):
        copies = {signal: f"cert{number}_{signal}" for signal in problem["hidden"]}
        outputs = outputs + list(copies.values())
        psi, trigger = entry["secret"], entry.get("trigger", "1")
        known = primed(phi, copies) if observer == "spec" else "1"
        theta.append(f"(!({trigger}) | ({known} & (!({primed(trigger, copies)}) | "
                     f"(({psi}) <-> !({primed(psi, copies)})))))")
    return Ordinary(" ".join(" & ".join(theta).split()), inputs, outputs)
