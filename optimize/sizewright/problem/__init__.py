"""The optimization problem as solvers see it: variables, objectives and constraints over one graph."""
