"""What all containers have: variables, a form in which results return, and values to hand over."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._library import Floats, Wholes
from .._notes import InputError

BLOCK_CELLS = 2**18
"""So many cells are converted at a time, which bounds the memory that a conversion takes."""
LEAST_BLOCK_ROWS = 8
"""The library stores by columns, and so many doubles of a column fill a cache line."""


@dataclass(frozen=True, eq=False)
class Space:
    """The variables of a container, in the order in which the library gets them."""

    names: list[str]
    shape: tuple[int, ...]
    is_named: bool = True
    """Whether the names are the user's. If not, variables are matched by position."""
    columns: Any = None
    """A frame's own labels."""
    dims: tuple[Any, ...] = ("variable",)
    coords: dict[Any, Any] = field(default_factory=dict)
    quantity: Hashable | None = None
    """The name of a labelled array."""
    units: str | None = None

    @classmethod
    def named(cls, names: Sequence[str], dim: str = "variable") -> Space:
        return cls(list(names), (len(names),), dims=(dim,), coords={dim: list(names)})

    @classmethod
    def numbered(cls, shape: tuple[int, ...], **rest: Any) -> Space:
        return cls([f"V{k + 1}" for k in range(int(np.prod(shape)))], shape, False, **rest)

    def spread(self, values: Floats, names: Sequence[str]) -> Floats:
        """Values of some of the variables become values of all, with gaps for the others."""
        if list(names) == self.names:
            return values
        places = {name: place for place, name in enumerate(self.names)}
        whole = np.full((len(values), len(self.names)), np.nan, order="F")
        whole[:, [places[name] for name in names]] = values
        return whole


class Form(ABC):
    """A kind of container, with the labels of its rows."""

    @abstractmethod
    def wrap(self, values: Floats, space: Space) -> Any:
        """A matrix with this form's rows and a column for each variable, as a container."""

    @abstractmethod
    def wrap_vector(self, values: Floats, space: Space) -> Any:
        """One number for each variable, as a container."""

    @abstractmethod
    def along(self, name: str, labels: Sequence[Any] | NDArray[Any]) -> Form:
        """The same kind with other rows, such as components or new events."""

    def described(self, result: Any, name: Hashable | None, units: str | None = None) -> Any:
        """A result of this form, with its name and units if the kind has room for them."""
        return result

    def layout(self, space: Space) -> dict[str, Any] | None:
        """The grid that a model file is to keep, if the kind has one."""
        return None


class Table(ABC):
    """A user's data. It holds a reference to them, so it is never kept."""

    space: Space
    form: Form
    rows: int

    @abstractmethod
    def blocks(self) -> Iterable[tuple[int, int, Floats]]:
        """The values in pieces, each with the row and the column at which it starts."""

    @abstractmethod
    def rebuilt(self, record: dict[str, Any]) -> Any:
        """The library's dataset of some of these rows, as a container like this one."""

    def description(self) -> dict[str, Any]:
        """The times, the stations and the notes, as the library takes them."""
        return {}

    def chunked(self) -> Any:
        """The values, if they are an array of Dask's, with the dimensions of the rows first. Otherwise None."""
        return None

    def storage(self) -> _core.Storage:
        storage = _core.Storage(self.rows, len(self.space.names))
        for row, column, block in self.blocks():
            storage.put(row, column, block)
        return storage

    def record(self) -> dict[str, Any]:
        return {**self.description(), "values": self.storage(), "names": self.space.names}

    def kept(self, record: dict[str, Any]) -> tuple[Floats, Wholes]:
        return self.space.spread(record["values"], record["names"]), record["rows"]


def is_instance(data: object, module: str, kind: str) -> bool:
    """It imports nothing, which would take longer than a small fit. Whoever holds such an object has done that."""
    return isinstance(data, getattr(sys.modules.get(module), kind, ()))


def has_mask(data: object) -> bool:
    return is_instance(data, "numpy.ma", "MaskedArray")


def check_numeric(dtype: np.dtype[Any]) -> None:
    if dtype.kind == "c":
        raise InputError("Complex data not supported: extremes need values that can be ordered")
    if dtype.kind not in "fiubO":
        raise InputError(f"the data must be numbers, but its type is {dtype}")


def floats_of(values: Any) -> Floats:
    """The values as doubles, with NaN where they are masked. Doubles are not copied."""
    try:
        if has_mask(values):
            return np.where(values.mask, np.nan, values.filled(0).astype(np.float64))
        return np.require(np.asarray(values, dtype=np.float64), requirements="A")
    except (TypeError, ValueError) as error:
        raise InputError(f"the data must be numbers: {error}") from None


def blocks_of(array: NDArray[Any]) -> Iterable[tuple[int, int, Floats]]:
    """An array whose first axis is the rows, a few rows at a time."""
    if array.dtype == np.float64 and array.ndim == 2 and not has_mask(array):
        yield 0, 0, floats_of(array)
        return
    step = max(LEAST_BLOCK_ROWS, BLOCK_CELLS // max(1, int(np.prod(array.shape[1:]))))
    for row in range(0, len(array) if array.size else 0, step):
        block = floats_of(array[row : row + step])
        yield row, 0, block.reshape(len(block), -1)


def storage_of(matrix: Any, name: str = "a matrix") -> _core.Storage:
    """A plain matrix, such as the coefficients of a law."""
    values = floats_of(matrix)
    if values.ndim != 2:
        raise ValueError(f"{name} must have two dimensions, got the shape {values.shape}")
    storage = _core.Storage(*values.shape)
    storage.put(0, 0, values)
    return storage
