"""Catalogues and losses in pieces, by hand and on Dask."""

import filecmp
import json
import os
import signal
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from distributed import Event

import maxpca

DAMAGE = pd.DataFrame({"variable": "*", "level": [1400, 5000], "loss": [0, 30]})


def check_same_table(found, expected):
    pd.testing.assert_frame_equal(found, expected, check_exact=True)


def check_same_losses(found, expected):
    check_same_table(found.to_pandas(), expected.to_pandas())
    for name in ("average_annual_loss", "average_annual_loss_interval", "numerical_error", "events", "notes"):
        assert getattr(found, name) == getattr(expected, name)
    for name in ("variables", "drivers"):
        pd.testing.assert_frame_equal(*(pd.DataFrame(getattr(each, name)) for each in (found, expected)), rtol=1e-12)


def test_the_pieces_of_a_catalogue_have_its_events_and_ids_of_their_own(pca):
    pieces = [pca.simulate(years=years) for years in [(1, 40), range(41, 42), [42, 900]]]
    joined = pd.concat([piece.to_pandas() for piece in pieces], ignore_index=True)
    check_same_table(joined.iloc[:, 1:], pca.simulate(years=900).to_pandas().iloc[:, 1:])
    assert joined["event_id"].is_unique
    assert list(pieces[2].occurrence()["event_id"]) == list(pieces[2].values.index) == list(pieces[2]["event_id"])
    with pytest.raises(ValueError, match="holds ids up to 2147483647"):
        pca.simulate(years=(10**9 - 9, 10**9)).occurrence()
    for years in [(9, 5), (0, 5), (1, 5, 9), range(1, 9, 2), "5", 2.5]:
        with pytest.raises(ValueError, match="`years` must be|the first year of a piece"):
            pca.simulate(years=years)


def test_pieces_of_losses_pass_between_python_and_the_program(pca, program):
    pca.save("model.json")
    DAMAGE.to_csv("damage.csv", index=False)
    ask = ("losses", "model.json", "--damage", "damage.csv", "--interval", "no", "--years")
    program(*ask, "701:2000", "--out", "theirs.json")
    ours = pca.loss_piece(DAMAGE, (1, 700), out="ours.json")
    assert "in the years 1 to 700" in repr(ours)
    whole = pca.losses(DAMAGE, years=2000, periods=50, interval=False)
    check_same_losses(pca.losses(DAMAGE, years=2000, periods=50, interval=False, pieces=["theirs.json", ours]), whole)
    merged = json.loads(program(*ask, 2000, "--json", "--merge", "ours.json", "theirs.json"))
    assert merged["average_annual_loss"] == pytest.approx(whole.average_annual_loss, rel=1e-12)


def test_pieces_under_other_conditions_are_refused(floods):
    warming = maxpca.MaxStablePCA(2, covariate="time").fit(floods)
    pieces = [warming.loss_piece(DAMAGE, (1, 100), at=2003)]
    with pytest.raises(ValueError, match="piece 1 was drawn for 2003, but these losses are for 2010"):
        warming.losses(DAMAGE, years=100, pieces=pieces)
    with pytest.raises(ValueError, match="no piece to merge"):
        warming.losses(DAMAGE, pieces=[])
    with pytest.raises(ValueError, match="draw a piece of them with `loss_piece`"):
        warming.losses(DAMAGE, years=(1, 100))


