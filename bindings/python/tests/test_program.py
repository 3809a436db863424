"""Python gives the figures of the program, whose own tests hold them to closed forms."""

import html
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import maxpca
from maxpca import MaxStablePCA


def table_in(text):
    return pd.read_csv(io.StringIO(text), engine="python")


@pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning")
@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, []),
        ({"random_state": 7, "threshold": 12}, ["--seed", 7, "--threshold", 12]),
        ({"window": 3, "norm": "sum", "exceedances": 80}, ["--window", 3, "--norm", "sum", "--exceedances", 80]),
        ({"side": "lower", "codes": "best"}, ["--lower-tail", "--codes", "best"]),
    ],
)
def test_one_seed_gives_one_model_and_each_opens_the_others(floods, program, options, flags):
    pca = MaxStablePCA(2, **options).fit(floods)
    pca.save("ours.json")
    assert json.loads(program("fit", "floods.csv", "--rank", 2, "--out", "theirs.json", "--json", *flags))["loss"] == pca.loss_
    for file in ("ours.json", "theirs.json"):
        theirs = json.loads(program("risk", file, "--all", "Ulm=20y,Linz=0.1%", "--json"))
        for model in (pca, maxpca.load(file)):
            ours = model.risk(all={"Ulm": "20y", "Linz": "0.1%"})
            assert (ours.probability, list(ours.interval)) == (theirs["probability"], theirs["interval"])


def test_a_catalogue_and_a_sample_are_the_programs(pca, program):
    pca.save("model.json")
    ours, theirs = pca.simulate(years=50).to_pandas(), table_in(program("simulate", "model.json", "--years", 50))
    pd.testing.assert_frame_equal(ours.drop(columns=["month", "day"]), theirs, check_dtype=False, rtol=1e-5)
    drawn = table_in(program("sample", "logistic", "--dimension", 3, "--beta", 0.5, "--rows", 20, "--seed", 4))
    assert_array_equal(maxpca.sample_logistic(20, 3, 0.5, random_state=4), drawn)


def test_a_model_of_the_first_format_opens():
    file = Path(__file__).parents[3] / "tests/io/models/version1.json"
    assert_array_equal(maxpca.load(file).components_.T, json.loads(file.read_text())["decoder"])


@pytest.mark.filterwarnings("always")
@pytest.mark.usefixtures("program")
@pytest.mark.parametrize("has_law", [True, False])
def test_a_partial_norm_is_warned_of_once_and_only_without_a_joint_law(floods, recwarn, has_law):
    if has_law:
        MaxStablePCA(2, norm="sum").fit(floods).save("model.json")
    else:
        first_format = json.loads((Path(__file__).parents[3] / "tests/io/models/version1.json").read_text())
        first_format["norm"] = "sum"
        Path("model.json").write_text(json.dumps(first_format))
    Path("questions.txt").write_text("--all *=1%\n--any *=1%\n")
    words = [os.environ["MAXPCA_PROGRAM"], "risk", "model.json", "--questions", "questions.txt"]
    theirs = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    answers = maxpca.load("model.json").risks([maxpca.Question(all="1%"), maxpca.Question(any="1%")])
    ours = [each.message for each in recwarn if each.message.kind == "partial_norm"]
    assert len(ours) == theirs.count("the sum norm") == (0 if has_law else 1)
    assert [answer.notes[0].kind for answer in answers] == ["partial_norm"] * 2


def test_one_variables_return_level_has_its_own_chance(pca):
    level = pca.return_levels("Ulm", 50).level[0]
    assert pca.risk(all={"Ulm": level}).probability == pytest.approx(1 / (50 * pca.rows_per_year_))


def test_chi_is_the_planted_one(pca):
    chi = pca.chi(["Passau", "Regensburg", "Ulm"]).empirical
    assert chi.loc["Passau", ["Regensburg", "Ulm"]].tolist() == pytest.approx([0.7, 0], abs=0.12)


def test_a_report_takes_stations_and_questions(floods, pca):
    stations = pd.DataFrame({"name": floods.columns, "lat": [48.6, 49, 48.4, 48.3], "lon": [13.5, 12.1, 10, 14.3]})
    stations["downstream"] = ["Linz", "Passau", "Regensburg", None]
    stations.to_csv("stations.csv", index=False)
    questions = {"<b>Both</b>": maxpca.Question(all={"Ulm": "10y", "Linz": "10y"})}
    pca.report("frame.html", stations=stations, questions=questions)
    pca.report("file.html", stations="stations.csv", questions=questions)
    page = Path("frame.html").read_text()
    assert page == Path("file.html").read_text()
    assert "Question 1: <b>Both</b>" in html.unescape(page) and "<b>Both" not in page
    assert f"loss {pca.loss_:.5g}" in page


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("name", "variable"),
    [("tas_Amon_HadGEM2-ES_rcp85_r1i1p1_200512-203011.nc", "tas"), ("ahccd_1950-2013.nc", "pr"), ("sub.nc", "u")],
)
def test_a_real_grid_has_the_same_names_through_xarray_and_the_reader(real_data, name, variable):
    file = real_data / "records/netcdf" / name
    ours, theirs = maxpca.read(file, variable=variable), xr.open_dataset(file)[variable]
    fits = [MaxStablePCA(1, starts=1).fit(data) for data in (ours, theirs)]
    assert fits[0].variables_ == fits[1].variables_
    assert fits[0].rows_per_year_ == fits[1].rows_per_year_
    assert np.isclose(fits[0].loss_, fits[1].loss_)


@pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning")
@pytest.mark.parametrize("name", ["danube_events", "swiss_rain_maxima"])
def test_an_independent_implementation_finds_the_same_loss(real_data, program, name):
    file = real_data / f"data/{name}.csv"
    Path("fit.json").write_text(program("fit", file, "--rank", 6, "--threshold", 10, "--json"))
    scored = subprocess.check_output([sys.executable, real_data / "tools/reference.py", "score", file, "10", "fit.json"])
    ours = MaxStablePCA(6, threshold=10).fit(maxpca.read(file))
    assert ours.loss_ == pytest.approx(json.loads(scored)["loss"], abs=1e-8)


def test_the_danube_is_fitted_better_than_in_the_paper(real_data):
    floods = maxpca.read(real_data / "data/danube_events.csv")
    assert MaxStablePCA(6, threshold=10).fit(floods).loss_ < 7.25
