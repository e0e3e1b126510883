"""How much sooner a slow model is solved on several workers, and how well its budget is spent."""

import math
import statistics
import tempfile
import time
from pathlib import Path

import optuna

import sizewright
from benchmarks import formulas
from benchmarks.table import header, row, seconds
from benchmarks.targets import OPTIMA

_MODELS = """\
import time

def rating(h, l, t, b):
    return {"mass": h * h * l + 0.05 * t * b * (14 + l), "stress": 16.8 / (b * t * t) + 0.3 / (h * l)}

def computing(h, l, t, b):
    end = time.process_time() + 0.2
    while time.process_time() < end:
        pass
    return rating(h, l, t, b)

def waiting(h, l, t, b):
    time.sleep(1.0)
    return rating(h, l, t, b)

def welded_beam(h, l, t, b):
    from benchmarks.formulas import welded_beam

    [cost], shortfalls = welded_beam(h, l, t, b)
    return {"mass": cost} | {f"use{index}": 1 + each for index, each in enumerate(shortfalls)}
"""

_RANGES = {"h": (0.125, 2.0), "l": (0.1, 10.0), "t": (0.1, 10.0), "b": (0.1, 2.0)}
_LIGHTEST_BEAM = OPTIMA["welded_beam"]
_SEEDS = (1, 2, 3)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "models.py").write_text(_MODELS)
        _run(folder, "rating", evaluations=10)  # so that no figure includes an import
        _speed(folder)
        print()
        _budget(folder)


def _speed(folder: Path) -> None:
    """The whole call of `run` is timed: the start of the workers, the journal and the results folder too."""
    header("model", "evaluations", "workers", "time", "one worker", "speed", "efficiency")
    alone = _timed(folder, "computing", 70, 1)
    cases = [("computes for 0.2 s", "computing", 70, 2, alone), ("waits for 1 s", "waiting", 320, 16, 320.0)]
    for label, model, evaluations, workers, single in cases:
        taken = _timed(folder, model, evaluations, workers)
        basis = seconds(single) + (" (the sum of its waits)" if model == "waiting" else "")
        speed = single / taken
        row(label, evaluations, workers, seconds(taken), basis, f"{speed:.2f} ×", f"{speed / workers:.0%}")


def _budget(folder: Path) -> None:
    header("welded beam as a black box", "evaluations", f"above the optimum, median of {len(_SEEDS)} seeds")
    limits = {f"limit{index}": f"use{index} <= 1" for index in range(5)}
    ours = [_run(folder, "welded_beam", limits, evaluations=100, seed=seed) for seed in _SEEDS]
    found = {
        "Sizewright": [each.design().values["mass"] if each.feasible else math.inf for each in ours],
        "Optuna's TPE": list(map(_plain_optuna, _SEEDS)),
    }
    for name, costs in found.items():
        row(name, 100, f"{100 * (statistics.median(costs) / _LIGHTEST_BEAM - 1):.2g} %")


def _plain_optuna(seed: int) -> float:
    def objective(trial: optuna.Trial) -> float:
        [cost], shortfalls = formulas.welded_beam(*(trial.suggest_float(n, *r) for n, r in _RANGES.items()))
        for index, shortfall in enumerate(shortfalls):
            trial.set_constraint(str(index), float(shortfall))
        return float(cost)

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
    study.optimize(objective, n_trials=100)
    return min((each.value for each in study.trials if max(each.constraints.values()) <= 0), default=math.inf)


def _timed(folder: Path, model: str, evaluations: int, workers: int) -> float:
    started = time.perf_counter()
    _run(folder, model, evaluations=evaluations, workers=workers)
    return time.perf_counter() - started


def _run(
    folder: Path, model: str, require: dict[str, str] | None = None, **options: int
) -> sizewright.Result:
    study = {
        "model": f"{folder / 'models.py'}:{model}",
        "vary": {name: {"min": low, "max": high} for name, (low, high) in _RANGES.items()},
        "require": require or {"strength": "stress <= 1"},
        "objectives": {"mass": "min"},
    }
    return sizewright.run(study, output=folder / "results", **options)


if __name__ == "__main__":
    main()
