"""The estimator's methods on losses, on the rarity of events and on design events, with their results."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ._answers import Interval, Levels, with_pairs
from ._conditions import When, conditions_of
from ._containers import table_of
from ._display import Columns, Part, Tabular, around
from ._library import Floats, Path, Seed, Wholes, damage_of, name_of, path_of, plain, seed_of
from ._model import Model
from ._notes import Note, notes_from
from ._pieces import LossPiece, Pieces, Years, pieces_of, years_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Losses(Tabular):
    """What some damage curves cost in a mean year, and in a bad one. Its table is the curve."""

    average_annual_loss: float
    average_annual_loss_interval: Interval | None
    curve: Columns
    """For each return_period, the loss of a year's largest event (occurrence) and of all its events (aggregate).

    Each has the mean loss beyond it, as in occurrence_shortfall, and an interval, as in occurrence_low and
    occurrence_high.
    """
    variables: Columns
    """Each variable's part of the average annual loss, the largest first."""
    drivers: Columns
    record_annual_loss: float
    """What the curves give for the recorded rows themselves, as a check."""
    years: int
    events: int
    confidence: float
    numerical_error: float
    """The standard error that the number of years leaves in the average annual loss, as a share of it."""
    conditions: str | None
    description: str
    notes: tuple[Note, ...]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws both curves with their bands. It needs matplotlib."""
        from . import _plots

        return _plots.losses(ax, self.curve)

    def _table(self) -> Columns:
        return self.curve

    def _parts(self) -> Iterable[Part]:
        yield self.description
        yield {name: column for name, column in self.curve.items() if "shortfall_" not in name}
        yield from map(str, self.notes)


@dataclass(frozen=True, eq=False, repr=False)
class Rarity(Tabular):
    """How rare each event was as a whole. Its table also has each variable's own return period."""

    row: Wholes
    """The place in the data, from 0. With a window it is that of the event's most extreme row."""
    time: list[str] | None
    return_period: Floats
    """In years."""
    driver: list[str]
    made_rare_by: list[list[str]]
    """The variables that made each event rare, the rarest first."""
    return_periods: Columns
    """Each variable's own."""
    notes: tuple[Note, ...]

    def _table(self) -> Columns:
        when = {"row": self.row} if self.time is None else {"time": self.time}
        causes = {"driver": self.driver, "made_rare_by": ["; ".join(names) for names in self.made_rare_by]}
        return around({**when, "return_period": self.return_period, **causes}, self.return_periods)

    def _parts(self) -> Iterable[Part]:
        yield "Return periods in years"
        yield self._table()
        yield from map(str, self.notes)

    def __len__(self) -> int:
        return len(self.row)


@dataclass(frozen=True, eq=False, repr=False)
class DesignEvents(Tabular):
    """The distinct ways in which a target is reached, the most likely first."""

    values: Any
    """An event in each row, in the kind of container that was fitted. Each just reaches the target."""
    driver: list[str]
    weight: Floats
    """The share of the rows beyond the target that are of each kind."""
    level: float | None
    """The sum or the loss that they reach."""
    probability: float
    return_period: float | None
    description: str
    notes: tuple[Note, ...]
    _columns: Columns

    def _table(self) -> Columns:
        return around({"driver": self.driver, "weight": self.weight}, self._columns)

    def _parts(self) -> Iterable[Part]:
        yield self.description.capitalize()
        yield self._table()
        yield from map(str, self.notes)

    def __len__(self) -> int:
        return len(self.driver)

    def __getitem__(self, column: Hashable) -> Any:
        return self._table()[name_of(column)]


