"""Answer a study: solve it, or rate its one design, into a result."""

import time
from dataclasses import replace

import numpy as np

from sizewright.errors import InputError, Mistakes
from sizewright.problem import fronts
from sizewright.problem.variables import Array
from sizewright.results.building import rate, result_of
from sizewright.results.result import Design, Result
from sizewright.solvers.job import Job
from sizewright.study.study import Study
from sizewright.verification import solve


def answer(study: Study, job: Job, starts: Array | None = None) -> Result:
    problem, started = study.problem, time.perf_counter()
    solution = solve(problem, job, starts)
    seconds, account = time.perf_counter() - started, replace(job.account)
    designs = rate(problem, solution.designs)
    if len(problem.objectives) > 1 and designs:
        knee = fronts.knee(solution.costs)
        designs[knee] = replace(designs[knee], knee=True)
    warnings = []
    if account.cut_short:
        cause = "The run was interrupted" if account.interrupted else "The time limit cut the run short"
        warnings.append(f"{cause}; this is the best that it had found by then.")
    return result_of(
        study,
        designs,
        status=solution.status,
        method=solution.method,
        reason=solution.reason,
        gap=solution.gap,
        seconds=seconds,
        evaluations=account.evaluations,
        cut_short=account.cut_short,
        warnings=warnings,
    )


def rate_fixed(study: Study) -> Result:
    """Rate a study in which nothing is left to vary."""
    problem, started, mistakes = study.problem, time.perf_counter(), Mistakes()
    for variable in problem.variables:
        with study.source.first.at(mistakes, f"vary.{variable.name}"):
            if variable.low != variable.high:
                raise InputError(
                    "check rates one design, but this name still varies",
                    f"add --set {variable.name}=VALUE, or use `run` to find its best value",
                )
    mistakes.raise_any()
    designs = rate(problem, np.array([variable.low for variable in problem.variables]).reshape(-1, 1))
    return result_of(
        study,
        designs,
        status="feasible" if designs[0].feasible else "infeasible",
        method="check",
        seconds=time.perf_counter() - started,
        evaluations=1,
        warnings=_undefined(study, designs[0]),
    )


def _undefined(study: Study, design: Design) -> list[str]:
    needed = dict.fromkeys([*study.problem.formulas, *(each.name for each in study.problem.objectives)])
    values = {name: design.values[name] for name in needed}
    names = [
        name for name, value in values.items() if None in (value if isinstance(value, list) else [value])
    ]
    return [f"The design fails because these are undefined for it: {', '.join(names)}."] if names else []
