"""Scores maxpca and a vine copula in the independent backtest of the real tables.

Usage: vine_backtest.py DATA_FOLDER

Each set of variables that is asked about gets a vine of its own, fitted to its complete rows. The
families are those that Kendall's tau can fit, since maximum likelihood on all takes fifty times as long.
"""

import importlib
import os
import sys
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pyvinecopulib as vines
from numpy.typing import NDArray

import maxpca

Floats = NDArray[np.float64]
DRAWS = 10_000
RAREST = 1e-6
THREADS = os.cpu_count() or 1


def by_maxpca(data: Floats, asked: list[Any]) -> Floats:
    questions = [
        maxpca.Question(any={f"V{k + 1}": f"{100 * chance}%" for k in variables}, at_least=at_least)
        for variables, chance, at_least in asked
    ]
    answers = maxpca.MaxStablePCA(max(1, min(6, data.shape[1] // 2))).fit(data).risks(questions)
    return np.array([answer.probability for answer in answers])


def tilted_uniforms(variables: int) -> tuple[Floats, Floats]:
    """Draws and their weights. In four of five, one coordinate is log-uniformly close to 1."""
    random = np.random.default_rng(1)
    rests = random.random((DRAWS, variables))
    tilted = np.arange(DRAWS * 4 // 5)
    rests[tilted, tilted % variables] = RAREST ** random.random(len(tilted))
    density = 0.2 + 0.8 * np.mean((rests > RAREST) / (-np.log(RAREST) * rests), axis=1)
    return 1 - rests, 1 / (DRAWS * density)


def drawn_from_vine(data: Floats) -> tuple[Floats, Floats]:
    scores = vines.to_pseudo_obs(data[np.isfinite(data).all(axis=1)], ties_method="random", seeds=[1])
    controls = vines.FitControlsVinecop(vines.families.itau, parametric_method="itau", num_threads=THREADS)
    uniforms, weights = tilted_uniforms(data.shape[1])
    return vines.Vinecop.from_data(scores, controls).inverse_rosenblatt(uniforms, num_threads=THREADS), weights


def by_vine(data: Floats, asked: list[Any]) -> Floats:
    draws = {key: drawn_from_vine(data[:, key]) for key in {tuple(question.variables) for question in asked}}
    chances = []
    for variables, chance, at_least in asked:
        rows, weights = draws[tuple(variables)]
        chances.append(weights[(rows > 1 - chance).sum(axis=1) >= at_least].sum())
    return np.maximum(chances, RAREST)  # An event that no draw has must not count as impossible.


def main() -> None:
    warnings.simplefilter("ignore", maxpca.MaxpcaWarning)
    sys.path.append(f"{sys.argv[1]}/tools")
    reference = importlib.import_module("backtest")
    results = []
    for table in sorted(Path(sys.argv[1], "backtest").glob("*.csv")):
        row = []
        for method in (by_maxpca, by_vine):
            began = time.perf_counter()
            row.append((*reference.backtest(reference.read(table), method), time.perf_counter() - began))
        results.append(row)
        print(f"{table.stem:24}", *(f"{name} {score:.2f} ({ratio:.2f}) in {seconds:.0f} s;"
              for name, (score, ratio, seconds) in zip(("maxpca", "vine"), row, strict=True)), flush=True)
    (ours, _, our_time), (theirs, _, their_time) = np.mean(results, axis=0)
    print(f"mean deviance: maxpca {ours:.2f}, vine {theirs:.2f}; maxpca takes {our_time / their_time:.3f} of the time")


if __name__ == "__main__":
    main()