class DecisionMethods(Model):
    def losses(
        self,
        damage: Any,
        *,
        years: int | None = None,
        periods: Iterable[float] | float | None = None,
        interval: bool | None = None,
        ord: Path | None = None,
        at: When = None,
        confidence: float | None = None,
        rows_per_year: float | None = None,
        random_state: Seed = None,
        pieces: Pieces | None = None,
    ) -> Losses:
        """The average annual loss, and the losses that one year in so many passes.

        >>> damage = {"variable": ["Ulm", "Ulm"], "level": [1500, 3000], "loss": [0, 100]}
        >>> found = pca.losses(damage, years=20_000)
        >>> bool(all(found.curve["aggregate"] >= found.curve["occurrence"]))
        True

        Parameters
        ----------
        damage
            A file or a table with the columns variable, level and loss. Each variable's curve is straight between its
            points, and constant beyond them. The name "*" stands for each variable without a curve of its own.
        years
            How many are drawn; by default 100,000.
        periods
            Those of the curve; by default the usual ones from 2 to 1,000 years.
        interval
            False leaves the intervals out, which is quicker.
        ord
            A folder for the event, period and exceedance tables of Oasis's Open Results Data.
        pieces
            Results of `loss_piece`, or their files, from which the years are taken instead of being drawn. They must
            have each of the `years` once, and be of the same model, curves, seed and conditions.
        """
        found = self._ask(
            "losses", damage=damage_of(damage), years=years_of(years), periods=periods, interval=interval,
            ord=None if ord is None else path_of(ord), at=conditions_of(at), confidence=confidence,
            rows_per_year=rows_per_year, seed=seed_of(random_state), pieces=pieces_of(pieces),
        )  # fmt: skip
        return Losses(**{**with_pairs(found), "notes": notes_from(found["notes"])})

    def loss_piece(
        self,
        damage: Any,
        years: Years,
        *,
        out: Path | None = None,
        of_years: int | None = None,
        periods: Iterable[float] | float | None = None,
        keep_events: bool | None = None,
        at: When = None,
        rows_per_year: float | None = None,
        random_state: Seed = None,
    ) -> LossPiece:
        """Draws some of the years of `losses`, the first to the last of a pair, so that many jobs can share them.

        >>> damage = {"variable": ["Ulm", "Ulm"], "level": [1500, 3000], "loss": [0, 100]}
        >>> pieces = [pca.loss_piece(damage, years) for years in [(1, 8000), (8001, 20_000)]]
        >>> merged = pca.losses(damage, years=20_000, interval=False, pieces=pieces)
        >>> merged.average_annual_loss == pca.losses(damage, years=20_000, interval=False).average_annual_loss
        True

        Parameters
        ----------
        out
            A file to write it to, which the program and R can merge as well.
        of_years, periods
            Those of the whole run. With `of_years`, the piece does its share of the work on the intervals.
        keep_events
            The merge needs the events for its `ord`.
        """
        found = self._ask(
            "loss_piece", damage=damage_of(damage), years=years_of(years), out=None if out is None else path_of(out),
            of_years=of_years, periods=periods, keep_events=keep_events, at=conditions_of(at),
            rows_per_year=rows_per_year, seed=seed_of(random_state),
        )  # fmt: skip
        return LossPiece(**found)

    def losses_dask(
        self,
        damage: Any,
        years: int,
        years_per_chunk: int,
        *,
        periods: Iterable[float] | float | None = None,
        interval: bool | None = None,
        ord: Path | None = None,
        at: When = None,
        confidence: float | None = None,
        rows_per_year: float | None = None,
        random_state: Seed = None,
    ) -> Losses:
        """What `losses` gives, with the years and the intervals drawn by Dask's workers. It needs `maxpca[dask]`.

        >>> damage = {"variable": ["Ulm", "Ulm"], "level": [1500, 3000], "loss": [0, 100]}
        >>> pca.losses_dask(damage, 20_000, years_per_chunk=5000, interval=False).years
        20000
        """
        from . import _dask_years

        seed = seed_of(random_state)
        shared: dict[str, Any] = {
            "periods": plain("periods", periods), "interval": interval, "confidence": confidence,
            "rows_per_year": rows_per_year,
        }  # fmt: skip
        own = {"damage": damage_of(damage), "at": conditions_of(at), "seed": seed, "keep_events": ord is not None}
        pieces = _dask_years.loss_pieces(self._fitted.handle, years, years_per_chunk, shared | own)
        return self.losses(damage, years=years, ord=ord, at=at, random_state=seed, pieces=pieces, **shared)

    def rarity(self, X: Any, *, top: int | None = None, at: When = None, rows_per_year: float | None = None) -> Rarity:
        """The return period of each row of X as a whole, or of each event if the model has a window.

        Events that are rated rarer than 100 years come once in 100 years. `top` keeps so many of the rarest. With a
        covariate or volatility, each row is rated under its own conditions unless `at` gives others.

        >>> first, second = pca.rarity(floods, top=2).return_period
        >>> bool(first >= second > 1)
        True
        """
        fitted, table = self._fitted, table_of(X)
        data = {**table.record(), "names": fitted.matched(table, type(self).__name__).names}
        found = self._ask("rarity", data=data, top=top, at=conditions_of(at), rows_per_year=rows_per_year)
        own = dict(zip(fitted.variables, found.pop("values").T, strict=True))
        return Rarity(**{**found, "notes": notes_from(found["notes"])}, return_periods=own)

    def design_events(
        self,
        *,
        all: Levels | None = None,
        sum: Mapping[Any, float] | None = None,
        damage: Any = None,
        return_period: float | None = None,
        quantile: float | None = None,
        above: float | None = None,
        at: When = None,
        rows_per_year: float | None = None,
        random_state: Seed = None,
    ) -> DesignEvents:
        """The most likely values of all variables when a target is reached, for each driver that matters.

        The target is `all` of some levels, or a `sum`, or the loss of some `damage` curves. A sum or a loss also needs
        its `return_period`, its `quantile`, or the level that it is `above`.

        >>> float(pca.design_events(all={"Passau": 3000})["Passau"][0])
        3000.0
        """
        found = self._ask(
            "design", all=all, sum=sum, damage=damage_of(damage), return_period=return_period, quantile=quantile,
            above=above, at=conditions_of(at), rows_per_year=rows_per_year, seed=seed_of(random_state),
        )  # fmt: skip
        fitted, values = self._fitted, found["values"]
        found["values"] = fitted.wrap(values, fitted.form.along("event_id", np.arange(1, len(values) + 1)))
        found["notes"] = notes_from(found["notes"])
        return DesignEvents(**found, _columns=dict(zip(fitted.variables, values.T, strict=True)))
