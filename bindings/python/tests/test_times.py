import datetime

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import maxpca
from maxpca import MaxStablePCA

DAYS = {
    "a column": lambda frame: frame.reset_index(),
    "text": lambda frame: frame.set_axis(frame.index.strftime("%Y-%m-%d")),
    "text in a column": lambda frame: pd.read_csv("floods.csv"),
    "dates": lambda frame: frame.set_axis(frame.index.date),
    "periods": lambda frame: frame.to_period("D"),
    "a zone with summer time": lambda frame: frame.tz_localize("Europe/Berlin"),
    "a level of the index": lambda frame: frame.assign(run=1).set_index("run", append=True),
}


@pytest.mark.parametrize("kind", DAYS)
def test_days_are_found_however_they_are_held(floods, pca, kind):
    data = DAYS[kind](floods)
    assert MaxStablePCA(2).fit(data).rows_per_year_ == pca.rows_per_year_
    assert_array_equal(maxpca.prepare(data, months=(6, 8)), floods[floods.index.month.isin([6, 7, 8])])


@pytest.mark.parametrize(("calendar", "days"), [("360_day", 360), ("noleap", 365), ("all_leap", 366), ("julian", 365.25)])
def test_a_climate_models_calendar_sets_the_year(rain, calendar, days):
    rain["time"] = xr.date_range("1850-01-01", periods=len(rain), calendar=calendar, use_cftime=True)
    pca = MaxStablePCA(2).fit(rain)
    assert pca.rows_per_year_ == pytest.approx(days, abs=0.3)
    assert pca.transform(rain).time.equals(rain.time)
    xr.testing.assert_equal(maxpca.prepare(rain, months=2), rain.sel(time=rain.time.dt.month == 2))
    rain.to_netcdf("rain.nc")
    assert_array_equal(maxpca.read("rain.nc").to_xarray().time, rain.time)


def test_hours_across_a_change_of_the_clocks_stay_one_hour_apart(floods):
    hourly = floods.set_axis(pd.date_range("2020-08-01", periods=len(floods), freq="h", tz="Europe/Berlin"))
    assert_array_equal(maxpca.decluster(hourly, "6h"), maxpca.decluster(hourly.tz_convert("UTC"), "6h"))


def test_an_index_of_years_has_one_row_in_each(floods):
    yearly = floods[:900].set_axis(pd.Index(np.arange(1101, 2001), name="year"))
    assert MaxStablePCA(2, threshold=10).fit(yearly).rows_per_year_ == 1


def test_years_need_times_or_a_rate(floods):
    pca = MaxStablePCA(2).fit(floods.to_numpy())
    with pytest.raises(ValueError, match="`rows_per_year`"):
        pca.risk(all={"V1": "10y"})
    assert pca.risk(all={"V1": "10y"}, rows_per_year=100).probability == pytest.approx(1e-3)


def test_a_row_without_a_time_is_named(floods):
    with pytest.raises(ValueError, match="row 3 has no time"):
        MaxStablePCA(2).fit(floods.set_axis(floods.index.where(np.arange(len(floods)) != 2)))


def test_dates_that_read_both_ways_are_refused(floods):
    with pytest.raises(ValueError, match="as dates, not as text"):
        maxpca.prepare(floods[:3].set_axis(["01/02/2020", "01/03/2020", "01/04/2020"]), months=1)


def test_each_way_to_give_a_window_is_the_same(floods):
    windows = ["72h", datetime.timedelta(days=3), np.timedelta64(72, "h"), pd.Timedelta("3D")]
    assert all(maxpca.decluster(floods, window).equals(maxpca.decluster(floods, 3)) for window in windows)


def test_each_way_to_give_a_period_is_the_same(floods):
    for end in ("2003-05-31", "2003-05", datetime.date(2003, 5, 31), pd.Timestamp("2003-05-31"), np.datetime64("2003-05")):
        assert maxpca.prepare(floods, start=2002, end=end).equals(floods.loc["2002":"2003-05"])


def test_returns_are_the_differences_of_logarithms(floods):
    pd.testing.assert_frame_equal(maxpca.prepare(floods, returns=True), np.log(floods).diff()[1:], check_freq=False)


def test_rows_that_run_backwards_give_the_same_events(floods):
    assert maxpca.decluster(floods[::-1], 5).sort_index().equals(maxpca.decluster(floods, 5))
