"""Print a result: the verdict, the design in engineering units, and its requirements."""

from sizewright.results.result import Design, Result
from sizewright.results.wording import case_text, headline, limit_text, margin_text
from sizewright.terminal.screen import Screen

_ROWS_OF_A_FRONT = 12
_COLUMNS = 8


def show_result(result: Result, screen: Screen) -> None:
    screen.say(result.title, "bold")
    screen.say(headline(result), "bold green" if result.feasible else "bold red")
    if result.method != "check":
        effort = f"{result.method}, {result.evaluations:,} evaluations, {result.seconds:.2f} s."
        screen.say(f"Method: {effort} {result.reason}".rstrip(), "dim")
    if not result.designs:
        return
    design = result.design()
    if len(result.objectives) > 1 and result.method != "check":
        _show_front(result, screen)
    show_design(result, design, screen)
    if len(result.objectives) < 2 and len(result.designs) > 1:
        screen.heading("Next best" if result.objectives else "Other designs")
        show_designs(result, result.designs[1:], screen)


def show_warnings(result: Result) -> None:
    screen = Screen(stderr=True)
    for warning in result.warnings:
        screen.say(f"warning: {warning}", "yellow")


def _show_front(result: Result, screen: Screen) -> None:
    count = len(result.designs)
    picks = {round(index * (count - 1) / (_ROWS_OF_A_FRONT - 1)) for index in range(_ROWS_OF_A_FRONT)}
    shown = [design for index, design in enumerate(result.designs) if index in picks or design.knee]
    screen.heading("The front" if len(shown) == count else f"The front ({len(shown)} of {count} designs)")
    show_designs(result, shown, screen)


def show_designs(result: Result, designs: list[Design], screen: Screen) -> None:
    varied = [name for name, each in result.names.items() if each.role == "vary"]
    names = list(dict.fromkeys([*result.objectives, *varied]))[: max(_COLUMNS, len(result.objectives))]
    rows = [
        [f"{design.id}{' (knee)' * design.knee}", *(_value_text(result, design, name) for name in names)]
        for design in designs
    ]
    screen.table(rows, ["id", *names], ["bold" * design.knee for design in designs])


def _value_text(result: Result, design: Design, name: str) -> str:
    value = result.objective_value(design, name) if name in result.objectives else design.values[name]
    return result.names[name].text(value)


def show_design(result: Result, design: Design, screen: Screen) -> None:
    def rows(*roles: str) -> list[list[str]]:
        names = [name for name, each in result.names.items() if each.role in roles]
        return [[name, result.names[name].text(design.values[name])] for name in names]

    goals = [
        [name, _value_text(result, design, name), "least" if sense == "min" else "largest"]
        for name, sense in result.objectives.items()
    ]
    chosen = [[*row, ""] for row in rows("vary", "column") if row[0] not in result.objectives]
    if goals or chosen:
        screen.heading(f"Design {design.id} (the knee)" if design.knee else "Design")
        screen.table(goals + chosen, styles=["bold"] * len(goals) + [""] * len(chosen))
    computed = [row for row in rows("define", "output") if row[0] not in result.objectives]
    for heading, pairs in (("Computed", computed), ("Model defaults used", rows("default"))):
        if pairs:
            screen.heading(heading)
            screen.table(_side_by_side(pairs, screen.console.width))
    if result.requirements:
        screen.heading("Requirements")
        _show_requirements(result, design, screen)


def _side_by_side(pairs: list[list[str]], width: int) -> list[list[str]]:
    """A long list in two columns, if they fit."""
    needed = sum(max(len(pair[side]) for pair in pairs) + 2 for side in (0, 1))
    if len(pairs) < 10 or 2 * needed + 4 > width:
        return pairs
    half = (len(pairs) + 1) // 2
    return [[*left, "", *right] for left, right in zip(pairs[:half], [*pairs[half:], ["", ""]], strict=False)]


def _show_requirements(result: Result, design: Design, screen: Screen) -> None:
    rows, styles = [], []
    for name, check in design.checks.items():
        state = "FAILS" if design.margins[name] < 0 else "binds" if check.binding else ""
        case = case_text(result, design, check.case) if state else ""
        value = result.requirements[name].text(check.value)
        note = f"{state} at {case}" if case else state
        rows.append([name, value, limit_text(result, name, check), margin_text(design, name), note])
        styles.append({"FAILS": "red", "binds": "yellow", "": ""}[state])
    screen.table(rows, ["name", "value", "limit", "margin", ""], styles)
