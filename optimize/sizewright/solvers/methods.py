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
    "auto": "auto",
    "enumerate": "enumeration",
    "optuna": "trials",
    "pyomo": "scip",
    "search": "search",
}


def method_named(name: str) -> Method:
    return import_module(f"sizewright.solvers.{_MODULES[name]}").solve


def method_for(problem: Problem, name: str) -> Method:
    """A slow model cannot afford batches, so its methods give way to Optuna's budget. Pyomo refuses it."""
    return method_named("optuna" if name != "pyomo" and is_slow(problem) else name)
