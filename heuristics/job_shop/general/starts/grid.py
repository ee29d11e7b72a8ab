"""Time in coarse cells, for prices."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.general.goal import COUNT, MAXIMUM
from shoplab.heuristics.job_shop.general.model import Model
from shoplab.heuristics.job_shop.general.stretches import working_times_at
from shoplab.models.kernels.compiling import inlined
from shoplab.models.ticks import Floats

_ROOM = 1.15  # the grid's length, over that of the first schedule
_SETUP_SHARE = 0.5  # of the setups of a random order, what a good one still needs
_AIM = 0.15  # a maximum is priced as tardiness beyond so much less, as a share of the length
_LATE_JOB = 0.1  # what one costs, as a delay by this share of the length
_BUFFER = 8  # in mean durations; more hurries the jobs that others wait for


class Grid(NamedTuple):
    origin: int  # ticks
    per_tick: float  # cells
    open_share: Floats  # (machines, cells)
    ends: NDArray[np.float32]  # (options, cells) if it is taken up then, with a typical setup
    due: Floats  # (jobs,)
    weight: Floats  # (jobs,) per cell of lateness
    lump: float  # cells that count as soon as a job is late at all
    buffer: float  # cells by which a job's completion is uncertain


def grid_of(model: Model, cells: int) -> Grid:
    plant, criterion, problem = model.plant, model.run.instance.criterion, model.problem
    origin = model.origin
    cell = _ROOM * model.length / (cells - 3)
    points = np.arange(cells + 1.0)
    worked = np.tile(points, (problem.n_machines, 1))
    work = plant.option_duration / cell
    if model.rules is not None:
        worked = working_times_at(model.rules.stretches, origin + points * cell) / cell
        outline = model.outline
        counts = np.bincount(outline.ticks.machine, minlength=len(worked))
        setups = np.bincount(outline.ticks.machine, outline.setups, len(worked)) / np.maximum(
            counts, 1
        )
        work += _SETUP_SHARE * setups[plant.option_machine] / cell
    ends = np.empty((len(work), cells), np.float32)
    by_machine = np.argsort(plant.option_machine, kind="stable")
    groups = np.split(by_machine, np.cumsum(np.bincount(plant.option_machine))[:-1])
    for done, options in zip(worked, groups, strict=False):
        # Beyond the grid, the machine is taken to be open.
        far = work[options].max(initial=0) + 1
        clock = np.append(done, done[-1] + far), np.append(points, points[-1] + far)
        ends[options] = np.maximum(np.interp(done[:-1] + work[options, None], *clock), points[:-1])
    due, weight, lump = (criterion.due - origin) / cell, criterion.weight / model.mean_weight, 0.0
    if model.goal.kind == MAXIMUM:
        due += (model.run.best_value - _AIM * model.length) / cell
    elif model.goal.kind == COUNT:
        weight, lump = weight * 0.01, 100 * _LATE_JOB * model.length / cell
    buffer = _BUFFER * model.mean_duration / cell
    return Grid(origin, 1 / cell, np.diff(worked), ends, due, weight, lump, buffer)


@inlined
def cell_at(grid: Grid, time: int) -> float:
    return max(time - grid.origin, 0) * grid.per_tick


@inlined
def interpolated(table: Floats, row: int, time: float) -> float:
    cell = np.uint64(min(int(time), table.shape[1] - 2))
    low = table[row, cell]
    return low + (time - cell) * (table[row, cell + np.uint64(1)] - low)
