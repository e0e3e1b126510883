"""Two objectives: the share of the reference hypervolume and the time, each the median of five seeds."""

from statistics import geometric_mean, median

from benchmarks import table
from benchmarks.peers import optuna_run, pymoo_run
from benchmarks.targets import FRONTS
from benchmarks.task import SEEDS, Task, sizewright_run


def main() -> None:
    sizewright_run(Task.by_hand("front_tnk"), 0)  # imports are not timed
    table.header("problem", "`auto`", "pymoo NSGA-II", "Optuna NSGA-II", "sooner than pymoo", "than Optuna")
    leads = []
    for name, front in FRONTS.items():
        task, cells, times = Task.by_hand(name), [], []
        for solve in (sizewright_run, pymoo_run, optuna_run):
            runs = [solve(task, seed) for seed in SEEDS]
            times.append(median(run.seconds for run in runs))
            share = median(front.share(run.costs) for run in runs)
            cells.append(f"{100 * share:.2f} %, {table.seconds(times[-1])}")
        leads.append([each / times[0] for each in times[1:]])
        table.row(name.removeprefix("front_"), *cells, *(f"{lead:.0f}×" for lead in leads[-1]))
    means = (f"{geometric_mean(column):.0f}×" for column in zip(*leads, strict=True))
    table.row("geometric mean", "", "", "", *means)
