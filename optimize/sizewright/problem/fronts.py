"""Pareto fronts. Costs are arrays (objectives, designs), and each function returns indices of designs."""

import heapq
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sizewright.problem.variables import Array

Indices: TypeAlias = NDArray[np.intp]

# Costs that agree to this many digits are equal: the rest is rounding, and must not keep a design alive.
_DIGITS = 11


def nondominated(costs: Array) -> Indices:
    """The designs that no other beats, one of each set of equals, ordered by the first cost."""
    import moocore

    if not costs.shape[1]:
        return np.empty(0, dtype=np.intp)
    fraction, exponent = np.frexp(costs)
    rounded = np.ldexp(np.round(fraction, _DIGITS), exponent)
    kept = np.flatnonzero(moocore.is_nondominated(rounded.T, keep_weakly=False))
    return kept[np.lexsort(costs[::-1, kept])]


def normalised(costs: Array) -> Array:
    """Each objective from 0 at its best to 1 at its worst."""
    low, high = costs.min(axis=1, keepdims=True), costs.max(axis=1, keepdims=True)
    return (costs - low) / np.where(high > low, high - low, 1.0)


def spread(costs: Array, count: int) -> Indices:
    """At most `count` designs of an ordered front, evenly spaced, with the best of each objective."""
    if costs.shape[1] <= count:
        return np.arange(costs.shape[1])
    points = normalised(costs)
    return _spread_along(points, count) if len(costs) == 2 else _spread_over(points, count)


def _spread_along(points: Array, count: int) -> Indices:
    """Drop, again and again, the point whose neighbours are closest together."""
    total = points.shape[1]
    position = (points[0] - points[1]).tolist()  # the city-block distance along a falling curve
    before, after = list(range(-1, total - 1)), list(range(1, total + 1))

    def loss(index: int) -> float:
        return (position[index] - position[before[index]]) * (position[after[index]] - position[index])

    kept = np.ones(total, dtype=bool)
    heap = [(loss(index), index) for index in range(1, total - 1)]
    heapq.heapify(heap)
    for _ in range(total - count):
        known, index = heapq.heappop(heap)
        while loss(index) > known:
            known, index = heapq.heappushpop(heap, (loss(index), index))
        kept[index] = False
        after[before[index]], before[after[index]] = after[index], before[index]
    return np.flatnonzero(kept)


def _spread_over(points: Array, count: int) -> Indices:
    """Start from the extremes, and add the point that is farthest from all chosen ones."""
    chosen = list(dict.fromkeys(points.argmin(axis=1).tolist()))[:count]
    distance = np.min([np.square(points - points[:, [index]]).sum(axis=0) for index in chosen], axis=0)
    while len(chosen) < count:
        chosen.append(int(distance.argmax()))
        distance = np.minimum(distance, np.square(points - points[:, [chosen[-1]]]).sum(axis=0))
    return np.unique(chosen)


def knee(costs: Array) -> int:
    """The design that bulges farthest toward the ideal or, on a front with no bulge, lies nearest to it."""
    points = normalised(costs)
    sums = points.sum(axis=0)
    if sums.min() < sums[points.argmin(axis=1)].min() - 1e-6:
        return int(sums.argmin())
    return int(np.square(points).sum(axis=0).argmin())
