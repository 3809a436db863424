"""What the parts of the estimator share: the fitted analysis, and the way to ask it."""

from __future__ import annotations

from typing import Any

from ._conventions import Transformer, not_fitted
from ._fitted import Fitted
from ._library import Progress, call
from ._maps import with_mappings


class Model(Transformer):
    progress: Progress
    _state: Fitted

    @property
    def _fitted(self) -> Fitted:
        if not self.__sklearn_is_fitted__():
            raise not_fitted(self)
        return self._state

    def _ask(self, name: str, /, **arguments: object) -> Any:
        arguments = with_mappings(arguments, self._fitted, ["above"] if name == "simulate" else [])
        return call(name, self.progress, analysis=self._fitted.handle, **arguments)

    def __sklearn_is_fitted__(self) -> bool:
        return "_state" in vars(self)
