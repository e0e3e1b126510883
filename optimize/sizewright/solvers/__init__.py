"""The methods. Each proposes candidates and says what it has shown; `verification` has the last word.

A method is a module with `solve(problem, job, starts) -> Outcome`, listed in `methods`.
"""
