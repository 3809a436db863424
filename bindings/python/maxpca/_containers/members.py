"""Finds the members of an ensemble in a container, by the rules that hold for files."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import xarray as xr

NAMES = ("member", "member_id", "ensemble_member", "realization", "realisation")
MARKS = {"standard_name": "realization", "axis": "E", "_CoordinateAxisType": "Ensemble"}


def is_member_name(name: Hashable) -> bool:
    return str(name).lower() in NAMES


def member_texts(members: Iterable[Any]) -> list[str]:
    texts = [each.decode(errors="replace") if isinstance(each, bytes) else str(each) for each in members]
    for row, text in enumerate(texts, 1):
        if text in ("", "None", "nan", "<NA>"):
            raise ValueError(f"row {row} has no member; drop it, or give it one")
    return texts


def acts_as_members(column: NDArray[Any], times_repeat: bool) -> bool:
    """Whether a column keeps apart rows of the same time, or divides the rows into runs."""
    if column.dtype.kind == "f" and np.any(column % 1 > 0):
        return False
    texts = column.astype(str)
    count = len(np.unique(texts))
    return 2 * count <= len(texts) and (times_repeat or int(np.count_nonzero(texts[1:] != texts[:-1])) < count)


def member_coordinate(array: xr.DataArray, dim: Hashable) -> xr.DataArray | None:
    """The coordinate along a dimension that says that it names members."""
    for name, coordinate in array.coords.items():
        is_marked = any(coordinate.attrs.get(key) == value for key, value in MARKS.items())
        if coordinate.dims == (dim,) and (is_marked or is_member_name(name)):
            return array[name]
    return None


def member_dimension(array: xr.DataArray) -> Hashable | None:
    """The dimension that has one place for each of several members. One that was stacked with another has more."""
    for dim, size in array.sizes.items():
        coordinate = member_coordinate(array, dim)
        has_own_places = coordinate is not None and len(np.unique(coordinate.values)) == size
        if size > 1 and (is_member_name(dim) or has_own_places):
            return dim
    return None


def by_member(array: xr.DataArray, rows: Hashable, member: Hashable, time: Hashable) -> xr.DataArray:
    """Rows with the coordinates `member` and `time`, on those two dimensions if all members have the same times."""
    import xarray as xr

    if time not in array.coords or time == rows:
        return array
    members, times = array[member].values, array[time].values
    count = len(np.unique(members))
    if len(members) % count != 0:
        return array
    members, times = members.reshape(count, -1), times.reshape(count, -1)
    if np.any(members != members[:, :1]) or np.any(times != times[:1]):
        return array
    places = xr.Variable((member, time), np.arange(members.size).reshape(members.shape))
    coords = {}
    for name, coordinate in array.coords.items():
        spread = coordinate.variable.isel({rows: places}, missing_dims="ignore")
        for dim in (time, member):
            # A coordinate keeps only the dimensions along which it changes, and its own.
            if dim != name and dim in spread.dims and spread.broadcast_equals(spread.isel({dim: 0})):
                spread = spread.isel({dim: 0})
        coords[name] = spread
    return xr.DataArray(array.variable.isel({rows: places}), coords)
