"""Questions about risk, and what comes back: answers, return levels and new events."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._display import Columns, Part, Shown, Tabular, around
from ._library import Floats, Wholes, name_of
from ._notes import Note, notes_from

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Levels: TypeAlias = "Mapping[Any, float | str] | float | str"
Interval: TypeAlias = "tuple[float, float]"


@dataclass(frozen=True, kw_only=True)
class Question:
    """An event in one row of the data. It needs one of `all`, `any` and `sum`.

    A level is a number in the data's units, "0.1%" for the level that is passed in that share of
    the rows, or "100y" for a return level. The name "*" stands for each variable that is not named
    otherwise, and so does a level without a name. In a model of the lower tail, and for a `low`
    variable, to pass a level is to fall below it.

    >>> three = maxpca.Question(any="10y", at_least=3)
    >>> pca.risk(three).probability < pca.risk(any="10y").probability
    True
    """

    all: Levels | None = None
    """All of these levels are passed."""
    any: Levels | None = None
    """At least one of these is."""
    at_least: int | str | None = None
    """At least this many of `any` are, or a share of them such as "30%"."""
    weights: Mapping[Any, float] | str | None = None
    """They make that a share of people or value. "area" takes the areas of a grid's cells."""
    sum: Mapping[Any, float] | None = None
    """The weights of a sum in data units, for `above` or `quantile`."""
    above: float | None = None
    """The sum passes this level."""
    quantile: float | None = None
    """Asks for the sum's value at risk and expected shortfall, as at 0.999."""
    below: Levels | None = None
    """The event also needs that none of these levels is passed."""
    given: Levels | None = None
    """The answer is for the rows in which all of these are passed."""
    within_year: bool | None = None
    """Asks for the chance that the levels are passed in the same year, by one event or by several."""
    life: float | None = None
    """Adds the chance that the event happens at least once in so many years."""


class Check(NamedTuple):
    """The event, lowered until the record holds about twenty of it: how often it did, and should."""

    observed: int
    expected: float
    rows: int


class Driver(NamedTuple):
    """One of the law's drivers, with its share of an event's probability.

    `variable` names it, or is "local". `component` is the one that it resembles most, counted from 0.
    """

    component: int
    variable: str
    share: float


class Level(NamedTuple):
    """One level of a question, in data units and as a chance. Its role is "event", "below" or "given"."""

    variable: str
    role: str
    level: float
    probability: float


class Contribution(NamedTuple):
    """One term's mean in the rows beyond a sum's value at risk. These add up to the expected shortfall."""

    variable: str
    contribution: float


class LevelChange(NamedTuple):
    """By how much a level lies above the one that is as rare under other conditions, with its interval."""

    variable: str
    change: float
    low: float
    high: float


class Versus(NamedTuple):
    """An answer's event under other conditions. Its levels are the same in data units."""

    conditions: str
    probability: float
    probability_interval: Interval | None
    return_period: float | None
    return_period_interval: Interval | None
    value_at_risk_change: float | None
    value_at_risk_change_interval: Interval | None
    level_changes: tuple[LevelChange, ...]


def with_pairs(record: dict[str, Any]) -> dict[str, Any]:
    """Each interval becomes a tuple."""
    return {key: tuple(each.tolist()) if key.endswith("interval") and each is not None else each for key, each in record.items()}


def rows_of(table: Columns) -> Iterable[tuple[Any, ...]]:
    return zip(*(np.asarray(column).tolist() for column in table.values()), strict=True)


@dataclass(frozen=True, repr=False)
class Answer(Shown):
    """How likely an event is. A figure that does not apply to the question is None.

    >>> answer = pca.risk(all={"Passau": "10y", "Linz": "10y"})
    >>> answer.interval[0] < answer.probability < answer.interval[1]
    True
    """

    probability: float
    """For one row of the data or, with `within_year`, for one year."""
    interval: Interval | None
    """What the limited record leaves open about the probability."""
    confidence: float
    """Of all the intervals."""
    return_period: float | None
    """In years. It needs the rows in a year, and a question without `given`."""
    return_period_interval: Interval | None
    value_at_risk: float | None
    value_at_risk_interval: Interval | None
    expected_shortfall: float | None
    expected_shortfall_interval: Interval | None
    check: Check | None
    drivers: tuple[Driver, ...]
    levels: tuple[Level, ...]
    numerical_error: float
    """The standard error of the computation, as a share of the probability."""
    max_stable_probability: float
    """What the components give if the dependence at the threshold lasts at all levels; or NaN."""
    unreduced_probability: float
    """The same without reducing the extremes to components."""
    notes: tuple[Note, ...]
    description: str
    """The figures in words."""
    conditions: str | None = None
    """The conditions and months that the figures are for, if there are any."""
    probability_ratio: float | None = None
    """With `versus`, how many times as likely the event is as under those conditions."""
    probability_ratio_interval: Interval | None = None
    versus: Versus | None = None
    life_probability: float | None = None
    """With `life`, the chance that the event happens at least once in so many years."""
    life_probability_interval: Interval | None = None
    contributions: tuple[Contribution, ...] = ()
    """For a quantile, the most harmful first."""

    @classmethod
    def _from_record(cls, record: dict[str, Any]) -> Answer:
        record, levels = with_pairs(record), record["levels"]
        if record["versus"]:
            changes = {name: levels.pop(name, []) for name in ("change", "change_low", "change_high")}
            rows = rows_of({"variable": levels["variable"], **changes})
            record["versus"] = Versus(**with_pairs(record["versus"]), level_changes=tuple(LevelChange(*row) for row in rows))
        record["check"] = record["check"] and Check(**record["check"])
        record["drivers"] = tuple(Driver(*row) for row in rows_of(record["drivers"]))
        record["contributions"] = tuple(Contribution(*row) for row in rows_of(record["contributions"]))
        record["levels"] = tuple(Level(*row) for row in rows_of(record["levels"]))
        record["notes"] = notes_from(record["notes"])
        return cls(**record)

    def _parts(self) -> Iterable[Part]:
        yield self.description
        if self.levels:
            yield dict(zip(Level._fields, zip(*self.levels, strict=True), strict=True))
        yield from map(str, self.notes)


