"""Random LTL formulas as trees, and random privacy problems over them."""

import random
from dataclasses import dataclass

from . import Problem

UNARY = ("!", "X", "F", "G")
BINARY = ("&", "|", "->", "<->", "U")


@dataclass(frozen=True)
class Formula:
    """An operator with its operands, or a signal with none."""

    symbol: str
    operands: tuple["Formula", ...] = ()

    def __str__(self) -> str:
        if len(self.operands) == 2:
            return f"({self.operands[0]} {self.symbol} {self.operands[1]})"
        return f"{self.symbol}({self.operands[0]})" if self.operands else self.symbol

    def signals(self) -> set[str]:
        if not self.operands:
            return {self.symbol}
        return {signal for operand in self.operands for signal in operand.signals()}


def random_formula(rng: random.Random, signals: list[str], operators: int) -> Formula:
    if operators == 0:
        return Formula(rng.choice(signals))
    symbol = rng.choice(UNARY + BINARY)
    if symbol in UNARY:
        return Formula(symbol, (random_formula(rng, signals, operators - 1),))
    left = rng.randrange(operators)
    return Formula(symbol, (random_formula(rng, signals, left),
                            random_formula(rng, signals, operators - 1 - left)))


def repeats_at_stop(bits: int, mark: str | None, values: int | None = None) -> Formula:
    """The first marked step, or with no mark some step, has the same bits as the first stop.

    Without the mark, a deterministic automaton must remember which values have occurred. With
    `values`, the bits must spell a number below it, which gives sizes between the powers of two.
    """
    def apply(symbol: str, *operands: Formula) -> Formula:
        return Formula(symbol, operands)

    stop = Formula("stop")
    waiting = here = running = apply("!", stop)
    for bit in (Formula(f"b{number}") for number in range(bits)):
        here = apply("&", here, apply("<->", bit, apply("U", running, apply("&", stop, bit))))
    if values is not None and values < 2**bits:
        # From the lowest bit up: the bits so far are at most those of the greatest value.
        fits = apply("|", stop, running)
        for number in range(bits):
            fits = apply("|" if (values - 1) >> number & 1 else "&",
                         apply("!", Formula(f"b{number}")), fits)
        here = apply("&", here, fits)
    if mark:
        waiting = apply("&", running, apply("!", Formula(mark)))
        here = apply("&", here, Formula(mark))
    return apply("U", waiting, here)


def random_problem(size: int, seed: int, observer: str = "nothing") -> Problem:
    """`size` inputs and outputs, as many responses, and a secret with a hidden signal."""
    rng = random.Random(seed)
    inputs = [f"i{k}" for k in range(size)]
    outputs = [f"o{k}" for k in range(size)]
    responses = ("F {0}", "({0} | X {0})", "X({0} U {1})", "X F({0} & X !{1})")
    spec = [f"G({random_formula(rng, inputs, 1)} -> "
            + rng.choice(responses).format(output, rng.choice(outputs)) + ")" for output in outputs]
    body = random_formula(rng, inputs + outputs, size + 2)
    used = sorted(body.signals())
    return {"inputs": inputs, "outputs": outputs, "spec": spec,
            "secrets": [f"{rng.choice(('G', 'F', 'GF', 'FG'))}({body})"],
            "hidden": sorted(rng.sample(used, max(1, len(used) - max(1, size // 2)))),
            "observer_knows": observer}
