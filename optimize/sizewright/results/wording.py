"""A result in plain words, the same in the terminal, the report and the data sheet."""

from sizewright.results.result import Check, Design, Result
from sizewright.units.display import format_number


def headline(result: Result) -> str:
    """What was found, and how sure that is."""
    count, front = len(result.designs), len(result.objectives) > 1
    if result.method == "check":
        passed = sum(design.feasible for design in result.designs)
        if count != 1:
            return f"{passed} of {count} designs meet every requirement."
        return "The design meets every requirement." if passed else "The design fails."
    if result.status == "infeasible":
        return "No design meets the requirements (proven)."
    if result.status == "not_found":
        return "No design was found that meets the requirements. It is not proven that none exists."
    if not result.objectives:
        return "Found a design that meets every requirement."
    found = f"Pareto front of {count} design{'s' * (count != 1)}" if front else "Best design"
    if result.status == "optimal":
        return f"{found}, proven optimal."
    if result.gap is None or front:
        return f"{found} found, not proven optimal."
    return f"{found} found, not proven optimal: it is within {percent(result.gap)} of the best possible."


def percent(share: float) -> str:
    return f"{format_number(100 * share, 3)} %"


def limit_text(result: Result, name: str, check: Check) -> str:
    if check.sense == "whole":
        return "a whole number"
    return f"{check.sense} {result.requirements[name].text(check.limit)}"


def margin_text(design: Design, name: str) -> str:
    check, margin = design.checks[name], design.margins[name]
    if margin < 0 and (check.value is None or check.limit is None):
        return "undefined"
    if check.sense == "whole":
        return ""
    return "0 %" if check.binding else "> 999 %" if margin > 9.99 else percent(margin)


def case_text(result: Result, design: Design, case: int | None) -> str:
    """The operating point, such as `steer = 45 deg`."""
    names = [name for name, each in result.names.items() if each.role == "case" and case is not None]
    return ", ".join(f"{name} = {result.names[name].text(design.values[name][case])}" for name in names)
