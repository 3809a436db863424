"""What a user of xarray expects: maps as arguments, names and units in results, and a grid that a file keeps."""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import maxpca
from maxpca import MaxpcaWarning, MaxStablePCA, Question


@pytest.fixture
def rain(rain):
    rain.lat.attrs["units"] = "degrees_north"
    return rain[:400].assign_attrs(units="mm", long_name="daily rain")


@pytest.fixture
def coast(rain):
    """Its north-east cell is sea."""
    return rain.where((rain.lat < 48) | (rain.lon < 13))


@pytest.fixture
def grid(rain):
    return MaxStablePCA(2, starts=2).fit(rain)


def fit_coast(coast):
    with pytest.warns(MaxpcaWarning, match="set aside as empty: lat48_lon13"):
        return MaxStablePCA(2, starts=2).fit(coast)


def asked(pca, monkeypatch, **question):
    """The question as the library gets it."""
    with monkeypatch.context() as patch:
        patch.setattr(maxpca._model, "call", lambda *_, questions, **__: questions)
        (fields,) = pca._ask("risk", questions=[Question(**question)])
    return {key: value for key, value in fields.items() if value is not None}


def test_a_map_is_aligned_by_its_coordinates_whatever_their_order_and_type(grid, rain, monkeypatch):
    weights = (100 * rain.lat + rain.lon).drop_attrs(deep=False)
    named = {f"lat{lat}_lon{lon}": 100 * lat + lon for lat in (46, 47, 48) for lon in (10, 11, 12, 13)}
    turned = weights.T[::-1, [1, 2, 0]]
    for each in (turned, turned.assign_coords(lat=turned.lat.astype("f4") + 1e-6), turned.chunk(1)):
        assert asked(grid, monkeypatch, sum=each) == {"sum": named}
    assert asked(grid, monkeypatch, weights=rain.lat)["weights"] == {name: int(name[3:5]) for name in named}
    assert asked(grid, monkeypatch, all=weights.sel(lat=47, lon=11)) == {"all": {"lat47_lon11": 4711}}
    assert asked(grid, monkeypatch, any=weights.where(weights > 4811)) == {"any": {"lat48_lon12": 4812, "lat48_lon13": 4813}}
    wider = weights.reindex(lon=[9, 10], fill_value=0)
    assert list(asked(grid, monkeypatch, sum=wider)["sum"]) == ["lat46_lon10", "lat47_lon10", "lat48_lon10"]


def test_every_method_that_takes_levels_or_weights_takes_a_map(grid, rain):
    west = {"lat46_lon10": 1, "lat47_lon10": 1}
    mask = (rain.lon == 10) & (rain.lat < 48)
    levels = xr.where(mask, 20, np.nan, keep_attrs=False)
    assert grid.risk(sum=mask, above=40).interval == grid.risk(sum=west, above=40).interval
    assert grid.risk(any="1y", weights=mask, at_least="100%").probability == grid.risk(all=dict.fromkeys(west, "1y")).probability
    assert grid.risk(all=grid.levels(1).where(mask)).probability == pytest.approx(grid.risk(all=dict.fromkeys(west, "1y")).probability)
    assert grid.simulate(5, given=levels).values.equals(grid.simulate(5, given=dict.fromkeys(west, 20)).values)
    assert len(grid.simulate(years=5, above=levels)) == len(grid.simulate(years=5, above=dict.fromkeys(west, 20)))
    assert len(grid.simulate_dask(5, 5, above=levels)) == len(grid.simulate(years=5, above=levels))
    assert grid.design_events(sum=mask, above=50).values.equals(grid.design_events(sum=west, above=50).values)
    assert MaxStablePCA(1, low=mask).fit(rain)._fitted.summary["low"] == list(west)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda each: each.assign_coords(lon=each.lon + 0.5), "has values at lon = 10.5, which the fitted grid lacks"),
        (lambda each: each.drop_vars("lat"), "needs the coordinate lat"),
        (lambda each: each.rename(lat="y"), "has the dimension y"),
        (lambda each: each.expand_dims(season=2), "has the dimension season"),
        (lambda each: each[[0, 0]], "a value of lat repeats"),
        (lambda each: each * np.nan, "has no value for any variable"),
    ],
)
def test_a_map_that_does_not_fit_the_grid_is_refused(grid, rain, change, words):
    with pytest.raises(ValueError, match=f"`sum` .*{words}"):
        grid.risk(sum=change(rain.mean("time")), quantile=0.99)


def curved(rain):
    north, east = xr.broadcast(rain.lat + rain.lon / 8, rain.lon - rain.lat / 16)
    coords = {"time": rain.time, "lat": (("y", "x"), north.values), "lon": (("y", "x"), east.values)}
    return xr.DataArray(rain.values, coords, ("time", "y", "x"))


def test_a_map_on_a_curved_grid_must_have_the_same_places(rain, monkeypatch):
    pca, levels = MaxStablePCA(1).fit(curved(rain)), curved(rain).max("time")
    assert list(asked(pca, monkeypatch, any=levels.T)["any"].values()) == levels.values.ravel().tolist()
    with pytest.raises(ValueError, match="another grid than the fitted one: its coordinate lat differs"):
        pca.risk(any=levels[::-1])


def test_a_model_without_a_grid_takes_an_array_by_its_labels(pca, monkeypatch):
    weights = xr.DataArray([2, 3], {"gauge": ["Ulm", "Passau"]})
    assert asked(pca, monkeypatch, sum=weights) == {"sum": {"Ulm": 2, "Passau": 3}}


