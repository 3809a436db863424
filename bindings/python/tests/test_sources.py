"""What the package assumes of xarray, polars, Oasis and fork, against the things themselves."""

import multiprocessing
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils import estimator_checks

import maxpca
from maxpca import MaxStablePCA

NORTH, EAST = {"units": "degrees_north"}, {"units": "degrees_east"}
SINGLE = np.float32([23.45, 47.0005, 51.1])
PLANE = np.float32([[50.0125, 50.1, 50.2], [51, 51.1, 51.2]])
ROTATED = {
    "rlat": ("rlat", SINGLE[:2], {"units": "degrees", "standard_name": "grid_latitude"}),
    "rlon": ("rlon", SINGLE, {"units": "degrees", "standard_name": "grid_longitude"}),
}
PLACES = {"lat": ("station", SINGLE, NORTH), "lon": ("station", SINGLE, EAST)}
LAYOUTS = {
    "a rotated grid": {**ROTATED, "lat": (("rlat", "rlon"), PLANE, NORTH), "lon": (("rlat", "rlon"), PLANE - 40, EAST)},
    "a rotated grid without positions": ROTATED,
    "rotated coordinates that are called lat and lon": {
        "lat": ("lat", SINGLE[:2], {"units": "degrees"}),
        "lon": ("lon", SINGLE, {"units": "degrees"}),
        "north": (("lat", "lon"), PLANE, NORTH),
        "east": (("lat", "lon"), PLANE - 40, EAST),
    },
    "stations with names": {**PLACES, "station_name": ("station", ["Ulm", "Linz", "Wien"])},
    "stations with characters": {**PLACES, "name": ("station", [b"Ulm  ", b"Linz ", b"Wien "])},
    "stations with numbers": {**PLACES, "station_id": ("station", [7, 8, 11]), "station": [0, 1, 2]},
    "stations with positions alone": PLACES,
    "reaches": {"rivid": [101, 102, 103]},
    "reaches with positions": {"rivid": [101, 102, 103], "lat": ("rivid", SINGLE, NORTH), "lon": ("rivid", SINGLE, EAST)},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_array_has_the_names_that_the_reader_gives_its_file(layout):
    file = xr.Dataset(coords={"time": pd.date_range("2001", periods=300), **LAYOUTS[layout]})
    file["rain"] = (tuple(file.sizes), np.random.default_rng(1).pareto(2, tuple(file.sizes.values())))
    file.to_netcdf("rain.nc")
    with xr.open_dataset("rain.nc") as opened:
        assert MaxStablePCA(1, threshold=10).fit(opened["rain"]).variables_ == list(maxpca.read("rain.nc").names)


def test_reading_waits_for_xarray(rain):
    rain.to_netcdf("rain.nc")
    found = []
    reader = threading.Thread(target=lambda: found.append(maxpca.read("rain.nc")))
    with xr.backends.netCDF4_.NETCDF4_PYTHON_LOCK:
        reader.start()
        reader.join(0.3)
        assert not found
    reader.join()
    assert found[0].shape == (1500, 12)


def test_a_file_that_is_being_written_is_not_called_damaged(rain):
    rain.to_netcdf("rain.nc")
    hold = "import netCDF4; file = netCDF4.Dataset('rain.nc', 'a'); print(flush=True); input()"
    with subprocess.Popen([sys.executable, "-c", hold], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        with pytest.raises(ValueError, match="still open for writing"):
            maxpca.read("rain.nc")
        writer.communicate(b"\n")


def test_a_missing_filter_is_named(rain, program, monkeypatch):
    if not netCDF4.__has_zstandard_support__:
        pytest.skip("netCDF4 cannot write Zstandard")
    rain.to_netcdf("rain.nc", encoding={"rain": {"compression": "zstd"}})
    monkeypatch.setenv("HDF5_PLUGIN_PATH", os.getcwd())
    with pytest.raises(subprocess.CalledProcessError) as failure:
        program("table", "rain.nc")
    assert "a filter that is not installed" in failure.value.stderr


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_fork_during_the_first_answer_can_answer_too(floods):
    pca = MaxStablePCA(2).fit(floods)
    asker = threading.Thread(target=lambda: pca.risk(any="10y"))
    asker.start()
    threading.Event().wait(0.02)
    child = multiprocessing.get_context("fork").Process(target=lambda: pca.risk(any="10y"), daemon=True)
    child.start()
    child.join(60)
    asker.join()
    assert child.exitcode == 0


def test_a_catalogue_beyond_any_memory_is_refused(rain):
    with pytest.raises(ValueError, match="GB of memory"):
        MaxStablePCA(2).fit(rain).simulate(years=10**9)


def test_a_season_is_cut_at_local_midnight():
    hours = pd.date_range("2020-05-31", "2020-07-02", freq="h", tz="Asia/Tokyo")
    june = maxpca.prepare(pd.DataFrame({"flow": np.arange(len(hours))}, hours), months=(6, 6))
    assert june.index.equals(hours[hours.month == 6])


@pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning")
@pytest.mark.parametrize("check", ["set_output_transform_polars", "global_set_output_transform_polars"])
def test_the_checks_on_polars_pass(check):
    assert getattr(estimator_checks, f"check_{check}")("MaxStablePCA", MaxStablePCA()) is None


def test_a_pipeline_can_pass_polars_frames(floods, pca):
    codes = make_pipeline(StandardScaler(), MaxStablePCA(2)).set_output(transform="polars").fit_transform(floods)
    assert codes.columns == ["component_1", "component_2"]
    assert_allclose(codes.to_numpy(), pca.transform(floods))


def test_a_polars_frame_brings_its_dates(pca):
    frame = pl.read_csv("floods.csv", try_parse_dates=True)
    fitted = MaxStablePCA(2).fit(frame)
    assert (fitted.rows_per_year_, fitted.loss_) == (pca.rows_per_year_, pca.loss_)
    assert maxpca.prepare(frame, start=2010)["date"].equals(frame["date"][-363:])


def test_a_station_without_coordinates_is_left_off_the_map(pca):
    stations = {"station": pca.variables_, "latitude": [48.6, 49.0, np.nan, 48.3], "longitude": [13.5, 12.1, np.nan, 14.3]}
    with pytest.warns(maxpca.MaxpcaWarning, match="for want of a position: Ulm"):
        pca.report("floods.html", stations=stations)


def test_oasis_reads_the_occurrence_table(program):
    tools = Path(shutil.which("csvtobin") or pytest.skip("oasislmf is not installed")).parent
    program("fit", "floods.csv", "--rank", 2, "--out", "model.json")
    program("simulate", "model.json", "--years", 200, "--occurrence", "ours.csv")
    subprocess.run([tools / "csvtobin", "occurrence", "-P", "200", "-i", "ours.csv", "-o", "oasis.bin"], check=True)
    subprocess.run([tools / "bintocsv", "occurrence", "-i", "oasis.bin", "-o", "back.csv"], check=True)
    assert pd.read_csv("back.csv").equals(pd.read_csv("ours.csv"))
