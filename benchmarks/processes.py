"""Whole processes, from their start to their exit: the median of five runs. Needs Linux or macOS."""

import os
import subprocess
import sys
import tempfile
import time
from statistics import median

from benchmarks import table
from benchmarks.studies import SHIPPED
from benchmarks.targets import study_file

_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024


def _once(arguments: list[str]) -> tuple[float, float]:
    """Seconds, and the peak of resident memory in MB."""
    with tempfile.TemporaryDirectory() as folder:
        started, quiet = time.perf_counter(), subprocess.DEVNULL
        process = subprocess.Popen([sys.executable, *arguments], cwd=folder, stdout=quiet, stderr=quiet)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        raise SystemExit(f"{arguments} ended with status {process.returncode}")
    return time.perf_counter() - started, usage.ru_maxrss * _BYTES_PER_UNIT / 1e6


def _measured(*arguments: str) -> tuple[float, float]:
    seconds, megabytes = zip(*(_once(list(arguments)) for _ in range(5)), strict=True)
    return median(seconds), median(megabytes)


def main() -> None:
    baseline = _measured("-c", "import numpy, pint")[0]
    table.header("command", "time", "against `import numpy, pint`")
    table.row('`python -c "import numpy, pint"`', table.seconds(baseline), "")
    for words in (["--help"], ["check", "clutch_coil_paper"]):
        seconds = _measured("-m", "sizewright", *words)[0]
        table.row(f"`sizewright {' '.join(words)}`", table.seconds(seconds), f"{seconds / baseline:.1f}×")
    print()
    table.header("`sizewright run`", "time", "peak memory")
    for file in [*SHIPPED, study_file("ravigneaux")]:
        seconds, megabytes = _measured("-m", "sizewright", "run", str(file))
        table.row(file.stem, table.seconds(seconds), f"{megabytes:.0f} MB")
