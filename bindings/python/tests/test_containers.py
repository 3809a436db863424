import decimal
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import maxpca
from maxpca import MaxStablePCA


def strided(values):
    wide = np.zeros((2 * len(values), 3 * values.shape[1]))
    wide[::2, ::3] = values
    return wide[::2, ::3]


def unaligned(values):
    return np.frombuffer(b"\0" + values.tobytes(), float, offset=1).reshape(values.shape)


LAYOUTS = {
    "rows first": np.ascontiguousarray,
    "columns first": np.asfortranarray,
    "strided": strided,
    "backwards": lambda values: values[::-1, ::-1].copy()[::-1, ::-1],
    "unaligned and read-only": unaligned,
    "big-endian": lambda values: values.astype(">f8"),
    "single": lambda values: values.astype(np.float32),
    "integers": lambda values: values.astype(np.int32),
    "objects": lambda values: values.astype(object),
    "lists": np.ndarray.tolist,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_of_an_array_arrives_cell_for_cell(layout):
    rows, columns = 70_001, 5  # More than one block.
    ranks = np.random.default_rng(1).permuted(np.tile(np.arange(1.0, rows + 1), (columns, 1)), axis=1).T
    assert_array_equal(maxpca.to_pareto(LAYOUTS[layout](ranks)), rows / (rows + 1 - ranks))


def test_a_frame_keeps_its_names_and_times(floods, pca):
    assert pca.components_.columns.equals(floods.columns)
    assert pca.explained_by_variable_.index.equals(floods.columns)
    assert_array_equal(pca.components_, MaxStablePCA(2).fit(floods.to_numpy()).components_)
    rebuilt = pca.inverse_transform(pca.transform(floods))
    assert rebuilt.index.equals(floods.index) and rebuilt.columns.equals(floods.columns)
    assert pca.rows_per_year_ == pytest.approx(365.25, abs=0.3)


def test_with_as_many_components_as_variables_the_data_come_back(floods):
    pca = MaxStablePCA(4).fit(floods)
    for scale in ("pareto", "frechet", "data"):
        pd.testing.assert_frame_equal(pca.inverse_transform(pca.transform(floods, scale=scale), scale=scale), floods)


def test_codes_are_the_max_times_product_of_the_encoder_and_the_pareto_scale(floods, pca):
    pareto = (len(floods) / (len(floods) + 1 - floods.rank(method="max"))).to_numpy()
    expected = (pareto[:, None, :] * pca.encoder_.to_numpy()).max(axis=2)
    np.testing.assert_allclose(pca.transform(floods), expected)


def test_new_columns_are_found_by_name(floods, pca):
    shuffled = floods[["Ulm", "Linz", "Passau", "Regensburg"]]
    assert pca.transform(shuffled).equals(pca.transform(floods))
    assert pca.reconstruct(shuffled).equals(pca.reconstruct(floods)[shuffled.columns])
    with pytest.raises(ValueError, match="Ulm"):
        pca.transform(floods.rename(columns={"Ulm": "Wien"}))


def test_codes_in_another_order_are_refused(floods, pca):
    with pytest.raises(ValueError, match="order of the components"):
        pca.inverse_transform(pca.transform(floods).iloc[:, ::-1])


@pytest.mark.parametrize("labels", [[7, 3, 5, 1], pd.MultiIndex.from_product([["Q", "H"], ["a", "b"]])])
def test_labels_that_are_no_text_stay_as_they_are(floods, pca, labels):
    other = MaxStablePCA(2).fit(floods.set_axis(labels, axis=1))
    assert list(other.components_.columns) == list(labels)
    assert not hasattr(other, "feature_names_in_")
    assert other.risk(any={labels[0]: "10y", labels[3]: 2000}).probability == (
        pca.risk(any={"Passau": "10y", "Linz": 2000}).probability
    )


def test_every_kind_of_gap_is_a_gap(floods):
    whole = (1000 * floods).round()
    hidden = np.random.default_rng(1).random(floods.shape) < 0.02
    gappy = whole.mask(hidden)
    expected = MaxStablePCA(2).fit(gappy).loss_
    assert expected != MaxStablePCA(2).fit(whole).loss_
    masked = np.ma.masked_array(np.where(hidden, 9e9, whole), hidden)
    kinds = [
        masked,
        masked.astype(np.int64),
        list(masked),
        gappy.astype("Float64"),
        gappy.astype("Int64"),
        gappy.astype(object).mask(hidden, None),
        gappy.map(decimal.Decimal),
    ]
    assert [MaxStablePCA(2).fit(data).loss_ for data in kinds] == [expected] * len(kinds)
    assert_array_equal(maxpca.to_pareto(masked).mask, hidden)


def test_a_variable_that_is_set_aside_is_a_gap_in_each_result(floods, pca):
    wider = floods.assign(dry=0.0)[["dry", *floods.columns]]
    with pytest.warns(maxpca.MaxpcaWarning, match="dry"):
        other = MaxStablePCA(2).fit(wider)
    assert other.set_aside_ == ["dry"]
    assert other.components_["dry"].isna().all()
    assert other.components_[floods.columns].equals(pca.components_)
    assert_array_equal(other.transform(wider.to_numpy()), pca.transform(floods))


def test_a_grid_gives_components_on_its_own_dimensions(rain):
    pca = MaxStablePCA(2).fit(rain)
    assert pca.components_.dims == ("component", "lat", "lon")
    assert pca.components_.lon.equals(rain.lon)
    flat = MaxStablePCA(2).fit(rain.values.reshape(len(rain), -1))
    assert_array_equal(pca.components_.values.reshape(2, -1), flat.components_)
    assert MaxStablePCA(2).fit(rain.values).components_.shape == (2, 3, 4)
    codes = pca.transform(rain)
    assert codes.dims == ("time", "component") and codes.time.equals(rain.time)
    assert pca.inverse_transform(codes).dims == rain.dims
    assert pca.simulate(years=10).values.dims == ("event_id", "lat", "lon")


def test_cells_are_found_by_their_coordinates(rain):
    pca = MaxStablePCA(2).fit(rain)
    turned = rain.transpose("lon", "time", "lat").isel(lat=slice(None, None, -1))
    assert_array_equal(pca.transform(turned), pca.transform(rain))
    assert pca.reconstruct(turned).dims == turned.dims
    xr.testing.assert_equal(pca.reconstruct(turned).sortby("lat").transpose(*rain.dims), pca.reconstruct(rain))
    xr.testing.assert_equal(pca.inverse_transform(pca.transform(rain).T), pca.reconstruct(rain))
    with pytest.raises(ValueError, match="lat46_lon10"):
        pca.transform(rain.assign_coords(lon=rain.lon + 1))
    with pytest.raises(ValueError, match=r"\(4, 3\)"):
        pca.transform(rain.values.transpose(0, 2, 1))


@pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning")
def test_the_sea_stays_empty(rain):
    land = rain.where(rain.lon > 10)
    pca = MaxStablePCA(2).fit(land)
    assert_array_equal(pca.components_.isnull().all("component"), land.isnull().all("time"))
    assert pca.variable_at(47, 9) == "lat47_lon11"
    assert_array_equal(maxpca.decluster(land, 3).isnull().all("time"), land.isnull().all("time"))


def test_a_grid_and_its_file_give_one_model(rain):
    rain.lat.attrs["units"], rain.lon.attrs["units"] = "degrees_north", "degrees_east"
    rain.to_netcdf("rain.nc")
    ours, theirs = MaxStablePCA(2).fit(rain), MaxStablePCA(2).fit(maxpca.read("rain.nc"))
    assert (ours.variables_, ours.loss_, ours.rows_per_year_) == (theirs.variables_, theirs.loss_, theirs.rows_per_year_)


def test_a_dataset_converts_without_loss(floods):
    data = maxpca.read("floods.csv")
    pd.testing.assert_frame_equal(data.to_pandas(), floods, check_freq=False, check_names=False, check_index_type=False)
    assert_array_equal(data.to_xarray().sel(station="Ulm"), floods["Ulm"])
    assert_array_equal(pickle.loads(pickle.dumps(data)).times, floods.index)
    assert_array_equal(MaxStablePCA(2).fit_transform(data).times, floods.index)


def test_the_users_data_are_not_changed_or_kept(floods):
    values = np.asfortranarray(floods.to_numpy(copy=True))
    pca = MaxStablePCA(2, side="upper").fit(values)
    assert_array_equal(values, floods)
    before = pca.transform(floods.to_numpy())
    values[:] = 0
    pca.components_[:] = 0
    assert_array_equal(pickle.loads(pickle.dumps(pca)).transform(floods.to_numpy()), before)
