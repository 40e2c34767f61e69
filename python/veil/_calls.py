"""Calls into the library: their arguments, their limits, and Ctrl-C."""

import enum
import math
import os
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, TypeVar

from . import _native
from ._errors import Error

T = TypeVar("T")
E = TypeVar("E", bound=enum.Enum)

FileName = str | os.PathLike[str]
Names = str | Iterable[str]
"""A list, or a text with commas."""

POLL_SECONDS = 0.05
"""A signal may go to another thread, and is then handled only when the main one wakes up."""


def fill(struct: T, **values: object) -> T:
    """Sets the members of one of the library's structs. None leaves one as it is."""
    for name, value in values.items():
        if value is not None:
            try:
                setattr(struct, name, value)
            except TypeError:
                raise Error(f"{name} cannot be {value!r}") from None
    return struct


def choose(choices: type[E], keyword: str, name: str | None) -> E | None:
    if name is None:
        return None
    if not isinstance(name, str) or name.replace("-", "_") not in choices.__members__:
        raise Error(f"{keyword} must be one of {', '.join(choices.__members__)}, not {name!r}")
    return choices[name.replace("-", "_")]


def listed(items: object) -> list[Any]:
    if items is None:
        return []
    if isinstance(items, Iterable) and not isinstance(items, (str, dict)):
        return list(items)
    return [items]


def names_of(names: Names | None) -> list[str] | None:
    if isinstance(names, str):
        return [name.strip() for name in names.split(",") if name.strip()]
    return None if names is None else listed(names)


def positive(keyword: str, value: float | None) -> float:
    """Infinite for None."""
    if value is not None and not (isinstance(value, (int, float)) and value > 0):
        raise Error(f"{keyword} must be a positive number, not {value!r}")
    return value or math.inf


class Limits:
    """The limits of one call to the package, which may make several to the library."""

    def __init__(self, timeout: float | None = None, memory: float | None = None,
                 threads: int | None = None, reproducible: bool = False) -> None:
        self._deadline = time.monotonic() + positive("timeout", timeout)
        megabytes = positive("memory", memory)
        positive("threads", threads)
        self._native = fill(_native.Limits(), threads=threads, reproducible=reproducible,
                            memory_bytes=int(megabytes * 2**20) if megabytes < math.inf else None)

    def call(self, work: Callable[[_native.Limits], T]) -> T:
        """Works on another thread, so that the main one can take a KeyboardInterrupt at once."""
        stop = _native.Stop()
        left = max(self._deadline - time.monotonic(), 0)
        self._native.set(left if left < math.inf else None, stop)
        if threading.current_thread() is not threading.main_thread():
            return work(self._native)
        # Python waits for this thread before it exits, so no solver outlives the interpreter.
        worker = ThreadPoolExecutor(1, "veil")
        try:
            result = worker.submit(work, self._native)
            while not wait([result], POLL_SECONDS).done:
                pass
            return result.result()
        finally:
            stop.request()
            worker.shutdown(wait=False)


def read_file(path: FileName) -> bytes:
    try:
        return Path(path).read_bytes()
    except (OSError, TypeError, ValueError) as error:
        raise Error(f"{path}: cannot read it: {getattr(error, 'strerror', error)}",
                    str(path)) from None


def require_distinct(outputs: Iterable[FileName | None], inputs: Iterable[object]) -> None:
    """Refuses outputs that are one file, or one of those inputs that are paths."""
    taken = [os.path.realpath(path) for path in inputs
             if isinstance(path, (str, os.PathLike)) and os.path.isfile(path)]
    for output in outputs:
        if not output or os.path.exists(output) and not os.path.isfile(output):
            continue
        if os.path.realpath(output) in taken:
            raise Error(f"cannot write {output}: this call also reads or writes it", str(output))
        taken.append(os.path.realpath(output))


def write_file(path: FileName, content: bytes) -> None:
    """Replaces a file only by a whole new one."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        target.write_bytes(content)
        return
    draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}")
    try:
        draft.write_bytes(content)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
