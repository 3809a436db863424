"""The data frames of polars."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from .._library import Floats, Wholes
from .._notes import InputError
from .base import Form, Space, Table, floats_of
from .members import acts_as_members, is_member_name, member_texts


@dataclass(frozen=True, eq=False)
class PolarsForm(Form):
    labels: pl.Series | None = None
    """A frame has no index, so these are its first column."""
    members: pl.Series | None = None

    def wrap(self, values: Floats, space: Space) -> Any:
        frame = pl.DataFrame(values, space.names, orient="row")
        if self.members is not None:
            frame.insert_column(0, self.members)
        return frame if self.labels is None else frame.insert_column(0, self.labels)

    def wrap_vector(self, values: Floats, space: Space) -> Any:
        return pl.DataFrame(values[None], space.names, orient="row")

    def along(self, name: str, labels: Sequence[Any] | NDArray[Any]) -> Form:
        return PolarsForm(pl.Series(name, labels))


def seconds_of(times: pl.Series) -> Wholes:
    return np.asarray(times.dt.epoch("s").to_numpy(), np.int64)


class PolarsTable(Table):
    form: PolarsForm

    def __init__(self, frame: pl.DataFrame) -> None:
        dates = next((column for column in frame if column.dtype in (pl.Date, pl.Datetime)), None)
        self._frame = frame if dates is None else frame.drop(dates.name)
        members = next((column for column in self._frame if is_member_name(column.name)), None)
        times_repeat = dates is not None and dates.n_unique() < len(dates)
        if members is not None and acts_as_members(members.to_numpy(), times_repeat):
            self._frame = self._frame.drop(members.name)
        else:
            members = None
        others = [each.name for each in self._frame if not (each.dtype.is_numeric() or each.dtype in (pl.Boolean, pl.Null))]
        if others:
            raise InputError(f"these columns are not numeric: {', '.join(others)}; drop them, or make dates of them")
        self.rows = frame.height
        self.form = PolarsForm(dates, members)
        self.space = Space.named(self._frame.columns)

    def blocks(self) -> Iterable[tuple[int, int, Floats]]:
        for place, column in enumerate(self._frame):
            yield 0, place, floats_of(column.cast(pl.Float64).to_numpy())[:, None]

    def description(self) -> dict[str, Any]:
        members = None if self.form.members is None else member_texts(self.form.members)
        return {**self._times(), "members": members, "may_hold_labels": True}

    def _times(self) -> dict[str, Any]:
        dates = self.form.labels
        if dates is None:
            return {}
        if dates.has_nulls():
            raise ValueError(f"row {dates.is_null().to_numpy().argmax() + 1} has no time; drop it, or give it one")
        if getattr(dates.dtype, "time_zone", None) is None:
            return {"seconds": seconds_of(dates)}
        local = seconds_of(dates.dt.replace_time_zone(None))
        return {"seconds": local, "offsets": local - seconds_of(dates)}

    def rebuilt(self, record: dict[str, Any]) -> Any:
        values, rows = self.kept(record)
        labels, members = (None if each is None else each[rows] for each in (self.form.labels, self.form.members))
        return PolarsForm(labels, members).wrap(values, self.space)
