"""Arguments that give levels or weights as labelled arrays become mappings by the variables' names."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from typing import Any

from ._containers import Table
from ._containers.base import is_instance
from ._fitted import Fitted
from ._library import call, names_of

LEVELS = ("all", "any", "below", "given")
WEIGHTS = ("sum", "weights")


def mapping_of(array: Any, fitted: Fitted, key: str) -> Any:
    from ._containers.cells import units_of
    from ._containers.grids import GridForm
    from ._containers.maps import by_name, is_map

    if key not in WEIGHTS:
        call("check_units", given=units_of(array), fitted=fitted.space.units)
    if not is_map(array, fitted.space):
        return array
    found = by_name(array, fitted.space, isinstance(fitted.form, GridForm), key, key in WEIGHTS)
    set_aside = set(fitted.space.names).difference(fitted.variables)
    if key in WEIGHTS:
        call("check_weights", set_aside=[name for name, weight in found.items() if name in set_aside and weight != 0])
    kept = {name: value for name, value in found.items() if name not in set_aside}
    if not kept:
        raise ValueError(f"`{key}` has no value for any variable that was fitted")
    return kept


def chosen_names(chosen: Any, table: Table) -> list[str] | None:
    """The variables of a table that are named, or for which a labelled array is true."""
    if not (is_instance(chosen, "xarray", "DataArray") and chosen.dtype.kind == "b"):
        return names_of(chosen.values.ravel().tolist() if is_instance(chosen, "xarray", "DataArray") else chosen)
    from ._containers.grids import GridForm
    from ._containers.maps import by_name

    found = by_name(chosen, table.space, isinstance(table.form, GridForm), "low", are_weights=True)
    return [name for name, is_chosen in found.items() if is_chosen]


def with_mappings(arguments: dict[str, Any], fitted: Fitted, more: Iterable[str] = ()) -> dict[str, Any]:
    """`more` are further keys that hold levels."""
    changed = dict(arguments)
    for key in (*LEVELS, *WEIGHTS, *more):
        if is_instance(arguments.get(key), "xarray", "DataArray"):
            changed[key] = mapping_of(arguments[key], fitted, key)
    if isinstance(questions := arguments.get("questions"), Iterable) and not isinstance(questions, str | dict):
        fields = (vars(each) if dataclasses.is_dataclass(each) else each for each in questions)
        changed["questions"] = [with_mappings(each, fitted) if isinstance(each, dict) else each for each in fields]
    return changed
