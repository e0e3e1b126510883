"""Peaks, roots and integrals of a function of the crank angle that is smooth piece by piece.

`start` and `end` hold the ends of the pieces, for any number of designs. A function gets angles with
one more axis in front. The step counts are fixed, so that a result is smooth in the design's values.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.floating]
Function: TypeAlias = Callable[[Array], Array]

_GRID = np.linspace(0, 1, 9)
_TRIPLE = np.array([-1.0, 0.0, 1.0])
_NODES = chebyshev.chebpts1(20)
_INTEGRAL_OF_SAMPLES = chebyshev.chebint(
    np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1)), lbnd=-1
)


def peak(function: Function, start: Array, end: Array) -> Array:
    """The highest value on each piece, its ends included: a grid, then ever narrower parabolas."""
    heights = function(start + np.multiply.outer(_GRID, end - start))
    best = heights.max(axis=0)
    place, reach = _GRID[heights.argmax(axis=0)], _GRID[1] / 2
    for narrowing in (3, 8, 30, 30):
        place = np.clip(place, reach, 1 - reach)
        heights = function(start + np.add.outer(reach * _TRIPLE, place) * (end - start))
        best = np.maximum(best, heights.max(axis=0))
        rise, bend = heights[2] - heights[0], 2 * heights[1] - heights[0] - heights[2]
        place = place + reach * rise / np.maximum(2 * bend, np.abs(rise) / 1.5 + 1e-300)
        reach /= narrowing
    return np.maximum(best, function(start + np.clip(place, 0, 1)[None] * (end - start))[0])


def falling_root(function: Function, start: Array, end: Array) -> Array:
    """Where a function that starts above zero first falls through it; `end` if it never does."""
    for _ in range(4):
        heights = function(start + np.multiply.outer(_GRID, end - start))
        passed = np.logical_and.accumulate(heights[1:-1] > 0).sum(axis=0)
        step = (end - start) * _GRID[1]
        start, end = start + passed * step, start + (passed + 1) * step
    before, after = function(np.stack([start, end]))
    return start + (end - start) * np.where(after < 0, before / (before - after), 1)


def running_integral(function: Function, start: Array, end: Array) -> Function:
    """The integral from `start`, as a function of the share of the piece that has been covered."""
    samples = function(start + np.multiply.outer((_NODES + 1) / 2, end - start))
    # Unlike a matrix product, einsum starts no threads, which cost more here than they save.
    series = np.einsum("ij,j...->i...", _INTEGRAL_OF_SAMPLES, samples) * (end - start) / 2
    return lambda share: chebyshev.chebval(2 * share - 1, series, tensor=False)
