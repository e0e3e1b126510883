"""Limits on input, well above real use. Past them a study is refused at once."""

STUDY_BYTES = 1_000_000
TABLE_BYTES = 50_000_000
TABLE_ROWS = 100_000
FORMULA_LENGTH = 10_000
FORMULA_DEPTH = 50
CASES = 10_000
VARIABLES = 200
LEVELS = 10**9
"""Values that one discrete variable can take."""
POINTS = 10_000
"""Designs on a continuous front."""
