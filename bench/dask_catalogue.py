"""Catalogues and losses on Dask: whether they equal those of one process, and what a second worker gains.

Usage: dask_catalogue.py, in an environment with maxpca[dask], on a quiet machine with at least two cores.
"""

import time
import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd
from distributed import Client, LocalCluster

import maxpca

GAUGES, DAYS = 30, 7300
YEARS, CHUNKS, ROUNDS = 200_000, 20, 4
DAMAGE = {"variable": ["*", "*"], "level": [2100, 6000], "loss": [0, 100]}


def fitted() -> maxpca.MaxStablePCA:
    """Daily flows at gauges that three drivers reach."""
    random = np.random.default_rng(1)
    factors = 1 / random.exponential(size=(DAYS, 1, 3))
    flows = (factors * random.dirichlet([0.5] * 3, GAUGES)).max(axis=2) * random.lognormal(0, 0.3, (DAYS, GAUGES))
    table = pd.DataFrame(500 * flows**0.2, pd.date_range("2001", periods=DAYS)).add_prefix("gauge_")
    return maxpca.MaxStablePCA(3).fit(table)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def cluster_of(workers: int) -> LocalCluster:
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    )  # fmt: skip


def check_equality(pca: maxpca.MaxStablePCA) -> None:
    years, chunk = 5000, 777
    whole = pca.simulate(years=years).to_pandas()
    cuts = [(first, min(first + chunk - 1, years)) for first in range(1, years + 1, chunk)]
    pieces = pd.concat([pca.simulate(years=cut).to_pandas() for cut in cuts], ignore_index=True)
    curves = pca.losses_dask(DAMAGE, years, chunk, interval=False), pca.losses(DAMAGE, years=years, interval=False)
    found = {
        "the catalogue in pieces": pieces.drop(columns="event_id").equals(whole.drop(columns="event_id")),
        "the catalogue on Dask": pca.simulate_dask(years, chunk).compute().equals(whole),
        "the loss curve on Dask": curves[0].to_pandas().equals(curves[1].to_pandas()),
    }
    for name, is_equal in found.items():
        print(f"{name} equals the one drawn at once: {'yes' if is_equal else 'NO'}")
    if not all(found.values()):
        raise SystemExit(1)


def main() -> None:
    warnings.simplefilter("ignore", maxpca.MaxpcaWarning)
    pca = fitted()
    works: dict[str, Callable[[], object]] = {
        "catalogue": lambda: pca.simulate_dask(YEARS, YEARS // CHUNKS)["gauge_0"].max().compute(),
        "losses": lambda: pca.losses_dask(DAMAGE, YEARS, YEARS // CHUNKS),
    }
    best = {}
    for workers in (1, 2):
        with cluster_of(workers) as cluster, Client(cluster):
            check_equality(pca) if workers == 2 else pca.simulate_dask(10, 1).compute()  # Either warms the workers.
            for name, work in works.items():
                best[name, workers] = min(seconds(work) for _ in range(ROUNDS))
    for name in works:
        one, two = best[name, 1], best[name, 2]
        print(
            f"{name}, {YEARS} years at {GAUGES} gauges: one worker {one:.2f} s, two {two:.2f} s, "
            f"{one / two:.2f} times as fast"
        )


if __name__ == "__main__":
    main()
