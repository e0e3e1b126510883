"""`python -m benchmarks [PART...]` prints each part's figures as Markdown."""

import argparse
import os
from importlib import import_module

PARTS = ("optima", "fronts", "studies", "evaluator", "scaling", "processes", "workers", "report")

if __name__ == "__main__":
    # One thread for everyone; this must be set before NumPy is loaded.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"default: {' '.join(PARTS)}")
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    for part in parts:
        print(f"\n## {part}\n", flush=True)
        import_module(f"benchmarks.{part}").main()
