"""The grid of a labelled array as a model file keeps it, and back."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .base import Space
from .cells import cells_of, shown, space_of

STACKED = "stacked"
"""The type of a dimension's index whose levels are coordinates too. Its attribute `levels` names them."""


def coordinate_record(name: Hashable, coordinate: xr.Variable) -> dict[str, Any]:
    values = coordinate.values.ravel()
    attributes = {str(key): text for key, text in coordinate.attrs.items() if isinstance(text, str)}
    record = {"name": str(name), "dimensions": list(map(str, coordinate.dims)), "type": values.dtype.name}
    if coordinate.dims == (name,) and isinstance(index := coordinate.to_index(), pd.MultiIndex):
        record["type"], attributes["levels"] = STACKED, "\n".join(map(str, index.names))
    elif values.dtype.kind in "USO":
        record["type"] = "str"
    elif values.dtype.kind in "fiub" and (values.dtype.kind == "f" or (abs(values.astype(float)) < 2**53).all()):
        return {**record, "numbers": values.astype(float).tolist(), "attributes": attributes}
    elif values.dtype.kind == "m":
        values = values.astype(np.int64)
    return {**record, "texts": list(map(shown, values)), "attributes": attributes}


def layout_of(space: Space) -> dict[str, Any]:
    return {
        "dimensions": list(map(str, space.dims)),
        "shape": space.shape,
        "coordinates": [coordinate_record(name, each) for name, each in space.coords.items()],
        "cells": space.names,
        "quantity": None if space.quantity is None else str(space.quantity),
        "units": space.units,
    }


def coordinate_from(record: dict[str, Any], sizes: dict[str, int]) -> xr.Variable:
    values = np.array(record["texts"]) if record["texts"] else record["numbers"]
    try:
        values = values.astype(np.int64) if record["type"].startswith("timedelta") else values
        values = values.astype(record["type"] or float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the model is damaged: its coordinate {record['name']} is unreadable: {error}") from None
    dims = record["dimensions"]
    return xr.Variable(dims, values.reshape([sizes[dim] for dim in dims]), record["attributes"])


def space_from(layout: dict[str, Any]) -> Space:
    sizes = dict(zip(layout["dimensions"], layout["shape"].tolist(), strict=True))
    stacked = {each["name"]: each for each in layout["coordinates"] if each["type"] == STACKED}
    coords = {each["name"]: coordinate_from(each, sizes) for each in layout["coordinates"] if each["type"] != STACKED}
    attrs = {"units": layout["units"]} if layout["units"] else {}
    array = xr.DataArray(np.zeros(layout["shape"]), coords, tuple(sizes), layout["quantity"] or None, attrs)
    for dim, record in stacked.items():
        array = array.set_index({dim: record["attributes"].get("levels", "").split("\n")})
    return replace(space_of(cells_of(array), array), names=layout["cells"])
