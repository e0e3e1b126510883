"""Run a study from start to end, and keep its results in a folder."""
