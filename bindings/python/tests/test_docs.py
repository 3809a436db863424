import doctest
import importlib
import inspect
import pkgutil
import re
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import maxpca

MODULES = [maxpca, *(importlib.import_module(each.name) for each in pkgutil.walk_packages(maxpca.__path__, "maxpca."))]
EXAMPLES = [test for module in MODULES for test in doctest.DocTestFinder().find(module) if test.examples]


@pytest.mark.parametrize("test", EXAMPLES, ids=lambda test: test.name)
def test_the_example_in_a_docstring_gives_what_it_shows(test, floods, pca, rain):
    test.globs = {"maxpca": maxpca, "floods": floods, "pca": pca, "rain": rain}
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0
    plt.close("all")


def test_each_public_function_and_method_has_an_example():
    functions = inspect.getmembers(maxpca, inspect.isfunction) + inspect.getmembers(
        maxpca.MaxStablePCA, inspect.isfunction
    )
    assert [name for name, each in functions if name[0] != "_" and ">>>" not in (each.__doc__ or "")] == []


def test_the_page_on_many_machines_runs(pca, folder):
    page = (Path(__file__).parents[3] / "docs/clusters.md").read_text()
    made = {"pca": pca}
    exec(re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)[0], made)  # noqa: S102
    assert (made["highest"].index.max() > 19_900, made["losses"].years) == (True, 20_000)
    assert len(list((folder / "catalogue").iterdir())) == 4


def test_the_manual_runs(rain, folder):
    rain.to_netcdf("rain.nc")
    page = (Path(__file__).parents[3] / "docs/python.md").read_text()
    blocks = re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    with warnings.catch_warnings():  # The page ends by changing the filters.
        exec("\n".join(blocks), {})  # noqa: S102
    plt.close("all")
    assert (folder / "floods.html").stat().st_size > 10_000
