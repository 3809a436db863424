"""Principal component analysis of extremes.

From many gauges or assets it finds the few drivers of their joint extremes, and says how likely the
next joint flood or crash is. Start at `MaxStablePCA`.

>>> pca = maxpca.MaxStablePCA(n_components=2).fit(maxpca.read("floods.csv"))
>>> print(pca.risk(all={"Passau": "10y", "Linz": "10y"}))
Chance per row: ...
Return period: ... years (90% interval: ...

In the examples, `floods` is a frame of ten years of days at four gauges, `floods.csv` is its file,
`pca` is fitted to it with two components, and `rain` is an xarray array on (time, lat, lon).
"""

from ._answers import (
    Answer,
    Check,
    Contribution,
    Driver,
    Events,
    Level,
    LevelChange,
    LevelTable,
    Question,
    ReturnLevels,
    Versus,
)
from ._checks import Backtest, Baseline, Bootstrap, Chi, Comparison, RankPath, RollingBacktest, Stability, ThresholdFit
from ._data import decluster, prepare, read
from ._dataset import Dataset
from ._decisions import DesignEvents, Losses, Rarity
from ._estimator import MaxStablePCA, load
from ._laws import (
    max_product,
    sample_husler_reiss,
    sample_logistic,
    sample_max_linear,
    sample_measure,
    to_frechet,
    to_pareto,
)
from ._library import call as _call
from ._notes import MaxpcaWarning, Note
from ._pieces import LossPiece

__version__: str = _call("version")

__all__ = [
    "Answer",
    "Backtest",
    "Baseline",
    "Bootstrap",
    "Check",
    "Chi",
    "Comparison",
    "Contribution",
    "Dataset",
    "DesignEvents",
    "Driver",
    "Events",
    "Level",
    "LevelChange",
    "LevelTable",
    "LossPiece",
    "Losses",
    "MaxStablePCA",
    "MaxpcaWarning",
    "Note",
    "Question",
    "RankPath",
    "Rarity",
    "ReturnLevels",
    "RollingBacktest",
    "Stability",
    "ThresholdFit",
    "Versus",
    "decluster",
    "load",
    "max_product",
    "prepare",
    "read",
    "sample_husler_reiss",
    "sample_logistic",
    "sample_max_linear",
    "sample_measure",
    "to_frechet",
    "to_pareto",
]
