"""Fits a grid that is four times as large as a worker's memory on a cluster, and then in memory.

Usage: dask_fit.py
The grid is chunked by time, as files usually are. It needs maxpca with Dask, and xarray.
"""

import logging
import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import dask.array as da
import numpy as np
from distributed import Client, LocalCluster
from numpy.typing import NDArray

MIB = 2**20
WORKERS, MEMORY_LIMIT = 2, 300 * MIB
DAYS, LATITUDES, LONGITUDES, RANK = 3650, 150, 288, 6
DAYS_IN_CHUNK = 25
GRID_BYTES = 8 * DAYS * LATITUDES * LONGITUDES


def storms(days: NDArray[np.int64]) -> NDArray[np.float64]:
    """Each driver strikes around a centre of its own, and each cell adds a little noise."""
    north, east = np.meshgrid(np.linspace(0, 1, LATITUDES), np.linspace(0, 1, LONGITUDES), indexing="ij")
    random = np.random.default_rng(days[:1])
    values = np.zeros((len(days), LATITUDES, LONGITUDES))
    for y, x in np.random.default_rng(0).random((RANK, 2)):
        footprint = np.exp(-np.hypot(north - y, east - x))
        np.maximum(values, footprint * random.exponential(size=(len(days), 1, 1)) ** -0.2, out=values)
    values *= 1 + 0.1 * random.random(values.shape)
    return values


def peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def timed_fit(is_loaded: bool) -> dict[str, Any]:
    # A worker imports this file too, and has no need of these.
    import xarray as xr

    import maxpca

    days = da.arange(DAYS, chunks=DAYS_IN_CHUNK)
    values = days.map_blocks(storms, new_axis=(1, 2), chunks=(*days.chunks, LATITUDES, LONGITUDES), meta=np.empty((0, 0, 0)))
    coords = {"time": np.datetime64("2001-01-01") + np.arange(DAYS), "lat": np.arange(LATITUDES) / 4, "lon": np.arange(LONGITUDES) / 4}
    grid = xr.DataArray(values, coords)
    began = time.perf_counter()
    loss = maxpca.MaxStablePCA(RANK, starts=1).fit(grid.compute() if is_loaded else grid).loss_
    return {"loss": loss, "seconds": time.perf_counter() - began, "peak": peak_bytes()}


def main() -> None:
    quiet: dict[str, Any] = {
        "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}, "silence_logs": logging.ERROR,
    }  # fmt: skip
    cluster = LocalCluster(n_workers=WORKERS, threads_per_worker=1, memory_limit=MEMORY_LIMIT, host="127.0.0.1", **quiet)
    with cluster, Client(cluster) as client:
        first = set(client.nthreads())
        by_blocks = timed_fit(is_loaded=False)
        lost, worker_peak = len(first - set(client.nthreads())), max(client.run(peak_bytes).values())
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        in_memory = fresh.submit(timed_fit, True).result()

    print(f"A grid of {DAYS} x {LATITUDES * LONGITUDES} ({GRID_BYTES / MIB:.0f} MiB) at rank {RANK}, on {WORKERS} workers")
    for name, ratio in {
        "grid / a worker's memory limit": GRID_BYTES / MEMORY_LIMIT,
        "loss / loss in memory": by_blocks["loss"] / in_memory["loss"],
        "time / time in memory": by_blocks["seconds"] / in_memory["seconds"],
        "a worker's peak memory / its limit": worker_peak / MEMORY_LIMIT,
        "the client's peak memory / grid": by_blocks["peak"] / GRID_BYTES,
        "peak memory of the fit in memory / grid": in_memory["peak"] / GRID_BYTES,
    }.items():
        print(f"  {name:<42}{ratio:8.4f}")
    print(f"  It took {by_blocks['seconds']:.0f} s, and lost {lost} of the workers.")


if __name__ == "__main__":
    main()