@dataclass(frozen=True, eq=False, repr=False)
class ReturnLevels(Tabular):
    """The levels that one variable passes once in some periods, with their intervals.

    >>> pca.return_levels("Passau", [10, 100]).to_pandas().columns.tolist()
    ['period', 'level', 'lower', 'upper']
    """

    variable: str
    unit: str
    """Of the periods: "years", or "rows" if the rows in a year are not known."""
    confidence: float
    period: Floats
    level: Floats
    lower: Floats
    upper: Floats
    record: Columns
    """The columns period and level, for the more extreme half of the observed values."""
    notes: tuple[Note, ...]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the levels and their band, with the record beside them. It needs matplotlib."""
        from . import _plots

        return _plots.return_levels(ax, self._table(), self.record, self.variable, self.unit, self.confidence)

    def _table(self) -> Columns:
        return {"period": self.period, "level": self.level, "lower": self.lower, "upper": self.upper}

    def _parts(self) -> Iterable[Part]:
        yield f"Return levels of {self.variable} by the period in {self.unit}, with {100 * self.confidence:g}% intervals"
        yield self._table()
        yield from map(str, self.notes)


@dataclass(frozen=True, eq=False, repr=False)
class LevelTable(Tabular):
    """Return levels with their intervals, in a row for each variable and period.

    >>> pca.levels([10, 100]).to_pandas().columns.tolist()
    ['variable', 'return_period', 'level', 'low', 'high']
    """

    variable: list[str]
    return_period: Floats
    """In years."""
    level: Floats
    low: Floats
    high: Floats
    confidence: float
    notes: tuple[Note, ...]

    def _table(self) -> Columns:
        return {name: getattr(self, name) for name in ("variable", "return_period", "level", "low", "high")}

    def _parts(self) -> Iterable[Part]:
        yield f"Return levels by the period in years, with {100 * self.confidence:g}% intervals"
        yield self._table()
        yield from map(str, self.notes)

    def __len__(self) -> int:
        return len(self.variable)

    def __getitem__(self, column: str) -> Any:
        return self._table()[column]


@dataclass(frozen=True, eq=False, repr=False)
class Events(Tabular):
    """New events in data units: a catalogue of years, or scenarios.

    >>> events = pca.simulate(years=100, above="5y")
    >>> events.to_pandas().columns.tolist()
    ['event_id', 'year', 'month', 'day', 'Passau', 'Regensburg', 'Ulm', 'Linz', 'driver']
    >>> bool((events["Ulm"] == events.values["Ulm"]).all())
    True
    """

    values: Any
    """An event in each row, in the kind of container that was fitted."""
    year: Wholes
    """From 1. This, `month` and `day` are empty unless the events are a catalogue."""
    month: Wholes
    day: Wholes
    driver: list[str]
    """The driver of the joint law that brought each event, or "local"."""
    notes: tuple[Note, ...]
    _columns: dict[str, Floats] = field(default_factory=dict)
    event_id: Wholes = field(kw_only=True)
    """From 1. In a piece of a catalogue it is the year, followed by the event's place in that year."""

    def occurrence(self) -> dict[str, Wholes]:
        """The columns of a catalogue's occurrence table for the Oasis loss modelling framework.

        >>> list(pca.simulate(years=100).occurrence())
        ['event_id', 'period_no', 'occ_year', 'occ_month', 'occ_day']
        """
        if len(self.year) != len(self):
            raise ValueError("only a catalogue has dates; simulate with `years`")
        if (self.event_id >= 2**31).any():
            raise ValueError(
                f"an occurrence table holds ids up to {2**31 - 1}, but in a piece the year {self.year[-1]} has the id "
                f"{self.event_id[-1]}; draw so long a catalogue at once"
            )
        dates = {"occ_year": self.year, "occ_month": self.month, "occ_day": self.day}
        return {"event_id": self.event_id, "period_no": self.year, **dates}

    def _table(self) -> Columns:
        dates = {"year": self.year, "month": self.month, "day": self.day} if len(self.year) == len(self) else {}
        first: dict[str, Any] = {"event_id": self.event_id, **dates}
        # An empty list would not be a column of text, which matters when pieces are joined.
        drivers = self.driver or np.array([], dtype=str)
        last = {"driver": drivers} if len(self.driver) == len(self) else {}
        return around(first, self._columns, last)

    def _parts(self) -> Iterable[Part]:
        yield f"{len(self)} events"
        yield self._table()
        yield from map(str, self.notes)

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, column: Hashable) -> Any:
        return self._table()[name_of(column)]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)
