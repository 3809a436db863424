"""The one way into the compiled library, and Python's arguments in the forms that it takes."""

from __future__ import annotations

import dataclasses
import datetime
import os
import re
import sys
from collections.abc import Callable, Iterable
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._notes import InputError, Note, notes_from, warn_of
from ._threads import CALLS

Floats: TypeAlias = NDArray[np.float64]
Wholes: TypeAlias = NDArray[np.int64]
Path: TypeAlias = "str | os.PathLike[str]"
Seed: TypeAlias = "int | np.random.Generator | np.random.RandomState | None"
Window: TypeAlias = "float | str | datetime.timedelta | np.timedelta64"
Run: TypeAlias = "tuple[int, int] | Iterable[int] | int"
Progress: TypeAlias = "bool | Callable[[str, float], object]"

AS_THEY_ARE = (type(None), str, bytes, bool, _core.Storage, _core.Handle)


def call(name: str, progress: Progress = False, /, **arguments: object) -> Any:
    """Runs a call of the library without the GIL, and raises its warnings."""
    result, notes = reply(name, progress, **arguments)
    warn_of(notes)
    return result


def reply(name: str, progress: Progress = False, /, **arguments: object) -> tuple[Any, tuple[Note, ...]]:
    """The result of a call, and the notes that the user has not been told yet."""
    bar = ProgressBar()
    listener = progress if callable(progress) else bar if progress else None
    try:
        given = {key: plain(key, value) for key, value in arguments.items()}
        with CALLS.running():
            result, notes = _core.call(name, given, listener)
    except ValueError as error:
        if error.args and isinstance(error.args[0], str):
            error.args = (re.sub("^rank must", "n_components must", error.args[0]), *error.args[1:])
        raise
    finally:
        bar.erase()
    return result, notes_from(notes)


@dataclasses.dataclass(frozen=True)
class Callback:
    """A function that the library may keep and call. Any other that reaches it is a user's mistake."""

    function: Callable[[Any], object]


def plain(name: str, value: object) -> object:
    """A value in the few built-in types that the compiled part reads."""
    if isinstance(value, AS_THEY_ARE) or type(value) is float:
        return value
    if isinstance(value, Callback):
        return value.function
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, Real) and not isinstance(value, np.timedelta64):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype == np.int64:
        return np.ascontiguousarray(value)
    if getattr(value, "ndim", None) == 0 and not isinstance(value, np.generic):
        return plain(name, np.asarray(value)[()])
    if dataclasses.is_dataclass(value):
        value = vars(value)
    if hasattr(value, "items"):
        fields = [(name_of(key), plain(name_of(key), item)) for key, item in value.items()]
        if len(dict(fields)) < len(fields):
            raise ValueError(f"`{name}` must name each variable once")
        return dict(fields)
    if isinstance(value, Iterable):
        return [plain(name, item) for item in value]
    raise InputError(f"`{name}` cannot be a {type(value).__name__}")


def name_of(label: object) -> str:
    """The library knows a variable by a text. The levels of a MultiIndex are joined with "_"."""
    return "_".join(map(str, label)) if isinstance(label, tuple) else str(label)


def names_of(labels: Any) -> list[str] | None:
    """One label may stand for a list of one."""
    if labels is None:
        return None
    return [name_of(label) for label in ([labels] if isinstance(labels, str | Real) else labels)]


def path_of(path: Path) -> bytes:
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"a file must be given by its path, not as a {type(path).__name__}")
    return os.fsencode(os.path.expanduser(path))


def stations_of(stations: Any) -> object:
    """From a path, or from a frame or a mapping with the columns name, lat, lon and downstream."""
    if stations is None:
        return None
    if isinstance(stations, str | os.PathLike):
        return path_of(stations)
    given = {str(key).lower(): key for key in stations.keys()} if hasattr(stations, "keys") else {}  # noqa: SIM118
    spellings = {"name": "station", "lat": "latitude", "lon": "longitude"}
    keys = {own: given.get(own, given.get(other)) for own, other in spellings.items()}
    if None in keys.values():
        raise InputError("`stations` must be a file, or a table with the columns name, lat and lon")
    below = [name if is_name(name) else "" for name in stations.get("downstream", [])]
    return {**{own: list(stations[key]) for own, key in keys.items()}, "downstream": below}


def known_levels_of(known: Any) -> object:
    """From a path, or from a frame or a mapping. A file is read at once, so that a fit keeps its levels."""
    if known is None:
        return None
    if isinstance(known, str | os.PathLike):
        return call("read_known_levels", path=path_of(known))
    if not hasattr(known, "keys") or not {"variable", "return_period", "level"} <= set(known.keys()):
        raise InputError("`known_levels` must be a file, or a table with the columns variable, return_period and level")
    return {"variable": names_of(known["variable"]), **{key: list(known[key]) for key in ("return_period", "level")}}


def damage_of(damage: Any) -> object:
    """From a path, or from a frame or a mapping."""
    if damage is None or isinstance(damage, str | os.PathLike):
        return None if damage is None else path_of(damage)
    if not {"variable", "level", "loss"} <= set(getattr(damage, "columns", damage if hasattr(damage, "keys") else ())):
        raise InputError("`damage` must be a file, or a table with the columns variable, level and loss")
    return {"variable": names_of(damage["variable"]), **{key: list(damage[key]) for key in ("level", "loss")}}


def is_name(cell: object) -> bool:
    return isinstance(cell, str) or (isinstance(cell, Real) and not np.isnan(float(cell)))


def seed_of(random_state: Seed) -> int | None:
    """It does not look at numpy.random, whose import would take longer than a small fit."""
    given: Any = random_state
    return int.from_bytes(given.bytes(4), "little") if hasattr(given, "bytes") else given


def threads_of(n_jobs: int | None) -> int | None:
    """As in joblib, -1 takes all processors and -2 all but one."""
    if not isinstance(n_jobs, Integral) or n_jobs >= 0:
        return n_jobs
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return None if n_jobs == -1 else max(1, usable + 1 + n_jobs)


def window_of(window: Window | None) -> float | str | None:
    if isinstance(window, datetime.timedelta):
        return window / datetime.timedelta(days=1)
    if isinstance(window, np.timedelta64):
        return float(window / np.timedelta64(1, "D"))
    return window


def run_of(run: Run | None) -> object:
    """A pair is the first and the last. Any other sequence names each number."""
    return f"{run[0]}:{run[1]}" if isinstance(run, tuple) and len(run) == 2 else run


def end_of(end: object) -> object:
    """The end of a period as text. A time at midnight stands for its whole day."""
    if isinstance(end, np.datetime64):
        return str(end)[:19].removesuffix("T00:00:00")
    if hasattr(end, "isoformat"):
        if getattr(end, "tzinfo", None) is not None:
            raise ValueError("the ends of a period must be given without a time zone")
        return end.isoformat()[:19].removesuffix("T00:00:00")
    return end


class ProgressBar:
    """One line on standard error, which a terminal and a notebook both redraw."""

    WIDTH = 25

    def __init__(self) -> None:
        self._line = ""

    def __call__(self, task: str, fraction: float) -> None:
        line = f"{task} [{'#' * int(self.WIDTH * fraction):.<{self.WIDTH}}] {int(100 * fraction)}%"
        if line != self._line:
            print("\r" + line.ljust(len(self._line)), end="", file=sys.stderr, flush=True)
            self._line = line

    def erase(self) -> None:
        if self._line:
            print("\r" + " " * len(self._line), end="\r", file=sys.stderr, flush=True)
