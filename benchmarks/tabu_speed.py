"""Iterations per second of the job shop's tabu search, on one core. Takes about 10 s."""

import argparse
import time

import shoplab as sl

TARGETS = {"ta01": None, "ta21": 600_000, "ta22": 600_000, "ta23": 600_000, "ta41": None}


def iterations_per_second(instance: sl.Instance, iterations: int) -> float:
    """Of a whole solve, so with its starts and its final check, in processor time."""
    sl.solve(instance, "tabu", None, workers=1, max_iterations=10)  # compiles
    began = time.process_time()
    result = sl.solve(instance, "tabu", None, workers=1, max_iterations=iterations)
    return result.iterations / (time.process_time() - began)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--iterations", type=int, default=1_500_000, help="for each instance")
    iterations = parser.parse_args().iterations
    print("| Instance | Jobs x machines | Iterations per second | Target |\n|---|---|--:|--:|")
    for name, target in TARGETS.items():
        instance = sl.load(name)
        size = f"{instance.n_jobs} x {instance.n_machines}"
        wanted = f"{target:,}" if target else ""
        print(
            f"| {name} | {size} | {iterations_per_second(instance, iterations):,.0f} | {wanted} |"
        )


if __name__ == "__main__":
    main()
