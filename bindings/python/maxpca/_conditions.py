"""Covariates and conditions, in the forms that the library takes."""

from __future__ import annotations

import os
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np

from ._library import call, end_of, path_of
from ._notes import InputError

When: TypeAlias = Any
"""A year as an int, a value of the covariate as a float, a date, or "latest"."""


def conditions_of(when: When) -> object:
    if isinstance(when, Real) and not isinstance(when, Integral):
        return f"value={float(when)!r}"
    return end_of(when)


def time_text(time: object) -> str:
    """A year, month or day in ISO form."""
    if isinstance(time, Real) and float(time).is_integer():
        return str(int(float(time)))
    return str(time)[:10]


def covariate_of(covariate: Any) -> object:
    """From "time", a path, a mapping, a series, or an array or frame of one column. A file is read at once."""
    if covariate is None or (isinstance(covariate, str) and covariate == "time"):
        return covariate
    if isinstance(covariate, str | os.PathLike):
        return call("read_covariate", path=path_of(covariate))
    if hasattr(covariate, "to_series") and getattr(covariate, "ndim", None) == 1:
        covariate = covariate.to_series()
    if hasattr(covariate, "iloc") and covariate.ndim == 2:
        if covariate.shape[1] == 2:
            covariate = covariate.set_index(covariate.columns[0])
        covariate = covariate.iloc[:, 0] if covariate.shape[1] == 1 else None
    if not hasattr(covariate, "items"):
        raise InputError('`covariate` must be "time", a file, or a series or mapping of values by year or date')
    times, values = zip(*covariate.items(), strict=True) if len(covariate) else ((), ())
    name = getattr(covariate, "name", None) or "covariate"
    return {"name": str(name), "times": list(map(time_text, times)), "values": np.array(values, float).tolist()}
