"""`check`, as a Python function."""

from collections.abc import Mapping
from typing import Any

from sizewright.answer import rate_fixed
from sizewright.results.result import Result
from sizewright.study.load import StudyLike, load_study


def check(study: StudyLike, *, values: Mapping[str, Any] | None = None) -> Result:
    """Rate one design without solving. `values` must fix whatever the study lets vary."""
    return rate_fixed(load_study(study, values))
