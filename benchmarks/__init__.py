"""Sizewright beside pymoo, Optuna and SciPy. docs/performance.md gives the method and the figures."""
