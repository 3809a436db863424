import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.utils import estimator_checks

import maxpca
from maxpca import MaxStablePCA


@pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning", "ignore:.*does not inherit from")
def test_all_of_scikit_learns_checks_pass():
    results = estimator_checks.check_estimator(MaxStablePCA(), on_fail=None)
    assert len(results) > 40
    assert {each["check_name"]: each["exception"] for each in results if each["status"] != "passed"} == {}


@pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning")
@pytest.mark.parametrize(
    "check",
    ["transformer_get_feature_names_out", "transformer_get_feature_names_out_pandas", "set_output_transform"],
)
def test_the_checks_on_names_pass(check):
    assert getattr(estimator_checks, f"check_{check}")("MaxStablePCA", MaxStablePCA()) is None


def test_a_clone_has_the_parameters_but_not_the_fit(pca):
    assert clone(pca).get_params() == pca.get_params()
    with pytest.raises(NotFittedError):
        clone(pca).risk(any="10y")


def test_a_pipeline_passes_names_on(floods, pca):
    pipeline = make_pipeline(FunctionTransformer(np.log, feature_names_out="one-to-one"), MaxStablePCA(2))
    assert pipeline.fit_transform(floods).equals(pca.transform(floods))  # Ranks do not change.
    assert pipeline.get_feature_names_out().tolist() == ["component_1", "component_2"]


@pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning")
def test_a_grid_search_finds_that_one_component_is_too_few(floods):
    pipeline = make_pipeline(MaxStablePCA(), FunctionTransformer(np.log), LinearRegression())
    search = GridSearchCV(pipeline, {"maxstablepca__n_components": [1, 2]}, cv=2)
    assert search.fit(floods, floods[["Passau", "Ulm"]]).best_params_ == {"maxstablepca__n_components": 2}


@pytest.mark.parametrize("options", [{}, {"window": 3}, {"side": "lower"}, {"codes": "best", "random_state": 5}])
def test_a_pickled_estimator_can_do_all_that_the_original_can(floods, options):
    data = -floods if "side" in options else floods
    pca = MaxStablePCA(2, threshold=15, **options).fit(data)
    for other in (pickle.loads(pickle.dumps(pca)), copy.deepcopy(pca)):
        assert other.transform(data).equals(pca.transform(data))
        assert other.risk(any="20y", at_least=2) == pca.risk(any="20y", at_least=2)
        assert other.bootstrap(3).loss == pca.bootstrap(3).loss


def test_a_loaded_model_and_a_step_of_a_path_pickle_too(floods, pca):
    pca.save("model.json")
    for each in (maxpca.load("model.json"), pca.path()[3]):
        assert pickle.loads(pickle.dumps(each)).transform(floods).equals(each.transform(floods))


@pytest.mark.parametrize("source", [np.random.default_rng, np.random.RandomState])
def test_a_generator_moves_on_with_each_draw(source):
    random = source(1)
    first, second, again = (maxpca.sample_logistic(1, 2, 0.5, random_state=each)[0, 0] for each in (random, random, source(1)))
    assert first == again != second


def test_changed_parameters_wait_for_the_next_fit(floods, pca):
    before = pca.bootstrap(3).loss
    assert pickle.loads(pickle.dumps(pca.set_params(n_components=1, threshold=5))).bootstrap(3).loss == before
    assert pca.fit(floods).n_components_ == 1


def test_numpy_is_all_that_it_imports():
    script = """
import sys, maxpca
pca = maxpca.MaxStablePCA(2).fit(maxpca.read("floods.csv"))
print(pca.summary(), pca.risk(any="10y"), pca.simulate(years=5), pca.path(), pca.chi(), file=sys.stderr)
print(sorted({"pandas", "xarray", "sklearn", "matplotlib", "scipy", "typing_extensions", "numpy.random"} & set(sys.modules)))
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[]\n"
