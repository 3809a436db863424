"""What the library tells a user beside its results."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Note:
    """Something to know about a result. Those that cast doubt on it are also raised as warnings.

    >>> pca = maxpca.MaxStablePCA(2, window=3).fit(floods)
    >>> "declustered" in [note.kind for note in pca.notes_]
    True
    """

    kind: str
    text: str
    is_warning: bool
    variables: tuple[str, ...] = ()
    """Those that it concerns, if it concerns only some."""

    def __str__(self) -> str:
        return f"{'Warning' if self.is_warning else 'Note'}: {self.text}."


class MaxpcaWarning(UserWarning):
    """A reason to doubt a result. `kind` names it, as in "few_exceedances" or "trend"."""

    kind: str = ""
    variables: tuple[str, ...] = ()


class InputError(ValueError, TypeError):
    """An argument of the wrong type. Both of the usual `except` clauses catch it."""


def notes_from(records: Iterable[Mapping[str, Any]]) -> tuple[Note, ...]:
    return tuple(Note(**{**record, "variables": tuple(record["variables"])}) for record in records)


def warning_of(note: Note) -> MaxpcaWarning:
    warning = MaxpcaWarning(note.text)
    warning.kind, warning.variables = note.kind, note.variables
    return warning


def warn_of(notes: Iterable[Note]) -> None:
    """Raises the warnings at the line where the user's code entered this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes:
        if note.is_warning:
            warnings.warn(warning_of(note), stacklevel=level)
