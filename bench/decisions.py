"""Losses, yearly questions, rarity and contributions, against closed forms, plain counts and Oasis.

Usage: decisions.py PROGRAM [DATA_FOLDER]
"""

import io
import json
import shutil
import subprocess
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray
from program import DATA, FOLDER, MODEL, Floats, days, fit, risk, run, spread, write
from scipy import optimize, stats

DAMAGE = FOLDER / "damage.csv"


def losses(curves: dict[str, list[tuple[float, float]]], *flags: object) -> Any:
    points = (f"{name},{level},{loss}\n" for name, curve in curves.items() for level, loss in curve)
    DAMAGE.write_text("variable,level,loss\n" + "".join(points))
    return json.loads(run("losses", MODEL, "--damage", DAMAGE, "--json", *flags).stdout)


def catalogue(years: int, *flags: object) -> tuple[list[str], NDArray[Any], Floats]:
    """Its variables, each event's year from 0, and its values."""
    header, _, rows = run("simulate", MODEL, "--years", years, "--seed", 7, *flags).stdout.partition("\n")
    names = header.split(",")[2:-1]
    table = np.loadtxt(io.StringIO(rows), delimiter=",", usecols=range(1, len(names) + 2))
    return names, table[:, 0].astype(int) - 1, table[:, 1:]


def closed_form(samples: int = 4) -> None:
    """Three exponential variables, independent or equal, lose what they have beyond 6. The record has 400 years.

    Its own sampling error is most of the miss, so it is also tried with the exact quantiles in place of its values.
    """
    dates = days(1601, 2000)[0]
    for alike, exact in product((False, True), repeat=2):
        rate, size = (365.25 * np.exp(-6), 3) if alike else (3 * 365.25 * np.exp(-6), 1)
        counts = np.arange(1, 60)
        aggregate = optimize.brentq(lambda x, r=rate, n=counts: stats.poisson(r).pmf(n) @ stats.gamma(n).sf(x) - 0.01, 1, 99)
        truths = np.array([rate, np.log(rate / -np.log(0.99)), aggregate]) * size
        ratios = []
        for seed in range(samples):
            values = np.random.default_rng(seed).exponential(size=(len(dates), 3))
            values = values[:, :1] + 1e-3 * values if alike else values
            fit(dates, stats.expon.ppf((stats.rankdata(values, axis=0) - 0.5) / len(dates)) if exact else values)
            found = losses({"*": [(6, 0), (106, 100)]}, "--periods", 100, "--interval", "no")
            ratios.append([found["average_annual_loss"], found["curve"][0]["occurrence"], found["curve"][0]["aggregate"]] / truths)
        mean, largest, total = (spread(list(column)) for column in np.transpose(ratios))
        title = ("moving as one" if alike else "independent") + (", exact quantiles" if exact else "")
        print(f"{title}: the mean loss is {mean} of the truth, the 100-year event {largest}, and year {total}", flush=True)


def danube(years: int = 200_000) -> None:
    if not DATA:
        return print("skipped the Danube: MAXPCA_DATA_DIR is not set")
    run("fit", DATA / "data/danube_events.csv", "--rank", 6, "--rows-per-year", 8.4, "--out", MODEL)
    names, year, values = catalogue(years, "--above", "3y")
    rows = [row.split(",") for row in run("levels", MODEL, "--years", "5,20,500").stdout.splitlines()[1:]]
    low, middle, high = np.array([float(row[2]) for row in rows]).reshape(-1, 3).T
    found = losses({name: [(low[k], 0), (high[k], 10)] for k, name in enumerate(names)}, "--periods", "10,100,1000")
    each = 10 * np.clip((values - low) / (high - low), 0, 1).sum(axis=1)
    largest, total = np.zeros(years), np.bincount(year, each, years)
    np.maximum.at(largest, year, each)
    ratios = [point[kind] / np.quantile(plain, 1 - 1 / point["return_period"])
              for point in found["curve"] for kind, plain in (("occurrence", largest), ("aggregate", total))]
    print(f"Danube: the mean loss is {found['average_annual_loss'] / total.mean():.3f} of a catalogue's, and the curves {spread(ratios)}")

    highest = np.zeros((years, len(names)))
    np.maximum.at(highest, year, values)
    ratios = []
    for some, levels, needed in (([0, 20], middle, 2), ([11, 22, 29], low, 3), ([11, 22, 29], middle, 3), (range(31), low, 31),
                                 (range(31), middle, 10), (range(31), middle, 25), (range(31), low, 16)):
        asked = ",".join(f"{names[k]}={levels[k]}" for k in some)
        counted = np.mean((highest > levels)[:, list(some)].sum(axis=1) >= needed)
        ratios.append(risk("--any", asked, "--at-least", needed, "--within-year")["probability"] / counted)
    print(f"Danube: chances within a year are {spread(ratios)} of a catalogue's", flush=True)

    if not shutil.which("lecpy"):
        return print("skipped Oasis: oasislmf is not on the PATH")
    run("losses", MODEL, "--damage", DAMAGE, "--years", 10_000, "--interval", "no", "--ord", FOLDER)
    subprocess.run("mkdir -p input work/events && csvtobin summarycalc -S 1 -i selt.csv -o work/events/all.bin && "
                   "csvtobin occurrence -P 10000 -i occurrence.csv -o input/occurrence.bin && "
                   "lecpy --run_dir . -K events -O theirs.csv -F -f", shell=True, cwd=FOLDER, check=True, capture_output=True)
    ours, theirs = (np.loadtxt(FOLDER / name, delimiter=",", skiprows=1) for name in ("ept.csv", "theirs.csv"))
    known = {(kind, period): loss for _, _, kind, period, loss in theirs}
    gaps = [abs(loss / known[kind, period] - 1) for _, _, kind, period, loss in ours if loss > 0]
    print(f"Oasis: {len(gaps)} points of the four curves differ by at most {max(gaps):.1g}", flush=True)


