"""What a tick of delay costs at each position and machine of a flow shop's order.

Each late job sends its weight back along its critical path. A tick on an operation then costs the
weight that flows through it. Maxima are softened, so paths that are nearly critical get a share.
"""

import math
from typing import NamedTuple

import numpy as np

from shoplab.models.kernels.arrays import add_multiple, fill
from shoplab.models.kernels.compiling import kernel
from shoplab.models.ticks import Floats

_DECISIVE = 12.0  # a lead, in units of softness, at which the other path gets nothing


class Grid(NamedTuple):
    """Rows are positions."""

    rows: Floats  # (rows, machines + 1) durations, and last the release date
    late: Floats  # (rows,) the weight that is late at each position
    ends: Floats  # (rows, machines)
    waits: Floats  # (rows, machines) the share of an operation's start owed to the row above
    through: Floats  # (rows, machines) the flow through each operation
    onward: Floats  # (rows, machines) the part of it that comes from later rows


def grid_of(rows: Floats) -> Grid:
    count, machines = len(rows), rows.shape[1] - 1
    return Grid(rows, np.zeros(count), *np.zeros((4, count, machines)))


@kernel
def time_grid(grid: Grid, softness: float) -> None:
    """Fill in `ends` and `waits`."""
    count, machines = grid.ends.shape
    for row in range(count):
        ready = grid.rows[row, machines]
        for machine in range(machines):
            free = grid.ends[row - 1, machine] if row else -math.inf
            lead = (free - ready) / softness
            odds = math.exp(-abs(lead)) if abs(lead) < _DECISIVE else 0.0
            grid.waits[row, machine] = (1.0 if lead > 0 else odds) / (1 + odds)
            start = max(ready, free) + softness * math.log(1 + odds)
            grid.ends[row, machine] = ready = start + grid.rows[row, machine]


@kernel
def send_flows(grid: Grid) -> None:
    """Fill in `through` and `onward`, from `late` and `waits`."""
    count, machines = grid.ends.shape
    fill(grid.onward[count - 1], 0)
    for row in range(count - 1, -1, -1):
        flow = grid.late[row]
        for machine in range(machines - 1, -1, -1):
            flow += grid.onward[row, machine]
            upward = flow * grid.waits[row, machine]
            grid.through[row, machine] = flow
            if row:
                grid.onward[row - 1, machine] = upward
            flow -= upward


@kernel
def add_product(result: Floats, left: Floats, right: Floats) -> None:
    """`result += left @ right`. numpy would start threads of its own for it, and skip no zeros."""
    for row in range(len(result)):
        for inner in range(len(right)):
            if left[row, inner]:
                add_multiple(result[row], left[row, inner], right[inner])
