"""The estimator's methods on risk, new events and the report."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ._answers import Answer, Events, Levels, LevelTable, Question, ReturnLevels
from ._conditions import When, conditions_of
from ._containers.base import is_instance
from ._library import Path, Run, Seed, damage_of, name_of, path_of, run_of, seed_of, stations_of
from ._maps import with_mappings
from ._model import Model
from ._notes import notes_from
from ._pieces import Years, years_of

if TYPE_CHECKING:
    import dask.dataframe as dd


def figure_options(at: When, months: Run | None, confidence: float | None, rows_per_year: float | None) -> dict[str, Any]:
    return {"at": conditions_of(at), "months": run_of(months), "confidence": confidence, "rows_per_year": rows_per_year}


class RiskMethods(Model):
    def risk(
        self,
        question: Question | None = None,
        *,
        all: Levels | None = None,
        any: Levels | None = None,
        at_least: int | str | None = None,
        weights: Mapping[Any, float] | str | None = None,
        sum: Mapping[Any, float] | None = None,
        above: float | None = None,
        quantile: float | None = None,
        below: Levels | None = None,
        given: Levels | None = None,
        within_year: bool | None = None,
        life: float | None = None,
        at: When = None,
        versus: When = None,
        months: Run | None = None,
        confidence: float | None = None,
        rows_per_year: float | None = None,
        random_state: Seed = None,
        interval: bool | None = None,
    ) -> Answer:
        """How likely a joint extreme is, with an interval and a check against the record.

        The event is a `Question`, or the arguments of one. The first question takes longer, as the
        joint law is learned then.

        >>> both = pca.risk(all={"Passau": "10y", "Regensburg": "10y"})
        >>> both.return_period > 10
        True
        >>> loss = pca.risk(sum={"Ulm": 0.6, "Linz": 0.4}, quantile=0.999)
        >>> loss.expected_shortfall > loss.value_at_risk
        True

        Parameters
        ----------
        at
            For a model with a covariate: a year such as 2020, a date, or a value such as 1.5. The default is
            "latest", which is the record's last year or, with volatility, the next row.
        versus
            Other conditions to compare with, which gives the answer its `probability_ratio`.
        months
            Counts only what happens in these, as in (6, 8) or [12, 1, 2].
        confidence
            Of the intervals; by default 0.9.
        rows_per_year
            For levels in years and return periods, if the data had no times.
        random_state
            By default the fit's.
        interval
            False leaves the intervals out, which is quicker in a loop.
        """
        own = Question(
            all=all, any=any, at_least=at_least, weights=weights, sum=sum, above=above, quantile=quantile, below=below,
            given=given, within_year=within_year, life=life,
        )  # fmt: skip
        if question is not None and [value for value in vars(own).values() if value is not None]:
            raise ValueError("give either a Question or the arguments of one, not both")
        asked = [own if question is None else question]
        return self.risks(
            asked, at=at, versus=versus, months=months, confidence=confidence, rows_per_year=rows_per_year,
            random_state=random_state, interval=interval,
        )[0]  # fmt: skip

    def risks(
        self,
        questions: Iterable[Question],
        *,
        at: When = None,
        versus: When = None,
        months: Run | None = None,
        confidence: float | None = None,
        rows_per_year: float | None = None,
        random_state: Seed = None,
        interval: bool | None = None,
    ) -> list[Answer]:
        """Answers many questions at once, on all threads. Each gets the answer that `risk` gives it.

        >>> answers = pca.risks(maxpca.Question(any="10y", at_least=count) for count in (1, 2))
        >>> answers[0].probability > answers[1].probability
        True
        """
        options = figure_options(at, months, confidence, rows_per_year)
        options.update(versus=conditions_of(versus), seed=seed_of(random_state), interval=interval)
        return [Answer._from_record(record) for record in self._ask("risk", questions=questions, **options)]

    def return_levels(
        self,
        variable: Hashable,
        years: Iterable[float] | float | None = None,
        *,
        at: When = None,
        months: Run | None = None,
        confidence: float | None = None,
        rows_per_year: float | None = None,
    ) -> ReturnLevels:
        """The levels that one variable passes once in some numbers of years. By default it is a whole curve.

        >>> ten, hundred = pca.return_levels("Passau", [10, 100]).level
        >>> bool(ten < hundred)
        True
        """
        options = figure_options(at, months, confidence, rows_per_year)
        found = self._ask("return_levels", variable=name_of(variable), years=years, **options)
        levels = found.pop("levels")
        return ReturnLevels(**{**found, **levels, "notes": notes_from(found["notes"])})

    def levels(
        self,
        years: Iterable[float] | float | None = None,
        *,
        at: When = None,
        months: Run | None = None,
        confidence: float | None = None,
        rows_per_year: float | None = None,
    ) -> Any:
        """The levels that each variable passes once in some numbers of years; by default from 2 to 100.

        The result is a `LevelTable`. For an xarray array it is a map: an array with the dimension
        return_period, and the ends of the intervals as its coordinates low and high.

        >>> len(pca.levels([10, 100]))
        8
        >>> maxpca.MaxStablePCA(2).fit(rain).levels([10, 100]).dims
        ('return_period', 'lat', 'lon')
        """
        options = figure_options(at, months, confidence, rows_per_year)
        found, fitted = self._ask("level_table", years=years, **options), self._fitted
        periods, figures = found["return_period"], ("level", "low", "high")
        form = fitted.form.along("return_period", periods)
        if is_instance(form, f"{__package__}._containers.grids", "GridForm"):
            level, low, high = (fitted.wrap(found[name], form) for name in figures)
            level["return_period"].attrs["units"] = "year"
            return level.assign_coords(low=low.variable, high=high.variable).rename("level")
        return LevelTable(
            variable=[name for name in fitted.variables for _ in periods],
            return_period=np.tile(periods, len(fitted.variables)),
            **{name: found[name].ravel("F") for name in figures},
            confidence=found["confidence"],
            notes=notes_from(found["notes"]),
        )

    def simulate(
        self,
        n_samples: int | None = None,
        *,
        years: Years | None = None,
        draws: int | None = None,
        above: Levels | None = None,
        block_years: int | None = None,
        given: Levels | None = None,
        at: When = None,
        rows_per_year: float | None = None,
        random_state: Seed = None,
    ) -> Events:
        """New events in data units, for a loss model.

        With `years` it is a catalogue: all the events of so many years in which any of the levels
        `above` is passed, by default any variable's 1-year level. With `n_samples` and `given` they
        are scenarios, in which all of those levels are passed. With `draws` they are plain rows,
        ordinary and extreme ones alike. All three follow the law that `risk` answers by. `n_samples`
        alone draws from the components, whose events repeat the fitted shapes.

        With `block_years`, a catalogue draws the tails and the law anew for each block of so many
        years, and so carries their uncertainty. `at` gives the conditions, as for `risk`.

        A pair of `years`, the first and the last, draws only that piece of the catalogue. Its events
        are the same, but each id is then the year, followed by the event's place in that year.

        >>> int(pca.simulate(years=1000).year.max())
        1000
        >>> int(pca.simulate(years=(5001, 6000)).year.min())
        5001
        >>> scenarios = pca.simulate(500, given={"Passau": 3000})
        >>> bool(scenarios["Passau"].min() > 3000)
        True
        """
        drawn = self._ask(
            "simulate", rows=n_samples, years=years_of(years), draws=draws, above=above, block_years=block_years,
            given=given, at=conditions_of(at), rows_per_year=rows_per_year, seed=seed_of(random_state),
        )  # fmt: skip
        fitted, values = self._fitted, drawn["values"]
        drawn["values"] = fitted.wrap(values, fitted.form.along("event_id", drawn["event_id"]))
        drawn["notes"] = notes_from(drawn["notes"])
        return Events(**drawn, _columns=dict(zip(fitted.variables, values.T, strict=True)))

    def simulate_dask(
        self,
        years: Years,
        years_per_chunk: int,
        *,
        above: Levels | None = None,
        block_years: int | None = None,
        at: When = None,
        rows_per_year: float | None = None,
        random_state: Seed = None,
    ) -> dd.DataFrame:
        """A catalogue as a lazy Dask frame, with a partition for each chunk of years. It needs `maxpca[dask]`.

        Computed, it equals `simulate(years=years).to_pandas()`. To number its events, a partition needs the counts
        of all before it. With a pair of `years`, such as (1, 1000), each stands alone: it has the ids of a piece, and
        an index from 0.

        >>> catalogue = pca.simulate_dask(1000, years_per_chunk=250)
        >>> catalogue.compute().equals(pca.simulate(years=1000).to_pandas())
        True
        """
        from . import _dask_years

        options = {
            "above": above, "block_years": block_years, "at": conditions_of(at), "rows_per_year": rows_per_year,
            "seed": seed_of(random_state),
        }  # fmt: skip
        options = with_mappings(options, self._fitted, ["above"])
        return _dask_years.catalogue(self._fitted.handle, self._fitted.variables, years, years_per_chunk, options)

    def report(
        self,
        path: Path,
        *,
        questions: Mapping[str, Question] | Iterable[Question] = (),
        stations: Any = None,
        folds: int | None = None,
        damage: Any = None,
    ) -> None:
        """Writes one self-contained HTML page of findings, risk and plots, to pass around.

        >>> pca.report("floods.html", questions={"Both cities": maxpca.Question(all={"Ulm": "10y", "Linz": "10y"})})

        Parameters
        ----------
        questions
            To be answered on the page, with their titles if they come as a mapping.
        stations
            For maps, if the data had no positions: a file or a table with the columns name, lat,
            lon and optionally downstream.
        folds
            The blocks of rows for the held-out curve; by default 3.
        damage
            Damage curves as for `losses`, whose loss curves the page then draws.
        """
        titles = list(questions) if isinstance(questions, Mapping) else None
        asked = questions.values() if isinstance(questions, Mapping) else questions
        self._ask(
            "report", path=path_of(path), questions=asked, titles=titles, stations=stations_of(stations), folds=folds,
            damage=damage_of(damage),
        )  # fmt: skip
