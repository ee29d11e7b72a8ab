"""The vector insertion sweep against a scalar one, on the tardiness of all places of a job."""

import argparse
import time

import numpy as np

import shoplab as sl
from shoplab.heuristics.flow_shop.evaluation import (
    FlowShop,
    add_cost,
    append_job,
    cost_from,
    flow_shop_of,
)
from shoplab.heuristics.flow_shop.tardiness.sweeps import (
    Sweep,
    sweep_for,
    sweep_insertions,
    without_sunk_cost,
)
from shoplab.heuristics.flow_shop.timed_order import LENGTH, Line, empty_line, set_order, time_up_to
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.lanes import LANES, lane_count
from shoplab.models.ticks import Ints

TARGETS = {(50, 10): "", (150, 30): "10x", (350, 50): ""}


@kernel
def scalar_sweep(shop: FlowShop, line: Line, front: Ints, job: int, costs: Ints) -> None:
    """Like the vector sweep, it reuses the front before each place."""
    length = line.marks[LENGTH]
    time_up_to(shop, line, length)
    for place in range(length + 1):
        completion = append_job(shop, job, line.fronts[place], front)
        cost = add_cost(shop, line.costs[place], job, completion)
        costs[place] = cost_from(shop, line.order[place:length], front, cost)


@kernel
def vector_sweep(shop: FlowShop, line: Line, sweep: Sweep, job: int, costs: Ints) -> None:
    for begin in range(0, line.marks[LENGTH] + 1, LANES):
        for lane in range(lane_count(sweep_insertions(shop, line, sweep, job, begin))):
            costs[begin + lane] = sweep.costs[lane]


def measure(jobs: int, machines: int, seconds: float) -> list[float]:
    """Microseconds of CPU time for a scalar and for a vector sweep, the call included."""
    instance = sl.instances.generate(
        "flow-shop", jobs, machines, objective="tardiness", weighted=False
    )
    shop, _ = without_sunk_cost(flow_shop_of(instance))
    line, costs, times = empty_line(shop), np.zeros((2, jobs), np.int64), []
    set_order(line, np.arange(1, jobs))
    ways = ((scalar_sweep, np.zeros(machines, np.int64)), (vector_sweep, sweep_for(shop)))
    for (sweep, scratch), found in zip(ways, costs, strict=True):
        sweep(shop, line, scratch, 0, found)
        began, calls = time.process_time(), 0
        while (spent := time.process_time() - began) < seconds:
            for _ in range(20):
                sweep(shop, line, scratch, 0, found)
            calls += 20
        times.append(1e6 * spent / calls)
    if not np.array_equal(*costs):
        raise SystemExit(f"the two sweeps disagree at {jobs} x {machines}")
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=1.0, help="for each figure")
    seconds = parser.parse_args().seconds
    print(
        "| Jobs x machines | Scalar, µs | Vector, µs | Speed-up | Target |\n|---|---|---|---|---|"
    )
    for (jobs, machines), target in TARGETS.items():
        scalar, vector = measure(jobs, machines, seconds)
        figures = f"{scalar:.1f} | {vector:.1f} | {scalar / vector:.1f}x"
        print(f"| {jobs} x {machines} | {figures} | {target} |")


if __name__ == "__main__":
    main()
