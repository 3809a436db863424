import io
import math
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import maxpca
from maxpca import MaxStablePCA

pytestmark = pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning")


def test_levels_are_those_of_the_program(pca, program):
    pca.save("model.json")
    theirs = pd.read_csv(io.StringIO(program("levels", "model.json", "--years", "10,100")))
    pd.testing.assert_frame_equal(pca.levels([10, 100]).to_pandas(), theirs, check_dtype=False)


def test_the_levels_of_a_grid_are_the_map_that_the_program_writes(rain, program):
    rain.to_netcdf("rain.nc")
    program("fit", "rain.nc", "--rank", 2, "--out", "model.json")
    program("levels", "model.json", "--years", "10,100", "--out", "levels.nc")
    ours, theirs = MaxStablePCA(2).fit(rain).levels([10, 100]), xr.load_dataset("levels.nc")
    assert ours.dims == theirs["level"].dims
    assert_allclose(ours, theirs["level"])
    assert_allclose(ours.high, theirs["high"])


def test_known_levels_come_from_a_frame_or_a_file_and_survive_a_pickle(floods, folder):
    known = pd.DataFrame({"variable": "Ulm", "return_period": [100, math.inf], "level": [4000, 9000]})
    known.to_csv("official.csv", index=False)
    fits = [MaxStablePCA(2, known_levels=source).fit(floods) for source in (known, "official.csv")]
    (folder / "official.csv").unlink()
    for fit in fits:
        levels = pickle.loads(pickle.dumps(fit)).return_levels("Ulm", [100, 1e9]).level
        assert levels[0] == pytest.approx(4000)
        assert levels[1] <= 9000
    with pytest.raises(ValueError, match="columns variable, return_period and level"):
        MaxStablePCA(2, known_levels={"Ulm": 4000}).fit(floods)


def test_a_low_variable_mirrors_a_high_one(floods):
    turned = floods.assign(Ulm=-floods["Ulm"])
    usual, low = MaxStablePCA(2, window=3).fit(floods), MaxStablePCA(2, window=3, low="Ulm").fit(turned)
    low.save("low.json")
    loaded = maxpca.load("low.json")
    assert loaded.low == ["Ulm"]
    assert loaded.risk(all={"Ulm": -2000}).probability == usual.risk(all={"Ulm": 2000}).probability
    assert_array_equal(maxpca.decluster(turned, 3, low=["Ulm"])["Ulm"], -maxpca.decluster(floods, 3)["Ulm"])


def test_a_lone_tail_ignores_the_other_variables(floods):
    levels = [MaxStablePCA(1, lone_tails=True).fit(table).levels(100).level[0] for table in (floods, floods.iloc[:, :2])]
    assert levels[0] == levels[1]


def test_blocks_of_years_are_those_of_the_program(pca, program):
    pca.save("model.json")
    theirs = pd.read_csv(io.StringIO(program("simulate", "model.json", "--years", 30, "--block-years", 10)))
    ours = pca.simulate(years=30, block_years=10).to_pandas()
    assert_allclose(ours["Ulm"], theirs["Ulm"])
    assert not np.isin(ours["Ulm"].max(), pca.simulate(years=30).to_pandas()["Ulm"])
