"""Codes and reconstructions by a model that was fitted by blocks, as lazy arrays."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import dask.array as da
import numpy as np
from dask.delayed import delayed

from ._containers import Table
from ._containers.base import floats_of
from ._dask_blocks import Blocks, stored
from ._library import Floats, Wholes, call


def apply_job(shared: bytes, request: bytes, record: Sequence[Any], new: Sequence[Any]) -> Floats:
    result: Floats = call("apply_job", shared=shared, request=request, values=stored(*record)[0], rows=stored(*new)[0])
    return result


def spread(values: Floats, places: Wholes, width: int) -> Floats:
    whole = np.full((len(values), width), np.nan)
    whole[:, places] = values
    return whole


def array_of(table: Table) -> tuple[Any, int]:
    """Any table as an array of Dask's, with the number of the dimensions of its rows."""
    if (array := table.chunked()) is not None:
        return array, array.ndim - len(table.space.shape)
    values = np.empty((table.rows, len(table.space.names)))
    for row, column, block in table.blocks():
        values[row : row + len(block), column : column + block.shape[1]] = block
    return da.from_array(values, chunks=(-1, "auto"), name=False), 1


class Stages:
    """The library's stages for the `fitted` blocks, whose model has so many components."""

    def __init__(self, stages: list[dict[str, Any]], fitted: Blocks, rank: int) -> None:
        self._stages = [{**stage, "shared": delayed(stage["shared"])} for stage in stages]
        self._fitted, self._blocks, self._rank = fitted, fitted.blocks(), rank

    def __call__(self, table: Table, columns: Wholes | None) -> Any:
        """A row for each of the table's. `columns` are its places for the fitted ones, unless it holds codes."""
        array, row_axes = array_of(table)
        if array.name == self._fitted.array.name and row_axes == self._fitted.row_axes:
            return self._through(self._fitted, columns)
        if columns is None:
            array, row_axes = array.reshape(table.rows, -1).map_blocks(floats_of, dtype=float), 1
        # A job is to hold no more rows than it does of the record.
        step = max(1, self._fitted.rows // math.prod(array.shape[1:row_axes]))
        runs = [array[first : first + step] for first in range(0, len(array), step)]
        return da.concatenate([self._through(run if columns is None else Blocks(run, row_axes), columns) for run in runs])

    def _through(self, new: Any, columns: Wholes | None) -> Any:
        for stage in self._stages:
            if stage["takes_columns"]:
                assert columns is not None
                blocks, rows = self._blocks if new is self._fitted else new.blocks(), new.rows
                inputs = [new.columns(blocks, columns[job["columns"]]) for job in stage["jobs"]]
            else:
                rows, codes = len(new), new.rechunk(-1, method="tasks").to_delayed(optimize_graph=False).item()
                inputs = [([codes], rows)] * len(stage["jobs"])
            results = [self._task(stage, job, own) for job, own in zip(stage["jobs"], inputs, strict=True)]
            new = self._side_by_side(stage["jobs"], results, rows) if stage["gives_columns"] else self._largest(results, rows)
        return new

    def _task(self, stage: dict[str, Any], job: dict[str, Any], new: Any) -> Any:
        return delayed(apply_job)(stage["shared"], job["request"], self._fitted.columns(self._blocks, job["columns"]), new)

    def _largest(self, results: list[Any], rows: int) -> Any:
        while len(results) > 1:
            pairs = zip(results[::2], results[1::2], strict=False)
            results = [delayed(np.fmax)(*pair) for pair in pairs] + results[len(results) // 2 * 2 :]
        return da.from_delayed(results[0], (rows, self._rank), float)

    def _side_by_side(self, jobs: list[dict[str, Any]], results: list[Any], rows: int) -> Any:
        """A chunk for each block. The cells that were set aside are gaps."""
        starts, widths = self._fitted.starts, self._fitted.widths
        chunks = [da.full((rows, width), np.nan, chunks=-1) for width in widths]
        for job, result in zip(jobs, results, strict=True):
            block = int(np.searchsorted(starts, job["columns"][0], "right")) - 1
            whole = delayed(spread)(result, job["columns"] - starts[block], widths[block])
            chunks[block] = da.from_delayed(whole, (rows, widths[block]), float)
        return da.concatenate(chunks, axis=1)


def places_of(wanted: Sequence[str], names: Sequence[str]) -> Wholes:
    """Where each is among the names; -1 where it is not."""
    places = {name: place for place, name in enumerate(names)}
    return np.array([places.get(name, -1) for name in wanted], np.int64)


def in_order(values: Any, places: Wholes) -> Any:
    """Those columns, with gaps for a place of -1."""
    if np.array_equal(places, np.arange(values.shape[1])):
        return values
    return da.where(places >= 0, values[:, np.maximum(places, 0)], np.nan)
