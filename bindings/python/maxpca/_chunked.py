"""The way by blocks, for chunked arrays. Dask is imported only once one of them has come."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _core
from ._containers import Space, Table
from ._fitted import Fitted
from ._library import Callback, call


def analysed(table: Table, options: dict[str, Any]) -> tuple[_core.Handle, Any]:
    """The library's analysis of a table, with its blocks. There are none if it was loaded into this process."""
    array = table.chunked()
    if array is not None and array.size > 0:
        from ._dask_blocks import Blocks

        blocks = Blocks(array, array.ndim - len(table.space.shape))
        if len(blocks.widths) > 1 and call("suits_blocks", options=options):
            outline = {**table.description(), "values": _core.Storage(table.rows, 0)}
            layout = {"names": table.space.names, "widths": blocks.widths, "run": Callback(blocks.run)}
            return call("analyse_blocks", data=outline, options=options, **layout), blocks
    return call("analyse", data=table.record(), options=options), None


def coded(fitted: Fitted, coding: str, table: Table, space: Space | None, scale: str | None) -> Any:
    """What the call `coding` gives, with a column for each of the `space` where it gives rows. It is lazy if the table
    is. The space is None for a table of codes, and the result is None if blocks cannot do the work."""
    if fitted.blocks is None or table.rows == 0:
        return None
    stages = call("stages", analysis=fitted.handle, coding=coding, scale=scale)
    if not stages:
        return None
    from ._dask_stages import Stages, in_order, places_of

    columns = None if space is None else places_of(fitted.space.names, space.names)
    if space is None and len(table.space.names) != fitted.summary["rank"]:
        raise ValueError(f"the codes must have {fitted.summary['rank']} columns, got {len(table.space.names)}")
    if space is not None and (absent := np.setdiff1d(fitted.variables, space.names)).size:
        raise ValueError(f"the data lack {absent.size} of the fitted variables, such as {absent[0]}")
    values = Stages(stages, fitted.blocks, fitted.summary["rank"])(table, columns)
    if space is not None and coding == "reconstruct":
        values = in_order(values, places_of(space.names, fitted.space.names))
    return values if table.chunked() is not None else values.compute()
