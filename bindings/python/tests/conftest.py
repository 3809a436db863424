import os
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from distributed import Client, LocalCluster

import maxpca

os.environ["MPLBACKEND"] = "Agg"
os.environ["SCIPY_ARRAY_API"] = "1"  # Otherwise scikit-learn skips one of its checks.


def driven_by_two(rows, loadings, seed):
    """Each column is the larger of two Fréchet factors, times its loadings and a little noise."""
    random = np.random.default_rng(seed)
    factors = 1 / random.exponential(size=(rows, 1, 2))
    return (factors * np.array(loadings)).max(axis=2) * random.lognormal(0, 0.05, (rows, len(loadings)))


@pytest.fixture
def floods():
    values = 500 * driven_by_two(3650, [[1, 0], [0.7, 0.3], [0, 1], [0.6, 0.4]], 1) ** 0.2
    days = pd.date_range("2001-01-01", periods=3650, name="date")
    return pd.DataFrame(values.round(3), days, ["Passau", "Regensburg", "Ulm", "Linz"])


@pytest.fixture
def rain():
    west = np.linspace(0, 1, 12)
    values = 10 * driven_by_two(1500, np.c_[west, 1 - west], 2).reshape(1500, 3, 4) ** 0.2
    coords = {"time": pd.date_range("1990-01-01", periods=1500), "lat": [46.0, 47, 48], "lon": [10.0, 11, 12, 13]}
    return xr.DataArray(values, coords, name="rain")


@pytest.fixture
def pca(floods):
    return maxpca.MaxStablePCA(2).fit(floods)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, floods):
    """Each test runs in a folder of its own, which holds floods.csv."""
    monkeypatch.chdir(tmp_path)
    floods.to_csv("floods.csv")
    return tmp_path


@pytest.fixture
def program():
    """Runs the program, and returns what it printed."""
    path = os.environ.get("MAXPCA_PROGRAM") or pytest.skip("MAXPCA_PROGRAM is not set")
    return lambda *words: subprocess.run([path, *map(str, words)], capture_output=True, text=True, check=True).stdout


@pytest.fixture(scope="session")
def cluster():
    """Two worker processes with one thread each. The scheduler's status page takes any free port."""
    quiet = {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", **quiet) as workers:
        yield workers


@pytest.fixture
def client(cluster):
    """Dask computes on the cluster during the test. A worker that an earlier test killed is back by then."""
    with Client(cluster) as connected:
        connected.wait_for_workers(2, timeout=120)
        yield connected


@pytest.fixture
def real_data():
    return Path(os.environ.get("MAXPCA_DATA_DIR") or pytest.skip("MAXPCA_DATA_DIR is not set"))
