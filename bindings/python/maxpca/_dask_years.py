"""Catalogues and losses whose years are shared out by Dask. Each task takes one thread."""

from __future__ import annotations

import sys
import warnings
from functools import cached_property
from typing import Any

from . import _core
from ._answers import Events
from ._library import call, plain, reply
from ._notes import notes_from, warning_of
from ._pieces import LossPiece, Years, years_of

try:
    import dask.dataframe as dd
    import pandas as pd
    from dask.base import compute
    from dask.delayed import delayed
except ImportError as error:
    raise ImportError('this needs Dask; install it with: pip install "maxpca[dask]"') from error


class Job:
    """What all chunks share. It travels to each worker once, and the model in it is read once there."""

    def __init__(self, analysis: _core.Handle, variables: list[str], options: dict[str, Any]) -> None:
        self.stored, self.variables = call("stored_model", analysis=analysis), variables
        self.options = {name: plain(name, value) for name, value in options.items()}  # Later changes miss this copy.

    @cached_property
    def analysis(self) -> Any:
        return call("resume", stored=self.stored)

    def ask(self, name: str, first: int, last: int) -> Any:
        return reply(name, analysis=self.analysis, years=(first, last), threads=1, **self.options)[0]

    def shared(self) -> Any:
        """A task of its own, since data that is scattered would be lost with its worker."""
        return delayed(self, traverse=False)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "analysis"}


def table_of(drawn: dict[str, Any], variables: list[str]) -> pd.DataFrame:
    """As `Events.to_pandas` gives it. The drivers, which come last, are text even if there is no event."""
    table = Events(**drawn, _columns=dict(zip(variables, drawn["values"].T, strict=True))).to_pandas()
    return table if len(table) else table.astype({table.columns[-1]: pd.Series([""]).dtype})


def chunk_of(number: int, first: int, last: int) -> pd.DataFrame:
    return pd.DataFrame({"first": [first], "last": [last]}, [number])


def draw_events(chunk: pd.DataFrame, job: Job, told: frozenset[str]) -> pd.DataFrame:
    """The first chunk raises those warnings that only drawn values can show, and a worker sends them to its client."""
    drawn = job.ask("simulate", chunk["first"].item(), chunk["last"].item())
    warn = getattr(sys.modules.get("distributed"), "warn", warnings.warn)
    for note in notes_from(drawn["notes"]):
        if chunk.index[0] == 0 and note.is_warning and note.kind not in told:
            warn(warning_of(note))
    return table_of(drawn, job.variables)


def count_events(events: pd.DataFrame) -> pd.Series[int]:
    return pd.Series([len(events)])


def number_events(events: pd.DataFrame, so_far: pd.Series[int]) -> pd.DataFrame:
    """Gives a chunk the index and the ids that it has in the whole catalogue, of which it ends the first `so_far`."""
    end = so_far.item()
    numbered = events.set_axis(pd.RangeIndex(end - len(events), end))
    numbered[events.columns[0]] = numbered.index + 1
    return numbered


def catalogue(
    analysis: _core.Handle, variables: list[str], years: Years, years_per_chunk: int, options: dict[str, Any]
) -> dd.DataFrame:
    cuts = call("cut_years", years=years_of(years), years_per_chunk=years_per_chunk)
    is_piece = cuts.pop("is_piece")
    # One year is drawn here, which raises the errors and the warnings at once, and gives the columns.
    trial = call("simulate", analysis=analysis, years=(cuts["last"][-1],) * 2, **options)
    told = frozenset(note["kind"] for note in trial["notes"])
    columns = table_of(trial, variables).iloc[:0]

    chunks = dd.from_map(chunk_of, range(len(cuts["first"])), cuts["first"].tolist(), cuts["last"].tolist())
    job = Job(analysis, variables, options).shared()
    events: dd.DataFrame = chunks.map_partitions(draw_events, job, told, meta=columns)
    if not is_piece:
        so_far = events.map_partitions(count_events, meta=(None, "int64")).cumsum()
        events = events.map_partitions(number_events, so_far, meta=columns)
    return events


def draw_losses(job: Job, first: int, last: int) -> LossPiece:
    return LossPiece(**job.ask("loss_piece", first, last))


def loss_pieces(analysis: _core.Handle, years: int, years_per_chunk: int, options: dict[str, Any]) -> list[LossPiece]:
    cuts = call("cut_years", years=years_of(years), years_per_chunk=years_per_chunk)
    if cuts["is_piece"]:
        raise ValueError("`years` must be the number of all years here")
    options = {**options, "of_years": years}
    # One year is drawn here, which raises the errors at once, and with the lines of a file.
    call("loss_piece", analysis=analysis, years=1, **options)
    if isinstance(options["damage"], bytes):
        options["damage"] = call("read_damage", path=options["damage"])
    job = Job(analysis, [], options).shared()
    ends = zip(cuts["first"].tolist(), cuts["last"].tolist(), strict=True)
    return list(compute(*(delayed(draw_losses)(job, first, last) for first, last in ends)))
