"""The estimator: its parameters, its fit, and the way to codes and back."""

from __future__ import annotations

import copy
import importlib.util
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._checks import RankPath
from ._chunked import analysed, coded
from ._conditions import covariate_of
from ._containers import Form, Space, Table, table_of
from ._containers.arrays import ArrayForm
from ._containers.base import is_instance
from ._decisions import DecisionMethods
from ._display import Part, as_html, as_text
from ._fitted import Fitted, component_names
from ._library import (
    Floats,
    Path,
    Progress,
    Run,
    Seed,
    Window,
    call,
    known_levels_of,
    path_of,
    plain,
    run_of,
    seed_of,
    threads_of,
    window_of,
)
from ._maps import chosen_names
from ._notes import notes_from
from ._risk import RiskMethods
from ._validation import ValidationMethods

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from typing_extensions import Self
    from xarray import DataArray

Scale: TypeAlias = Literal["pareto", "frechet", "data"]


class MaxStablePCA(RiskMethods, DecisionMethods, ValidationMethods):
    """Finds the few drivers of the joint extremes of many variables, and says how likely those are.

    It takes data in their own units, with a row for each observation: a NumPy array, a pandas frame,
    an xarray array or what `read` returns. Results come back as the same kind. NaN, masked and null
    values are gaps. An xarray array in chunks is fitted by blocks on Dask's workers, without being loaded.

    >>> pca = maxpca.MaxStablePCA(n_components=2).fit(floods)
    >>> pca.components_.shape, pca.explained_ > 0.9
    ((2, 4), True)
    >>> pca.risk(all={"Passau": "10y", "Linz": "10y"}).return_period > 10
    True

    Parameters
    ----------
    n_components
        The rank. By default it is the one that the path suggests or, where there is no clear one,
        half of the variables and at most 6.
    threshold, exceedances
        Which rows are extreme: those whose size on the Pareto scale is above a level, or so many
        of the largest. The default level is the root of the number of rows.
    window
        Turns a series into events of this length first: days, a text such as "36h", or a timedelta.
        Daily data need it, or else one flood counts as several.
    side
        "lower" studies minima, such as losses or droughts. The default is "upper".
    low
        The variables whose extremes are their low values, while those of the others are high: their names, or
        a labelled array that is true for them.
    rows_per_year
        For levels in years and return periods. By default it follows from the times.
    missing
        Gaps are passed over ("mask", the default), cost their rows ("drop_rows"), or are an "error".
    norm
        How a row's size is measured. The default is "max", or "sum" for very many variables.
    tail_level
        Each variable's tail is fitted to its top 1 / tail_level; by default at most 7.5%.
    lone_tails
        True fits each tail to its own record alone. By default similar variables share what they
        say of a tail's shape, and a short record learns from long ones.
    known_levels
        Levels that take the place of the fitted ones, such as an official flood curve: a file or a
        table with the columns variable, return_period and level. An infinite period gives a bound.
    seasons
        False keeps the figures on risk from allowing for the seasons that a record with dates shows.
    wet_years
        False gives all years the same rate of events, even where the record shows wet and dry ones.
    covariate
        Each variable shifts or scales with this: a series or a mapping of values by year or date, a file
        of those, or "time" for a plain trend. `risk`, `levels` and `simulate` then take `at`.
    effect
        "shift" or "scale" says how the covariate acts. By default each variable has what suits it.
    volatility
        True allows for calm and turbulent spells by a GARCH filter, so that `risk` is for the next row.
    anomalies
        True fits the components to how rare each value is for its season and conditions.
    ranks
        The numbers of components that `path` fits, as (first, last) or a range; by default up to 12.
    codes
        "best" gives each row the codes that rebuild it best, which suits gaps and many variables.
        The default, "encoder", is the paper's.
    solver, starts, hops
        "slsqp" is the paper's solver, for small problems. More random `starts`, and more `hops` out
        of a local minimum, make the search longer and surer.
    random_state
        Fixes every result. None is the seed 1, as in the program, so a fit is always repeatable.
    n_jobs
        The threads, which change no result. By default it takes all processors.
    progress
        True shows a bar during long work. A function is called with the task's name and the share done.

    Attributes
    ----------
    components_
        A row for each component: how strongly it drives each variable. This is the transposed decoder.
    encoder_
        A row for each component: how strongly it reads each variable.
    n_components_, leading_variables_
        Their number, and for each the variable that it reads most.
    loss_, explained_, explained_by_variable_
        The error in rebuilding the extreme rows, and the share of them that is rebuilt.
    recurrence_, other_leaders_
        How well each component recurs in the best starts, and who else could lead it. Below 0.8,
        another seed may change it.
    threshold_, exceedances_, norm_, rows_per_year_
        What the fit took, whether it was given or found.
    variables_, set_aside_
        The names by which questions know the variables, and those that were left out as empty or
        constant. The latter are gaps in all results.
    effects_
        With a covariate, the columns variable, effect, slope, slope_low and slope_high; otherwise None.
        A slope is the shift, or the log of the factor, for each unit of the covariate.
    notes_
        All that was noticed about the data, with the warnings.
    n_features_in_, feature_names_in_
        As in scikit-learn.
    """

    def __init__(
        self,
        n_components: int | None = None,
        *,
        threshold: float | None = None,
        exceedances: int | None = None,
        window: Window | None = None,
        side: Literal["upper", "lower"] | None = None,
        low: Sequence[Hashable] | str | DataArray | None = None,
        rows_per_year: float | None = None,
        missing: Literal["mask", "drop_rows", "error"] | None = None,
        norm: Literal["max", "sum", "euclidean"] | None = None,
        tail_level: float | None = None,
        lone_tails: bool | None = None,
        known_levels: Any = None,
        seasons: bool | None = None,
        wet_years: bool | None = None,
        covariate: Any = None,
        effect: Literal["shift", "scale"] | None = None,
        volatility: bool | None = None,
        anomalies: bool | None = None,
        ranks: Run | None = None,
        codes: Literal["encoder", "best"] | None = None,
        solver: Literal["auto", "slsqp"] | None = None,
        starts: int | None = None,
        hops: int | None = None,
        random_state: Seed = None,
        n_jobs: int | None = None,
        progress: Progress = False,
    ) -> None:
        self.n_components = n_components
        self.threshold = threshold
        self.exceedances = exceedances
        self.window = window
        self.side = side
        self.low = low
        self.rows_per_year = rows_per_year
        self.missing = missing
        self.norm = norm
        self.tail_level = tail_level
        self.lone_tails = lone_tails
        self.known_levels = known_levels
        self.seasons = seasons
        self.wet_years = wet_years
        self.covariate = covariate
        self.effect = effect
        self.volatility = volatility
        self.anomalies = anomalies
        self.ranks = ranks
        self.codes = codes
        self.solver = solver
        self.starts = starts
        self.hops = hops
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.progress = progress

    def fit(self, X: Any, y: object = None) -> Self:
        """Finds the components of X. `y` is ignored; it is there for pipelines.

        >>> maxpca.MaxStablePCA(2, threshold=20).fit(floods).threshold_
        20.0
        """
        table = table_of(X)
        check_size(table)
        options = self._options(table)
        handle, blocks = analysed(table, options)
        return self._adopt(Fitted.of(handle, options, table.space, table.form, self.progress, blocks))

    def transform(self, X: Any, *, scale: Scale | None = None) -> Any:
        """The codes of each row: how strongly each component acts in it.

        Variables are found by name where both sides have names, and otherwise by position. By
        default the codes are on the Pareto scale, where 100 is passed in one row of a hundred. On
        the scale "data", each has the units of its component's leading variable.

        >>> pca.transform(floods).columns.tolist()
        ['component_1', 'component_2']
        """
        fitted, table = self._fitted, table_of(X)
        space = fitted.matched(table, type(self).__name__)
        codes = coded(fitted, "encode", table, space, scale)
        if codes is None:
            codes = self._ask("encode", data=self._new_data(table, space), scale=scale)
        output = self._output()
        if output == "polars":
            from ._containers.polars_frames import PolarsForm

            return PolarsForm().wrap(np.asarray(codes), fitted.codes)
        if output != "pandas" or is_instance(X, "pandas", "DataFrame"):
            units = fitted.space.units if scale == "data" else None
            return table.form.described(table.form.wrap(codes, fitted.codes), "codes", units)
        import pandas as pd

        return pd.DataFrame(np.asarray(codes), columns=fitted.codes.names)

    def fit_transform(self, X: Any, y: object = None) -> Any:
        """Fits X, and returns its codes.

        >>> maxpca.MaxStablePCA(2).fit_transform(floods).shape
        (3650, 2)
        """
        return self.fit(X).transform(X)

    def inverse_transform(self, X: Any, *, scale: Scale | None = None) -> Any:
        """The rows that some codes stand for, in data units. `scale` is the one that the codes are on.

        The components describe the extremes, so it is the large values that come back well.

        >>> rebuilt = pca.inverse_transform(pca.transform(floods))
        >>> rebuilt["Ulm"].idxmax() == floods["Ulm"].idxmax()
        True
        """
        fitted, table = self._fitted, table_of(X)
        names = table.space.names
        if set(names) == set(fitted.codes.names) and names != fitted.codes.names:
            raise ValueError(f"the codes must be in the order of the components, got {', '.join(names)}")
        values = coded(fitted, "decode", table, None, scale)
        if values is None:
            return fitted.wrap(self._ask("decode", data={"values": table.storage()}, scale=scale), table.form)
        return fitted.described(table.form.wrap(values, fitted.space), table.form)

    def reconstruct(self, X: Any, *, scale: Scale | None = None) -> Any:
        """X as the components rebuild it, by default in data units. It fills gaps where it can.

        >>> pca.reconstruct(floods).equals(pca.inverse_transform(pca.transform(floods)))
        True
        """
        fitted, table = self._fitted, table_of(X)
        space = fitted.matched(table, type(self).__name__)
        values = coded(fitted, "reconstruct", table, space, scale)
        if values is None:
            values = self._ask("reconstruct", data=self._new_data(table, space), scale=scale)
            values = space.spread(values, fitted.variables)
        return fitted.described(table.form.wrap(values, space), table.form, None if scale == "data" else scale)

    def path(self, *, folds: int | None = None) -> RankPath[Self]:
        """Fits each number of components in `ranks`, and suggests one.

        With `folds` it also gives the loss on rows that each fit has not seen, in so many blocks.

        >>> pca.path(folds=3).to_pandas().columns.tolist()
        ['n_components', 'loss', 'explained', 'held_out_loss', 'held_out_explained']
        """
        found, fitted = self._ask("path", folds=folds), self._fitted
        steps = [Fitted.of(handle, {}, fitted.space, fitted.form, False, fitted.blocks) for handle in found["analyses"]]
        ranks = (steps[0].summary["rank"], steps[-1].summary["rank"])
        fits = []
        for step in steps:
            step.options = {**fitted.options, "rank": step.summary["rank"], "ranks": run_of(ranks)}
            fits.append(copy.copy(self).set_params(n_components=step.summary["rank"], ranks=ranks)._adopt(step))
        held_out = found["held_out"] or {}
        return RankPath(tuple(fits), found["suggested_rank"], found["reason"], held_out.get("loss"), held_out.get("explained"))

    def update(self, X: Any) -> Self:
        """A copy whose volatility has also followed the new rows of X, without a new fit.

        Rows that the model has seen are passed over by their dates. The copy is like one from `load`.

        >>> returns = floods / floods.mean() - 1
        >>> fitted = maxpca.MaxStablePCA(1, volatility=True).fit(returns[:-5])
        >>> fitted.update(returns).risk(all={"Ulm": 0.5}).conditions == f"the row after {returns.index[-1].date()}"
        True
        """
        fitted, table = self._fitted, table_of(X)
        names = fitted.matched(table, type(self).__name__).names
        handle = self._ask("update", data={**table.record(), "names": names})
        return copy.copy(self)._adopt(Fitted.of(handle, {}, fitted.space, fitted.form, False))

    def save(self, path: Path) -> None:
        """Writes the model to a file that `load`, the program and R all open.

        The file serves for risk, new events and new data, and keeps the grid of an xarray array. To keep the methods that fit again, such
        as `bootstrap`, pickle the estimator.

        >>> pca.save("model.json")
        """
        self._ask("save", path=path_of(path), grid=self._fitted.form.layout(self._fitted.space))

    def variable_at(self, lat: float, lon: float) -> str:
        """The name of the grid cell or station that is nearest to a place, for use in a question.

        It warns if the place lies in no cell that was fitted, or apart from the stations.

        >>> maxpca.MaxStablePCA(2).fit(rain).variable_at(lat=47.2, lon=11.1)
        'lat47_lon11'
        """
        return str(self._ask("variable_at", lat=lat, lon=lon))

    def plot_components(self) -> Figure:
        """Draws what each component drives: on maps for a grid or stations, and otherwise as bars.

        It needs matplotlib. The results of `path`, `chi` and `return_levels` have a `plot` too.

        >>> len(pca.plot_components().axes)
        2
        """
        from . import _plots

        return _plots.components(self._fitted)

    def get_feature_names_out(self, input_features: Sequence[str] | None = None) -> NDArray[np.object_]:
        """The names of the codes.

        >>> pca.get_feature_names_out().tolist()
        ['component_1', 'component_2']
        """
        names = self._fitted.codes.names
        if input_features is not None:
            if list(input_features) != list(getattr(self, "feature_names_in_", input_features)):
                raise ValueError("input_features is not equal to feature_names_in_")
            if len(input_features) != self.n_features_in_:
                raise ValueError(f"input_features should have length equal to the {self.n_features_in_} features")
        return np.array(names, object)

    def _options(self, table: Table) -> dict[str, Any]:
        """The parameters as the library calls them, in a copy that later changes do not reach."""
        options = {name: getattr(self, name) for name in MaxStablePCA._defaults() if name != "progress"}
        options.update(
            rank=options.pop("n_components"),
            ranks=run_of(self.ranks),
            window=window_of(self.window),
            low=chosen_names(self.low, table),
            known_levels=known_levels_of(self.known_levels),
            covariate=covariate_of(self.covariate),
            seed=seed_of(options.pop("random_state")),
            threads=threads_of(options.pop("n_jobs")),
        )
        return {name: plain(name, value) for name, value in options.items()}

    def _new_data(self, table: Table, space: Space) -> dict[str, Any]:
        dated = table.record() if self._fitted.summary.get("anomalies") else {"values": table.storage()}
        return {**dated, "names": space.names}

    def _adopt(self, fitted: Fitted) -> Self:
        self._state = fitted
        summary, space = copy.deepcopy(fitted.summary), fitted.space
        self.components_ = fitted.wrap(summary["decoder"].T, name="components")
        self.encoder_ = fitted.wrap(summary["encoder"], name="encoder")
        self.n_components_: int = summary["rank"]
        self.leading_variables_: list[str] = summary["leading_variables"]
        self.loss_: float = summary["loss"]
        self.explained_: float = summary["explained"]
        self.explained_by_variable_ = fitted.wrap_vector(summary["explained_by_variable"], "explained")
        self.recurrence_: Floats = summary["recurrence"]
        self.other_leaders_: list[list[str]] = summary["other_leaders"]
        self.threshold_: float = summary["threshold"]
        self.exceedances_: int = summary["exceedances"]
        self.norm_: str = summary["norm"]
        self.rows_per_year_: float | None = summary["rows_per_year"]
        self.variables_: list[str] = summary["variables"]
        self.set_aside_: list[str] = summary["set_aside"]
        self.effects_: dict[str, Any] | None = summary["effects"]
        self.notes_ = notes_from(summary["notes"])
        self.n_features_in_ = len(space.names)
        vars(self).pop("feature_names_in_", None)
        if space.is_named and (space.columns is None or list(space.columns) == space.names):
            self.feature_names_in_ = np.array(space.names, object)
        return self

    def _parts(self) -> Iterable[Part]:
        yield repr(self)
        if not self.__sklearn_is_fitted__():
            return
        summary = self._fitted.summary
        yield f"{summary['description']}\nRank {self.n_components_} explains {self.explained_:.1%} (loss {self.loss_:.5g})"
        drives = [
            ", ".join(f"{self.variables_[k]} {column[k]:.2f}" for k in np.argsort(-column)[:4] if column[k] > 0)
            for column in summary["decoder"].T
        ]
        yield {"component": range(1, len(drives) + 1), "led by": self.leading_variables_, "drives": drives}
        yield from map(str, self.notes_)

    def summary(self) -> str:
        """The fit in words, with its notes. A notebook shows the same by itself.

        >>> print(pca.summary().splitlines()[1])
        4 variables, 3650 rows, ... exceedances of level 60.42 (max norm)
        """
        return as_text(self._parts())

    def _repr_html_(self) -> str:
        return as_html(self._parts())


