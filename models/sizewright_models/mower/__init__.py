"""The crank drive of a mower knife, after Thiel."""
