"""The makespan search for job shops with alternative machines or lags."""
