"""Problems: a dict or a file, and the flags that change it."""

import json
import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal

from . import _native
from ._calls import FileName, Limits, Names, choose, fill, listed, names_of
from ._errors import Error, warn

SecretTerms = str | dict[str, Any]
Number = float | Fraction | str
"""It is read exactly as it prints."""
SECRET_KEYS = {"secret": "formula", "trigger": "trigger", "name": "name",
               "never_knows": "never_knows", "hindsight": "hindsight",
               "max_posterior": "max_posterior"}


def text_of_number(number: Number | None) -> str | None:
    return None if number is None else str(number)


def secret_of(terms: dict[str, Any]) -> _native.Secret:
    if unknown := terms.keys() - SECRET_KEYS.keys():
        raise Error(f"a secret that is given by keyword has no key {unknown.pop()!r}")
    if terms.get("hindsight") == "forever":
        terms = terms | {"hindsight": _native.forever}
    terms = terms | {"max_posterior": text_of_number(terms.get("max_posterior"))}
    return fill(_native.Secret(), **{SECRET_KEYS[key]: value for key, value in terms.items()})


def secrets_of(whole_run: list[SecretTerms], trigger: str | None, by_step: list[str],
               hindsight: int | str | None) -> list[_native.Secret]:
    if trigger is not None and not whole_run:
        raise Error("trigger needs a secret")
    if hindsight is not None and not by_step:
        raise Error("hindsight needs never_knows")
    stated: list[dict[str, Any]]
    stated = [{"trigger": trigger} | (terms if isinstance(terms, dict) else {"secret": terms})
              for terms in whole_run]
    stated += [{"never_knows": formula, "hindsight": hindsight} for formula in by_step]
    return [secret_of(terms) for terms in stated]


def json_of(problem: Mapping[str, Any]) -> bytes:
    """One item a line, so that an error shows the line that it is about."""
    def plain(value: Any) -> Any:
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, Fraction):
            return str(value)
        if isinstance(value, Mapping):
            return dict(value)
        return int(value) if hasattr(value, "__index__") else list(value)

    try:
        return json.dumps(problem, indent=1, ensure_ascii=False, default=plain).encode()
    except (TypeError, ValueError) as error:
        raise Error(f"the problem does not have the form of a problem file: {error}") from None


class Problem:
    """A problem that has been read and found valid. Threads may share it.

    `source` is a dict in the form of a problem file, or the path of any file that the tools read.
    Each keyword is the flag of that name, and replaces what the source says. One that is repeatable
    as a flag also takes a list. `trigger` and `hindsight` go to all secrets of their kind; an item
    of `secret` may instead be a dict as in a problem file.
    """

    def __init__(
        self, source: Mapping[str, Any] | FileName | None = None, *,
        formula: str | Iterable[str] | None = None,
        file: FileName | Iterable[FileName] | None = None,
        tlsf: FileName | Iterable[FileName] | None = None,
        param: Mapping[str, int] | None = None,
        ins: Names | None = None, outs: Names | None = None, part_file: FileName | None = None,
        semantics: Literal["mealy", "moore"] | None = None, finite: bool = False,
        assume: str | Iterable[str] | None = None, assume_premise: bool = False,
        secret: SecretTerms | Iterable[SecretTerms] | None = None, trigger: str | None = None,
        never_knows: str | Iterable[str] | None = None,
        hindsight: int | Literal["forever"] | None = None,
        observer_knows: Literal["nothing", "spec", "transducer"] | None = None,
        hide: Names | None = None, cost: Mapping[str, int | None] | None = None,
        budget: int | None = None, window: int | Literal["forever"] | None = None,
        coins: bool = False, max_posterior: Number | None = None,
        weights_from: FileName | None = None, minimize: str | Iterable[str] | None = None,
        average: Literal["worst", "expected"] | None = None, max_average: Number | None = None,
        independent_of: Names | None = None, unobservable_ins: Names | None = None,
        _limits: Limits | None = None, _for_judging: bool = False,
    ) -> None:
        overrides = fill(
            _native.Overrides(), formula=listed(formula), file=listed(file), tlsf=listed(tlsf),
            param=param, ins=names_of(ins), outs=names_of(outs),
            part_file=part_file, semantics=choose(_native.Semantics, "semantics", semantics),
            finite=finite, assume=listed(assume), assume_premise=assume_premise,
            secrets=secrets_of(listed(secret), trigger, listed(never_knows), hindsight) + (
                [fill(_native.Secret(), independent_of=names_of(independent_of))]
                if independent_of else []), unobservable_ins=names_of(unobservable_ins),
            observer_knows=choose(_native.Observer, "observer_knows", observer_knows),
            hide=names_of(hide), cost=cost, budget=budget, coins=coins,
            window=_native.forever if window == "forever" else window,
            max_posterior=text_of_number(max_posterior), weights_from=weights_from,
            minimize=listed(minimize), average=choose(_native.Mean, "average", average),
            max_average=text_of_number(max_average), for_judging=_for_judging)
        call = (_limits or Limits()).call
        if isinstance(source, Mapping):
            text = json_of(source)
            self._native = call(lambda limits: _native.parse_problem(text, overrides, limits))
        elif source is None or isinstance(source, (str, os.PathLike)):
            path = source or ""
            self._native = call(lambda limits: _native.load_problem(path, overrides, limits))
        else:
            raise Error(f"a problem is a dict or a path, not {source!r}")
        warn(self._native.warnings())

    @property
    def inputs(self) -> list[str]:
        """The signals and variables that the environment sets."""
        return self._native.inputs()

    @property
    def outputs(self) -> list[str]:
        """Those that the system sets."""
        return self._native.outputs()

    def __repr__(self) -> str:
        return f"<veil.Problem with inputs {self.inputs} and outputs {self.outputs}>"


ProblemSource = Problem | Mapping[str, Any] | FileName | None


def problem_of(source: ProblemSource, flags: dict[str, Any], limits: Limits,
               for_judging: bool = False) -> Problem:
    if not isinstance(source, Problem):
        return Problem(source, **flags, _limits=limits, _for_judging=for_judging)
    if flags:
        raise Error(f"a Problem is read already, so {min(flags)} cannot change it")
    return source
