"""From files and series to the events that a fit takes."""

from __future__ import annotations

import datetime
import os
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np

from ._containers import table_of
from ._dataset import Dataset
from ._library import Path, Run, Window, call, end_of, path_of, run_of, window_of
from ._maps import chosen_names
from ._threads import netcdf_lock

End: TypeAlias = "str | int | datetime.date | np.datetime64"
Columns: TypeAlias = "Sequence[str | int] | str"


def read(
    paths: Path | Iterable[Path],
    *,
    variable: str | Sequence[str] | None = None,
    columns: Columns | None = None,
    exclude: Columns | None = None,
    labels: Columns | None = None,
    na: Sequence[str | float] | str | float | None = None,
    long_form: tuple[str | int, str | int, str | int] | None = None,
    separator: Literal["comma", "semicolon", "tab", "spaces", "pipe"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: Literal["utf-8", "utf-16le", "utf-16be", "windows-1252"] | None = None,
    header: bool | None = None,
    units_row: bool | None = None,
    date_order: Literal["ymd", "dmy", "mdy"] | None = None,
    skip: int | None = None,
    skip_footer: int | None = None,
    months: Run | None = None,
    start: End | None = None,
    end: End | None = None,
    returns: bool = False,
    join: Literal["exact", "day", "water_year", "year"] | None = None,
    utc_midnights: bool | None = None,
    peak_lists: bool | None = None,
    members: str | int | None = None,
) -> Dataset:
    """Reads tables, an agency's station files, NetCDF files or folders of them, as the program does.

    Several files are joined on their times. The layout is found from the files, so most calls need
    no option; `notes` says what was guessed.

    >>> maxpca.read("floods.csv", columns=["Ulm", "Linz"], months=(6, 8), start=2005).shape
    (552, 2)

    Parameters
    ----------
    variable
        The quantity to take where the stations have several, such as "PRCP".
    columns, exclude, labels
        The columns that are the variables, that are left out, or that only describe the rows. Each
        is given by its name, or by its position from 1.
    na
        More values that mean a gap, such as -999.
    long_form
        The columns of a long table that hold the station, the time and the value.
    separator, decimal, encoding, header, units_row, date_order
        How the table is written, where the reader cannot tell.
    skip, skip_footer
        The numbers of lines above and below the table.
    join
        Which times of different series share a row. By default, those that mean the same hour, day,
        flood or year do.
    utc_midnights
        Whether daily stamps in UTC are local midnights, as 15:00 is in Tokyo.
    members
        The dimension or the column of an ensemble's members, which become further years. Most are
        recognised without it. With "none" there is no ensemble, and such a dimension gives more variables.
    months, start, end, returns, peak_lists
        See `prepare`.
    """
    each = [paths] if isinstance(paths, str | bytes | os.PathLike) or not isinstance(paths, Iterable) else paths
    options = {
        "variable": variable, "columns": columns, "exclude": exclude, "labels": labels, "na": na,
        "long_form": long_form, "separator": separator, "decimal": decimal, "encoding": encoding,
        "header": header, "units_row": units_row, "date_order": date_order, "skip": skip,
        "skip_footer": skip_footer, "join": join, "utc_midnights": utc_midnights,
        "members": None if members is None else str(members),
        **preparation(months, start, end, returns, peak_lists),
    }  # fmt: skip
    files = [path_of(path) for path in each]
    with netcdf_lock():
        return Dataset._from_record(call("read", paths=files, options=options))


def preparation(months: Run | None, start: End | None, end: End | None, returns: bool, peak_lists: bool | None) -> dict[str, object]:
    return {"months": run_of(months), "from": end_of(start), "to": end_of(end), "returns": returns, "peak_lists": peak_lists}


def prepare(
    X: Any,
    *,
    months: Run | None = None,
    start: End | None = None,
    end: End | None = None,
    returns: bool = False,
    na: Sequence[float] | float | None = None,
    peak_lists: bool | None = None,
) -> Any:
    """Chooses a season or a period of a series, or turns prices into returns. The same kind comes out.

    >>> maxpca.prepare(floods, months=(12, 2), start="2003-12", end="2004-02").shape
    (91, 4)

    Parameters
    ----------
    months
        The season to keep, as the pair (first, last) or as a list of its months. A return period
        then counts only what happens in them.
    start, end
        The first and the last year, month or day to keep, as in 1961 or "1961-04".
    returns
        Whether to turn prices into log returns.
    na
        Values that mean a gap, such as -999.
    peak_lists
        Whether each variable lists only its peaks, so that a gap within its record means that it had
        none. By default this is found from the times and the gaps. A `Dataset` and a pandas frame
        remember it.
    """
    table = table_of(X)
    result = table.rebuilt(call("prepare", data=table.record(), na=na, **preparation(months, start, end, returns, peak_lists)))
    return table.form.described(result, table.space.quantity) if returns else result


def decluster(
    X: Any, window: Window, *, side: Literal["upper", "lower"] | None = None, low: Sequence[Hashable] | str | None = None
) -> Any:
    """Turns a series into nearly independent events, each with the largest values of its window.

    An event has the time of its most extreme row, and lies within one member of an ensemble.
    `window` is a number of days, a text such as "36h", or a timedelta.

    To fit the events, rather give `window` to `MaxStablePCA`: it then knows
    exactly how many of them a year has. An event has the least values of the `low` variables.

    >>> events = maxpca.decluster(floods, 7)
    >>> bool(len(events) < len(floods) / 4), bool(events["Ulm"].max() == floods["Ulm"].max())
    (True, True)
    """
    table = table_of(X)
    return table.rebuilt(call("decluster", data=table.record(), window=window_of(window), side=side, low=chosen_names(low, table)))
