"""Seasons, covariates and volatility, against exact answers and against extRemes.

Usage: conditions.py PROGRAM [DATA_FOLDER]
"""

import json
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from program import DATA, FOLDER, MODEL, TABLE, Floats, days, fit, risk, run, spread
from scipy import optimize, signal, stats

COVARIATE = FOLDER / "warming.csv"


def warming(year: Any) -> Any:
    return ((year - 1950) / 65) ** 2


def shared_season() -> None:
    """Four gauges that are independent on each day. The last is out of phase."""
    laws: list[Callable[[Floats], Any]] = [
        stats.norm,
        lambda cycle: stats.gumbel_r(1.5 * cycle),
        lambda cycle: stats.t(5, 1.5 * cycle),
        lambda cycle: stats.lognorm(0.6, scale=np.exp(0.5 * cycle)),
        lambda cycle: stats.expon(scale=1 + 0.4 * cycle),
        lambda cycle: stats.genpareto(0.2, scale=np.exp(0.6 * cycle)),
    ]
    dates, day, _ = days(1981, 2020)
    cycle, year = np.cos(2 * np.pi * day / 365.25), np.cos(2 * np.pi * np.arange(365) / 365)
    ratios: dict[str, list[float]] = {"v0=2y,v1=2y": [], "v0=2y,v1=2y,v2=2y": [], "v0=2y,v3=2y": []}
    for seed, law in enumerate(2 * laws):
        random = np.random.default_rng(seed)
        fit(dates, np.array([law(phase * cycle).rvs(random_state=random) for phase in (1, 1, 1, -1)]).T)
        level = optimize.brentq(lambda x, law=law: law(year).sf(x).mean() - 1 / 730.5, 0, 1000)
        own, opposite = law(year).sf(level), law(-year).sf(level)
        for event, truth in zip(ratios, (own**2, own**3, own * opposite), strict=True):
            ratios[event].append(risk("--all", event)["probability"] / truth.mean())
    for event, found in ratios.items():
        print(f"a shared season, {event}: {spread(found)} of the truth", flush=True)


def heat_wave(samples: int = 20) -> None:
    """Sixty summers at six sites, which warm by 2 degrees for each unit of the covariate."""
    spread_of_day, correlation = 2.5, 0.6
    dates, _, year = days(1961, 2020, range(151, 243))
    level = 2 * warming(2020) + 2.2 * spread_of_day

    def exact(when: int) -> float:
        common = np.linspace(-8, 10, 901)
        own = ((level - 2 * warming(when)) / spread_of_day - np.sqrt(correlation) * common) / np.sqrt(1 - correlation)
        return float(0.02 * np.sum(stats.norm.pdf(common) * stats.norm.sf(own) ** 6))

    chances, ratios, covered = [], [], 0
    for seed in range(samples):
        noise = np.random.default_rng(seed).normal(size=(len(dates), 7))
        weather = np.sqrt(correlation) * noise[:, :1] + np.sqrt(1 - correlation) * noise[:, 1:]
        fit(dates, 25 + 2 * warming(year)[:, None] + spread_of_day * weather, "--covariate", COVARIATE)
        answer, truth = risk("--all", f"*={25 + level}", "--at", 2020, "--versus", 1961), exact(2020) / exact(1961)
        chances.append(answer["probability"] / exact(2020))
        ratios.append((answer["probability_ratio"] or np.inf) / truth)
        lower, upper = answer["probability_ratio_interval"]
        covered += lower <= truth <= (upper or np.inf)
    print(f"a joint heat wave: its chance is {spread(chances)} of the truth and its ratio {spread(ratios)}; "
          f"the ratio's interval holds in {covered} of {samples}", flush=True)


def book(samples: int = 4, rows: int = 4000, freedom: int = 5) -> None:
    """Long and short positions in GARCH returns with Student shocks."""
    weights, correlation = np.array([1, 1, -1, 0.5, -0.5]), 0.5 * np.eye(5) + 0.5
    dates = np.busday_offset(np.datetime64("2005-01-03"), np.arange(rows))
    terms = ",".join(f"v{k}={weight}" for k, weight in enumerate(weights))
    ratios: dict[str, list[float]] = {"calm": [], "ordinary": [], "turbulent": []}
    for seed in range(samples):
        random = np.random.default_rng(seed)
        returns = random.normal(size=(rows, 5)) @ np.linalg.cholesky(correlation).T
        returns /= np.sqrt(random.chisquare(freedom, (rows, 1)) / (freedom - 2))
        variance, volatility = np.full(5, 1e-4), np.empty(rows)
        for i in range(rows):
            held = weights * np.sqrt(variance)
            volatility[i] = np.sqrt(held @ correlation @ held)
            returns[i] *= np.sqrt(variance)
            variance = 2e-6 + 0.08 * returns[i] ** 2 + 0.9 * variance
        late = 2500 + np.argsort(volatility[2500:])
        for kind, day in zip(ratios, late[[15, 750, -5]], strict=True):
            fit(dates[:day], returns[:day], "--volatility", "--lower-tail")
            truth = -volatility[day] * stats.t.ppf(0.99, freedom) * np.sqrt(1 - 2 / freedom)
            ratios[kind].append(risk("--sum", terms, "--quantile", 0.99)["value_at_risk"] / truth)
    for kind, found in ratios.items():
        print(f"tomorrow's value at risk, on {kind} days: {spread(found)} of the truth", flush=True)


