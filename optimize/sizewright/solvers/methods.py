"""Find a method by its name. Each is imported only when it is used."""

from collections.abc import Callable
from importlib import import_module
from typing import TypeAlias

from sizewright.own import is_slow
from sizewright.problem.problem import Problem
from sizewright.problem.variables import Array
from sizewright.solvers.job import Job
from sizewright.solvers.outcome import Outcome

Method: TypeAlias = Callable[[Problem, Job, Array], Outcome]
"""The array holds designs to start from, (variables, designs); there may be none, or infeasible ones."""

_MODULES = {
    "auto": "sizewright.solvers.auto",
    "enumerate": "sizewright.solvers.enumeration",
    "optuna": "sizewright.solvers.trials",
    "pyomo": "sizewright.solvers.scip",
    "search": "sizewright.solvers.search",
}


def method_named(name: str) -> Method:
    return import_module(_MODULES[name]).solve


def method_for(problem: Problem, job: Job) -> Method:
    """The job's method, with the libraries that it will need loaded."""
    name = job.settings.method
    # A slow model cannot afford batches, so its methods give way to Optuna's budget. Pyomo refuses it.
    if name != "pyomo" and is_slow(problem):
        name = "optuna"
    if not problem.discrete:
        job.load("scipy.optimize")
    if len(problem.objectives) > 1:
        job.load("moocore")
    return job.load(_MODULES[name]).solve
