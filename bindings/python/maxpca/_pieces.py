"""Pieces of the years of a catalogue or of losses, in the forms that the library takes and gives."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

from ._library import Path, path_of
from ._notes import InputError

Years: TypeAlias = "int | tuple[int, int] | range"
"""A number of years, or the first and the last of a piece of them."""


@dataclass(frozen=True, repr=False)
class LossPiece:
    """What some years add to the losses. It has no figures until `losses` merges it with the others."""

    first_year: int
    last_year: int
    events: int
    stored: bytes
    """The text of its file."""

    def __repr__(self) -> str:
        return f"A piece of losses: {self.events} events in the years {self.first_year} to {self.last_year}"


Pieces: TypeAlias = "Iterable[LossPiece | Path]"


def years_of(years: Years | None) -> object:
    if not isinstance(years, range):
        return years
    if years.step != 1 or not years:
        raise ValueError(f"`years` must be consecutive years, got {years}")
    return years[0], years[-1]


def pieces_of(pieces: Pieces | None) -> object:
    if pieces is None:
        return None
    if isinstance(pieces, str | bytes | os.PathLike | LossPiece):
        raise InputError("`pieces` must be a list of results of `loss_piece`, or of their files")
    return [{"stored": piece.stored} if isinstance(piece, LossPiece) else {"path": path_of(piece)} for piece in pieces]
