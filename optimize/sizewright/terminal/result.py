"""Print a result: the verdict, the design in engineering units, and its requirements."""

from sizewright.results.result import Design, Result
from sizewright.results.wording import case_text, headline, limit_text, listed, margin_text, percent
from sizewright.terminal.explanation import show_conflict, show_explanation
from sizewright.terminal.screen import Screen

_ROWS_OF_A_FRONT = 12
_ROWS_OF_A_TABLE = 50


def show_result(result: Result, screen: Screen) -> None:
    screen.say(result.title, "bold")
    screen.say(headline(result), "bold green" if result.feasible else "bold red")
    if result.method != "check":
        effort = f"{result.method}, {result.evaluations:,} evaluations, {result.seconds:.2f} s."
        screen.say(f"Method: {effort} {result.reason}".rstrip(), "dim")
    if result.method == "check" and len(result.designs) > 1:
        _show_rated(result, screen)
    elif result.designs:
        _show_found(result, screen)
    else:
        show_conflict(result, screen)
        if result.nearest:
            _show_nearest(result, result.nearest, screen)
    if result.notes:
        screen.say()
    for note in result.notes:
        screen.say(note, "dim")


def _show_found(result: Result, screen: Screen) -> None:
    design = result.design()
    if len(result.objectives) > 1 and result.method != "check":
        _show_front(result, screen)
    show_design(result, design, screen)
    show_explanation(result, design, screen)
    if len(result.objectives) < 2 and len(result.designs) > 1:
        screen.heading("Next best" if result.objectives else "Other designs")
        show_designs(result, result.designs[1:], screen)


def _show_nearest(result: Result, design: Design, screen: Screen) -> None:
    screen.heading("The nearest design (it fails)")
    varied = [name for name, each in result.names.items() if each.role == "vary"]
    names = dict.fromkeys([*result.objectives, *varied])
    screen.table([name, value_text(result, design, name)] for name in names)
    if result.requirements:
        screen.say()
        _show_requirements(result, design, screen)


def _show_rated(result: Result, screen: Screen) -> None:
    """One row for each design of a table, with its tightest requirement. Those that fail are listed first."""
    shown = sorted(result.designs, key=lambda design: design.feasible)[:_ROWS_OF_A_TABLE]
    has_labels, has_tolerances = bool(shown[0].label), all(design.tolerances for design in shown)
    rows = []
    for design in shown:
        margins = design.tolerances.worst_margins if result.robust and design.tolerances else {}
        margins = {
            name: m
            for name, m in (design.margins | margins).items()
            if m or design.checks[name].sense[0] in "<>"
        }
        failing = [name for name, margin in margins.items() if margin < 0]
        tightest = min(margins, key=margins.__getitem__, default="")
        rows.append(
            [
                design.label if has_labels else str(design.id),
                "passes" if design.feasible else "FAILS",
                *(value_text(result, design, name) for name in result.objectives),
                *([percent(design.tolerances.pass_share)] if has_tolerances and design.tolerances else []),
                percent(margins[tightest]) if tightest else "",
                ", ".join(sorted(failing, key=margins.__getitem__)) or tightest,
            ]
        )
    count = len(result.designs)
    screen.heading("Designs" if len(shown) == count else f"Designs ({len(shown)} of {count}; -o writes all)")
    header = ["design", "", *result.objectives, *["parts that pass"] * has_tolerances, "least margin", "on"]
    screen.table(rows, header, ["" if design.feasible else "red" for design in shown])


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
    names = list(dict.fromkeys([*result.objectives, *varied]))
    rows = [
        [f"{design.id}{' (knee)' * design.knee}", *(value_text(result, design, name) for name in names)]
        for design in designs
    ]
    header = ["id", *names]
    count = max(screen.columns_that_fit([header, *rows]), 1 + len(result.objectives))
    screen.table((row[:count] for row in rows), header[:count], ["bold" * design.knee for design in designs])
    if count < len(header):
        screen.say(f"  designs.csv also has {listed(header[count:])}.", "dim")


def value_text(result: Result, design: Design, name: str) -> str:
    value = result.objective_value(design, name) if name in result.objectives else design.values[name]
    return result.names[name].text(value)


def show_design(result: Result, design: Design, screen: Screen) -> None:
    def rows(*roles: str) -> list[list[str]]:
        names = [name for name, each in result.names.items() if each.role in roles]
        return [[name, result.names[name].text(design.values[name])] for name in names]

    goals = [
        [name, value_text(result, design, name), "least" if sense == "min" else "largest"]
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
