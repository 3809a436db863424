"""How the package is put together: its imports, its build, and its way into the library."""

import ast
import graphlib
import importlib.metadata
import importlib.util
import re
from pathlib import Path

import pytest

import maxpca
from maxpca._library import call

ROOT = Path(__file__).parents[3]
PACKAGE = Path(maxpca.__file__).parent
MODULES = {
    ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): file
    for file in [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.pyi")]
}
CALLS = re.findall(r'\{"(\w+)", calls::', (ROOT / "bindings/bridge/bridge.cpp").read_text())


def imported_by(name):
    """The package's modules that one of them imports anywhere, be it in a function or only for its types."""
    package = name if MODULES[name].stem == "__init__" else name.rpartition(".")[0]
    found = set()
    for node in ast.walk(ast.parse(MODULES[name].read_text())):
        if isinstance(node, ast.Import):
            found.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            found.update(f"{source}.{each.name}" if f"{source}.{each.name}" in MODULES else source for each in node.names)
    return found & MODULES.keys()


def test_the_imports_form_no_cycle():
    imports = {name: imported_by(name) for name in MODULES}
    assert "maxpca._plots" in imports["maxpca._checks"]
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order[-1] == "maxpca"


def test_the_build_takes_its_version_from_the_library_by_the_standard_table():
    assert "tool.scikit-build.metadata" not in (ROOT / "pyproject.toml").read_text()
    assert importlib.metadata.version("maxpca") == maxpca.__version__


@pytest.mark.parametrize("name", CALLS)
def test_every_call_refuses_an_unknown_key(name):
    with pytest.raises(ValueError, match="there is no argument `colour`"):
        call(name, colour=None)


@pytest.mark.parametrize(
    ("name", "arguments", "wrong", "right"),
    [
        ("bootstrap", {"replicas": 5}, "replicas", "replicates"),
        ("simulate", {"years": 5, "sede": 2}, "sede", "seed"),
        ("report", {"path": b"page.html", "station": b"stations.csv"}, "station", "stations"),
        ("risk", {"questions": [{"any": "1y", "atleast": 2}]}, "atleast", "at_least"),
    ],
)
def test_a_misspelt_key_is_refused_with_the_nearest_before_any_work(pca, name, arguments, wrong, right):
    with pytest.raises(ValueError, match=f"^there is no argument `{wrong}`; the nearest is `{right}`$"):
        pca._ask(name, **arguments)
    assert not Path("page.html").exists()
