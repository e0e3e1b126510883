"""`run`, as a Python function."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from sizewright.answer import answer
from sizewright.errors import Mistakes
from sizewright.results.result import Result
from sizewright.runs.folder import write_results
from sizewright.solvers.job import Job, Progress
from sizewright.study.load import StudyLike, load_study
from sizewright.study.settings import read_setting
from sizewright.study.study import Study

_DEFAULT_TIME_LIMIT = 60.0


def run(
    study: StudyLike,
    *,
    output: str | os.PathLike[str] | None = None,
    values: Mapping[str, Any] | None = None,
    method: str | None = None,
    seed: int | None = None,
    time_limit: str | float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Solve a study: a file, the name of a shipped study, a dict of its tables, or a loaded `Study`.

    `values` fixes names (`{"speed": "1000 rpm"}`). With `output`, the results folder is written there.
    """
    loaded = with_settings(load_study(study, values), method=method, seed=seed, time_limit=time_limit)
    job = Job.start(loaded.settings, loaded.settings.time_limit or _DEFAULT_TIME_LIMIT, progress)
    with job.interruptible():
        result = answer(loaded, job)
    if output is None:
        return result
    write_results(result, Path(output))
    return replace(result, folder=Path(output))


def with_settings(study: Study, **written: Any) -> Study:
    """The study with these `[solver]` entries in place of its own; None leaves one as it is."""
    mistakes, settings = Mistakes(), {}
    for key, value in written.items():
        with mistakes.at(key=key):
            if value is not None:
                settings[key] = read_setting(key, value)
    mistakes.raise_any()
    if not settings:
        return study
    source = study.source.edited({("solver", key): value for key, value in settings.items()})
    return replace(study, settings=replace(study.settings, **settings), source=source)
