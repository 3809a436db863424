"""A chunked array is fitted by blocks, with the results that it gives in memory."""

import os
import pickle
import signal
import subprocess
import sys
import warnings
from pathlib import Path

import dask
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import maxpca
from maxpca import MaxpcaWarning, MaxStablePCA
from maxpca._dask_blocks import Blocks

pytestmark = pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning")


def storms(days, shape, seed=1):
    """Two drivers from west to east, with gaps, short records, a wild value, and cells that are empty or constant."""
    random = np.random.default_rng(seed)
    east = np.linspace(0, 1, shape[1])
    drivers = 1 / random.exponential(size=(2, days, 1, 1))
    values = 10 * np.maximum(drivers[0] * east, drivers[1] * (1 - east)) ** 0.2 * random.lognormal(0, 0.05, (days, *shape))
    values[random.integers(days, size=20), 1, random.integers(shape[1], size=20)] = np.nan
    values[: days // 3, -1, :3], values[:, 0, :2], values[:, 1, -1], values[7, 2, 2] = np.nan, np.nan, 4, 9999
    times = pd.date_range("1990-01-01", periods=days, freq="7D")
    coords = {"time": times, "lat": 40.0 + np.arange(shape[0]), "lon": np.arange(shape[1]) / 2}
    return xr.DataArray(values, coords, name="rain", attrs={"units": "mm"})


@pytest.fixture
def small():
    return storms(700, (4, 6))


@pytest.fixture(autouse=True)
def small_blocks():
    """A block has six cells of 700 rows, and the tasks run in this thread unless a test has a cluster."""
    with dask.config.set({"array.chunk-size": 4 * 6 * 700 * 8, "scheduler": "sync"}):
        yield


@pytest.fixture
def cells_read(monkeypatch):
    """Collects for each round of jobs how many cells they read."""
    counts, run = [], Blocks.run

    def counting(self, jobs):
        counts.append(len({column for job in jobs["jobs"] for column in job["columns"]}))
        return run(self, jobs)

    monkeypatch.setattr(Blocks, "run", counting)
    return counts


def both(data, chunks, rank=2, **options):
    by_blocks = MaxStablePCA(rank, starts=2, **options).fit(data.chunk(chunks))
    assert len(by_blocks._fitted.blocks.widths) > 1
    return by_blocks, MaxStablePCA(rank, starts=2, **options).fit(data)


def told(act):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MaxpcaWarning)
        return act(), [str(each.message) for each in caught]


def assert_same_fit(by_blocks, whole):
    assert by_blocks.summary() == whole.summary()
    assert by_blocks.notes_ == whole.notes_
    xr.testing.assert_allclose(by_blocks.components_, whole.components_, rtol=1e-9)
    (ours, our_notes), (theirs, their_notes) = (told(lambda each=each: each.levels([1, 100])) for each in (by_blocks, whole))
    assert our_notes == their_notes
    for name in ("level", "low", "high"):
        assert_allclose(ours.to_dataset()[name], theirs.to_dataset()[name], rtol=1e-9)


def as_ensemble(grid):
    halves = [grid[:350], grid[350:].assign_coords(time=grid.time[:350])]
    return xr.concat(halves, "member").transpose("lon", "time", "member", "lat")


@pytest.mark.parametrize(
    ("change", "chunks", "options"),
    [
        (lambda grid: grid, {"time": 200}, {}),
        (lambda grid: grid.astype("f4")[::-1], {"lat": 3, "lon": 4}, {"side": "lower", "norm": "euclidean", "exceedances": 50}),
        (lambda grid: grid.rolling(time=9, min_periods=1).max(), {"time": 400}, {"window": 14, "low": ["lat42_lon1"]}),
        (lambda grid: grid * np.linspace(1, 3, 700)[:, None, None], -1, {"missing": "drop_rows", "lone_tails": True}),
        (lambda grid: as_ensemble(grid.where(grid < 99, -999)), {"member": 1}, {"window": 21, "norm": "sum"}),
    ],
)
def test_the_components_the_levels_and_the_notes_are_those_in_memory(small, change, chunks, options):
    assert_same_fit(*both(change(small), chunks, **options))


def test_the_tails_are_the_same_where_only_some_of_them_lend():
    with dask.config.set({"array.chunk-size": "2 MB"}):
        assert_same_fit(*both(storms(150, (30, 37)), {"time": 100}, rank=1))


@pytest.mark.parametrize("scale", ["pareto", "frechet", "data"])
def test_codes_and_reconstructions_are_lazy_and_those_in_memory(small, scale):
    by_blocks, whole = both(small, {"time": 350}, low=["lat43_lon2.5"])
    new = storms(900, (4, 6), seed=2).where(lambda each: each.time.dt.day > 1)[:, ::-1].transpose("lon", "time", "lat")
    codes = whole.transform(new, scale=scale)
    for method, given in [("transform", new), ("reconstruct", new), ("reconstruct", small), ("inverse_transform", codes)]:
        lazy = getattr(by_blocks, method)(given.chunk(time=350), scale=scale)
        assert lazy.chunks is not None
        xr.testing.assert_identical(lazy.compute(), getattr(whole, method)(given, scale=scale))
    xr.testing.assert_identical(by_blocks.transform(new[:, :5], scale=scale), codes[:5])


