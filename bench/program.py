"""Runs the program on made-up records, for the scripts whose arguments are PROGRAM [DATA_FOLDER]."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
PROGRAM = sys.argv[1]
DATA = Path(sys.argv[2]) if sys.argv[2:] else None
SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(SCRATCH.name)
TABLE, MODEL = FOLDER / "table.csv", FOLDER / "model.json"


def run(*words: object) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([PROGRAM, *map(str, words)], capture_output=True, text=True, check=True)


def write(dates: NDArray[Any], values: Floats) -> Path:
    names = ",".join(f"v{k}" for k in range(values.shape[1]))
    lines = (f"{date},{','.join(f'{x:.6g}' for x in row)}" for date, row in zip(dates, values, strict=True))
    TABLE.write_text(f"date,{names}\n" + "\n".join(lines))
    return TABLE


def fit(dates: NDArray[Any], values: Floats, *flags: object) -> str:
    """Returns the notes and warnings."""
    return run("fit", write(dates, values), "--rank", 1, "--out", MODEL, *flags).stderr


def risk(*flags: object) -> Any:
    return json.loads(run("risk", MODEL, "--json", *flags).stdout)


def days(first: int, last: int, season: range = range(366)) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The dates of some years, each with its day of the year and its year."""
    dates = np.arange(f"{first}-01-01", f"{last + 1}-01-01", dtype="datetime64[D]")
    years = dates.astype("datetime64[Y]")
    day = (dates - years).astype(int)
    kept = np.isin(day, season)
    return dates[kept], day[kept], years[kept].astype(int) + 1970


def spread(ratios: list[float]) -> str:
    return f"{np.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
