"""A result as the explorer serves it: with its study, if the engine may work on it."""

import math
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from sizewright import __version__
from sizewright.errors import InputError
from sizewright.explore.watching import Look
from sizewright.report.choice import as_shown
from sizewright.results.document import from_plain
from sizewright.results.reading import load_result, study_of
from sizewright.results.result import Result
from sizewright.results.table import columns
from sizewright.study.study import Study


@dataclass(frozen=True)
class View:
    """`run` is 0 for the folder's own result, and counts those solved again. `stamp` is the folder's then."""

    result: Result
    stamp: str
    run: int = 0
    label: str = "Stored result"
    notices: list[str] = field(default_factory=list)

    @property
    def shown(self) -> Result:
        return as_shown(self.result)

    @property
    def study(self) -> Study:
        if self.result.study is None:
            raise InputError(" ".join(self.notices))
        return self.result.study


def view_of(folder: Path, look: Look, trust: bool) -> View:
    if look.running and look.running.result:
        notice = "These are the best designs so far. The run has not finished, and may find better ones."
        return View(from_plain(Result, look.running.result), look.stamp, notices=[notice])
    result = load_result(folder)
    alone = replace(result, folder=None)
    try:
        study = study_of(result, trust)
        _check_study(result, study)
    except InputError as error:
        causes = " ".join(f"{each.cause}; {each.fix}." for each in error.mistakes)
        return View(alone, look.stamp, notices=[f"No drawings, changes or downloads: {causes}"])
    notices = [f"Sizewright {result.version} wrote this result; changes are rated by {__version__}."]
    return View(replace(alone, study=study), look.stamp, notices=notices * (result.version != __version__))


def _check_study(result: Result, study: Study) -> None:
    """Otherwise a changed design would be rated by one study and compared with the result of another."""
    problem, shown = study.problem, as_shown(result)
    formulas = {each.name: each.text for each in problem.constraints if each.kind == "requirement"}
    stored = {name: each.formula for name, each in result.requirements.items() if each.kind == "requirement"}
    differing = {name for name, _ in formulas.items() ^ stored.items()}
    differing |= {name for name in problem.names if name not in result.names}
    values = shown.designs[0].values if shown.designs else {}
    for name, given in problem.given.items():
        if isinstance(values.get(name), int | float) and not math.isclose(values[name], given, rel_tol=1e-9):
            differing.add(name)
    if differing:
        names = ", ".join(sorted(differing)[:5])
        raise InputError(f"the folder's study has changed since the run ({names})", "run it again")


def earlier_front(stored: Result, again: Result) -> dict[str, list[Any]]:
    """The stored designs, in the columns that both results show in the same unit."""
    units = {column.name: column.unit for column in columns(replace(again, designs=again.designs[:1]))}
    return {
        column.name: column.cells
        for column in columns(stored)
        if units.get(column.name) == column.unit and not column.name.startswith("margin(")
        if not any(isinstance(cell, str) for cell in column.cells)
    }
