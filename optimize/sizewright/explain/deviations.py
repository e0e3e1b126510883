"""Put tolerances into a problem's graph, and find the deviations that hurt each requirement most.

A deviation runs from -1 to 1, the two ends of its tolerance.
"""

import functools
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sizewright.conditions import TOLERANCE, Comparison
from sizewright.graph.node import Node, leaf, walk
from sizewright.problem.problem import Problem
from sizewright.problem.variables import Array, Variable
from sizewright.study.study import Study, Tolerance

REPLICATES = 16
SAMPLES = REPLICATES * 256

_MOST_TOLERANCES_FOR_CORNERS = 12
_REACHES = (1.0, 1 / 4, 1 / 16)
_OFFSETS = np.linspace(-1, 1, 9)


def is_exact(comparison: Comparison) -> bool:
    """No part made to a tolerance meets an equality, so that is a target for the nominal design alone."""
    return comparison.sense in ("==", "whole")


def deviated(study: Study, roots: Sequence[Node], deviations: Sequence[Node]) -> list[Node]:
    """The roots, with each toleranced value moved by its deviation wherever it is used."""
    moves: dict[int, list[tuple[Tolerance, Node]]] = {}
    for (name, tolerance), deviation in zip(study.tolerances.items(), deviations, strict=True):
        moves.setdefault(id(study.problem.names[name].node), []).append((tolerance, deviation))
    rewritten: dict[int, Node] = {}
    for node in walk(roots):
        args = tuple(rewritten[id(arg)] for arg in node.args)
        same = all(new is old for new, old in zip(args, node.args, strict=True))
        new = node if same else Node(node.op, args, node.data)
        for tolerance, deviation in moves.get(id(node), ()):
            shift = tolerance.width * deviation
            new = new * (1 + shift) if tolerance.relative else new + shift
        rewritten[id(node)] = new
    return [rewritten[id(root)] for root in roots]


@dataclass(frozen=True, eq=False)
class Survey:
    """One design across its tolerances. The rows are those of `Scattered.rows`, then one for being defined.

    `worst` holds each row's least margin, and `worst_at` (tolerances, rows) where it was found. `on_axes`
    (rows, tolerances) has the least margins with one tolerance at a time. `costs` are those of all points
    tried: first the nominal one, then each tolerance at its upper end, then each at its lower end.
    """

    nominal: Array
    worst: Array
    worst_at: Array
    on_axes: Array
    costs: Array
    pass_shares: Array
    """One for each replicate of the samples."""

    @property
    def failing(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.worst < -TOLERANCE)


class Scattered:
    """A study's problem with one more variable for each tolerance, and without its exact conditions."""

    def __init__(self, study: Study) -> None:
        problem, count = study.problem, len(study.tolerances)
        extra = tuple(Variable(f"±{name}", -1.0, 1.0) for name in study.tolerances)
        pairs = [(c, each) for c in problem.constraints for each in c.comparisons if not is_exact(each)]
        roots = [side for _, each in pairs for side in (each.value, each.limit)]
        roots += [*(each.node for each in problem.objectives), *problem.formulas.values()]
        done = iter(deviated(study, roots, [leaf(each.name) for each in extra]))
        self.rows = pairs
        self.problem: Problem = replace(
            problem,
            variables=(*problem.variables, *extra),
            constraints=tuple(
                replace(constraint, comparisons=(Comparison(next(done), each.sense, next(done)),))
                for constraint, each in pairs
            ),
            objectives=tuple(replace(each, node=next(done)) for each in problem.objectives),
            names={name: replace(problem.names[name], node=next(done)) for name in problem.formulas},
        )
        self.evaluations = 0
        fixed = [np.zeros((count, 1)), np.eye(count), -np.eye(count), _corners(count)]
        self.points = np.hstack([*fixed, _sobol(count, study.settings.seed)])

    def survey(self, design: Array) -> Survey:
        """Try the corners and the samples, then go downhill from the worst of them for each row."""
        count = len(self.points)
        margins, costs = self._evaluate(design, self.points)
        worst, worst_at = margins.min(axis=1), self.points[:, margins.argmin(axis=1)]
        self._descend(design, worst, worst_at, np.flatnonzero(np.isfinite(worst) & (worst < margins[:, 0])))
        on_axes = np.minimum(margins[:, 1 : 1 + count], margins[:, 1 + count : 1 + 2 * count])
        passed = (margins[:, -SAMPLES:] >= -TOLERANCE).all(axis=0)
        return Survey(margins[:, 0], worst, worst_at, on_axes, costs, passed.reshape(REPLICATES, -1).mean(1))

    def _descend(self, design: Array, worst: Array, worst_at: Array, rows: NDArray[np.intp]) -> None:
        """One tolerance at a time, on a finer and finer grid while the worst point lies inside."""
        for reach in _REACHES:
            if not len(rows):
                return
            for axis in range(len(worst_at)):
                points = np.repeat(worst_at[:, rows, None], len(_OFFSETS), axis=2)
                centre = 0.0 if reach == 1 else points[axis]
                points[axis] = np.clip(centre + reach * _OFFSETS, -1, 1)
                margins, _ = self._evaluate(design, points.reshape(len(points), -1))
                tried = margins.reshape(len(margins), len(rows), -1)[rows, np.arange(len(rows))]
                lower = tried.min(axis=1) < worst[rows]
                worst[rows[lower]] = tried.min(axis=1)[lower]
                worst_at[axis, rows[lower]] = points[axis, lower, tried.argmin(axis=1)[lower]]
            rows = rows[(worst_at[:, rows] % 1 != 0).any(axis=0)]

    def _evaluate(self, design: Array, points: Array) -> tuple[Array, Array]:
        self.evaluations += points.shape[1]
        batch = self.problem.evaluate(np.vstack([np.repeat(design[:, None], points.shape[1], 1), points]))
        margins = np.vstack([batch.margins, np.where(batch.defined, np.inf, np.nan)])
        return np.where(np.isnan(margins), -np.inf, margins), batch.costs


def _corners(count: int) -> Array:
    if count > _MOST_TOLERANCES_FOR_CORNERS:
        return np.empty((count, 0))
    return np.array(list(itertools.product((-1.0, 1.0), repeat=count))).T


@functools.lru_cache(maxsize=4)
def _sobol(count: int, seed: int) -> Array:
    """Independently scrambled sequences, one after the other: their spread gives the confidence interval."""
    from scipy.stats import qmc

    streams = np.random.default_rng(seed).spawn(REPLICATES)
    return 2 * np.vstack([qmc.Sobol(count, rng=each).random(SAMPLES // REPLICATES) for each in streams]).T - 1
