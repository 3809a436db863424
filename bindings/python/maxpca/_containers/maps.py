"""A labelled array of levels or weights as a value for each variable. It is aligned by its coordinates."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from .._library import Wholes
from .base import Space
from .cells import as_decimals, cells_of, shown

DECIMALS = 4
"""Coordinates that agree in so many are the same, as those in single and in double precision are."""


def labels_of(coordinate: xr.Variable) -> pd.Index[Any]:
    labels = as_decimals(coordinate).to_index()
    rounded = pd.Index(labels.to_numpy().round(DECIMALS) + 0.0) if labels.dtype.kind == "f" else labels
    return rounded if rounded.is_unique else labels


def is_blank(values: NDArray[Any], are_weights: bool) -> NDArray[np.bool_]:
    blank: NDArray[np.bool_] = pd.isna(values) | (are_weights and values == 0)
    return blank


def places_along(array: xr.DataArray, dim: Hashable, space: Space, what: str, are_weights: bool) -> Wholes:
    """Where each of the model's places along a dimension is in the array; -1 where it is not."""
    size = space.shape[space.dims.index(dim)]
    if dim not in space.coords:
        if array.sizes[dim] != size:
            raise ValueError(f"`{what}` has {array.sizes[dim]} places along {dim}, but the fitted grid has {size}")
        return np.arange(size)
    if dim not in array.coords:
        raise ValueError(f"`{what}` needs the coordinate {dim}, by which it is aligned with the fitted grid")
    ours, theirs = labels_of(space.coords[dim]), labels_of(array[dim].variable)
    if ours.equals(theirs):
        return np.arange(size)
    if not (ours.is_unique and theirs.is_unique):
        raise ValueError(f"`{what}` cannot be aligned with the fitted grid, since a value of {dim} repeats")
    for place in np.flatnonzero(ours.get_indexer(theirs) < 0):
        if not is_blank(array.isel({dim: place}).values, are_weights).all():
            raise ValueError(
                f"`{what}` has values at {dim} = {shown(theirs[int(place)])}, which the fitted grid lacks; bring it onto "
                "that grid first, as with sel, coarsen or interp_like"
            )
    return np.asarray(theirs.get_indexer(ours), np.int64)


def check_other_coordinates(array: xr.DataArray, space: Space, what: str) -> None:
    """Cells that were matched by their positions, as on a curved grid, must lie at the same places."""
    for name, ours in space.coords.items():
        if name not in array.coords or all(dim in space.coords for dim in ours.dims):
            continue
        one: Any = as_decimals(ours)
        other = as_decimals(array[name].variable)
        if one.dtype.kind == other.dtype.kind == "f":
            agree = not (abs(one - other) > 10.0**-DECIMALS).any()
        else:
            agree = one.broadcast_equals(other)
        if not agree:
            raise ValueError(f"`{what}` lies on another grid than the fitted one: its coordinate {name} differs")


def on_grid(array: xr.DataArray, space: Space, what: str, are_weights: bool) -> NDArray[Any]:
    """A value for each cell. A dimension that the array lacks repeats it, and a cell that it lacks is a gap."""
    array = array.expand_dims([dim for dim in space.dims if dim in array.coords and dim not in array.dims])
    array = array.squeeze([dim for dim, size in array.sizes.items() if size == 1 and dim not in space.dims])
    for dim in array.dims:
        if dim not in space.dims:
            raise ValueError(f"`{what}` has the dimension {dim}, but the fitted grid has {space.dims}; select one {dim}")
    values: Any = array.variable.astype(object)
    for dim in array.dims:
        places = xr.Variable((dim,), places_along(array, dim, space, what, are_weights))
        values = values.isel({dim: places.values}).where(places >= 0)
    check_other_coordinates(array, space, what)
    return np.asarray(values.set_dims(dict(zip(space.dims, space.shape, strict=True))).values).ravel()


def is_map(array: xr.DataArray, space: Space) -> bool:
    """A single value is one only if it was selected from a map."""
    return array.ndim > 0 or any(dim in array.coords for dim in space.dims)


def by_name(array: xr.DataArray, space: Space, has_grid: bool, what: str, are_weights: bool) -> dict[str, Any]:
    """Its values without the gaps. A model that has no grid knows the cells by their names alone."""
    if array.size == 0:
        return {}
    array = array.compute()
    array = array.astype(float) if array.dtype.kind == "b" else array
    if has_grid:
        names, values = space.names, on_grid(array, space, what, are_weights)
    elif array.coords:
        array = array.squeeze([dim for dim, size in array.sizes.items() if size == 1 and array.ndim > 1])
        names, values = cells_of(array).names(), array.values.astype(object).ravel()
    else:
        raise ValueError(f"`{what}` needs a coordinate that names the variables")
    return {name: value for name, value, is_gap in zip(names, values, pd.isna(values), strict=True) if not is_gap}
