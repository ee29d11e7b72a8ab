"""The speed of landscape analysis, and the distances that the UV paper gives."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import shoplab as sl
from shoplab.experiments.reporting.grid import Grid


def main() -> None:
    rows = [_report("ft10"), _report("mk01"), *_short_runs(), *_matrices(), *_random_distances()]
    print(Grid("Landscapes", ["measure", "target", "measured"], rows).to_markdown())


def _report(name: str) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "shoplab", "landscape", name]
        command += ["--out", str(Path(folder) / "page.html")]
        for _ in range(2):  # the first may compile
            began = time.perf_counter()
            done = subprocess.run(command, check=True, capture_output=True, text=True)
            seconds = time.perf_counter() - began
            if "compiling" not in done.stderr:
                break
    omitted = done.stdout.count("Not measured")
    measured = f"{seconds:.1f} s, {omitted} measures left out"
    return [f"shoplab landscape {name}, as a process", "under 30 s", measured]


def _short_runs() -> list[list[str]]:
    instance = sl.load("ft10")
    above = sl.landscape.method_schedules(instance, size=300).values.mean() / 930 - 1
    network = sl.landscape.optima_network(instance, 20, patience=20, method="short-runs")
    return [
        ["short tabu runs on ft10, above the optimum", "", f"{above:.1%}"],
        ["funnels of 20 chains of them", "", str(len(network.funnels))],
    ]


def _matrices() -> list[list[str]]:
    instance, rows = sl.load("ta01"), []
    sample = sl.landscape.random_schedules(instance, 2000)
    for distance, target in (
        ("i2", "under 1 s"),
        ("disagree", ""),
        ("successor", ""),
        ("arcs", ""),
    ):
        sl.landscape.distance_matrix(sample[:2], distance=distance)
        began = time.perf_counter()
        sl.landscape.distance_matrix(sample[:], distance=distance)
        seconds = time.perf_counter() - began
        rows.append([f"2,000 x 2,000 {distance} matrix at 15 x 15", target, f"{seconds:.2f} s"])
    return rows


def _random_distances() -> list[list[str]]:
    sample = sl.landscape.random_schedules(sl.load("ft10"), 1000)
    i2 = sl.landscape.diversity(sample, "i2", normalised=False)
    rate = sl.landscape.diversity(sample, "disagree")
    return [
        ["I2 distance between random ft10 schedules", "near 231", f"{i2:.0f}"],
        ["disagree rate between them", "near 83%", f"{rate:.1%}"],
    ]


if __name__ == "__main__":
    main()
