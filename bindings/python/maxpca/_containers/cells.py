"""Names the cells of an array as the reader of NetCDF files does, so that a model suits either source."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from .._library import name_of
from .base import Space

STATION = re.compile(
    "(monitoring|usgs)?(id|name|symbol|staid|codestation|idstation|"
    "(stations?|stn|site|gauge|gage|pegel|messstelle|location|ticker|asset)"
    "(id|identifier|no|nr|num|number|nummer|code|cd|name)?)"
)


def shown(value: object, decimals: int = 6) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace").partition("\0")[0].strip()
    if not isinstance(value, float):
        return name_of(value)
    digits = f"{value:.{decimals}f}".rstrip("0").rstrip(".")
    return "0" if digits == "-0" else digits


def as_decimals(coordinate: xr.Variable) -> xr.Variable:
    """Single precision as the decimals that it stands for: 23.45, and not 23.450001."""
    if coordinate.dtype != np.float32:
        return coordinate
    single = coordinate.values
    decimals = np.char.mod("%.7g", single).astype(float)
    return xr.Variable(coordinate.dims, np.where(decimals.astype(np.float32) == single, decimals, single))


class Cells:
    def __init__(self, sizes: dict[Hashable, int], coords: dict[Hashable, xr.Variable], listed: list[str]) -> None:
        """`listed` are the coordinates that a file named for the array."""
        self.sizes, self.coords, self._listed = sizes, coords, listed
        latitude = self._coordinate(("lat", "latitude", "nav_lat"), "north")
        longitude = self._coordinate(("lon", "longitude", "nav_lon"), "east")
        self.position = None if latitude is None or longitude is None else (latitude, longitude)
        self._identifier = self._best(self._identifier_rank)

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
        return {"name": np.array(names)[placed].tolist(), "lat": latitudes[placed].tolist(), "lon": longitudes[placed].tolist()}

    def _names(self, decimals: int) -> list[str]:
        parts: list[list[str]] = []
        told: set[Hashable] = set()
        if self._identifier is not None:
            parts.append(self._shown(self._identifier))
            told.update(self._identifier.dims)
        else:
            for prefix, coordinate in zip(("lat", "lon"), self.position or (), strict=False):
                parts.append(self._shown(coordinate, prefix, decimals))
                told.update(coordinate.dims)
        for dim, size in self.sizes.items():
            if dim not in told and (size > 1 or (not parts and max(self.sizes.values()) == 1)):
                labels = self.coords.get(dim, xr.Variable((dim,), np.arange(1, size + 1)))
                parts.append(self._shown(labels, str(dim)))
        return ["_".join(cell) for cell in zip(*parts, strict=True)]

    def _shown(self, coordinate: xr.Variable, prefix: str = "", decimals: int = 6) -> list[str]:
        """Each cell's value of a coordinate, as a text."""
        texts = [prefix + shown(value, decimals) for value in as_decimals(coordinate).values.ravel().tolist()]
        return self._spread(xr.Variable(coordinate.dims, np.array(texts, object).reshape(coordinate.shape)))

    def _best(self, rank: Callable[[Hashable, xr.Variable], int]) -> xr.Variable | None:
        """The first coordinate with the highest rank above 0."""
        ranked = [(rank(name, coordinate), coordinate) for name, coordinate in self.coords.items()]
        highest, found = max(ranked, key=lambda pair: pair[0], default=(0, None))
        return found if highest > 0 else None

    def _coordinate(self, names: tuple[str, ...], direction: str) -> xr.Variable | None:
        def rank(name: Hashable, coordinate: xr.Variable) -> int:
            by_units = re.fullmatch(f"degrees?_?({direction}|{direction[0]})", str(coordinate.attrs.get("units")).lower())
            own = 2 * bool(by_units or coordinate.attrs.get("standard_name") in names) + (str(name).lower() in names)
            return own + 4 * (name in self._listed) if own and coordinate.dtype.kind in "fiu" else 0

        return self._best(rank)

    def _identifier_rank(self, name: Hashable, coordinate: xr.Variable) -> int:
        """For the coordinate that names stations. The levels or members of a grid are none."""
        if coordinate.attrs.get("cf_role") == "timeseries_id":
            return 5
        if coordinate.ndim != 1 or not all(coordinate.dims[0] in each.dims for each in self.position or ()):
            return 0
        is_own = name == coordinate.dims[0]
        if coordinate.size > 0 and isinstance(coordinate.values[0], tuple) and self.position:
            return 0  # A stacked grid.
        names_station = STATION.fullmatch(re.sub("[-_ .]", "", str(name).lower())) is not None
        if coordinate.dtype.kind in "USO":
            return 4 if is_own else 3 * names_station
        if names_station and coordinate.dtype != np.float32:
            return 2
        # Whole numbers that label the only dimension of an array from no file are its names.
        is_plain = self.position is None and "source" not in coordinate.encoding and len(self.sizes) == 1
        return int(is_own and is_plain and coordinate.dtype.kind != "f")

    def _spread(self, coordinate: xr.Variable) -> list[Any]:
        plain: Any = as_decimals(coordinate).to_base_variable()
        return list(plain.set_dims(self.sizes).values.ravel().tolist())


def cells_of(array: xr.DataArray, rows: Collection[Hashable] = ()) -> Cells:
    """Those along all but the dimensions of the rows."""
    sizes = {dim: size for dim, size in array.sizes.items() if dim not in rows}
    coords = {name: each.variable for name, each in array.coords.items() if set(rows).isdisjoint(each.dims)}
    return Cells(sizes, coords, str(array.encoding.get("coordinates") or array.attrs.get("coordinates", "")).split())


def units_of(array: xr.DataArray) -> str | None:
    return str(array.attrs["units"]) if "units" in array.attrs else None


def space_of(cells: Cells, array: xr.DataArray) -> Space:
    """The cells have names if they have any coordinates."""
    shape, dims = tuple(cells.sizes.values()), tuple(cells.sizes)
    space = Space.numbered(shape, dims=dims, coords=cells.coords, quantity=array.name, units=units_of(array))
    is_named = any(each.ndim > 0 for each in cells.coords.values())
    return replace(space, names=cells.names(), is_named=True) if is_named else space
