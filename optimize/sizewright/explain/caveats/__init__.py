"""Caveats: specific reasons to doubt an answer that is right for the study as written.

Each module here finds one kind. Most rate the designs again in another reading of the study, and report
what then changes.
"""

from sizewright.explain.allowance import Allowance
from sizewright.explain.caveats import cases, defaults, numerals, readings, tolerances, unread
from sizewright.explain.caveats.comparison import Subject
from sizewright.results.findings import Caveat
from sizewright.results.result import Design
from sizewright.study.study import Study


def caveats_of(
    study: Study, designs: list[Design], allowance: Allowance, solved: bool = False
) -> list[Caveat]:
    """Of these designs, the one that is shown first. If they were `solved` for, other readings are too."""
    subject = Subject(study, designs, allowance, solved)
    found: list[Caveat] = []
    for kind in (readings, numerals, cases, defaults, tolerances, unread):
        with allowance.attempt("some of the search for caveats"):
            found.extend(kind.caveats(subject))
    return found
