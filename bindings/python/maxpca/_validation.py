"""The estimator's methods that test a fit."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ._checks import Backtest, Baseline, Bootstrap, Chi, Comparison, RollingBacktest, Stability, ThresholdFit, by_method
from ._containers import Space
from ._library import name_of
from ._model import Model
from ._notes import notes_from


class ValidationMethods(Model):
    """All but `chi` fit again, so they need the data, which a model from a file lacks."""

    def bootstrap(
        self, replicates: int | None = None, *, block_length: int | None = None, confidence: float | None = None
    ) -> Bootstrap:
        """Intervals for the loss and the components, from fits to resampled rows.

        By default there are 200 replicates, and the intervals hold 90%. For a series that is not
        declustered, draw runs of `block_length` rows that are longer than an event.

        >>> lower, upper = pca.bootstrap(20).components
        >>> bool((lower <= upper).all(axis=None))
        True
        """
        found = self._ask("bootstrap", replicates=replicates, block_length=block_length, confidence=confidence)
        wrap = self._fitted.wrap
        return Bootstrap(
            found["replicates"],
            found["confidence"],
            tuple(found["loss"].tolist()),
            tuple(found["explained"].tolist()),
            (wrap(found["decoder_lower"].T, name="components"), wrap(found["decoder_upper"].T, name="components")),
            (wrap(found["encoder_lower"], name="encoder"), wrap(found["encoder_upper"], name="encoder")),
            wrap(found["leading_share"], name="leading_share"),
        )

    def stability(self, thresholds: Iterable[float] | None = None) -> Stability:
        """Fits again at other thresholds; by default at those with half to twice as many extreme rows.

        >>> [fit.threshold for fit in pca.stability([20, 40]).fits]
        [20.0, 40.0]
        """
        fits = self._ask("stability", thresholds=thresholds)
        for fit in fits:
            fit["components"] = self._fitted.wrap(fit.pop("decoder").T, name="components")
            fit["encoder"] = self._fitted.wrap(fit["encoder"], name="encoder")
        return Stability(tuple(ThresholdFit(**fit) for fit in fits))

    def compare(self) -> Comparison:
        """Sets three other methods for extremes beside the fit. The data must have no gaps.

        >>> list(pca.compare().errors)
        ['max_stable', 'drees_sabourin', 'cooley_thibaud', 'janssen_wan']
        """
        found, fitted = self._ask("compare"), self._fitted
        errors = by_method(found.pop("errors"))
        for method in found.values():
            vectors = method["components"].T
            form = fitted.form.along("component", fitted.codes.names[: len(vectors)])
            method["components"] = fitted.wrap(vectors, form, "components")
        return Comparison(errors, **{name: Baseline(**method) for name, method in found.items()})

    def backtest(self) -> Backtest:
        """Tries the risk figures out of sample: each quarter of the rows forecasts joint events in the rest.

        >>> scores = pca.backtest().scores
        >>> scores["law"]["deviance"] < scores["gaussian"]["deviance"]
        True
        """
        found = self._ask("backtest")
        tables = {"scores": by_method(found["scores"]), "kinds": by_method(found["kinds"], "kind")}
        return Backtest(**{**found, **tables, "notes": notes_from(found["notes"])})

    def rolling_backtest(
        self,
        sum: Mapping[Any, float],
        quantile: float | None = None,
        *,
        history: int | None = None,
        refit: int | None = None,
    ) -> RollingBacktest:
        """Forecasts a weighted sum's value at risk for each row from the rows before it, and counts the breaches.

        The default quantile is 0.99. Each fit has the latest `history` rows, by default half of all and at most
        2,500, and serves the next `refit` rows, by default 250.

        >>> round(pca.rolling_backtest({"Ulm": 1, "Linz": 1}, refit=1000).expected)
        18
        """
        found = self._ask("rolling_backtest", sum=sum, quantile=quantile, history=history, refit=refit)
        return RollingBacktest(**{**found, "scores": by_method(found["scores"]), "notes": notes_from(found["notes"])})

    def chi(
        self,
        variables: Iterable[Hashable] | None = None,
        level: str | float | None = None,
        rows_per_year: float | None = None,
    ) -> Chi:
        """The tail dependence of each pair, in the data and as the components rebuild it.

        There is a number for every pair, so among thousands of variables name those that you want.
        With a `level` such as "10y" or "0.1%", it adds the joint law's χ there, and the record's.

        >>> float(pca.chi().empirical.loc["Ulm", "Ulm"])
        1.0
        >>> bool(0 < pca.chi(["Ulm", "Linz"], level="10y").law.loc["Ulm", "Linz"] < 1)
        True
        """
        names = None if variables is None else [name_of(each) for each in variables]
        found = self._ask("chi", variables=names, level=level, rows_per_year=rows_per_year)
        form, space = self._fitted.form.along("first", found["variables"]), Space.named(found["variables"], "second")
        matrices = {name: form.wrap(each, space) for name, each in found.items() if name not in ("variables", "notes")}
        return Chi(found["variables"], notes=notes_from(found["notes"]), **matrices)
