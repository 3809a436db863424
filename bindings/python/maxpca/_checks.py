"""The results that say how many components there are, and how far to trust them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, Protocol

import numpy as np

from ._display import Columns, Part, Shown, Tabular
from ._library import Floats, Wholes
from ._notes import Note


class RankedFit(Protocol):
    """What a path reads of its fits, which are estimators."""

    n_components_: int
    loss_: float
    explained_: float


if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from typing_extensions import TypeVar

    Fit = TypeVar("Fit", bound=RankedFit, default=Any)
else:
    from typing import TypeVar  # It takes a default only from Python 3.13 on.

    Fit = TypeVar("Fit", bound=RankedFit)


@dataclass(frozen=True, eq=False, repr=False)
class RankPath(Tabular, Generic[Fit]):
    """The fits with consecutive numbers of components. Index it by that number to get one.

    >>> path = pca.path()
    >>> path.suggested_rank, path[3].n_components_
    (2, 3)
    """

    fits: tuple[Fit, ...]
    suggested_rank: int | None
    """Where the loss stops falling steeply; None if there is no clear such place."""
    reason: str
    held_out_loss: Floats | None
    """On rows that each fit has not seen, if `folds` was given."""
    held_out_explained: Floats | None

    @property
    def ranks(self) -> Wholes:
        """The number of components of each fit."""
        return np.array([fit.n_components_ for fit in self.fits])

    @property
    def loss(self) -> Floats:
        """The loss of each fit."""
        return np.array([fit.loss_ for fit in self.fits])

    @property
    def explained(self) -> Floats:
        """The share of the extremes that each fit explains."""
        return np.array([fit.explained_ for fit in self.fits])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the loss against the number of components, to show the elbow. It needs matplotlib."""
        from . import _plots

        return _plots.elbow(ax, self.ranks, self.loss, self.held_out_loss, self.suggested_rank)

    def __getitem__(self, n_components: int) -> Fit:
        return {fit.n_components_: fit for fit in self.fits}[n_components]

    def __iter__(self) -> Iterator[Fit]:
        return iter(self.fits)

    def __len__(self) -> int:
        return len(self.fits)

    def _table(self) -> Columns:
        table: dict[str, Any] = {"n_components": self.ranks, "loss": self.loss, "explained": self.explained}
        if self.held_out_loss is not None:
            table.update(held_out_loss=self.held_out_loss, held_out_explained=self.held_out_explained)
        return table

    def _parts(self) -> Iterable[Part]:
        yield self._table()
        yield f"{f'Suggested rank {self.suggested_rank}' if self.suggested_rank else 'No clear rank'}: {self.reason}."


@dataclass(frozen=True, eq=False)
class ThresholdFit:
    """The fit at one threshold, with its components in the order of those that they resemble."""

    threshold: float
    exceedances: int
    loss: float
    explained: float
    similarity: Floats
    """Each component's overlap with its match in the original fit, from 0 to 1."""
    leading_variables: list[str]
    components: Any
    encoder: Any


@dataclass(frozen=True, eq=False, repr=False)
class Stability(Tabular):
    """Fits at other thresholds. Where they agree, the choice of threshold does not matter."""

    fits: tuple[ThresholdFit, ...]

    def _table(self) -> Columns:
        names = ("threshold", "exceedances", "loss", "explained")
        table = {name: [getattr(fit, name) for fit in self.fits] for name in names}
        return {**table, "least_similarity": [fit.similarity.min() for fit in self.fits]}

    def _parts(self) -> Iterable[Part]:
        yield self._table()


@dataclass(frozen=True, eq=False, repr=False)
class Bootstrap(Shown):
    """Intervals from fits to resampled rows. Each is a pair, of the lower and the upper end."""

    replicates: int
    confidence: float
    loss: tuple[float, float]
    explained: tuple[float, float]
    components: tuple[Any, Any]
    """Each end is laid out as `components_` is."""
    encoder: tuple[Any, Any]
    leading_share: Any
    """How often each variable leads each component."""

    def _parts(self) -> Iterable[Part]:
        yield f"{100 * self.confidence:g}% intervals from {self.replicates} resamples"
        lower, upper = zip(self.loss, self.explained, strict=True)
        yield {"": ["loss", "explained"], "lower": lower, "upper": upper}


