"""A chunked array as blocks of cells with all their rows, on which Dask runs the library's jobs."""

from __future__ import annotations

import itertools
import math
import os
import sys
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import dask
import numpy as np
from dask.base import compute
from dask.delayed import Delayed, delayed
from dask.utils import parse_bytes
from numpy.typing import NDArray

from . import _core
from ._containers.base import blocks_of
from ._library import Wholes, call

Sums = NDArray[np.uint64]

PARTS_OF_CHUNK = 4
"""A job holds a few copies of its block, so a block is a part of what Dask takes for a chunk."""
PARTS_OF_MEMORY = 32
"""It is also at most such a part of the memory that a worker has for each thread."""
ROOM_FOR_P2P = 2**32
"""Dask's peer-to-peer shuffle buffers over a gigabyte that no worker can spill, so smaller ones shuffle by tasks."""
NO_LIMIT = {"distributed.admin.large-graph-warning-threshold": "1 PB"}
"""Requests travel in the graph, since data that is scattered would be lost with its worker."""


def current_client() -> Any:
    """The client that Dask now computes with, if there is one."""
    owner = getattr(dask.base.get_scheduler(), "__self__", None)
    return owner if isinstance(owner, getattr(sys.modules.get("distributed"), "Client", ())) else None


def workers_of(client: Any) -> list[dict[str, Any]]:
    """Those that have a limit on their memory."""
    return [each for each in client.scheduler_info()["workers"].values() if each["memory_limit"]] if client else []


def block_bytes() -> int:
    shares = [each["memory_limit"] // each["nthreads"] // PARTS_OF_MEMORY for each in workers_of(current_client())]
    return int(min([parse_bytes(dask.config.get("array.chunk-size")) // PARTS_OF_CHUNK, *shares]))


def cuts_of(shape: Sequence[int], most: int) -> list[list[slice]]:
    """For each dimension its pieces, so that each block is a run of at most so many cells of the flat grid."""
    cuts = []
    for axis, size in enumerate(shape):
        fit = max(1, most // max(1, math.prod(shape[axis + 1 :])))
        step = math.ceil(size / math.ceil(size / fit))
        cuts.append([slice(first, min(size, first + step)) for first in range(0, size, step)])
    return cuts


def flat(block: NDArray[Any], rows: int, places: Wholes | None = None) -> NDArray[Any]:
    return block.reshape(rows, -1) if places is None else block.reshape(rows, -1)[:, places]


def stored(pieces: Sequence[NDArray[Any]], rows: int, known: Sums | None = None) -> tuple[_core.Storage, Sums]:
    """Some columns side by side, and for each a sum of its bits, which must be the one that is `known`."""
    storage = _core.Storage(rows, sum(piece.size for piece in pieces) // rows)
    sums: list[Sums] = []
    for piece in pieces:
        own = np.zeros(piece.size // rows, np.uint64)
        for row, _, values in blocks_of(flat(piece, rows)):
            storage.put(row, sum(map(len, sums)), values)
            own += np.where(np.isnan(values), 0.0, values).view(np.uint64).sum(axis=0, dtype=np.uint64)
        sums.append(own)
    if known is not None and (np.concatenate(sums) != known).any():
        raise ValueError("the values of the chunked array have changed since it was first read; fit it again")
    return storage, np.concatenate(sums)


def run_job(shared: bytes, request: bytes, *columns: Any) -> tuple[bytes, Sums]:
    values, sums = stored(*columns)
    return call("run_job", shared=shared, request=request, values=values), sums


class Blocks:
    """The first `row_axes` dimensions of the array are its rows."""

    def __init__(self, array: Any, row_axes: int) -> None:
        self.array, self.row_axes = array, row_axes
        self.rows = math.prod(array.shape[:row_axes])
        self._cuts = cuts_of(array.shape[row_axes:], block_bytes() // (8 * self.rows))
        self.widths = [math.prod(cut.stop - cut.start for cut in each) for each in itertools.product(*self._cuts)]
        self.starts = np.cumsum([0, *self.widths])
        self._sums: Sums | None = None
        self._kept: Any = None
        self._client: Any = None

    def run(self, jobs: dict[str, Any]) -> list[bytes]:
        """The replies to a round of the library's jobs. The first round reads each column once."""
        self._keep()
        shared, blocks = delayed(jobs["shared"]), self.blocks()
        tasks = [delayed(run_job)(shared, job["request"], *self.columns(blocks, job["columns"])) for job in jobs["jobs"]]
        # Without a cluster nothing spills to disk, so only a few blocks are made at a time.
        step = len(tasks) if current_client() is not None else os.cpu_count() or 1
        with dask.config.set(NO_LIMIT):
            done = [each for first in range(0, len(tasks), step) for each in compute(*tasks[first : first + step])]
        if self._sums is None:
            self._sums = np.concatenate([sums for _, sums in done])
        return [reply for reply, _ in done]

    def blocks(self) -> list[Delayed]:
        """A cluster turns chunks of time into blocks by a shuffle, which passes through its disks."""
        client = current_client()
        if client is None or self._has_whole_rows:
            return self._slices
        return list((self._kept if client is self._client else self._shuffled()).to_delayed().ravel())

    def columns(self, blocks: Sequence[Delayed], columns: Wholes) -> tuple[list[Delayed], int, Sums | None]:
        """The arguments by which `stored` gives some columns. They have a piece for each run within one block."""
        owners = np.searchsorted(self.starts, columns, "right") - 1
        ends = np.flatnonzero(np.diff(owners)) + 1
        found = []
        for owner, run in zip(owners[[0, *ends]], np.split(columns, ends), strict=True):
            places = run - self.starts[owner]
            is_whole = np.array_equal(places, np.arange(self.widths[owner]))
            found.append(blocks[owner] if is_whole else delayed(flat)(blocks[owner], self.rows, places))
        return found, self.rows, None if self._sums is None else self._sums[columns]

    @property
    def _has_whole_rows(self) -> bool:
        return all(count == 1 for count in self.array.numblocks[: self.row_axes])

    @cached_property
    def _slices(self) -> list[Delayed]:
        rows = (slice(None),) * self.row_axes
        parts = (self.array[rows + each].rechunk(-1, method="tasks") for each in itertools.product(*self._cuts))
        return [part.to_delayed(optimize_graph=False).item() for part in parts]

    def _shuffled(self) -> Any:
        chunks = [tuple(cut.stop - cut.start for cut in cuts) for cuts in self._cuts]
        is_tight = any(each["memory_limit"] < ROOM_FOR_P2P for each in workers_of(current_client()))
        return self.array.rechunk(
            (*self.array.shape[: self.row_axes], *chunks), block_size_limit=block_bytes(), method="tasks" if is_tight else None
        )

    def _keep(self) -> None:
        """The cluster keeps what it has shuffled, since the library makes several passes."""
        client = current_client()
        if client is not None and client is not self._client and not self._has_whole_rows:
            with dask.config.set(NO_LIMIT):
                self._kept, self._client = self._shuffled().persist(), client
