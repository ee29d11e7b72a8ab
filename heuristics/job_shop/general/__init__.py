"""The search for job shops with any rules and objective: annealing on a list of operations."""