@dataclass(frozen=True, eq=False)
class Baseline:
    """What another method finds in the same extreme rows."""

    components: Any
    """Its eigenvectors or its clusters' centres, laid out as `components_` is."""
    weights: Floats
    """Its eigenvalues, or its clusters' shares."""
    elbow: Floats
    """Its own error with 1, 2, ... components."""


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Tabular):
    """How well each method rebuilds the extreme rows from the same number of components."""

    errors: dict[str, dict[str, float]]
    """For each method its absolute, squared and angular error. Max-stable PCA minimises the first,
    Drees and Sabourin's PCA the second, and Janßen and Wan's k-means the third."""
    drees_sabourin: Baseline
    cooley_thibaud: Baseline
    janssen_wan: Baseline

    def _table(self) -> Columns:
        return columns_by_method(self.errors)

    def _parts(self) -> Iterable[Part]:
        yield "Error in rebuilding the extreme rows, scaled to norm 1"
        yield self._table()


@dataclass(frozen=True, eq=False, repr=False)
class Backtest(Tabular):
    """How well the risk figures forecast rare joint events in rows that the fit had not seen."""

    scores: dict[str, dict[str, float]]
    """For "law", which `risk` answers by, for "max_stable" and for a "gaussian" copula: the deviance,
    the expected number of events, and its ratio to the observed one."""
    rank: int
    events: int
    observed: int
    notes: tuple[Note, ...]
    kinds: dict[str, dict[str, float]] = field(default_factory=dict)
    """For the events "near", "far", "any" and "many": how often they were "observed", how often the
    law "expected" them, and each method's deviance."""

    def _table(self) -> Columns:
        return columns_by_method(self.scores)

    def _parts(self) -> Iterable[Part]:
        yield f"The {self.events} events that were forecast happened {self.observed} times in all."
        yield self._table()
        if self.kinds:
            yield columns_by_method(self.kinds, "kind")
        yield "A lower deviance is better. A ratio above 1 overstates the risk."
        yield from map(str, self.notes)


@dataclass(frozen=True, eq=False, repr=False)
class RollingBacktest(Tabular):
    """How forecasts of a sum's value at risk fared, each made from earlier rows alone."""

    scores: dict[str, dict[str, float]]
    """For the "law", and for "filtered" and plain "historical" simulation: the breaches, and the chances by
    Kupiec's test of their number and Christoffersen's of their independence."""
    quantile: float
    expected: float
    """The breaches of a method that is right."""
    forecasts: Columns
    """The columns row, sum and value_at_risk, and time if the data had times."""
    notes: tuple[Note, ...]

    def _table(self) -> Columns:
        return columns_by_method(self.scores)

    def _parts(self) -> Iterable[Part]:
        yield f"Breaches of the value at risk at {self.quantile:g}, where {self.expected:.0f} are expected"
        yield self._table()
        yield "A chance below 0.05 speaks against a method."
        yield from map(str, self.notes)


def by_method(table: Columns, key: str = "method") -> dict[str, dict[str, float]]:
    figures = [name for name in table if name != key]
    return {method: {name: float(table[name][row]) for name in figures} for row, method in enumerate(table[key])}


def columns_by_method(methods: dict[str, dict[str, float]], key: str = "method") -> Columns:
    figures = next(iter(methods.values()))
    return {key: list(methods), **{name: [each[name] for each in methods.values()] for name in figures}}


@dataclass(frozen=True, eq=False, repr=False)
class Chi(Tabular):
    """The tail dependence χ of each pair: when one of them is extreme, how often the other is too."""

    variables: list[str]
    empirical: Any
    """In the data. It is a square array, or a frame if a frame was fitted."""
    reconstructed: Any
    """In the data as the components rebuild them."""
    notes: tuple[Note, ...]
    law: Any = None
    """By the joint law, at the `level` that was asked for. It is None without one."""
    observed: Any = None
    """In the record, at that level."""

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws each pair's χ in the model against that in the data. It needs matplotlib."""
        from . import _plots

        return _plots.chi(ax, self._table())

    def _table(self) -> Columns:
        pairs = np.triu_indices(len(self.variables), 1)
        names = np.array(self.variables, object)
        shown = ("empirical", "reconstructed") + (() if self.law is None else ("law", "observed"))
        figures = {name: np.asarray(getattr(self, name))[pairs] for name in shown}
        return {"first": names[pairs[0]], "second": names[pairs[1]], **figures}

    def _parts(self) -> Iterable[Part]:
        yield self._table()
        yield from map(str, self.notes)
