"""The data frames of pandas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._library import Floats, name_of
from .._notes import InputError
from .base import BLOCK_CELLS, Form, Space, Table, floats_of
from .members import acts_as_members, is_member_name, member_texts
from .times import holds_times, times_of

NUMERIC = ("empty", "floating", "integer", "mixed-integer-float", "decimal", "boolean")


@dataclass(frozen=True, eq=False)
class FrameForm(Form):
    index: pd.Index[Any]

    def wrap(self, values: Floats, space: Space) -> Any:
        return pd.DataFrame(values, self.index, columns_of(space), copy=False)

    def wrap_vector(self, values: Floats, space: Space) -> Any:
        return pd.Series(values, columns_of(space))

    def along(self, name: str, labels: Sequence[Any] | NDArray[Any]) -> Form:
        return FrameForm(pd.Index(np.asarray(labels), name=name))


def columns_of(space: Space) -> Any:
    return space.names if space.columns is None else space.columns


def split_off_dates(frame: pd.DataFrame) -> tuple[pd.Index[Any], list[int]]:
    """The labels of the rows, and the places of the variables. A column of dates replaces the index,
    and one of members joins it."""
    dates: list[int] = []
    others: list[str] = []
    members = [place for place, name in enumerate(frame.columns) if is_member_name(name)][:1]
    for place, dtype in enumerate(frame.dtypes):
        if dtype.kind in "fiub" or place in members:
            continue
        column = frame.iloc[:, place]
        if not dates and not times_of(frame.index[:1]) and holds_times(column):
            dates.append(place)
        elif pd.api.types.infer_dtype(column.dropna().astype(object)) not in NUMERIC:
            others.append(name_of(column.name))
    if others:
        raise InputError(f"these columns are not numeric: {', '.join(others)}; drop them, or make them the index")
    index = pd.Index(frame.iloc[:, dates[0]]) if dates else frame.index
    for place in members.copy():
        column = frame.iloc[:, place]
        if acts_as_members(column.to_numpy(), not index.is_unique):
            index = pd.MultiIndex.from_arrays([column, *map(index.get_level_values, range(index.nlevels))])
        elif column.dtype.kind in "fiub":
            members.clear()
        else:
            raise InputError(f"the column {column.name} is not numeric; drop it, or make it a level of the index")
    return index, [place for place in range(frame.shape[1]) if place not in dates + members]


def members_of(index: pd.Index[Any]) -> list[str] | None:
    level = next((level for level, name in enumerate(index.names) if is_member_name(name)), None)
    if level is None or (index.nlevels == 1 and index.is_unique):
        return None
    return member_texts(index.get_level_values(level))


class FrameTable(Table):
    form: FrameForm

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame
        index, self._places = split_off_dates(frame)
        columns = frame.columns[self._places] if len(self._places) < frame.shape[1] else frame.columns
        self.rows = len(frame)
        self.form = FrameForm(index)
        if columns.equals(pd.RangeIndex(len(columns))):
            self.space = Space.numbered((len(columns),), columns=columns)
        else:
            names = [name_of(label) for label in columns]
            self.space = Space(names, (len(names),), columns=columns, coords={"variable": names})

    def blocks(self) -> Iterable[tuple[int, int, Floats]]:
        step = max(1, BLOCK_CELLS // max(1, self.rows))
        for column in range(0, len(self._places), step):
            block = self._frame.iloc[:, self._places[column : column + step]]
            if not all(isinstance(dtype, np.dtype) and dtype.kind != "O" for dtype in block.dtypes):
                block = block.astype(object).where(block.notna(), np.nan)
            yield 0, column, floats_of(block.to_numpy())

    def description(self) -> dict[str, Any]:
        index, peak_lists = self.form.index, self._frame.attrs.get("peak_lists")
        return {**times_of(index), "members": members_of(index), "may_hold_labels": True, "peak_lists": peak_lists}

    def rebuilt(self, record: dict[str, Any]) -> Any:
        values, rows = self.kept(record)
        frame = FrameForm(self.form.index[rows]).wrap(values, self.space)
        if record["peak_lists"] is not None:
            frame.attrs["peak_lists"] = record["peak_lists"]
        return frame
