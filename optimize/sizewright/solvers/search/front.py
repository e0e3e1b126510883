"""The search for a Pareto front: evolve a rough one, find its ends, then polish evenly spaced points.

A point is polished along the diagonal of the scaled objectives (Pascoletti and Serafini, "Scalarizing
Vector Optimization Problems"), so it keeps its place on the front, whether that is convex or not.
"""

import numpy as np

from sizewright.problem import fronts
from sizewright.problem.variables import Array
from sizewright.solvers.archive import Archive
from sizewright.solvers.polish import Goal, Polisher
from sizewright.solvers.search.evolution import Population
from sizewright.solvers.search.space import Space

_MOST_ROUNDS = 8
_ANCHORS_PER_OBJECTIVE = 6
_NOTABLE = 2e-3
"""A gain of this share of the front's extent shows that the search has not yet settled."""


class FrontSearch:
    def __init__(self, archive: Archive, space: Space) -> None:
        self.archive, self.space, self.problem, self.job = archive, space, archive.problem, archive.job
        self.polisher = Polisher(self.problem, self.job)
        self.objectives, self.points = len(self.problem.objectives), self.job.settings.points
        self._choices = int(np.count_nonzero(space.cells > 1))
        self._polished = Archive(self.problem, self.job)
        self._ends = np.full(self.objectives, np.inf)

    def run(self) -> Array:
        """Returns the designs of the front."""
        self._explore()
        if self.problem.discrete or not self.archive.found:
            return self.archive.candidates
        finished = self._finish()
        return finished if finished.shape[1] and not self.job.must_stop() else self.archive.x

    def _explore(self) -> None:
        size = min(64 + 12 * self.space.size + 32 * self._choices, 400) * self.objectives // 2
        generations = 6 + 3 * self.space.size + 15 * self._choices
        population = Population(self.archive, self.space, size)
        population.evolve(generations)
        patience = idle = 3 if self._choices else 1
        for round_ in range(_MOST_ROUNDS + 4 * bool(self._choices)):
            self._find_ends(population)
            anchors = self._anchors()
            if self._choices and round_ % 2 == 0 or not self.archive.found:
                population = Population(self.archive, self.space, size)
                population.evolve(generations)
            population.adopt()
            population.evolve(generations if round_ else generations // 2)
            self._look_around()
            idle = patience if self._beaten(anchors) else idle - 1
            if self.job.must_stop() or (idle <= 0 and (self.archive.found or round_ > 2)):
                break
        self._find_ends(population)

    @property
    def _widths(self) -> Array:
        costs = self.archive.costs
        size = np.abs(costs).max(axis=1)
        return np.where(size > 0, np.maximum(np.ptp(costs, axis=1), 1e-6 * size), 1.0)

    def _keep(self, designs: list[Array]) -> None:
        if designs:
            x = np.column_stack(designs)
            batch = self.archive.evaluate(x)
            self._polished.add(x[:, batch.feasible], batch.costs[:, batch.feasible])

    def _find_ends(self, population: Population) -> None:
        """The best in each objective and, of all that are as good in it, the best in the others."""
        for index in range(0 if self.problem.discrete else self.objectives):
            if self.job.must_stop():
                return
            goal = Goal.least(self.objectives, index)
            if not np.isfinite(self._ends[index]):
                starts = self.space.designs(population.ranked(index)[:, :: population.size // 2])
                self.archive.evaluate(np.column_stack([self.polisher.quick(x, goal) for x in starts.T]))
            if not self.archive.found:
                for start in self.archive.nearest.T:
                    self._keep([self.polisher.thorough(start, goal)])
            if (
                self.archive.found
                and self.archive.costs[index].min() < self._ends[index] - 1e-6 * self._widths[index]
            ):
                self._find_end(index, goal)

    def _find_end(self, index: int, goal: Goal) -> None:
        end = self.polisher.thorough(self.archive.x[:, self.archive.costs[index].argmin()], goal)
        reference = self.job.evaluate(self.problem, end[:, None]).costs[:, 0]
        self._ends[index], widths = reference[index], self._widths
        reference[index] += 1e-9 * widths[index]
        widths[index] = 0.0
        tied = self.polisher.thorough(end, Goal(reference, widths))
        gain = (reference - self.job.evaluate(self.problem, tied[:, None]).costs[:, 0]) / self._widths
        self._keep([tied if gain.max() > 1e-3 else end])

    def _anchors(self) -> Array:
        """Polish a few points along the front, and return the costs that the front then has there."""
        if not self.archive.found:
            return self.archive.costs
        count = _ANCHORS_PER_OBJECTIVE * self.objectives * (1 + bool(self._choices))
        if self.problem.discrete:
            return self.archive.costs[:, fronts.spread(self.archive.costs, 4 * count)]
        chosen = fronts.spread(self.archive.costs, count)
        self._keep(self._polish(self.archive.x[:, chosen], self.archive.costs[:, chosen]))
        return self._polished.costs

    def _polish(self, starts: Array, references: Array) -> list[Array]:
        widths, ends = self._widths, []
        for index in range(starts.shape[1]):
            if self.job.must_stop():
                break
            self.job.report("polishing the front", index / starts.shape[1])
            ends.append(self.polisher.quick(starts[:, index], Goal(references[:, index], widths)))
        return ends

    def _look_around(self) -> None:
        for _ in range(4 if self._choices and self.archive.found else 0):
            centres = self.space.points(self.archive.x)
            self.archive.evaluate(self.space.designs(self.space.around(centres, 2048)))

    def _beaten(self, anchors: Array) -> bool:
        """Whether the archive has since got notably past one of these points, or past an end."""
        if not anchors.shape[1]:
            return self.archive.found
        costs, widths = self.archive.costs, self._widths[:, None]
        if ((anchors.min(axis=1) - costs.min(axis=1)) / widths[:, 0]).max() > _NOTABLE:
            return True
        gains = (anchors[:, :, None] - costs[:, None, :]) / widths[:, None]
        return bool(((gains.min(axis=0) >= 0) & (gains.max(axis=0) > _NOTABLE)).any())

    def _finish(self) -> Array:
        """Polish an even choice of points; then fill in where some of them fell together or away."""
        final = Archive(self.problem, self.job)
        ends = self._polished.x[:, self._polished.costs.argmin(axis=1)] if self._polished.found else None
        if ends is not None:
            final.evaluate(ends)
        tried = final.costs
        for _ in range(5):
            missing = self.points - final.x.shape[1]
            if missing <= 0 or self.job.must_stop():
                break
            x, costs = self._guides()
            chosen = self._unvisited(costs, tried, missing)
            if not len(chosen):
                break
            polished = self._polish(x[:, chosen], costs[:, chosen])
            self._keep(polished)
            final.evaluate(np.column_stack([*polished, x[:, chosen]])[:, : len(polished)])
            tried = np.hstack([tried, costs[:, chosen], final.costs])
            final = self._unbeaten(final)
        return self._with_fallbacks(final)

    def _guides(self) -> tuple[Array, Array]:
        """A dense picture of the front: the archive, and nearly feasible blends of polished neighbours."""
        x, costs = self.archive.x, self.archive.costs
        known = self._polished.x
        if known.shape[1] > 1:
            u, scaled = self.space.points(known), self._polished.costs / self._widths[:, None]
            first, second, share = _blends(scaled, 8 * self.points, self.space.random)
            mixed = u[:, first] + share * (u[:, second] - u[:, first])
            blends = self.space.designs(
                np.where(self.space.cells > 0, u[:, np.where(share < 0.5, first, second)], mixed)
            )
            batch = self.archive.evaluate(blends)
            near = (batch.violation < 0.01) & ~self.polisher.hopeless(batch.margins)
            x, costs = np.hstack([x, blends[:, near]]), np.hstack([costs, batch.costs[:, near]])
        kept = fronts.nondominated(costs)
        return x[:, kept], costs[:, kept]

    def _unvisited(self, costs: Array, tried: Array, count: int) -> fronts.Indices:
        """At first an even choice; later the guides that lie farthest from all that was tried."""
        widths = self._widths[:, None]
        if tried.shape[1] <= self.objectives:
            chosen = fronts.spread(costs, self.points)
            is_end = fronts.distances(costs[:, chosen] / widths, tried / widths) < 1e-3 / self.points
            return chosen[~is_end]
        return fronts.farthest(costs / widths, tried / widths, count, 0.05 / self.points)

    def _unbeaten(self, final: Archive) -> Archive:
        """Drop a point that another design of the archive beats by more than the polish's own noise."""
        costs, kept = final.costs, Archive(self.problem, self.job)
        noise = 1e-5 * self._widths[:, None]
        front = fronts.nondominated(np.hstack([costs - noise, self.archive.costs]))
        front = front[front < costs.shape[1]]
        kept.add(final.x[:, front], costs[:, front])
        return kept

    def _with_fallbacks(self, final: Archive) -> Array:
        """Where no polish succeeded, as at a step in a formula, the archive's own designs stand in."""
        costs, widths = self.archive.costs, self._widths[:, None]
        spacing = 2.0 / self.points ** (1 / (self.objectives - 1))
        chosen = fronts.farthest(costs / widths, final.costs / widths, self.points, spacing)
        return np.hstack([final.x, self.archive.x[:, chosen]])


def _blends(
    scaled: Array, count: int, random: np.random.Generator
) -> tuple[fronts.Indices, fronts.Indices, Array]:
    """Pairs of neighbours on an ordered front, and for each pair a share of the way between them."""
    if len(scaled) == 2:
        position = scaled[0] - scaled[1]
        places = np.interp(np.linspace(position[0], position[-1], count), position, np.arange(len(position)))
        first = np.minimum(places.astype(np.intp), len(position) - 2)
        return first, first + 1, places - first
    first = random.integers(scaled.shape[1], size=count)
    rivals = random.integers(scaled.shape[1], size=(4, count))
    distance = np.square(scaled[:, rivals] - scaled[:, None, first]).sum(axis=0)
    nearest = np.where(distance > 0, distance, np.inf).argmin(axis=0)
    return first, rivals[nearest, np.arange(count)], random.random(count)
