import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import maxpca

DAMAGE = pd.DataFrame({"variable": ["Ulm", "Ulm", "*", "*"], "level": [1500, 4000, 2000, 5000], "loss": [0, 100, 0, 30]})


def test_losses_are_those_of_the_program(pca, program):
    pca.save("model.json")
    DAMAGE.to_csv("damage.csv", index=False)
    theirs = json.loads(program("losses", "model.json", "--damage", "damage.csv", "--years", 2000, "--periods", 50, "--json"))
    for damage in (DAMAGE, "damage.csv"):
        ours = pca.losses(damage, years=2000, periods=50, ord="tables")
        assert list(ours.average_annual_loss_interval) == pytest.approx(theirs["average_annual_loss_interval"])
        assert ours.to_pandas()["aggregate"][0] == pytest.approx(theirs["curve"][0]["aggregate"])
    assert pd.read_csv(Path("tables/melt.csv"))["MeanLoss"].sum() / 2000 == pytest.approx(ours.average_annual_loss)
    assert "Average annual loss" in repr(ours)
    assert len(ours.plot().lines) == 2
    with pytest.raises(ValueError, match="row 2 of the damage curves: the loss of Ulm"):
        pca.losses(DAMAGE.assign(loss=-DAMAGE["loss"]))
    with pytest.raises(ValueError, match="columns variable, level and loss"):
        pca.losses({"Ulm": 1})


def test_the_rarest_event_is_found_by_its_date(pca, floods):
    floods.loc["2005-06-07", "Ulm"] = pca.return_levels("Ulm", 400).level[0]
    rated = pca.rarity(floods[floods.columns[::-1]], top=3)
    assert floods.index[rated.row[0]] == pd.Timestamp(rated.time[0]) == pd.Timestamp("2005-06-07")
    assert rated.made_rare_by[0] == ["Ulm"]
    assert rated.to_pandas()["Ulm"][0] == pytest.approx(400)


def test_a_design_event_of_a_grid_is_a_map(rain):
    grid = maxpca.MaxStablePCA(2).fit(rain)
    design = grid.design_events(sum={"*": 1}, return_period=50)
    assert design.values.dims == ("event_id", "lat", "lon")
    assert design.values.sum(["lat", "lon"]).to_numpy() == pytest.approx(design.level)
    areas = {grid.variable_at(lat, lon): np.cos(np.radians(lat)) for lat in (46, 47, 48) for lon in (10, 11, 12, 13)}
    by_area, by_hand = (grid.risk(any="5y", at_least="50%", weights=weights) for weights in ("area", areas))
    assert by_area.probability == pytest.approx(by_hand.probability)


def test_years_contributions_and_draws(pca, floods):
    yearly = pca.risk(all={"Ulm": "10y"}, within_year=True, life=30)
    assert (yearly.probability, yearly.life_probability) == pytest.approx((1 - np.exp(-0.1), 1 - np.exp(-3)))
    total = pca.risk(sum={"Passau": 1, "Ulm": 2}, quantile=0.999)
    assert [part.variable for part in total.contributions] == ["Ulm", "Passau"]
    assert sum(part.contribution for part in total.contributions) == pytest.approx(total.expected_shortfall)
    assert np.median(pca.simulate(draws=4000)["Ulm"]) == pytest.approx(floods["Ulm"].median(), rel=0.03)


def test_a_loop_can_leave_the_interval_out(pca):
    quick = pca.risk(any="10y", at_least=2, interval=False)
    assert quick.probability == pca.risk(any="10y", at_least=2).probability
    assert quick.interval is None
    assert quick.return_period_interval is None
    assert "interval" not in str(quick)
