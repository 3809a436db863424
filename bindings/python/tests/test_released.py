"""What was released keeps working: the manual's code, the public names, and the answers of stored models.

To pin a release, copy its manual's code to released/VERSION/manual.md and, with its package installed, run

    python test_released.py > released/VERSION/names.json
"""

import dataclasses
import inspect
import json
import math
import re
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import maxpca

RELEASES = sorted((Path(__file__).parent / "released").iterdir())
MODELS = sorted((Path(__file__).parents[3] / "tests/released/models").glob("*/*.json"))
STANDARD_ERRORS, ROUNDING = 5, 1e-9  # tests/released/models_test.cpp gives the reasons.


def arguments_of(function):
    """Those that can be given by position, in order, those that can be given by name, and those that must be."""
    parameters = inspect.signature(function).parameters.values()
    parameters = [each for each in parameters if each.name != "self" and not each.name.startswith("_")]
    return {
        "by_position": [each.name for each in parameters if each.kind <= each.VAR_POSITIONAL],
        "by_name": [each.name for each in parameters if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)],
        "required": [
            each.name
            for each in parameters
            if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        ],
    }


def public_names():
    """Each public name, with its arguments if users call it."""
    names = {}
    for name in maxpca.__all__:
        value = getattr(maxpca, name)
        is_called = inspect.isfunction(value) or name in ("MaxStablePCA", "Question", "Dataset")
        names[name] = arguments_of(value) if is_called else None
        if not inspect.isclass(value):
            continue
        members = {each.name: None for each in dataclasses.fields(value)} if dataclasses.is_dataclass(value) else {}
        for base in reversed(value.__mro__):
            members.update(vars(base) if base.__module__.startswith("maxpca") else {})
        for key, member in members.items():
            if not key.startswith("_"):
                names[f"{name}.{key}"] = arguments_of(member) if inspect.isfunction(member) else None
        if issubclass(value, tuple):  # Users unpack these, so their length and order count.
            names.update({f"{name}[{k} of {len(value._fields)}].{key}": None for k, key in enumerate(value._fields)})
    fitted = maxpca.MaxStablePCA(1).fit(maxpca.sample_logistic(1000, 2, 0.5))
    names.update({f"MaxStablePCA.{key}": None for key in vars(fitted) if not key.startswith("_")})
    return dict(sorted(names.items()))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_each_released_name_takes_its_released_arguments(release):
    released, current = json.loads((release / "names.json").read_text()), public_names()
    assert released.keys() - current.keys() == set()
    for name, old in released.items():
        if old is not None:
            new = current[name]
            assert new["by_position"][: len(old["by_position"])] == old["by_position"], name
            assert set(new["by_name"]) >= set(old["by_name"]), name
            assert set(new["required"]) <= set(old["required"]), name


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_the_released_manual_runs(release, rain, folder):
    rain.to_netcdf("rain.nc")
    blocks = re.findall(r"^```python\n(.*?)^```", (release / "manual.md").read_text(), re.MULTILINE | re.DOTALL)
    made = {}
    with warnings.catch_warnings():  # The page ends by changing the filters.
        warnings.simplefilter("ignore", maxpca.MaxpcaWarning)  # A later release may have more to warn of.
        exec("\n".join(blocks), made)  # noqa: S102
    plt.close("all")
    soonest, latest = made["both"].return_period_interval
    assert soonest <= made["both"].return_period <= latest
    assert made["pca"].components_.shape == (2, 4)
    assert made["grid"].components_.dims == ("component", "lat", "lon")
    assert (folder / "floods.html").stat().st_size > 10_000


def exactly(said):
    return pytest.approx(np.array(said, float), rel=ROUNDING, abs=0, nan_ok=True)


def check_answer(answer, said, seeds):
    released = said["numerical_error"]
    assert answer.numerical_error <= max(1.5 * released, 0.004)
    error = math.hypot(max(answer.numerical_error, released), released / math.sqrt(seeds))

    def near(figure, least):
        return pytest.approx(figure["mean"], rel=ROUNDING, abs=STANDARD_ERRORS * max(1.2 * figure["spread"], least))

    for key in said.keys() & {"probability", "return_period"}:
        assert getattr(answer, key) == pytest.approx(said[key]["mean"], rel=STANDARD_ERRORS * error + ROUNDING, abs=0)
    for key in said.keys() & {"value_at_risk", "expected_shortfall"}:
        excess = said.get("expected_shortfall", {"mean": 0})["mean"] - said["value_at_risk"]["mean"]
        assert getattr(answer, key) == near(said[key], error * abs(excess))
    for end, figure in zip(answer.value_at_risk_interval or answer.interval, said["log_interval"], strict=True):
        if figure is not None:
            outward = figure["mean"] - math.log(abs(answer.value_at_risk or answer.probability))
            found, room = math.log(abs(end)), outward if "sum" in said["question"] else 0
            allowed = np.clip(found - figure["mean"], min(0, room), max(0, room))
            assert found - allowed == near(figure, max(error, abs(outward) / 20))
    check = said["check"]
    assert answer.check == (check["observed"], near(check["expected"], error * answer.check.expected), check["rows"])
    assert answer.max_stable_probability == exactly(said["max_stable_probability"])
    assert answer.unreduced_probability == exactly(said["unreduced_probability"])
    assert {driver.component + 1: (driver.variable, driver.share) for driver in answer.drivers} == {
        driver["component"]: (driver["variable"], near(driver["share"], error * ("value_at_risk" in said)))
        for driver in said["drivers"]
    }
    assert {note.kind for note in answer.notes} >= set(said["notes"])


@pytest.mark.filterwarnings("ignore::maxpca.MaxpcaWarning")
@pytest.mark.parametrize("file", MODELS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_released_model_gives_its_released_answers(file):
    model, said = maxpca.load(file), json.loads(file.with_suffix(".expected").read_text())
    # The library's tests ask every question. Here each form is asked of two models.
    asked = said["answers"][MODELS.index(file) % 4 :: 4] or said["answers"]
    for answer, released in zip(model.risks(maxpca.Question(**each["question"]) for each in asked), asked, strict=True):
        check_answer(answer, released, said["seeds"])

    chi, rows = model.chi(), np.array(said["new_data"]["rows"], float)
    assert chi.empirical == exactly(said["chi"]["empirical"])
    assert chi.reconstructed == exactly(said["chi"]["reconstructed"])
    for scale, codes in said["new_data"]["encode"].items():
        assert model.transform(rows, scale=scale) == exactly(codes)
        assert model.reconstruct(rows, scale=scale) == exactly(said["new_data"]["reconstruct"][scale])

    # Counts are Poisson in a catalogue. Those of scenarios are binomial, and so vary less.
    share = 0.02
    for drawn in said["draws"]:
        rows, years = (round(share * drawn[key]) if key in drawn else None for key in ("rows", "years"))
        events = model.simulate(rows, years=years, above=drawn.get("above"), given=drawn.get("given"))
        counts = {"events": len(events), "c passes": np.sum(events["c"] / drawn["level"] > 1)}
        for key, count in counts.items():
            distance = 2 * abs(math.sqrt(count) - math.sqrt(share * drawn["counts"][key]))
            assert distance <= STANDARD_ERRORS * math.sqrt(1 + share) + 0.5, (drawn, key, count)


def test_the_released_files_are_found():
    assert len(RELEASES) >= 1
    assert len(MODELS) >= 8


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(each)}" for name, each in public_names().items())
    print("{\n" + ",\n".join(lines) + "\n}")
