"""Rate designs across `[tolerances]`."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sizewright.conditions import TOLERANCE
from sizewright.explain.allowance import Allowance
from sizewright.explain.deviations import REPLICATES, SAMPLES, Scattered, Survey
from sizewright.problem.rating import verdict
from sizewright.problem.variables import Array
from sizewright.results.building import point_of, stored_margin
from sizewright.results.findings import Scatter
from sizewright.results.result import Design
from sizewright.study.study import Study

_STUDENT_T = 2.131  # two-sided 95 %, for the 15 degrees of freedom of 16 replicates
_UNSEEN = 3.69  # -ln 0.025: as many failures as may be expected of samples among which none was seen


def is_robust(study: Study) -> bool:
    return study.settings.robust and bool(study.tolerances)


def passes(study: Study, x: Array) -> NDArray[np.bool_]:
    """Whether each design is feasible and, if the study asks for that, holds across the tolerances."""
    feasible = verdict(study.problem, x).feasible
    if is_robust(study):
        scattered = Scattered(study)
        for index in np.flatnonzero(feasible):
            feasible[index] = not len(scattered.survey(x[:, index]).failing)
    return feasible


def with_tolerances(study: Study, designs: list[Design], allowance: Allowance) -> list[Design]:
    """The designs with their `tolerances`, in this order, as far as the allowance reaches."""
    if not study.tolerances or not designs:
        return designs
    if allowance.slow:
        allowance.leave_out("the tolerances")
        return designs
    allowance.job.load("scipy.stats")
    scattered = Scattered(study)
    done: list[Design] = []
    for design in designs:
        if done and allowance.spent:
            allowance.leave_out(f"the tolerances of {len(designs) - len(done)} of the designs")
            break
        survey = scattered.survey(point_of(study.problem, design)[:, 0])
        done.append(replace(design, tolerances=_scatter(study, scattered, survey)))
    return [*done, *designs[len(done) :]]


def _scatter(study: Study, scattered: Scattered, survey: Survey) -> Scatter:
    worst: dict[str, float] = {}
    for (constraint, _), margin in zip(scattered.rows, survey.worst.tolist(), strict=False):
        stored = stored_margin(margin if margin > -np.inf else np.nan)
        worst[constraint.name] = min(stored, worst.get(constraint.name, np.inf))
    share = float(survey.pass_shares.mean())
    error = float(survey.pass_shares.std(ddof=1)) / REPLICATES**0.5
    reach = max(_STUDENT_T * error, _UNSEEN / SAMPLES)
    critical, swings = _critical(study, scattered, survey)
    influence = sorted(zip(study.tolerances, swings.tolist(), strict=False), key=lambda pair: -pair[1])
    objectives = {}
    for objective, costs in zip(study.problem.objectives, survey.costs, strict=True):
        if len(values := objective.sign * costs[np.isfinite(costs)]):
            objectives[objective.name] = [float(values.min()), float(values.max())]
    return Scatter(
        holds=not len(survey.failing),
        worst_margins=worst,
        pass_share=share,
        pass_low=max(share - reach, 0.0),
        pass_high=min(share + reach, 1.0),
        samples=SAMPLES,
        critical=critical,
        influence=dict(influence),
        objectives=objectives,
    )


def _critical(study: Study, scattered: Scattered, survey: Survey) -> tuple[str | None, Array]:
    """The requirement in most danger, or else the first objective; and each tolerance's share in it."""
    with np.errstate(invalid="ignore"):
        # To become undefined is as bad as to lose a margin of 100 %.
        drops = np.nan_to_num(survey.nominal[:-1, None] - survey.on_axes[:-1], nan=0.0, posinf=1.0).clip(0)
    moved = np.flatnonzero(drops.sum(axis=1) > TOLERANCE)
    if len(moved):
        worst, nominal = survey.worst[moved], survey.nominal[moved]
        row = moved[worst.argmin() if worst.min() < -TOLERANCE else (nominal / (nominal - worst)).argmin()]
        return scattered.rows[row][0].name, drops[row] / drops[row].sum()
    for objective, costs in zip(study.problem.objectives, survey.costs, strict=True):
        ends = costs[1 : 1 + 2 * len(study.tolerances)].reshape(2, -1)
        if (swings := np.abs(ends - costs[0]).max(axis=0)).sum() > 0:
            return objective.name, swings / swings.sum()
    return None, np.empty(0)
