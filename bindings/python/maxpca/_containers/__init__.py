"""Arrays, frames, grids and datasets: how each goes into the library, and comes back as its kind."""

from __future__ import annotations

from typing import Any

from .._dataset import Dataset
from .._notes import InputError
from .arrays import ArrayTable, DatasetTable
from .base import Form, Space, Table, is_instance, storage_of

__all__ = ["Form", "Space", "Table", "storage_of", "table_of"]


def table_of(data: Any) -> Table:
    if isinstance(data, Dataset):
        return DatasetTable(data)
    if is_instance(data, "pandas", "DataFrame"):
        from .frames import FrameTable

        return FrameTable(data)
    if is_instance(data, "polars", "DataFrame"):
        from .polars_frames import PolarsTable

        return PolarsTable(data)
    if is_instance(data, "xarray", "DataArray"):
        from .grids import GridTable

        return GridTable(data)
    if is_instance(data, "xarray", "Dataset"):
        names = ", ".join(map(repr, data.data_vars))
        raise InputError(f"an xarray Dataset holds several quantities; take one of {names}, as in data[name]")
    if hasattr(data, "toarray"):
        raise InputError("sparse data is not supported; give a dense array, as from X.toarray()")
    if isinstance(data, str) or hasattr(data, "__fspath__"):
        raise InputError("a file must be read first, with maxpca.read")
    if hasattr(data, "columns"):
        raise InputError(f"a {type(data).__module__} table would lose its names and times; convert it to pandas")
    return ArrayTable(data)
