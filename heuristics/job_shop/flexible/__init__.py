"""The makespan search for job shops with alternative machines, lags or setups."""
