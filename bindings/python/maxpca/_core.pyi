"""The compiled part. bindings/bridge/bridge.cpp lists the calls."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

class Handle:
    """An analysis that lives in the library."""

class Storage:
    """A matrix in the library's memory. The call that it is passed to uses it up."""

    def __init__(self, rows: int, columns: int) -> None: ...
    def put(self, row: int, column: int, block: NDArray[np.float64]) -> None: ...

def call(
    name: str, arguments: dict[str, Any], progress: Callable[[str, float], object] | None
) -> tuple[Any, list[dict[str, Any]]]: ...
