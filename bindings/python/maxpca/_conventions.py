"""What scikit-learn asks of a transformer, without depending on it."""

from __future__ import annotations

import inspect
import sys
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from typing_extensions import Self


class NotFittedError(ValueError, AttributeError):
    """Raised in place of scikit-learn's own where that is not in use."""


def not_fitted(estimator: object) -> Exception:
    kind: type[Exception] = getattr(sys.modules.get("sklearn.exceptions"), "NotFittedError", NotFittedError)
    return kind(f"this {type(estimator).__name__} is not fitted yet; call fit first")


class Transformer:
    """Its parameters are those of `__init__`, which stores each under its own name."""

    @classmethod
    def _defaults(cls) -> dict[str, Any]:
        return {name: parameter.default for name, parameter in inspect.signature(cls).parameters.items()}

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The parameters by name.

        >>> maxpca.MaxStablePCA(3).get_params()["n_components"]
        3
        """
        return {name: getattr(self, name) for name in self._defaults()}

    def set_params(self, **params: Any) -> Self:
        """Changes parameters. They take effect at the next fit.

        >>> maxpca.MaxStablePCA(3).set_params(threshold=10)
        MaxStablePCA(n_components=3, threshold=10)
        """
        known = self._defaults()
        for name in params.keys() - known.keys():
            raise ValueError(f"Invalid parameter {name!r} for {type(self).__name__}; it has {', '.join(known)}")
        vars(self).update(params)
        return self

    def set_output(self, *, transform: Literal["default", "pandas", "polars"] | None = None) -> Self:
        """With "pandas" or "polars", `transform` returns such a frame whatever it is given.

        >>> codes = maxpca.MaxStablePCA(2).set_output(transform="pandas").fit_transform(floods.to_numpy())
        >>> codes.columns.tolist()
        ['component_1', 'component_2']
        """
        if transform not in (None, "default", "pandas", "polars"):
            raise ValueError(f'`transform` must be "default", "pandas" or "polars", got {transform!r}')
        if transform is not None:
            self._sklearn_output_config = {"transform": transform}  # clone copies it by this name.
        return self

    def _output(self) -> str:
        usual = sys.modules["sklearn"].get_config()["transform_output"] if "sklearn" in sys.modules else "default"
        return str(getattr(self, "_sklearn_output_config", {}).get("transform", usual))

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, Tags, TargetTags, TransformerTags

        return Tags(
            estimator_type=None,
            target_tags=TargetTags(required=False),
            transformer_tags=TransformerTags(),
            input_tags=InputTags(three_d_array=True, allow_nan=True),
        )

    def __repr__(self) -> str:
        defaults = self._defaults()
        changed = (f"{name}={value!r}" for name, value in self.get_params().items() if value is not defaults[name])
        return f"{type(self).__name__}({', '.join(changed)})"
