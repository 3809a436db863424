"""Results as text for a terminal, and as HTML for a notebook."""

from __future__ import annotations

import html
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

Columns: TypeAlias = Mapping[str, Any]
Part: TypeAlias = "str | Columns"

MOST_ROWS = 20
MOST_COLUMNS = 12


def cell_text(value: object) -> str:
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else format(value, ".0f" if 1e4 <= abs(float(value)) < 1e9 else ".4g")
    return "".join(letter if letter.isprintable() else "\N{REPLACEMENT CHARACTER}" for letter in str(value))


def cells_of(table: Columns) -> list[list[str]]:
    """The header and the first rows."""
    names = list(table)[:MOST_COLUMNS]
    rows = [names, *zip(*(table[name][:MOST_ROWS] for name in names), strict=True)]
    more = ["..."] if len(table) > MOST_COLUMNS else []
    cells = [[*map(cell_text, row), *more] for row in rows]
    return [*cells, ["..."] * len(cells[0])] if len(table[names[0]]) > MOST_ROWS else cells


def as_text(parts: Iterable[Part]) -> str:
    lines = []
    for part in parts:
        if isinstance(part, str):
            lines.append(part.rstrip())
            continue
        cells = cells_of(part)
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines += ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
    return "\n".join(lines)


def as_html(parts: Iterable[Part]) -> str:
    def row(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    blocks = []
    for part in parts:
        if isinstance(part, str):
            blocks.append("<p>" + "<br>".join(map(html.escape, part.splitlines())) + "</p>")
            continue
        header, *body = cells_of(part)
        rows = "".join(row("td", cells) for cells in body)
        blocks.append(f"<table><thead>{row('th', header)}</thead><tbody>{rows}</tbody></table>")
    # These classes keep a notebook from reading a name with dollar signs as a formula.
    return '<div class="tex2jax_ignore mathjax_ignore">' + "".join(blocks) + "</div>"


def around(first: Columns, variables: Columns, last: Columns | None = None) -> Columns:
    """A table of variables between other columns. A variable keeps its name, and a column of ours gives way."""
    before, after = ({key + "_" * (key in variables): own[key] for key in own} for own in (first, last or {}))
    return {**before, **variables, **after}


class Shown(ABC):
    """A result that prints as sentences and tables."""

    @abstractmethod
    def _parts(self) -> Iterable[Part]: ...

    def __repr__(self) -> str:
        return as_text(self._parts())

    def _repr_html_(self) -> str:
        return as_html(self._parts())


class Tabular(Shown):
    """A result whose main part is one table."""

    @abstractmethod
    def _table(self) -> Columns: ...

    def to_pandas(self) -> pd.DataFrame:
        """The table that the result prints, whole, as a frame."""
        import pandas as pd

        return pd.DataFrame(dict(self._table()))