def test_cells_that_were_set_aside_lose_their_levels_and_warn_of_their_weights(coast, monkeypatch):
    pca, ones = fit_coast(coast), xr.ones_like(coast[0], float).drop_attrs()
    assert len(asked(pca, monkeypatch, any=ones)["any"]) == len(asked(pca, monkeypatch, sum=coast[0].notnull())["sum"]) == 11
    with pytest.warns(MaxpcaWarning, match="the weights of lat48_lon13 count for nothing"):
        assert len(asked(pca, monkeypatch, sum=ones)["sum"]) == 11


def test_a_place_outside_the_fitted_cells_is_warned_of(coast, rain):
    pca = fit_coast(coast)
    assert [pca.variable_at(45.6, 9.6), pca.variable_at(47.4, -346.6)] == ["lat46_lon10", "lat47_lon13"]
    for place, nearest in [((45, 10), "lat46_lon10, 111.2 km"), ((48, 13), "lat48_lon12"), ((11, 47), "lat46_lon13")]:
        with pytest.warns(MaxpcaWarning, match=f"lie in no cell that was fitted; the nearest is {nearest}"):
            pca.variable_at(*place)
    bent = MaxStablePCA(1).fit(curved(rain))
    assert bent.variable_at(48.6, 8.4) == "lat48.375_lon8.062"
    with pytest.warns(MaxpcaWarning, match="lie apart from the fitted variables"):
        bent.variable_at(48.5, 5.5)
    with pytest.warns(MaxpcaWarning, match="lie at one place"):
        MaxStablePCA(1).fit(xr.concat([rain, rain**2], "height").assign_coords(height=[2, 10])).variable_at(47, 11)


def test_results_have_names_and_those_in_data_units_keep_them(grid, rain):
    codes = grid.transform(rain)
    results = [
        (grid.components_, "components", None),
        (grid.encoder_, "encoder", None),
        (grid.explained_by_variable_, "explained", None),
        (grid.bootstrap(2).components[0], "components", None),
        (codes, "codes", None),
        (grid.transform(rain, scale="data"), "codes", "mm"),
        (grid.inverse_transform(codes), "rain", "mm"),
        (grid.reconstruct(rain), "rain", "mm"),
        (grid.reconstruct(rain, scale="pareto"), "pareto", None),
        (grid.levels(10), "level", "mm"),
        (grid.levels(10).high, "high", "mm"),
        (grid.levels(10).return_period, "return_period", "year"),
        (grid.simulate(years=2).values, "rain", "mm"),
        (maxpca.to_frechet(rain), "frechet", None),
        (maxpca.decluster(rain, 3), "rain", "mm"),
        (maxpca.prepare(rain, returns=True), "rain", None),
    ]
    assert [(each.name, each.attrs.get("units")) for each, *_ in results] == [each[1:] for each in results]
    assert maxpca.prepare(rain, months=6).attrs == rain.attrs


def test_values_in_other_units_are_warned_of(grid, rain):
    metres = (rain / 1000).assign_attrs(units="m")
    for act in (lambda: grid.transform(metres), lambda: grid.simulate(1, given=metres[0, :1, :1])):
        with pytest.warns(MaxpcaWarning, match="have the units 'm', but the fitted ones had 'mm'"):
            act()


@pytest.mark.parametrize(
    "change",
    [
        lambda rain: rain[:, ::-1].transpose("lon", "time", "lat").assign_coords(issued=pd.Timestamp("2020-02-03")),
        lambda rain: rain.assign_coords(lat=rain.lat.astype("f4") + 0.1, lead=pd.Timedelta("6h"), is_land=rain.lon > 11),
        curved,
        lambda rain: rain.stack(cell=["lat", "lon"]),
        lambda rain: rain[:, 0].drop_vars("lat").rename(lon="gauge").assign_coords(gauge=list("abcd")),
        lambda rain: rain.drop_vars(["lat", "lon"]),
    ],
)
def test_a_file_keeps_the_grid(rain, change):
    pca = MaxStablePCA(1, threshold=10).fit(data := change(rain))
    pca.save("model.json")
    maxpca.load("model.json").save("again.json")
    loaded = maxpca.load("again.json")
    xr.testing.assert_identical(loaded.components_, pca.components_)
    xr.testing.assert_identical(loaded.reconstruct(data), pca.reconstruct(data))


def test_a_file_keeps_the_cells_that_were_set_aside(coast):
    (pca := fit_coast(coast)).save("model.json")
    xr.testing.assert_identical(maxpca.load("model.json").levels(10), pca.levels(10))


def test_a_model_that_the_program_fitted_to_a_grid_gives_maps(coast, program):
    coast[:, ::-1].to_netcdf("rain.nc")
    program("fit", "rain.nc", "--rank", 2, "--starts", 2, "--out", "model.json")
    loaded = maxpca.load("model.json")
    xr.testing.assert_equal(loaded.components_, fit_coast(coast[:, ::-1]).components_)
    assert loaded.levels(10).attrs == {"units": "mm"}


def test_a_grid_is_passed_over_without_xarray_and_refused_if_damaged(grid, monkeypatch):
    grid.save("model.json")
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "xarray", None)
        assert maxpca.load("model.json").components_.shape == (2, 12)
    file = json.loads(Path("model.json").read_text())
    file["grid"]["coordinates"][0]["numbers"].pop()
    Path("model.json").write_text(json.dumps(file))
    with pytest.raises(ValueError, match="damaged: the coordinate lat must have a value for each of its places"):
        maxpca.load("model.json")
