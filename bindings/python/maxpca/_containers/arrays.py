"""NumPy's arrays, masked or not, and the datasets that `read` returns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._dataset import Dataset
from .._library import Floats
from .base import Form, Space, Table, blocks_of, check_numeric, has_mask


@dataclass(frozen=True)
class ArrayForm(Form):
    is_masked: bool = False

    def wrap(self, values: Floats, space: Space) -> Any:
        return self._finished(values.reshape(len(values), *space.shape))

    def wrap_vector(self, values: Floats, space: Space) -> Any:
        return self._finished(values.reshape(space.shape))

    def along(self, name: str, labels: Sequence[Any] | NDArray[Any]) -> Form:
        return self

    def _finished(self, values: Floats) -> Any:
        return np.ma.masked_array(values, np.isnan(values)) if self.is_masked else values


class ArrayTable(Table):
    """The first axis is the rows. All others together are the variables."""

    def __init__(self, data: Any) -> None:
        if isinstance(data, list | tuple) and any(map(has_mask, data)):
            data = np.ma.masked_array(data)  # asarray would drop the rows' masks.
        self._array = data if has_mask(data) else np.asarray(data)
        check_numeric(self._array.dtype)
        if self._array.ndim < 2:
            raise ValueError(
                f"the data must have a row for each observation and a column for each variable, but its shape is "
                f"{self._array.shape}. Reshape your data: X.reshape(1, -1) is one observation"
            )
        self.rows = len(self._array)
        self.space = Space.numbered(self._array.shape[1:])
        self.form = ArrayForm(has_mask(data))

    def blocks(self) -> Iterable[tuple[int, int, Floats]]:
        return blocks_of(self._array)

    def rebuilt(self, record: dict[str, Any]) -> Any:
        return self.form.wrap(self.kept(record)[0], self.space)


@dataclass(frozen=True, eq=False)
class DatasetForm(ArrayForm):
    """Rows of the dataset return as a dataset. Others have no times, and return as an array."""

    rest: dict[str, Any] | None = None

    def wrap(self, values: Floats, space: Space) -> Any:
        return Dataset(values, tuple(space.names), {**(self.rest or {}), "notes": []})

    def along(self, name: str, labels: Sequence[Any] | NDArray[Any]) -> Form:
        return ArrayForm()


class DatasetTable(Table):
    def __init__(self, data: Dataset) -> None:
        self._data = data
        self.rows = len(data)
        self.space = Space.named(data.names)
        self.form = DatasetForm(rest=data._rest)

    def blocks(self) -> Iterable[tuple[int, int, Floats]]:
        return blocks_of(self._data.values)

    def description(self) -> dict[str, Any]:
        return self._data._rest

    def rebuilt(self, record: dict[str, Any]) -> Any:
        return Dataset._from_record(record)
