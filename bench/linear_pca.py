"""Sets the fit of a grid beside linear PCA, by time and by how well each rebuilds unseen days.

Six storm tracks cross a grid of 40 by 50 cells. Each method gets 3,000 days and six components.

Usage: linear_pca.py PROGRAM, where the program is that of the last release, whose loss is the baseline.
"""

import json
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import xarray as xr
from sklearn.decomposition import PCA
from xeofs.single import EOF

import maxpca

RANK = 6
Rebuild = Callable[[xr.DataArray], Any]


def storms(days: int, joined: Callable[..., Any], seed: int) -> xr.DataArray:
    """Each cell has the largest of the storms that reach it, or their sum, times some noise."""
    lat, lon = np.linspace(45, 55, 40), np.linspace(5, 15, 50)
    centres = np.random.default_rng(0).uniform((45, 5), (55, 15), (RANK, 2))
    reach = np.array([np.exp(-np.hypot(*np.meshgrid(lon - east, lat - north)) / 3) for north, east in centres])
    random = np.random.default_rng(seed)
    strengths = random.exponential(size=(days, RANK, 1, 1)) ** -0.25
    values = np.array([joined(day * reach, axis=0) for day in strengths]) * random.lognormal(0, 0.05, (days, 40, 50))
    return xr.DataArray(values, {"time": np.arange(days), "lat": lat, "lon": lon})


def flat(grid: Any) -> Any:
    return np.asarray(grid).reshape(len(grid), -1)


def by_maxpca(grid: xr.DataArray) -> Rebuild:
    return maxpca.MaxStablePCA(RANK).fit(grid).reconstruct


def by_best_codes(grid: xr.DataArray) -> Rebuild:
    return maxpca.MaxStablePCA(RANK, codes="best").fit(grid).reconstruct


def by_xeofs(grid: xr.DataArray) -> Rebuild:
    model = EOF(n_modes=RANK, random_state=1).fit(grid, "time")
    return lambda new: model.inverse_transform(model.transform(new)).transpose(*new.dims)


def by_scikit_learn(grid: xr.DataArray) -> Rebuild:
    model = PCA(RANK, random_state=1).fit(flat(grid))
    return lambda new: model.inverse_transform(model.transform(flat(new)))


def released_loss(grid: xr.DataArray) -> float:
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        names = ",".join(f"v{k}" for k in range(flat(grid).shape[1]))
        np.savetxt(file.name, flat(grid), "%.12g", ",", header=names, comments="")
        printed = subprocess.check_output([sys.argv[1], "fit", file.name, "--rank", str(RANK), "--json"])
    return float(json.loads(printed)["loss"])


def timed(method: Callable[[xr.DataArray], Rebuild], grid: xr.DataArray) -> tuple[float, Rebuild]:
    time.sleep(0.3)  # The threads of BLAS go on spinning for a while.
    began = time.perf_counter()
    rebuild = method(grid)
    return time.perf_counter() - began, rebuild


def main() -> None:
    warnings.simplefilter("ignore")
    for title, joined in (("the largest storm", np.max), ("the sum of the storms", np.sum)):
        fitted, unseen = storms(3000, joined, 1), storms(3000, joined, 2)
        truth = flat(unseen)
        is_extreme = truth > np.quantile(flat(fitted), 0.99, axis=0)
        ratio = maxpca.MaxStablePCA(RANK).fit(fitted).loss_ / released_loss(fitted)
        print(f"each cell has {title}; the loss is {ratio:.4f} of the last release's:")
        baseline = 0.0
        for method in (by_scikit_learn, by_xeofs, by_maxpca, by_best_codes):
            seconds, rebuild = min((timed(method, fitted) for _ in range(3)), key=lambda result: result[0])
            baseline = baseline or seconds
            error = abs(flat(rebuild(unseen)) / truth - 1)
            print(f"  {method.__name__[3:]:13} {seconds:.2f} s, {seconds / baseline:.1f} times the first; mean error "
                  f"{error[is_extreme].mean():.1%} in the top 1% of values, {error.mean():.1%} in all", flush=True)


if __name__ == "__main__":
    main()
