"""The labelled arrays of xarray."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .._library import Floats
from .base import Form, Space, Table, blocks_of, check_numeric
from .cells import Cells
from .times import times_of


@dataclass(frozen=True, eq=False)
class GridForm(Form):
    dim: Hashable
    coords: dict[Any, Any]
    order: tuple[Hashable, ...] = ()
    """The input's order of dimensions, which a result on the same ones keeps."""

    def wrap(self, values: Floats, space: Space) -> Any:
        cells = values.reshape(len(values), *space.shape)
        array = xr.DataArray(cells, {**self.coords, **space.coords}, (self.dim, *space.dims))
        return array.transpose(*self.order) if set(array.dims) == set(self.order) else array

    def wrap_vector(self, values: Floats, space: Space) -> Any:
        return xr.DataArray(values.reshape(space.shape), space.coords, space.dims)

    def along(self, name: str, labels: Sequence[Any] | NDArray[Any]) -> Form:
        return GridForm(name, {name: np.asarray(labels)})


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
        dim, self._index = row_dimension(array)
        self._array = array.transpose(dim, ...)
        self.rows = array.sizes[dim]
        sizes = {other: array.sizes[other] for other in self._array.dims[1:]}
        of_cells = {name: each.variable for name, each in array.coords.items() if dim not in each.dims}
        of_rows = {name: each.variable for name, each in array.coords.items() if each.dims == (dim,)}
        self._cells = Cells(sizes, of_cells, str(array.encoding.get("coordinates") or array.attrs.get("coordinates", "")).split())
        self.form = GridForm(dim, of_rows, array.dims)
        self.space = Space.numbered(tuple(sizes.values()), dims=tuple(sizes), coords=of_cells)
        if any(each.ndim > 0 for each in of_cells.values()):
            self.space = replace(self.space, names=self._cells.names(), is_named=True)

    def blocks(self) -> Iterable[tuple[int, int, Floats]]:
        return blocks_of(self._array.values)

    def description(self) -> dict[str, Any]:
        times = {} if self._index is None else times_of(self._index)
        return {**times, "stations": self._cells.stations(self.space.names)}

    def rebuilt(self, record: dict[str, Any]) -> Any:
        values, rows = self.kept(record)
        coords = {name: each[rows] for name, each in self.form.coords.items()}
        return replace(self.form, coords=coords).wrap(values, self.space).rename(self._array.name)
