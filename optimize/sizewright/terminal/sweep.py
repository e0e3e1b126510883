"""Print a sweep, one row for each point."""

from sizewright.results.sweep import Sweep
from sizewright.terminal.screen import Screen

_ROOM_FOR_LIMITS = 36


def show_sweep(sweep: Sweep, screen: Screen) -> None:
    first, solved = sweep.points[0].result, sum(point.result.feasible for point in sweep.points)
    screen.say(sweep.title, "bold")
    screen.say(
        f"{solved} of {len(sweep.points)} points have a design.", "bold green" if solved else "bold red"
    )
    if len(first.objectives) > 1:
        which = "its knee" if sweep.design == "knee" else f"its {sweep.design.replace(':', ' ')}"
        screen.say(f"Each point has a front; this is {which}. sweep.json holds every design.", "dim")
    names = list(dict.fromkeys([*sweep.swept, *sweep.answers]))
    rows = []
    for point in sweep.points:
        values = [sweep.value(point, name) for name in names]
        texts = [
            "" if v is None else first.names[name].text(v) for name, v in zip(names, values, strict=True)
        ]
        rows.append(texts)
    count = max(screen.columns_that_fit([names, *rows], _ROOM_FOR_LIMITS), len(sweep.swept) + 1)
    pairs = zip(rows, sweep.points, strict=True)
    screen.say()
    screen.table(
        ([*row[:count], point.result.status, sweep.limits(point)] for row, point in pairs),
        [*names[:count], "status", "limited by"],
        ["" if point.result.feasible else "red" for point in sweep.points],
    )


def show_sweep_warnings(sweep: Sweep) -> None:
    screen = Screen(stderr=True)
    study = sweep.points[0].result.study
    warnings = list(study.warnings) if study else []
    if short := sum(point.result.cut_short for point in sweep.points):
        warnings.append(f"{short} of the points were cut short, and show the best that was found by then.")
    if sweep.cut_short:
        warnings.append("The sweep was interrupted; these are the points that it had solved by then.")
    for warning in warnings:
        screen.say(f"warning: {warning}", "yellow")
