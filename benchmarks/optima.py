"""One objective: how many of five seeds reach the known optimum to 1e-5, and the median time."""

from functools import partial
from statistics import median

import numpy as np

from benchmarks import table
from benchmarks.peers import optuna_run, pymoo_run, scipy_run
from benchmarks.targets import OPTIMA
from benchmarks.task import SEEDS, Run, Task, sizewright_run

_SOLVERS = {
    "`auto`": sizewright_run,
    "`search` alone": partial(sizewright_run, method="search"),
    "pymoo GA": pymoo_run,
    "SciPy DE": scipy_run,
    "Optuna TPE": optuna_run,
}


def _summary(runs: list[Run], target: float) -> str:
    excess = [float(np.min(run.costs, initial=np.inf)) / target - 1 for run in runs]
    text = f"{sum(each <= 1e-5 for each in excess)}, {table.seconds(median(run.seconds for run in runs))}"
    return f"{text}, proven" if all(run.proven for run in runs) else text


def main() -> None:
    sizewright_run(Task.by_hand("pressure_vessel"), 0)  # imports are not timed
    table.header("problem", "optimum", *_SOLVERS)
    for name, target in OPTIMA.items():
        task = Task.by_hand(name)
        cells = [_summary([solve(task, seed) for seed in SEEDS], target) for solve in _SOLVERS.values()]
        table.row(name, target, *cells)
