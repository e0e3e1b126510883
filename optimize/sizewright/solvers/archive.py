"""Remember the best of all designs that a method has evaluated."""

import math

import numpy as np

from sizewright.problem import fronts
from sizewright.problem.problem import Batch, Problem
from sizewright.problem.variables import Array, Indices
from sizewright.solvers.job import Job
from sizewright.solvers.outcome import RUNNERS_UP

_PENDING_LIMIT = 20_000


def best_distinct(problem: Problem, x: Array, order: Indices, count: int) -> Indices:
    """The first `count` of `order` that differ in their discrete variables."""
    settings = x[[variable.discrete for variable in problem.variables]]
    firsts: dict[bytes, int] = {}
    for index in order[: len(order) if len(settings) else 1].tolist():
        firsts.setdefault(settings[:, index].tobytes(), index)
        if len(firsts) == count:
            break
    return np.array(list(firsts.values()), dtype=np.intp)


class Archive:
    """The feasible front or, with one objective, the best design and its runners-up, best first.

    With `capacity`, a larger front is thinned evenly.
    """

    def __init__(self, problem: Problem, job: Job, capacity: int | None = None) -> None:
        self.problem, self.job = problem, job
        self._capacity = capacity
        self._x = [np.empty((len(problem.variables), 0))]
        self._costs = [np.empty((len(problem.objectives), 0))]
        self._pending = 0
        self.nearest = self._x[0]
        self.least_violation = math.inf

    def evaluate(self, x: Array) -> Batch:
        """Evaluate designs that are already on their grids, and keep what is worth keeping."""
        batch = self.job.evaluate(self.problem, x)
        self.add(x[:, batch.feasible], batch.costs[:, batch.feasible])
        if self.least_violation > 0 and x.shape[1] and batch.violation.min() < self.least_violation:
            self.least_violation = float(batch.violation.min())
            self.nearest = x[:, [batch.violation.argmin()]]
        return batch

    def add(self, x: Array, costs: Array) -> None:
        """Take in designs that are known to be feasible."""
        if x.shape[1]:
            self._x.append(x)
            self._costs.append(costs)
            self._pending += x.shape[1]
            self.least_violation = 0.0
        if self._pending > _PENDING_LIMIT:
            self._compact()

    def _compact(self) -> None:
        if not self._pending:
            return
        x, costs = np.concatenate(self._x, axis=1), np.concatenate(self._costs, axis=1)
        if len(costs) > 1:
            kept = fronts.nondominated(costs)
            if self._capacity and len(kept) > 2 * self._capacity:
                kept = kept[fronts.thinned(costs[:, kept], self._capacity)]
        else:
            order = np.argsort(costs.sum(axis=0), kind="stable")
            kept = best_distinct(self.problem, x, order, 1 + RUNNERS_UP)
        self._x, self._costs, self._pending = [x[:, kept]], [costs[:, kept]], 0

    @property
    def found(self) -> bool:
        return self.least_violation == 0

    @property
    def x(self) -> Array:
        self._compact()
        return self._x[0]

    @property
    def costs(self) -> Array:
        self._compact()
        return self._costs[0]

    @property
    def candidates(self) -> Array:
        """The designs kept or, if none is feasible, the nearest."""
        return self.x if self.found else self.nearest

    @property
    def standing(self) -> tuple[float, float]:
        """The least violation and the least cost, with at most one objective."""
        return self.least_violation, float(self.costs[:, 0].sum()) if self.found else math.inf

    def improved_on(self, standing: tuple[float, float], share: float) -> bool:
        """Whether the best cost has fallen by this share since then; without one, whether it is nearer."""
        violation, cost = standing
        if violation > 0:
            return self.least_violation < 0.99 * violation
        return self.standing[1] < cost - share * abs(cost)
