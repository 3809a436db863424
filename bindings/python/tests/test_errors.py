import re
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import maxpca
from maxpca import MaxpcaWarning, MaxStablePCA


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"n_components": 9}, "n_components must be between 1 and the number of variables (4), got 9"),
        ({"n_components": 1.5}, "`n_components` must be a whole number, got 1.5"),
        ({"n_components": True}, "`n_components` must be a whole number"),
        ({"n_components": 10**30}, "`n_components` must be a smaller number"),
        ({"random_state": -1}, "`random_state` must be 0 or more, got -1"),
        ({"threshold": "high"}, '`threshold` must be a number, got "high"'),
        ({"threshold": 10, "exceedances": 50}, "not both"),
        ({"norm": "l1"}, '`norm` must be one of "max", "sum"'),
        ({"window": "a week"}, "`window` must be a length of time"),
        ({"ranks": [1, 3]}, "`ranks` must be consecutive"),
        ({"starts": object()}, "`starts` cannot be a object"),
    ],
)
def test_a_wrong_parameter_is_named_as_python_spells_it(floods, options, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        MaxStablePCA(**options).fit(floods)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda frame: frame.assign(river="Inn"), "not numeric: river"),
        (lambda frame: frame.assign(Ulm=frame["Ulm"].astype(str)), "not numeric: Ulm"),
        (lambda frame: frame.replace(frame["Ulm"].max(), np.inf), "), column Ulm is infinite"),
        (lambda frame: frame.set_axis(["a", "b", "a", "c"], axis=1), "'a'"),
        (lambda frame: frame["Ulm"], "Reshape your data"),
        (lambda frame: frame.to_numpy() * 1j, "Complex"),
        (lambda frame: "floods.csv", "maxpca.read"),
        (xr.Dataset, "take one of 'Passau'"),
    ],
)
def test_wrong_data_are_refused_with_the_place(floods, spoil, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        MaxStablePCA(2).fit(spoil(floods))


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ({}, "one of `all`, `any` and `sum`"),
        ({"all": {"Wien": 5}}, "Wien"),
        ({"all": {"Ulm": "often"}}, 'for Ulm, got "often"'),
        ({"all": {"Ulm": None}}, "for Ulm"),
        ({"all": {"Ulm": np.nan}}, "Ulm"),
        ({"all": ["Ulm", "Linz"]}, "each have a name"),
        ({"all": "10y", "at_least": 2}, "`at_least` needs `any`"),
        ({"all": "10y", "above": 5}, "sum"),
        ({"all": "10y", "confidence": 90}, "confidence"),
    ],
)
def test_a_wrong_question_is_refused(pca, question, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        pca.risk(**question)


def test_the_systems_refusals_are_its_own_errors(pca):
    for act in (maxpca.read, maxpca.load, pca.save, pca.report):
        with pytest.raises(FileNotFoundError, match="nowhere"):
            act("nowhere/file")
    with pytest.raises(IsADirectoryError):
        maxpca.load(".")


def test_a_fault_in_a_file_is_a_value_error_with_pythons_advice():
    Path("dates.csv").write_text("day,a,b\n01/02/2020,1,2\n01/03/2020,3,4\n01/04/2020,5,1\n")
    with pytest.raises(ValueError, match=r"line 2.*`date_order"):
        maxpca.read("dates.csv", months=2)
    assert str(maxpca.read("dates.csv", date_order="dmy").times[0]).startswith("2020-02-01")
    with pytest.raises(ValueError, match=r"floods\.csv"):
        maxpca.load("floods.csv")


def test_a_warning_has_its_kind_and_points_to_the_users_line(floods):
    with pytest.warns(MaxpcaWarning, match="a lower `threshold`") as caught:
        pca = MaxStablePCA(2, exceedances=5).fit(floods)
    assert [(each.message.kind, each.filename) for each in caught] == [("few_exceedances", __file__)]
    assert "few_exceedances" in [note.kind for note in pca.notes_]


def test_a_series_that_is_not_declustered_is_warned_of_again_with_its_risk(floods):
    with pytest.warns(MaxpcaWarning, match="`window"):
        pca = MaxStablePCA(2).fit(floods.rolling(5, min_periods=1).max())
    with pytest.warns(MaxpcaWarning) as caught:
        pca.risk(all={"Ulm": "10y"})
    assert "clustered" in [each.message.kind for each in caught]


@pytest.mark.filterwarnings("always")
def test_a_column_of_years_among_the_gauges_is_warned_of(floods, recwarn):
    MaxStablePCA(2).fit(floods.assign(year=floods.index.year))
    assert ("doubtful_reading", ("year",)) in [(each.message.kind, each.message.variables) for each in recwarn]


def test_a_loaded_model_says_what_it_lacks(pca):
    pca.save("model.json")
    with pytest.raises(ValueError, match="needs the dataset"):
        maxpca.load("model.json").bootstrap(3)
