"""What other threads and forked processes must not do while the library works."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext


class Calls:
    """A fork waits for the library's calls on other threads, whose locks nobody would open in the child."""

    def __init__(self) -> None:
        self._turn = threading.Condition()
        self._threads: list[int] = []
        self._forks = 0

    @contextmanager
    def running(self) -> Iterator[None]:
        own = threading.get_ident()
        with self._turn:
            self._turn.wait_for(lambda: self._forks == 0 or own in self._threads)
            self._threads.append(own)
        try:
            yield
        finally:
            with self._turn:
                self._threads.remove(own)
                self._turn.notify_all()

    def before_fork(self) -> None:
        with self._turn:
            self._forks += 1
            self._turn.wait_for(lambda: set(self._threads) <= {threading.get_ident()})

    def after_fork_in_parent(self) -> None:
        with self._turn:
            self._forks -= 1
            self._turn.notify_all()

    def after_fork_in_child(self) -> None:
        self._turn = threading.Condition()
        self._forks = 0


CALLS = Calls()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=CALLS.before_fork, after_in_parent=CALLS.after_fork_in_parent, after_in_child=CALLS.after_fork_in_child
    )


def netcdf_lock() -> AbstractContextManager[object]:
    """The lock of xarray, if it is in use. It may share netCDF-C with us, which is not safe on several threads."""
    return getattr(sys.modules.get("xarray.backends.netCDF4_"), "NETCDF4_PYTHON_LOCK", nullcontext())
