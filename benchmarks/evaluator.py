"""A batch through the evaluator, against the same formulas in hand-written NumPy: the best of 15 runs."""

import timeit
from functools import partial

import numpy as np

from benchmarks import table
from benchmarks.targets import FRONTS, OPTIMA
from benchmarks.task import Task
from sizewright.problem.variables import Array

_BATCHES = (1_000, 10_000, 100_000)


def _by_hand(task: Task, x: Array) -> tuple[Array, Array]:
    with np.errstate(all="ignore"):
        costs, shortfalls = task.rate(*x)
    return np.array(costs), np.array(shortfalls)


def ratio(task: Task, size: int) -> float:
    random = np.random.default_rng(1)
    x = task.problem.snap(np.array([random.uniform(v.low, v.high, size) for v in task.problem.variables]))
    ours, theirs = (
        min(timeit.repeat(call, number=max(50_000 // size, 1), repeat=15))
        for call in (partial(task.problem.evaluate, x), partial(_by_hand, task, x))
    )
    return ours / theirs


def main() -> None:
    table.header("problem", *(f"{size:,} designs" for size in _BATCHES))
    for name in [*OPTIMA, *FRONTS]:
        task = Task.by_hand(name)
        table.row(name, *(f"{ratio(task, size):.2f}×" for size in _BATCHES))