def check_size(table: Table) -> None:
    """The library would refuse these too, but scikit-learn's tools look for their own words."""
    shape = (table.rows, len(table.space.names))
    if shape[1] == 0:
        raise ValueError(f"the data has 0 feature(s) (shape={shape}) while a minimum of 1 is required.")
    if shape[0] == 1:
        raise ValueError("the data has 1 sample, but ranks need at least 2 rows")


def load(path: Path) -> MaxStablePCA:
    """Opens a model file from `save`, from the program or from R.

    If the file has a grid and xarray is installed, results are maps, as they are after a fit to an xarray array.

    >>> pca.save("model.json")
    >>> maxpca.load("model.json").risk(any="10y") == pca.risk(any="10y")
    True
    """
    handle = call("load", path=path_of(path))
    grid = call("stored_grid", analysis=handle)
    summary = call("summary", analysis=handle)
    space = Space.named(summary["variables"])
    form: Form = ArrayForm()
    if grid is not None and importlib.util.find_spec("xarray") is not None:
        from ._containers.grids import GridForm
        from ._containers.layouts import space_from

        space, form = space_from(grid), GridForm("component", {})
    fitted = Fitted(handle, {}, summary, space, form.along("component", component_names(summary["rank"])))
    parameters = {name: summary[name] for name in ("threshold", "side", "norm", "codes")}
    return MaxStablePCA(summary["rank"], low=summary["low"] or None, **parameters)._adopt(fitted)
