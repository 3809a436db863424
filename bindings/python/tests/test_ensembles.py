"""The members of an ensemble are further years, in every container."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import maxpca
from maxpca import MaxStablePCA

DAYS = pd.date_range("2001", "2004-12-31")
NAMES = ["Ulm", "Linz"]


@pytest.fixture
def ensemble():
    values = np.random.default_rng(1).pareto(3, (len(DAYS), 3, 2))
    number = ("number", [0, 1, 2], {"standard_name": "realization"})
    return xr.DataArray(
        values, {"time": DAYS, "number": number, "station": NAMES}, ("time", "number", "station"), "rain"
    )


def frame_of(ensemble):
    values = ensemble.transpose("number", ...).values.reshape(-1, 2)
    return pd.DataFrame(
        {"date": np.tile(DAYS, 3), "member": np.repeat([0, 1, 2], len(DAYS)), **dict(zip(NAMES, values.T, strict=True))}
    )


def test_a_file_gives_each_row_its_member_and_its_true_time(ensemble):
    ensemble.to_netcdf("rain.nc")
    data = maxpca.read("rain.nc")
    assert_array_equal(data.values, frame_of(ensemble)[NAMES])
    assert_array_equal(data.times, np.tile(DAYS, 3))
    assert_array_equal(data.members, np.repeat(["0", "1", "2"], len(DAYS)))
    assert data.to_pandas().loc["1", "Ulm"].tolist() == ensemble.sel(number=1, station="Ulm").values.tolist()
    assert data.to_xarray().dims == ("member", "time", "station")
    assert_array_equal(data.to_xarray(), ensemble.transpose("number", ...))
    assert maxpca.read("rain.nc", members="none").shape == (len(DAYS), 6)
    frame_of(ensemble).rename(columns={"member": "run"}).to_csv("runs.csv", index=False)
    assert_array_equal(maxpca.read("runs.csv", members="run").members, data.members)


def test_every_container_gives_the_same_fit(ensemble):
    ensemble.to_netcdf("rain.nc")
    data, frame = maxpca.read("rain.nc"), frame_of(ensemble)
    first = MaxStablePCA(1, window=5).fit(data)
    assert first.rows_per_year_ == pytest.approx(len(maxpca.decluster(data, 5)) / 12, rel=1e-3)
    by_name = ensemble.drop_vars("number").rename(number="member")
    polars = pl.DataFrame({name: column.to_numpy() for name, column in frame.items()})
    stacked = ensemble.stack(sample=("number", "time"))
    for each in (
        ensemble,
        by_name,
        stacked,
        frame,
        frame.set_index("date"),
        polars,
        data.to_pandas(),
        data.to_xarray(),
    ):
        pca = MaxStablePCA(1, window=5).fit(each)
        assert (pca.variables_, pca.rows_per_year_, pca.loss_) == (NAMES, first.rows_per_year_, first.loss_)
    assert pickle.loads(pickle.dumps(first)).rows_per_year_ == first.rows_per_year_


def test_results_come_back_on_the_members(ensemble):
    pca = MaxStablePCA(1).fit(ensemble)
    codes = pca.transform(ensemble)
    assert codes.dims == ("number", "time", "component")
    assert_allclose(codes.sel(number=2), pca.transform(ensemble.sel(number=2)))
    assert pca.reconstruct(ensemble).dims == ensemble.dims
    assert_allclose(pca.inverse_transform(codes).transpose(*ensemble.dims), pca.reconstruct(ensemble))
    xr.testing.assert_identical(maxpca.prepare(ensemble, months=(6, 8)), ensemble[DAYS.month.isin([6, 7, 8])])


@pytest.mark.filterwarnings("ignore:the 2 largest values")
def test_no_event_spans_two_members(ensemble):
    ensemble.loc[DAYS[-1], 0] = 1000
    ensemble.loc[DAYS[0], 1] = 2000
    events = maxpca.decluster(ensemble, 9)
    largest = events.sel(station="Ulm").sortby(events.sel(station="Ulm"))[-2:]
    assert (largest.values.tolist(), largest["number"].values.tolist()) == ([1000, 2000], [0, 1])
    assert_array_equal(largest["time"], DAYS[[-1, 0]])
    assert MaxStablePCA(1).fit(events).rows_per_year_ == pytest.approx(len(events) / 12, rel=0.05)


def test_members_with_the_same_label_stay_apart(ensemble):
    copies = ensemble.drop_vars("number").rename(number="member").assign_coords(member=[7, 7, 7])
    assert maxpca.prepare(copies, start=2004).shape == (366, 3, 2)


def test_one_series_of_members_is_one_variable(ensemble):
    assert MaxStablePCA(1).fit(ensemble.sel(station="Ulm")).rows_per_year_ == pytest.approx(365.25, rel=1e-3)


def test_members_that_are_stacked_with_the_cells_stay_variables(ensemble):
    assert len(MaxStablePCA(1).fit(ensemble.stack(cell=("number", "station"))).variables_) == 6


def test_a_row_without_its_member_is_refused(ensemble):
    frame = frame_of(ensemble).astype({"member": float})
    frame.loc[4, "member"] = np.nan
    with pytest.raises(ValueError, match="row 5 has no member"):
        MaxStablePCA(1).fit(frame)
