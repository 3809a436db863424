import json
import pickle

import numpy as np
import pandas as pd
import pytest

import maxpca

WARMING = pd.Series(np.linspace(0, 2, 41), range(1990, 2031), name="warming")


@pytest.fixture
def heat():
    """Two sites that share a season, and warm by 2 for each unit of the covariate."""
    days = pd.date_range("1991-01-01", "2020-12-31", name="date")
    usual = 2 * WARMING[days.year].to_numpy() - 3 * np.cos(2 * np.pi * days.day_of_year.to_numpy() / 365.25)
    return pd.DataFrame(usual[:, None] + np.random.default_rng(1).normal(size=(len(days), 2)), days, ["a", "b"]).round(4)


def test_a_covariate_gives_the_programs_ratio(heat, program):
    pca = maxpca.MaxStablePCA(1, covariate=WARMING).fit(heat)
    assert pca.effects_["slope"] == pytest.approx([2, 2], abs=0.1)
    answer = pca.risk(all={"a": 6, "b": 6}, at=2020, versus=0.5, months=(6, 8))
    assert answer.versus.level_changes[0].change == pytest.approx(2, abs=0.1)
    assert answer.probability_ratio == pytest.approx(answer.probability / answer.versus.probability)

    heat.to_csv("heat.csv")
    WARMING.to_csv("warming.csv", index_label="year")
    program("fit", "heat.csv", "--rank", 1, "--covariate", "warming.csv", "--out", "m.json")
    words = ("risk", "m.json", "--all", "a=6,b=6", "--at", 2020, "--versus", 0.5, "--months", "6:8", "--json")
    assert json.loads(program(*words))["probability_ratio"] == pytest.approx(answer.probability_ratio, rel=1e-6)


@pytest.mark.parametrize("form", [WARMING.to_dict(), WARMING.to_frame(), WARMING.reset_index(), WARMING.to_xarray()])
def test_a_covariate_comes_in_any_container_and_survives_pickling(heat, form):
    pca = pickle.loads(pickle.dumps(maxpca.MaxStablePCA(1, covariate=form).fit(heat[:4000])))
    rise = pca.levels(10, at=2001).level - pca.levels(10, at=1991).level
    assert rise == pytest.approx(0.5 * pca.effects_["slope"])
    assert pca.simulate(years=200, at=2001)["a"].mean() > pca.simulate(years=200, at=1991)["a"].mean()


def test_anomalies_need_the_dates_of_new_rows(heat):
    pca = maxpca.MaxStablePCA(2, covariate="time", anomalies=True).fit(heat)
    same = pd.DataFrame(3.0, pd.to_datetime(["2020-01-01", "2020-07-01"]), ["a", "b"])
    winter, summer = pca.transform(same).max(axis=1)
    assert winter > 10 * summer
    with pytest.raises(ValueError, match="need dates"):
        pca.transform(same.reset_index(drop=True))


def test_a_trend_that_is_left_out_is_warned_of(heat):
    with pytest.warns(maxpca.MaxpcaWarning, match='covariate="time"'):
        pca = maxpca.MaxStablePCA(1).fit(heat)
    with pytest.raises(ValueError, match="needs a model with conditions"):
        pca.risk(any="1y", at=2020)
    with pytest.raises(TypeError, match="`covariate` must be"):
        maxpca.MaxStablePCA(1, covariate=[1, 2]).fit(heat)
