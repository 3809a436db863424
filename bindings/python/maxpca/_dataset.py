"""A table as it was read from files."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._library import Floats
from ._notes import Note, notes_from

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


def cf_units(calendar: str) -> str:
    """What the library counts time from. The Julian calendar has another date for that same day."""
    return "seconds since " + ("1969-12-19" if calendar == "julian" else "1970-01-01")


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Values with their names, times, stations and notes, as `read` returns them.

    It needs neither pandas nor xarray. Pass it to `fit` as it is: a frame would lose the stations
    and the notes.

    >>> data = maxpca.read("floods.csv")
    >>> data.shape, data.names
    ((3650, 4), ('Passau', 'Regensburg', 'Ulm', 'Linz'))
    >>> data.times[0]
    np.datetime64('2001-01-01T00:00:00')
    """

    values: Floats
    """A row for each observation and a column for each variable. NaN is a gap."""
    names: tuple[str, ...]
    _rest: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def _from_record(cls, record: dict[str, Any]) -> Dataset:
        rest = {key: value for key, value in record.items() if key not in ("values", "names", "rows")}
        return cls(record["values"], tuple(record["names"]), rest)

    @property
    def shape(self) -> tuple[int, ...]:
        """The numbers of rows and of variables."""
        return self.values.shape

    @property
    def times(self) -> NDArray[Any] | None:
        """The time of each row, if known: datetime64, or ISO text in a climate model's calendar."""
        if self._rest.get("iso"):
            return np.array(self._rest["iso"])
        seconds = self._rest.get("seconds")
        return None if seconds is None else np.asarray(seconds).astype("datetime64[s]")

    @property
    def members(self) -> NDArray[np.str_] | None:
        """The member that each row belongs to, if it is an ensemble."""
        members = self._rest.get("members")
        return None if members is None else np.array(members)

    @property
    def calendar(self) -> str | None:
        """The calendar of the times, by its name in the CF conventions."""
        return None if self._rest.get("seconds") is None else str(self._rest["calendar"])

    @property
    def rows_per_year(self) -> float | None:
        """What the times give, and what levels in years rest on."""
        return self._rest.get("rows_per_year")

    @property
    def labels(self) -> dict[str, list[str]]:
        """The columns that describe the rows and are no variables, as the file spells them."""
        return {label["name"]: label["cells"] for label in self._rest.get("labels", [])}

    @property
    def stations(self) -> dict[str, Any] | None:
        """The columns name, lat, lon and downstream, if the files give positions."""
        return self._rest.get("stations")

    @property
    def notes(self) -> tuple[Note, ...]:
        """What the reader guessed, skipped or doubts."""
        return notes_from(self._rest.get("notes", []))

    def to_pandas(self) -> pd.DataFrame:
        """A frame whose index is the times, or else the labels. Other calendars need cftime.

        An ensemble has its members as the first level of that index.

        >>> maxpca.read("floods.csv").to_pandas().index.name
        'time'
        """
        import pandas as pd

        index = self._index()
        if self.members is not None and self.times is not None:
            index = pd.MultiIndex.from_arrays([self.members, index], names=["member", "time"])
        frame = pd.DataFrame(self.values, index, list(self.names))
        if self._rest.get("peak_lists") is not None:
            frame.attrs["peak_lists"] = self._rest["peak_lists"]
        return frame

    def to_xarray(self) -> xr.DataArray:
        """An array on (time, station), with the stations' positions as coordinates if all are known.

        An ensemble is on (member, time, station). If its members differ in their times, it is on
        (row, station), and each row has its member and its time as coordinates.

        >>> maxpca.read("floods.csv").to_xarray().dims
        ('time', 'station')
        """
        import xarray as xr

        index = self._index()
        if index is not None and self._rest.get("utc"):
            index = index.tz_localize(None)
        rows = "row" if index is None or index.name is None else index.name
        array = xr.DataArray(self.values, {"station": list(self.names)}, (rows, "station"))
        if index is not None:
            array = array.assign_coords({rows: index.to_numpy()})
        if self.members is not None:
            from ._containers.members import by_member

            array = array.swap_dims({rows: "row"}) if rows != "row" else array
            array = by_member(array.assign_coords(member=("row", self.members)), "row", "member", rows)
        places = {name: place for place, name in enumerate(self.stations["name"])} if self.stations else {}
        if self.stations and places.keys() >= set(self.names):
            order = [places[name] for name in self.names]
            array = array.assign_coords({key: ("station", self.stations[key][order]) for key in ("lat", "lon")})
        return array

    def _index(self) -> Any:
        import pandas as pd

        if self._rest.get("iso"):
            import cftime

            dates = cftime.num2date(self._rest["seconds"], cf_units(self._rest["calendar"]), self.calendar)
            return pd.Index(dates, name="time")
        if self.times is not None:
            return pd.DatetimeIndex(self.times, name="time", tz="UTC" if self._rest["utc"] else None)
        return pd.DataFrame(self.labels).set_index(list(self.labels)).index if self.labels else None

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, name: str) -> Floats:
        if name not in self.names:
            raise KeyError(name)
        return self.values[:, self.names.index(name)]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def __repr__(self) -> str:
        times = self.times if self.members is None or self.times is None else np.sort(self.times)
        span = f", from {times[0]} to {times[-1]}".replace("T00:00:00", "") if times is not None else ""
        names = ", ".join(self.names[:8]) + (", ..." if len(self.names) > 8 else "")
        head = f"Dataset of {len(self)} rows and {len(self.names)} variables{span}"
        return "\n".join([head, f"Variables: {names}", *map(str, self.notes)])
