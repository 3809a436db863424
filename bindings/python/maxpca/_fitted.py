"""An analysis in the library, with the layout of the container that it came from."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from . import _core
from ._containers import Form, Space, Table, storage_of
from ._library import Floats, Progress, call


@dataclass(eq=False)
class Fitted:
    """It pickles with the data as they were fitted, so a copy can do all that the original can."""

    handle: _core.Handle
    options: dict[str, Any]
    summary: dict[str, Any]
    space: Space
    form: Form
    """With the components as its rows."""
    blocks: Any = None
    """Those of a chunked array that was fitted without being loaded."""

    @classmethod
    def of(cls, handle: _core.Handle, options: dict[str, Any], space: Space, form: Form, progress: Progress, blocks: Any = None) -> Fitted:
        summary = call("summary", progress, analysis=handle)
        return cls(handle, options, summary, space, form.along("component", component_names(summary["rank"])), blocks)

    @property
    def variables(self) -> list[str]:
        """Those of the space that the library did not set aside."""
        names: list[str] = self.summary["variables"]
        return names

    @property
    def codes(self) -> Space:
        return Space.named(component_names(self.summary["rank"]), "component")

    def wrap(self, values: Floats, form: Form | None = None, name: str | None = None) -> Any:
        """A matrix with a column for each variable, as a container; by default one of components.

        It is in the data's units, unless it has a name of its own.
        """
        form = form or self.form
        return self.described(form.wrap(self.space.spread(values, self.variables), self.space), form, name)

    def wrap_vector(self, values: Floats, name: str) -> Any:
        spread = self.space.spread(values[None], self.variables)[0]
        return self.described(self.form.wrap_vector(spread, self.space), self.form, name)

    def described(self, result: Any, form: Form, name: str | None = None) -> Any:
        return form.described(result, name) if name else form.described(result, self.space.quantity, self.space.units)

    def matched(self, table: Table, owner: str) -> Space:
        """New data's variables by the model's names: their own if both have names, or else in order."""
        call("check_units", given=table.space.units, fitted=self.space.units)
        if table.space.is_named and self.space.is_named:
            return table.space
        ours, theirs = self.space.shape, table.space.shape
        if len(table.space.names) != len(self.space.names):
            raise ValueError(
                f"X has {len(table.space.names)} features, but {owner} is expecting {len(self.space.names)} features as input"
            )
        if len(ours) > 1 and len(theirs) > 1 and ours != theirs:
            raise ValueError(f"each row of X has the shape {theirs}, but those that were fitted had {ours}")
        return replace(table.space, names=self.space.names)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "handle": call("state", analysis=self.handle), "blocks": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        kept = dict(state["handle"])
        if "data" in kept:
            kept["data"] = {**kept["data"], "values": storage_of(kept["data"]["values"])}
            matrices = {name: storage_of(self.summary[name]) for name in ("decoder", "encoder")}
            kept["fit"] = {**{name: self.summary[name] for name in ("loss", "explained", "search")}, **matrices}
        self.handle = call("resume", options=self.options, **kept)


def component_names(count: int) -> list[str]:
    return [f"component_{number}" for number in range(1, count + 1)]
