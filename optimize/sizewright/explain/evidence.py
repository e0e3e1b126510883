"""The designs that were tried on an infeasible problem, and what each of them breaks."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sizewright import maths
from sizewright.conditions import TOLERANCE
from sizewright.explain.allowance import Allowance
from sizewright.graph.node import Node, as_node
from sizewright.problem.parts import Constraint, Objective
from sizewright.problem.problem import Problem
from sizewright.problem.variables import Array, Variable
from sizewright.solvers.search.space import Space
from sizewright.verification import Solution

_SAMPLES_TIMES_CASES = 8_192
_STARTS = 8
# Enough to make up for any other shortfall, so that a design with undefined values is never the nearest.
_UNDEFINED = 1e100


def asking(problem: Problem, constraints: Collection[Constraint], least: Node | None = None) -> Problem:
    """The problem with only these constraints, and with `least` as its objective or with none.

    The objectives that it had must still be defined.
    """
    former = {each.name: replace(problem.names[each.name], role="define") for each in problem.objectives}
    objectives = () if least is None else (Objective("shortfall", "min", least),)
    kept = tuple(each for each in problem.constraints if each in constraints)
    return replace(problem, constraints=kept, objectives=objectives, names={**problem.names, **former})


def freeing(problem: Problem, variables: Sequence[Variable]) -> Problem:
    """The problem with these given values as its last variables."""
    names = {each.name for each in variables}
    given = {name: value for name, value in problem.given.items() if name not in names}
    return replace(problem, variables=(*problem.variables, *variables), given=given)


class Evidence:
    """`shortfalls` (constraints, designs) are relative, and zero where a constraint holds.

    It has one more row, for the formulas being defined.
    """

    def __init__(self, problem: Problem, allowance: Allowance, tried: Array) -> None:
        self.problem, self.allowance = problem, allowance
        self.x = np.empty((len(problem.variables), 0))
        self.shortfalls = np.empty((len(problem.constraints) + 1, 0))
        self.eased: set[int] = set()
        """The designs that came out of a solve for the least shortfall."""
        self.add(tried if problem.variables else np.empty((0, 1)))
        if problem.variables and not allowance.slow:
            space = Space(problem, np.random.default_rng(allowance.job.settings.seed))
            self.add(space.designs(space.sample(max(_SAMPLES_TIMES_CASES // problem.case_count, 512))))

    def add(self, x: Array) -> None:
        batch = self.problem.evaluate(x)
        missing = np.where(batch.margins >= -TOLERANCE, 0.0, -batch.margins)
        shortfalls = np.zeros((len(self.shortfalls), x.shape[1]))
        owners = [self.problem.constraints.index(row.constraint) for row in self.problem.folded.rows]
        for owner, row in zip(owners, np.nan_to_num(missing, nan=_UNDEFINED, posinf=_UNDEFINED), strict=True):
            shortfalls[owner] = np.maximum(shortfalls[owner], row)
        shortfalls[-1] = _UNDEFINED * ~batch.defined
        self.x, self.shortfalls = np.hstack([self.x, x]), np.hstack([self.shortfalls, shortfalls])

    def meeting(self, constraints: Collection[Constraint]) -> NDArray[np.intp]:
        """The designs that meet these constraints, from the nearest to the farthest."""
        rows = [*(each in constraints for each in self.problem.constraints), True]
        found = np.flatnonzero(~self.shortfalls[rows].any(axis=0))
        return found[np.argsort(self.shortfalls[:, found].sum(axis=0), kind="stable")]

    def broken_by(self, design: int) -> list[Constraint]:
        shortfalls = self.shortfalls[:-1, design]
        return [each for each, short in zip(self.problem.constraints, shortfalls, strict=True) if short]

    @property
    def nearest(self) -> Array:
        """The few designs that fall short by least, the nearest first."""
        return self.x[:, np.argsort(self.shortfalls.sum(axis=0), kind="stable")[:_STARTS]]

    @property
    def feasible(self) -> Array:
        return self.x[:, ~self.shortfalls.any(axis=0)]

    def seek(self, constraints: Collection[Constraint]) -> Solution | None:
        """Solve for any design that meets these constraints."""
        solution = self.allowance.solve(asking(self.problem, constraints), self.nearest, proof=True)
        if solution:
            self.add(solution.designs)
        return solution

    def ease(self, firm: Collection[Constraint], soft: Collection[Constraint]) -> bool:
        """Solve for the design that meets the firm constraints and misses the soft ones by least.

        Returns whether the solve was made.
        """
        if all(each.low == each.high for each in self.problem.variables):
            return True  # the one design is already here
        worst = [maths.lowest(maths.minimum(*each.margins())) for each in soft]
        total = as_node(sum(maths.maximum(-margin, 0.0) for margin in worst))
        starts = np.hstack([self.x[:, self.meeting(firm)[:_STARTS]], self.nearest])
        solution = self.allowance.solve(asking(self.problem, firm, total), starts)
        if solution and solution.designs.shape[1]:
            self.eased.add(self.x.shape[1])
            self.add(solution.designs[:, :1])
        return solution is not None
