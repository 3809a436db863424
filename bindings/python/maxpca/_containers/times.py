"""The labels of rows as the library's times."""

from __future__ import annotations

import datetime
from typing import Any

import numpy as np
import pandas as pd

from .._dataset import cf_units
from .._library import Wholes, call

CF_ALIASES = {"gregorian": "standard", "365_day": "noleap", "366_day": "all_leap"}


def holds_times(labels: pd.Index[Any] | pd.Series[Any]) -> bool:
    """Whether labels are times or dates of any kind, also as text."""
    if labels.dtype.kind == "M" or isinstance(labels.dtype, pd.PeriodDtype):
        return True
    first = None if pd.api.types.is_numeric_dtype(labels) else next(iter(labels.dropna()[:1].tolist()), None)
    if isinstance(first, str):
        return bool(call("is_date", text=first))
    return isinstance(first, datetime.date) or hasattr(first, "calendar")


def holds_years(labels: pd.Index[Any]) -> bool:
    is_named = str(labels.name).lower() in ("year", "years", "water_year")
    return is_named and labels.dtype.kind in "iu" and bool(((labels >= 1000) & (labels <= 9999)).all())


def times_of(index: pd.Index[Any]) -> dict[str, Any]:
    """The fields of a dataset that give its times; none if the labels are no times."""
    if isinstance(index, pd.MultiIndex):
        levels = map(index.get_level_values, range(index.nlevels))
        return next((times_of(level) for level in levels if holds_times(level) or holds_years(level)), {})
    if len(index) == 0 or not (holds_times(index) or holds_years(index)):
        return {}
    if index.isna().any():
        raise ValueError(f"row {index.isna().argmax() + 1} has no time; drop it, or give it one")
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index[0], str) or holds_years(index):
        return {"written": {"name": str(index.name or "index"), "cells": list(map(str, index))}}
    if hasattr(index[0], "calendar"):
        return cf_times(index.to_numpy())
    times = pd.DatetimeIndex(index)
    local = seconds_of(times.tz_localize(None))
    if times.tz is None:
        return {"seconds": local}
    return {"seconds": local, "offsets": local - seconds_of(times.tz_convert(None))}


def seconds_of(times: pd.DatetimeIndex) -> Wholes:
    return times.to_numpy().astype("datetime64[s]").astype(np.int64)


def cf_times(dates: Any) -> dict[str, Any]:
    import cftime

    calendar = CF_ALIASES.get(dates[0].calendar, dates[0].calendar)
    seconds = np.floor(cftime.date2num(dates, cf_units(calendar), calendar))
    return {"seconds": seconds.astype(np.int64), "calendar": calendar}
