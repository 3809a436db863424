"""The labelled arrays of xarray."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .._library import Floats, name_of
from .base import Form, Space, Table, blocks_of, check_numeric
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


def shown(value: object, decimals: int = 6) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if not isinstance(value, float):
        return name_of(value)
    digits = f"{value:.{decimals}f}".rstrip("0").rstrip(".")
    return "0" if digits == "-0" else digits


class Cells:
    """Names the cells as the reader of NetCDF files does, so that a model suits either source."""

    def __init__(self, sizes: dict[Hashable, int], coords: dict[Hashable, xr.Variable]) -> None:
        self._sizes, self._coords = sizes, coords
        latitude = self._coordinate(("lat", "latitude", "nav_lat"), "north")
        longitude = self._coordinate(("lon", "longitude", "nav_lon"), "east")
        self.position = None if latitude is None or longitude is None else (latitude, longitude)

    def names(self) -> list[str]:
        """Names must differ, so they take more decimals if need be, and at last the cells' numbers."""
        for decimals in (3, 6):
            names = self._names(decimals)
            if len(set(names)) == len(names):
                return names
        return [f"{name}_{number}" for number, name in enumerate(self._names(3), 1)]

    def stations(self, names: list[str]) -> dict[str, Any] | None:
        if self.position is None:
            return None
        latitudes, longitudes = (np.array(self._spread(each), float) for each in self.position)
        placed = (abs(latitudes) <= 90) & (abs(longitudes) <= 360)
        return {"name": np.array(names)[placed].tolist(), "lat": latitudes[placed], "lon": longitudes[placed]}

    def _names(self, decimals: int) -> list[str]:
        parts: list[list[str]] = []
        told: set[Hashable] = set()
        if (identifier := self._identifier()) is not None:
            parts.append([shown(value) for value in self._spread(identifier)])
            told.update(identifier.dims)
        else:
            for prefix, coordinate in zip(("lat", "lon"), self.position or (), strict=False):
                parts.append([prefix + shown(value, decimals) for value in self._spread(coordinate)])
                told.update(coordinate.dims)
        for dim, size in self._sizes.items():
            if dim not in told and (size > 1 or not parts):
                labels = self._coords.get(dim, xr.Variable((dim,), np.arange(1, size + 1)))
                parts.append([f"{dim}{shown(value)}" for value in self._spread(labels)])
        return ["_".join(cell) for cell in zip(*parts, strict=True)]

    def _coordinate(self, names: tuple[str, ...], direction: str) -> xr.Variable | None:
        for name, coordinate in self._coords.items():
            if coordinate.dtype.kind in "fiu" and (
                str(name).lower() in names
                or coordinate.attrs.get("standard_name") in names
                or coordinate.attrs.get("units") == f"degrees_{direction}"
            ):
                return coordinate
        return None

    def _identifier(self) -> xr.Variable | None:
        """The coordinate that names stations. The levels or members of a grid are none."""
        for coordinate in self._coords.values():
            if coordinate.attrs.get("cf_role") == "timeseries_id":
                return coordinate
        for dim in self._sizes:
            own = self._coords.get(dim)
            if own is None or own.dtype.kind == "f" or not all(dim in each.dims for each in self.position or ()):
                continue
            is_stacked = own.size > 0 and isinstance(own.values[0], tuple)
            if not (is_stacked and self.position) and (own.dtype.kind in "USO" or len(self._sizes) == 1):
                return own
        return None

    def _spread(self, coordinate: xr.Variable) -> list[Any]:
        plain: Any = coordinate.to_base_variable()
        return list(plain.set_dims(self._sizes).values.ravel().tolist())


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
        self._cells = Cells(sizes, of_cells)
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
