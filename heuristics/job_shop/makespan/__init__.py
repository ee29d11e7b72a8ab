"""The search for job shop makespan: tabu walks on critical paths, alone or in a population."""