def steady(samples: int = 60) -> None:
    """Records without any change: plain, persistent, mostly dry, heavy-tailed or skewed."""
    forms: list[Callable[[Floats, np.random.Generator], Any]] = [
        lambda z, _: z,
        lambda z, _: signal.lfilter([1], [1, -0.85], z, axis=0),
        lambda z, _: np.maximum(0, z - 0.5) ** 2,
        lambda z, random: z / np.sqrt(random.chisquare(4, (len(z), 1))),
        lambda z, _: np.exp(z),
    ]
    counts = dict.fromkeys(("shows a season", "--covariate", "--volatility"), 0)
    for seed in range(samples):
        random, dates = np.random.default_rng(seed), days(2000, (2003, 2011, 2029)[seed % 3])[0]
        normal = random.normal(size=(len(dates), (2, 6, 12, 3)[seed % 4])) + 0.7 * random.normal(size=(len(dates), 1))
        told = fit(dates, forms[seed % 5](normal, random))
        counts = {words: count + (words in told) for words, count in counts.items()}
    print(f"of {samples} steady records, so many have a note with these words: {counts}", flush=True)


PEER = """
suppressMessages(library(extRemes))
days <- na.omit(read.csv("{table}"))
years <- aggregate(list(top = days$v0), list(year = as.integer(substr(days$date, 1, 4))), max)
covariate <- read.csv("{covariate}")
x <- function(year) covariate[match(year, covariate[[1]]), 2]
years$x <- x(years$year)
p <- fevd(top, years, location.fun = ~x)$results$par
rate <- function(year) -pevd({level}, p[1] + p[2] * x(year), p[3], p[4], log.p = TRUE)
cat(qevd(exp(-1 / c(10, 50)), p[1] + p[2] * x({last}), p[3], p[4]), rate({last}) / rate({first}))
"""


def beside_peer(title: str, dates: NDArray[Any], values: Floats, covariate: Path, first: int, last: int) -> None:
    """The peer fits a GEV law with a shifting location to each year's maximum, as attribution studies do."""
    fit(dates, values[:, None], "--covariate", covariate, "--effect", "shift", "--window", 7)
    rows = run("levels", MODEL, "--years", "1,10,50", "--at", last).stdout.splitlines()[1:]
    yearly, *levels = ([float(cell) for cell in row.split(",")[2:]] for row in rows)
    answer = risk("--all", f"v0={yearly[0]}", "--at", last, "--versus", first)
    script = PEER.format(table=TABLE, covariate=covariate, level=yearly[0], first=first, last=last)
    *theirs, ratio = map(float, subprocess.check_output(["Rscript", "-e", script], text=True).split())
    shown = [f"{ours:.1f} ({low:.1f} to {high:.1f}) against {peer:.1f}" for (ours, low, high), peer in zip(levels, theirs, strict=True)]
    lower, upper = answer["probability_ratio_interval"]
    print(f"{title}: levels {' and '.join(shown)}; ratio {answer['probability_ratio']:.1f} "
          f"({lower:.1f} to {upper or np.inf:.1f}) against {ratio:.1f}", flush=True)


def peer() -> None:
    probe = ["Rscript", "-e", "library(extRemes)"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True, check=False).returncode:
        return print("skipped the peer: the Rscript on the PATH lacks extRemes")
    dates, _, year = days(1961, 2020, range(151, 243))
    for seed in range(4):
        values = 25 + 2 * warming(year) + np.random.default_rng(seed).gumbel(0, 1.5, len(dates))
        beside_peer(f"made-up heat, with the true ratio {np.exp(2 * (warming(2020) - warming(1961)) / 1.5):.1f}",
                    dates, values, COVARIATE, 1961, 2020)
    if DATA:
        table = np.genfromtxt(DATA / "dated/tmax_trentino.csv", delimiter=",", dtype=str)
        for column in range(1, 5):
            rows = table[1:][~np.isin(table[1:, column], ("", "NA"))]
            beside_peer(table[0, column], rows[:, 0], rows[:, column].astype(float), DATA / "dated/gmst_gistemp.csv", 1961, 2007)


def rolling() -> None:
    if not DATA:
        return print("skipped the share prices: MAXPCA_DATA_DIR is not set")
    flags = ("--returns", "--lower-tail", "--volatility", "--sum", "*=1", "--json")
    found = json.loads(run("backtest", DATA / "dated/share_prices.csv", *flags).stdout)
    counts = {method: found[method]["breaches"] for method in ("law", "filtered", "historical")}
    print(f"share prices: {found['expected']:.0f} breaches are expected, and the methods have {counts}", flush=True)


if __name__ == "__main__":
    COVARIATE.write_text("year,warming\n" + "".join(f"{year},{warming(year)}\n" for year in range(1950, 2021)))
    for study in (shared_season, heat_wave, book, steady, peer, rolling):
        study()
