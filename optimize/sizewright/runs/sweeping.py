"""`sweep`, as a Python function: solve a study again along one or two given values."""

import contextlib
import functools
import itertools
import math
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from sizewright.answer import answer
from sizewright.errors import InputError, Mistakes, suggest
from sizewright.explain.edits import written
from sizewright.limits import CASES
from sizewright.own import black_boxes
from sizewright.problem.variables import Array
from sizewright.results.building import point_of
from sizewright.results.result import Result
from sizewright.results.sweep import Sweep, SweepPoint
from sizewright.results.table import to_csv
from sizewright.runs.folder import claimed
from sizewright.runs.running import started, with_settings
from sizewright.solvers.job import Progress
from sizewright.study.inputs import declared_input
from sizewright.study.load import StudyLike, load_study
from sizewright.study.study import Study
from sizewright.study.values import Values, read_case

_NEIGHBOURS = 4

_Place = tuple[int, ...]


def sweep(
    study: StudyLike,
    along: Mapping[str, Any],
    *,
    output: str | os.PathLike[str] | None = None,
    values: Mapping[str, Any] | None = None,
    design: str = "knee",
    method: str | None = None,
    seed: int | None = None,
    time_limit: str | float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Sweep:
    """Solve at each value of one name, or at each pair of two: `{"speed": "300 rpm:900 rpm:7"}`, or a list.

    `time_limit` is for each point. Of a front, table and plot show `design`: `"knee"` or `"best:NAME"`.
    """
    loaded = with_settings(load_study(study, values), method=method, seed=seed, time_limit=time_limit)
    axes = _axes(loaded, along, values or {})
    texts = {name: [_text(each, number) for number in each.numbers] for name, each in axes.items()}
    first = load_study(loaded, {name: each[0] for name, each in texts.items()})
    choices = ["knee", *(f"best:{each.name}" for each in first.problem.objectives)]
    if design not in choices:
        raise InputError(
            f"there is no design '{design}' at every point", suggest(design, choices), key="design"
        )
    with contextlib.nullcontext() if output is None else claimed(Path(output), loaded) as folder:
        results, interrupted = _solve_all(loaded, first, texts, workers, scheduler, progress)
        if not results:
            raise KeyboardInterrupt
        points = [
            SweepPoint(
                {name: _value(axes[name], index) for name, index in zip(axes, place, strict=True)}, result
            )
            for place, result in sorted(results.items(), key=lambda entry: entry[0][::-1])
        ]
        done = Sweep(
            title=loaded.title, swept=list(axes), design=design, cut_short=interrupted, points=points
        )
        if folder is None or output is None:
            return done
        from sizewright.figures.sweep import sweep_figure

        figure = sweep_figure(done)
        files = {"sweep.csv": to_csv(done.columns()), "sweep.svg": figure.svg(), "sweep.json": done.to_json()}
        folder.write(files)
    return replace(done, folder=Path(output))


def _axes(study: Study, along: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Values]:
    if not 1 <= len(along) <= 2:
        raise InputError(
            "a sweep runs along one name or two", 'write "speed=300 rpm:900 rpm:7"', file="sweep"
        )
    mistakes, axes = Mistakes(), {}
    for name, span in along.items():
        with mistakes.at("sweep", key=name):
            if name in values:
                raise InputError("it is both set and swept", "keep one of the two")
            known = study.problem.names.get(name)
            if (known is None and declared_input(study, name) is None) or (known and known.role == "column"):
                raise InputError(f"there is no name '{name}' to sweep", suggest(name, study.problem.given))
            axes[name] = read_case(_as_case(span), declared_input(study, name))
    mistakes.raise_any()
    if math.prod(len(each.numbers) for each in axes.values()) > CASES:
        raise InputError(f"there are more than {CASES:,} points", "use fewer", file="sweep")
    return axes


def _as_case(span: Any) -> Any:
    if isinstance(span, str):
        parts = [part.strip() for part in span.split(":")]
        if len(parts) != 3:
            raise InputError(f"cannot read '{span}'", 'write FROM:TO:COUNT, such as "300 rpm:900 rpm:7"')
        return dict(zip(("from", "to", "count"), parts, strict=True))
    if isinstance(span, np.ndarray):
        return span.tolist()
    return list(span) if isinstance(span, tuple | range) else span


def _text(axis: Values, number: float) -> Any:
    return axis.words[round(number)] if axis.words else written(number, axis.unit)


def _value(axis: Values, index: int) -> Any:
    number = axis.numbers[index]
    return axis.words[round(number)] if axis.words else round(number) if axis.whole else number


def _solve_all(
    study: Study,
    first: Study,
    texts: dict[str, list[Any]],
    workers: int | None,
    scheduler: str | None,
    progress: Callable[[Progress], None] | None,
) -> tuple[dict[_Place, Result], bool]:
    """In waves from coarse to fine, each point starting from its solved neighbours.

    So the points of a wave can be solved side by side, and the answer does not depend on by how many workers.
    """
    spread = {"workers": workers, "scheduler": scheduler}
    # A black box spreads its own calls over the workers, so its points take their turns.
    outer, inner = ({}, spread) if black_boxes(first.problem) else (spread, {})
    depths = [_depths(len(each)) for each in texts.values()]
    waves: dict[int, list[_Place]] = {}
    for place in itertools.product(*(range(len(each)) for each in depths)):
        waves.setdefault(max(each[index] for each, index in zip(depths, place, strict=True)), []).append(
            place
        )
    results: dict[_Place, Result] = {}
    designs: dict[_Place, Array] = {}
    solve_point = functools.partial(_solve_point, study, inner)
    with started(first, progress=progress, **outer) as job:
        for _, wave in sorted(waves.items()):
            tasks = [
                (
                    {name: texts[name][i] for name, i in zip(texts, place, strict=True)},
                    _starts(designs, place),
                )
                for place in wave
            ]
            answers = job.pool.map(solve_point, tasks, stop=lambda: job.account.interrupted)
            for place, (result, x, interrupted) in zip(wave, answers, strict=False):
                results[place] = result
                designs |= {place: x} if x is not None else {}
                job.account.interrupted |= interrupted
                job.count(result.evaluations)
                job.report("sweeping", len(results) / sum(map(len, waves.values())))
        return results, job.account.interrupted


def _solve_point(
    study: Study, spread: dict[str, Any], task: tuple[dict[str, Any], Array | None]
) -> tuple[Result, Array | None, bool]:
    """The result, its designs as columns, and whether Ctrl-C ended it."""
    values, starts = task
    loaded = load_study(study, values)
    with started(loaded, **spread) as job:
        result = answer(loaded, job, starts, repairs=False)
    columns = [point_of(loaded.problem, design) for design in result.designs]
    return result, np.hstack(columns) if columns else None, job.account.interrupted


def _depths(count: int) -> list[int]:
    """0 for both ends, 1 for the middle, 2 for the quarters, and so on."""
    depths, gaps = [0] * count, [(0, count - 1, 1)]
    while gaps:
        low, high, depth = gaps.pop()
        if high - low > 1:
            middle = (low + high) // 2
            depths[middle] = depth
            gaps += [(low, middle, depth + 1), (middle, high, depth + 1)]
    return depths


def _starts(designs: dict[_Place, Array], place: _Place) -> Array | None:
    nearest = sorted(designs, key=lambda other: math.dist(other, place))[:_NEIGHBOURS]
    return np.hstack([designs[other] for other in nearest]) if nearest else None