@pytest.mark.parametrize(
    ("years", "chunk", "options"),
    [(1000, 130, {}), (12, 1, {"above": "4y"}), (300, 1000, {"block_years": 70, "random_state": 5})],
    ids=["plain", "with empty chunks", "in one chunk"],
)
def test_a_catalogue_on_workers_equals_one_drawn_at_once(pca, client, years, chunk, options):
    lazy, whole = pca.simulate_dask(years, chunk, **options), pca.simulate(years=years, **options).to_pandas()
    assert len(whole) > 0
    assert lazy.npartitions == -(-years // chunk)
    assert lazy.dtypes.equals(whole.dtypes)
    check_same_table(lazy.compute(), whole)


def test_a_lazy_catalogue_can_be_taken_in_parts_and_summed_up(pca):
    whole = pca.simulate(years=400).to_pandas()
    lazy = pca.simulate_dask(400, 100)
    check_same_table(lazy.partitions[2].compute(), whole[whole["year"].between(201, 300)])
    assert lazy.groupby("year")["Ulm"].max().compute().sort_index().equals(whole.groupby("year")["Ulm"].max())
    far = pca.simulate_dask((1, 10**9), 10**9 - 10).partitions[1]
    check_same_table(far.compute(), pca.simulate(years=(10**9 - 9, 10**9)).to_pandas())


def test_a_lazy_catalogue_of_a_grid_has_its_conditions(rain):
    grid = maxpca.MaxStablePCA(2, covariate="time").fit(rain)
    options = {"at": 1991, "above": "5y"}
    check_same_table(grid.simulate_dask(90, 40, **options).compute(), grid.simulate(years=90, **options).to_pandas())


def test_a_lazy_catalogue_warns_of_what_only_its_values_show(pca):
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        lazy = pca.simulate_dask(40, 20, above="50%", rows_per_year=20)
        assert raised == []
        lazy.compute()
    assert [each.message.kind for each in raised].count("common_events") == 1


def test_losses_on_workers_equal_those_of_one_process(pca, client):
    rare = DAMAGE.assign(level=[2000, 5000])
    rare.to_csv("damage.csv", index=False)
    options = {"periods": [10, 100], "confidence": 0.8, "random_state": 3}
    found = pca.losses_dask("damage.csv", 12_000, 2500, ord="shared", **options)
    check_same_losses(found, pca.losses(rare, years=12_000, ord="alone", **options))
    tables = os.listdir("alone")
    assert filecmp.cmpfiles("shared", "alone", tables, shallow=False)[0] == tables


def test_a_worker_that_is_killed_midway_changes_nothing(pca, client):
    def dying_once(events, partition_info=None):
        if partition_info["number"] == 5 and not Event("killed").is_set():
            Event("killed").set()
            os.kill(os.getpid(), signal.SIGKILL)
        return events

    before = set(client.run(os.getpid).values())
    lazy = pca.simulate_dask(2000, 200)
    check_same_table(lazy.map_partitions(dying_once, meta=lazy).compute(), pca.simulate(years=2000).to_pandas())
    client.wait_for_workers(2, timeout=120)
    assert len(before & set(client.run(os.getpid).values())) == 1


def test_wrong_arguments_are_refused_before_any_task(pca):
    with pytest.raises(ValueError, match="`years_per_chunk` must be at least 1, got 0"):
        pca.simulate_dask(100, 0)
    with pytest.raises(ValueError, match="`years` must be from 1"):
        pca.simulate_dask(0, 10)
    with pytest.raises(ValueError, match="no variable 'Wien'"):
        pca.simulate_dask(100, 10, above={"Wien": 1})
    with pytest.raises(ValueError, match="Oasis hold at most 5000000 years"):
        pca.losses_dask(DAMAGE, 6_000_000, 1000, ord="tables")


def test_one_generator_gives_all_chunks_one_seed(pca):
    lazy = pca.simulate_dask(50, 20, random_state=np.random.default_rng(1))
    check_same_table(lazy.compute(), pca.simulate(years=50, random_state=np.random.default_rng(1)).to_pandas())


def test_the_package_works_without_dask_and_says_how_to_get_it(pca):
    pca.save("model.json")
    script = "import sys; sys.modules['dask'] = None; import maxpca; maxpca.load('model.json').simulate_dask(9, 3)"
    failed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert 'ImportError: this needs Dask; install it with: pip install "maxpca[dask]"' in failed.stderr