def test_a_question_reads_only_its_cells_and_a_sample(cells_read):
    grid = storms(300, (20, 20))
    with dask.config.set({"array.chunk-size": "1 MB"}):
        by_blocks, whole = both(grid, {"lat": 5})
    cells_read.clear()
    ours, theirs = (each.return_levels("lat59_lon0.5", [5, 50]) for each in (by_blocks, whole))
    assert_allclose(ours.to_pandas(), theirs.to_pandas(), rtol=1e-9)
    region = (grid.lat > 57) & (grid.lon > 8.5)
    ours, theirs = (each.risk(any="1y", weights=region, at_least="50%") for each in (by_blocks, whole))
    assert cells_read[0] == 1 and 256 <= cells_read[1] <= 266 and len(cells_read) == 2
    assert ours.levels == theirs.levels
    assert theirs.interval[0] < ours.probability < theirs.interval[1]
    assert ours.notes[-1].kind == "sampled_law" and f"from {cells_read[1]} of the 397 variables" in ours.notes[-1].text
    with pytest.raises(ValueError, match="the model has no variable 'Ulm'"):
        by_blocks.risk(all={"Ulm": 5})


def test_what_needs_all_cells_gathers_them_once(small, cells_read):
    by_blocks, whole = both(small, {"time": 200}, window=14, codes="best")
    cells_read.clear()
    assert by_blocks.risk(any="10y") == whole.risk(any="10y")
    xr.testing.assert_identical(by_blocks.transform(small.chunk()), whole.transform(small))
    by_blocks.save("blocks.json")
    whole.save("whole.json")
    xr.testing.assert_allclose(maxpca.load("blocks.json").levels(10), maxpca.load("whole.json").levels(10))
    assert pickle.loads(pickle.dumps(by_blocks)).bootstrap(2).loss == whole.bootstrap(2).loss
    assert cells_read == [21]


def test_an_option_that_needs_the_whole_grid_loads_it_with_a_warning(small):
    pca, notes = told(lambda: MaxStablePCA(1, covariate="time").fit(small.chunk(time=200)))
    assert notes[0] == "`covariate` cannot be fitted by blocks, so all of the data must fit in this process"
    assert pca.loss_ == MaxStablePCA(1, covariate="time").fit(small).loss_


@pytest.mark.parametrize(
    ("change", "options"),
    [
        (lambda grid: grid.where(grid != 9999, np.inf), {}),
        (lambda grid: grid * np.nan, {}),
        (lambda grid: grid, {"missing": "error"}),
        (lambda grid: grid, {"threshold": 1e6}),
        (lambda grid: grid, {"low": ["Ulm"]}),
    ],
)
def test_bad_input_is_refused_in_the_same_words(small, change, options):
    messages = []
    for data in (change(small), change(small).chunk(time=200)):
        with pytest.raises(ValueError) as caught:
            MaxStablePCA(2, **options).fit(data)
        messages.append(str(caught.value))
    assert messages[0] == messages[1]


def test_values_that_change_after_the_fit_are_refused(small):
    factor = [1]
    changing = small.copy(data=small.chunk().data.map_blocks(lambda block: block * factor[0], dtype=float))
    pca = MaxStablePCA(1).fit(changing)
    factor[0] = 2
    for act in (lambda: pca.levels(10), lambda: pca.transform(small)):
        with pytest.raises(ValueError, match="have changed since it was first read"):
            act()


def test_a_fit_on_a_cluster_outlives_a_worker_and_its_client(small, client, monkeypatch):
    rounds, run, workers = [], Blocks.run, set(client.run(os.getpid).values())

    def killing(self, jobs):
        """Once the blocks lie on the workers, one that holds some is lost."""
        rounds.append(len(jobs["jobs"]))
        if len(rounds) == 3:
            holder = next(address for address, keys in client.has_what().items() if keys)
            os.kill(client.run(os.getpid)[holder], signal.SIGKILL)
        return run(self, jobs)

    monkeypatch.setattr(Blocks, "run", killing)
    small.to_netcdf("rain.nc")
    with xr.open_dataarray(Path("rain.nc").resolve(), chunks={"time": 100}) as chunked:
        with dask.config.set(scheduler="dask.distributed"):
            by_blocks, whole = MaxStablePCA(2, starts=2).fit(chunked), MaxStablePCA(2, starts=2).fit(small)
            assert_same_fit(by_blocks, whole)
            xr.testing.assert_identical(by_blocks.reconstruct(chunked).compute(), whole.reconstruct(small))
        assert set(client.run(os.getpid).values()) != workers
        xr.testing.assert_identical(by_blocks.transform(chunked).compute(), whole.transform(small))


def test_dask_is_not_needed_without_chunks():
    code = "import sys; sys.modules['dask'] = None; import maxpca, numpy; rows = numpy.random.default_rng(1).random((2000, 2))"
    done = subprocess.run([sys.executable, "-c", code + "; print(maxpca.MaxStablePCA(1).fit_transform(rows).shape)"], capture_output=True, text=True, check=True)
    assert done.stdout == "(2000, 1)\n"
