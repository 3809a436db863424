"""Samples from known max-stable laws, to try a method on, and the algebra that they rest on.

All samples have Fréchet margins. A seed gives the rows that the program and R draw with it.
"""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from ._containers import storage_of, table_of
from ._library import Floats, Seed, call, seed_of


def sample(n_samples: int, random_state: Seed, **law: object) -> Floats:
    values: Floats = call("sample", rows=n_samples, seed=seed_of(random_state), **law)
    return values


def sample_logistic(n_samples: int, dimension: int, beta: float, *, random_state: Seed = None) -> Floats:
    """Variables that all depend alike: fully for `beta` near 0, and not at all for 1.

    >>> maxpca.sample_logistic(1000, dimension=5, beta=0.5).shape
    (1000, 5)
    """
    return sample(n_samples, random_state, dimension=dimension, beta=beta)


def sample_max_linear(
    n_samples: int, coefficients: ArrayLike, *, beta: float | None = None, random_state: Seed = None
) -> Floats:
    """Each variable is the largest of some factors, each times its coefficient.

    `coefficients` has a row for each variable and a column for each factor. The factors are
    independent or, with `beta`, follow the logistic law.

    >>> rows = maxpca.sample_max_linear(1000, [[1, 0], [0, 1], [0.5, 0.5]])
    >>> bool((rows[:, 2] == 0.5 * rows[:, :2].max(axis=1)).all())
    True
    """
    return sample(n_samples, random_state, coefficients=storage_of(coefficients, "`coefficients`"), beta=beta)


def sample_husler_reiss(n_samples: int, variogram: ArrayLike, *, random_state: Seed = None) -> Floats:
    """The Hüsler-Reiss law, in which two variables depend less the larger their entry of `variogram` is.

    >>> maxpca.sample_husler_reiss(1000, [[0, 1], [1, 0]]).shape
    (1000, 2)
    """
    return sample(n_samples, random_state, variogram=storage_of(variogram, "`variogram`"))


def sample_measure(
    n_samples: int, atoms: ArrayLike, weights: ArrayLike | None = None, *, random_state: Seed = None
) -> Floats:
    """The law of a discrete spectral measure. Each row of `atoms` is the shape of one kind of event.

    >>> maxpca.sample_measure(1000, [[1, 0], [0.5, 0.5], [0, 1]], [0.5, 1, 0.5]).shape
    (1000, 2)
    """
    return sample(n_samples, random_state, atoms=storage_of(atoms, "`atoms`"), weights=weights)


def max_product(left: ArrayLike, right: ArrayLike) -> Floats:
    """The product of two non-negative matrices, with maxima in place of sums.

    >>> maxpca.max_product([[1, 2]], [[3], [4]])
    array([[8.]])
    """
    values: Floats = call("max_product", left=storage_of(left, "`left`"), right=storage_of(right, "`right`"))
    return values


def standardize(X: Any, scale: str) -> Any:
    table = table_of(X)
    values = call("standardize", values=table.storage(), scale=scale)
    return table.form.described(table.form.wrap(values, table.space), scale)


def to_pareto(X: Any) -> Any:
    """Each variable on the Pareto scale, by its ranks: the i-th largest of n values becomes n / i.

    >>> maxpca.to_pareto([[30], [10], [20]]).ravel()
    array([3. , 1. , 1.5])
    """
    return standardize(X, "pareto")


def to_frechet(X: Any) -> Any:
    """Each variable on the unit Fréchet scale, by its ranks.

    >>> maxpca.to_frechet([[30], [10], [20]]).ravel().round(2)
    array([3.48, 0.72, 1.44])
    """
    return standardize(X, "frechet")