def storms(random: np.random.Generator, rows: int) -> Floats:
    """Four regions of three gauges, with noise."""
    return np.repeat(random.gumbel(size=(rows, 4)), 3, axis=1) + 0.5 * random.gumbel(size=(rows, 12))


def rarity(samples: int = 3, years: int = 2000) -> None:
    """The fit has 100 years of 50 rows. The rows that are rated are new ones from the true law."""
    worlds: dict[str, Callable[[np.random.Generator, int], Any]] = {
        "independent": lambda random, rows: random.exponential(size=(rows, 8)),
        "Gaussian": lambda random, rows: random.normal(size=(rows, 12)) + random.normal(size=(rows, 1)),
        "Student": lambda random, rows: (random.normal(size=(rows, 12)) + random.normal(size=(rows, 1)))
        / np.sqrt(random.chisquare(4, (rows, 1))),
        "storms": storms,
    }
    for name, world in worlds.items():
        ratios: dict[str, list[float]] = {"true": [], "fitted": []}
        for seed in range(samples):
            random = np.random.default_rng(seed)
            fit(np.arange(5000), world(random, 5000), "--labels", "date", "--rows-per-year", 50)
            (FOLDER / "drawn.csv").write_text(run("simulate", MODEL, "--draws", 50 * years).stdout)
            for kind, table in zip(ratios, (write(np.arange(50 * years), world(random, 50 * years)), FOLDER / "drawn.csv"), strict=True):
                events = json.loads(run("rarity", MODEL, table, "--top", years, "--json").stdout)["events"]
                ratios[kind].append(sum(event["return_period"] > 10 for event in events) / (years / 10))
        print(f"{name}: rows rated over 10 years number {spread(ratios['true'])} of what they should in the true law, "
              f"and {spread(ratios['fitted'])} in the fitted one", flush=True)


def wet_years(samples: int = 5, years: int = 4000) -> None:
    dates, _, year = days(1961, 2020)
    for deviation in (0, 0.3, 0.6):
        in_record, drawn = [], []
        for seed in range(samples):
            random = np.random.default_rng(seed)
            values = storms(random, len(dates))[:, :6] + deviation * random.normal(size=60)[year - 1961, None]
            fit(dates, values)
            passes = (values > np.quantile(values, 1 - 1 / 365.25, axis=0)).any(axis=1)
            counts = np.bincount(year - 1961, passes), np.bincount(catalogue(years)[1], minlength=years)
            in_record.append(counts[0].var(ddof=1) / counts[0].mean())
            drawn.append(counts[1].var() / counts[1].mean())
        print(f"years that differ by {deviation}: the variance over the mean is {spread(in_record)} in the record, and "
              f"{spread(drawn)} in the catalogue; their ratio is {spread(list(np.divide(drawn, in_record)))}", flush=True)


def contributions(samples: int = 5, rows: int = 10_000) -> None:
    """In an elliptical law, a term's share of the expected shortfall is its share of the variance."""
    weights, scales = np.array([1, 2, -1, 0.5, 1]), np.array([1, 1.5, 1, 2, 0.7])
    covariance = np.outer(scales, scales) * (0.5 * np.eye(5) + 0.5)
    truth = weights * (covariance @ weights) / (weights @ covariance @ weights)
    errors = []
    for seed in range(samples):
        random = np.random.default_rng(seed)
        values = random.multivariate_normal(np.zeros(5), covariance, rows) / np.sqrt(random.chisquare(4, (rows, 1)))
        fit(np.arange(rows), values, "--labels", "date", "--lower-tail")
        answer = risk("--sum", ",".join(f"v{k}={weight}" for k, weight in enumerate(weights)), "--quantile", 0.99)
        errors.append(max(abs(part["contribution"] / answer["expected_shortfall"] - truth[int(part["variable"][1:])])
                          for part in answer["contributions"]))
    print(f"Student returns: the worst contribution is off by {np.round(errors, 3)} of the whole", flush=True)


if __name__ == "__main__":
    for study in (closed_form, danube, rarity, wet_years, contributions):
        study()
