"""pymoo, Optuna and SciPy as their manuals set them up. Each is timed from its start to its answer."""

import time
import warnings
from typing import Any

import numpy as np
import optuna
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.optimize import minimize
from scipy.optimize import NonlinearConstraint, differential_evolution

from benchmarks.task import POINTS, Run, Task

PYMOO_EVALUATIONS = 20_000
OPTUNA_FRONT_TRIALS = 5_000
OPTUNA_SINGLE_TRIALS = 500


class _Vectorised(Problem):
    def __init__(self, task: Task) -> None:
        low, high = np.array(task.bounds, dtype=float).T
        costs, shortfalls = task(low[:, None])
        super().__init__(n_var=len(low), n_obj=len(costs), n_ieq_constr=len(shortfalls), xl=low, xu=high)
        self.task = task

    def _evaluate(self, x: Any, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"], out["G"] = (each.T for each in self.task(x.T))


class _Rounding(Repair):
    def _do(self, problem: _Vectorised, x: Any, **kwargs: Any) -> Any:
        return np.where(problem.task.whole, np.rint(x), x)


def pymoo_run(task: Task, seed: int) -> Run:
    """NSGA-II, or with one objective the genetic algorithm."""
    started, problem = time.perf_counter(), _Vectorised(task)
    repair = {"repair": _Rounding()} if any(task.whole) else {}
    algorithm = (NSGA2 if problem.n_obj > 1 else GA)(pop_size=POINTS, **repair)
    found = minimize(problem, algorithm, ("n_eval", PYMOO_EVALUATIONS), seed=seed)
    return task.run_of(found.pop.get("X").T, time.perf_counter() - started)


def optuna_run(task: Task, seed: int) -> Run:
    """NSGA-II, or with one objective TPE. All trials count toward its answer."""
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    objectives, points, bounds, whole = len(task.problem.objectives), [], task.bounds, task.whole

    def objective(trial: optuna.Trial) -> list[float]:
        point = [
            (trial.suggest_int if is_whole else trial.suggest_float)(str(index), *ends)
            for index, (ends, is_whole) in enumerate(zip(bounds, whole, strict=True))
        ]
        points.append(point)
        costs, shortfalls = task(np.array(point, dtype=float)[:, None])
        trial.set_constraint("shortfall", float(np.maximum(shortfalls, 0).sum()))
        return costs[:, 0].tolist()

    started = time.perf_counter()
    sampler = (optuna.samplers.NSGAIISampler if objectives > 1 else optuna.samplers.TPESampler)(seed=seed)
    study = optuna.create_study(directions=["minimize"] * objectives, sampler=sampler)
    study.optimize(objective, n_trials=OPTUNA_FRONT_TRIALS if objectives > 1 else OPTUNA_SINGLE_TRIALS)
    return task.run_of(np.array(points, dtype=float).T, time.perf_counter() - started)


def scipy_run(task: Task, seed: int) -> Run:
    """Differential evolution, for one objective, with a tolerance that lets it converge."""

    def rated(part: int, points: Any) -> Any:
        values = task(np.reshape(points, (len(points), -1)))[part]
        return values if np.ndim(points) == 2 else values[:, 0]

    started = time.perf_counter()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = differential_evolution(
            lambda points: rated(0, points)[0],
            task.bounds,
            constraints=NonlinearConstraint(lambda points: rated(1, points), -np.inf, 0),
            integrality=task.whole,
            vectorized=True,
            updating="deferred",
            tol=1e-7,
            polish=False,
            rng=seed,
        )
    return task.run_of(found.x[:, None], time.perf_counter() - started)
