"""The labelled arrays of xarray."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .._library import Floats, Wholes
from .base import Form, Space, Table, blocks_of, check_numeric, is_instance
from .cells import cells_of, space_of
from .layouts import layout_of
from .members import by_member, member_coordinate, member_dimension, member_texts
from .times import times_of


@dataclass(frozen=True, eq=False)
class GridForm(Form):
    dim: Hashable
    coords: dict[Any, Any]
    order: tuple[Hashable, ...] = ()
    """The input's order of dimensions, which a result on the same ones keeps."""
    members: tuple[Hashable, int] | None = None
    """The dimension of an ensemble's members, and their number. Each has a run of the rows."""

    def wrap(self, values: Floats, space: Space) -> Any:
        rows = {self.dim: len(values)}
        if self.members is not None:
            rows = {self.members[0]: self.members[1], self.dim: len(values) // self.members[1]}
        cells = values.reshape(*rows.values(), *space.shape)
        array = xr.DataArray(cells, {**self.coords, **space.coords}, (*rows, *space.dims))
        array.name = None  # It would take that of an array of Dask's.
        return array.transpose(*self.order) if set(array.dims) == set(self.order) else array

    def wrap_vector(self, values: Floats, space: Space) -> Any:
        return xr.DataArray(values.reshape(space.shape), space.coords, space.dims)

    def along(self, name: str, labels: Sequence[Any] | NDArray[Any]) -> Form:
        return GridForm(name, {name: np.asarray(labels)})

    def described(self, result: Any, name: Hashable | None, units: str | None = None) -> Any:
        result.name, result.attrs = name, {"units": units} if units else {}
        return result

    def layout(self, space: Space) -> dict[str, Any] | None:
        return layout_of(space)


def row_dimension(array: xr.DataArray) -> tuple[Hashable, Any]:
    """The dimension that has times, with those. Otherwise it is the one called time, or the first."""
    timed = {}
    for coordinate in sorted(array.coords.values(), key=lambda each: each.name in array.dims):
        if coordinate.ndim == 1 and coordinate.dtype.kind not in "US":
            index = coordinate.variable.to_index_variable().to_index()
            index = index if index.nlevels > 1 else index.rename(coordinate.name)
            if times_of(index[:1]):
                timed[coordinate.dims[0]] = index
    if "time" in array.dims:
        return "time", timed.get("time")
    if len(timed) > 1:
        raise ValueError(f"the dimensions {list(timed)} all have times; rename that of the rows to 'time'")
    return next(iter(timed.items()), (array.dims[0], None))


class GridTable(Table):
    form: GridForm

    def __init__(self, array: xr.DataArray) -> None:
        check_numeric(array.dtype)
        if array.ndim < 2:
            raise ValueError(f"the array must have a dimension of rows and another, but has {array.dims}")
        member = member_dimension(array)
        dim, self._index = row_dimension(array if member is None else array.isel({member: 0}, drop=True))
        outer = (dim,) if member is None else (member, dim)
        self._array = array.transpose(*outer, ...)
        self.rows = math.prod(array.sizes[each] for each in outer)
        of_rows = {name: each.variable for name, each in array.coords.items() if each.dims and set(each.dims) <= set(outer)}
        self._cells = cells_of(self._array, outer)
        self.form = GridForm(dim, of_rows, array.dims, None if member is None else (member, array.sizes[member]))
        self.space = space_of(self._cells, array)

    def chunked(self) -> Any:
        is_dask = self._array.chunks is not None and is_instance(self._array.data, "dask.array", "Array")
        return self._array.data if is_dask else None

    def blocks(self) -> Iterable[tuple[int, int, Floats]]:
        records = [self._array] if self.form.members is None else self._array
        for number, record in enumerate(records):
            for row, column, block in blocks_of(record.values):
                yield number * len(record) + row, column, block

    def description(self) -> dict[str, Any]:
        times = {} if self._index is None else times_of(self._index[self._places()[self.form.dim]])
        return {**times, "members": self._members(), "stations": self._cells.stations(self.space.names)}

    def rebuilt(self, record: dict[str, Any]) -> Any:
        values, rows = self.kept(record)
        if self.form.members is None:
            coords = {name: each[rows] for name, each in self.form.coords.items()}
            return self._as_given(replace(self.form, coords=coords).wrap(values, self.space))
        member, dim = self.form.members[0], self.form.dim
        places = {name: xr.Variable("row", each[rows]) for name, each in self._places().items()}
        own = {name: self._array[name].variable for name in (member, dim)} | self.form.coords
        if len(np.unique(own[member].values)) < len(own[member]):
            own[member] = xr.Variable((member,), np.arange(1, len(own[member]) + 1))
        coords = {name: each.to_base_variable().isel(places, missing_dims="ignore") for name, each in own.items()}
        array = self._as_given(by_member(GridForm("row", coords).wrap(values, self.space), "row", member, dim))
        return array if "row" in array.dims else array.transpose(*self.form.order)

    def _as_given(self, array: xr.DataArray) -> xr.DataArray:
        array.name, array.attrs = self._array.name, dict(self._array.attrs)
        return array

    def _places(self) -> dict[Hashable, Wholes]:
        """Where each row lies along the dimensions of the rows."""
        rows, count = np.arange(self.rows), self._array.sizes[self.form.dim]
        if self.form.members is None:
            return {self.form.dim: rows}
        return {self.form.members[0]: rows // max(1, count), self.form.dim: rows % max(1, count)}

    def _members(self) -> list[str] | None:
        if self.form.members is None:
            of_rows = member_coordinate(self._array, self.form.dim)
            return None if of_rows is None else member_texts(of_rows.values)
        dim, count = self.form.members
        coordinate = member_coordinate(self._array, dim)
        names = member_texts((self._array[dim] if coordinate is None else coordinate).values)
        if len(set(names)) < count:
            names = member_texts(range(1, count + 1))
        return [names[place] for place in self._places()[dim]]
