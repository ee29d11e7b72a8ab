"""How long an order is likely to become, once its beginning and its end are given.

The bound takes the jobs in between for a fluid. Real ones need time to pass from machine to
machine, so a machine counts as free no sooner than some time after the one before it. And a path
that is nearly the longest may yet become it, so each maximum is a soft one.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.flow_shop.blocks import Blocks, Singles
from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.heuristics.flow_shop.tardiness.sweeps import process
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.lanes import (
    LANES,
    Vector,
    aligned_zeros,
    in_blocks,
    load,
    maximum,
    spread,
    square_root,
    store,
)
from shoplab.models.ticks import Floats, Ints

# Fitted together, on random shops of 50 and 100 jobs. Each trades sharpness, which suits the last
# levels, against caution, which suits the first. Widths are in standard deviations of a duration.
_PASSAGE = 1.4  # from a machine to the next, in its mean durations
_PASSAGE_WIDTH = 4.5
_PATH_WIDTH = 22.0  # with 50 jobs to come
_IDLE_WEIGHT = 0.004  # of a machine's share of idle time, in bounds
_UNEVENNESS_WEIGHT = 0.5  # jobs of uneven durations are harder to place when few are left
_BOUND_WEIGHT = 0.25
_VARIATION = 0.1, 0.25, 0.4, 0.4, 0.4  # of the logarithms of the first five, from search to search
_FAR_BACK = -1e30


class Outlook(NamedTuple):
    passage: Floats  # (machines,)
    passage_width: float
    path_width: float
    idle_weight: float
    unevenness: Singles  # (blocks, LANES) of each job, with its weight
    beyond: Floats  # (machines,) scratch: the work to come, and the other side
    paths: Singles  # (machines, LANES) scratch


def outlook_of(shop: FlowShop, random: np.random.Generator) -> Outlook:
    usual = _PASSAGE, _PASSAGE_WIDTH, _PATH_WIDTH, _IDLE_WEIGHT, _UNEVENNESS_WEIGHT
    passage, passage_width, path_width, idle, uneven = usual * random.lognormal(0, _VARIATION)
    means = shop.duration.mean(axis=0)
    deviations = shop.duration - means
    deviation = max(float(deviations.std()), 0.01 * float(means.mean()), 0.01)
    return Outlook(
        passage=passage * means,
        passage_width=passage_width * deviation,
        path_width=path_width * deviation,
        idle_weight=idle,
        unevenness=in_blocks(uneven * deviations.std(axis=1)),
        beyond=np.zeros(len(means)),
        paths=aligned_zeros((len(means), LANES), np.float32),
    )


class Stage(NamedTuple):
    """The settings for the children of one level. They sharpen as the jobs run out."""

    passage: float  # a share of the full one
    passage_width: float
    path_width: float
    unevenness: float  # a share, likewise


@inlined
def stage_of(outlook: Outlook, to_come: int) -> Stage:
    share = to_come / (to_come + 0.75)
    path_width = outlook.path_width * ((to_come + 1e-4) / 50) ** 0.25
    return Stage(share, outlook.passage_width * (share + 1e-4), path_width, min(to_come / 10, 1.0))


@inlined
def look_beyond(
    outlook: Outlook, stage: Stage, work: Ints, times: Ints, busy: Ints, side: int
) -> float:
    """Fill in `beyond` for a node that grows on this side. Return the other side's idle shares."""
    machines, reach, idle = len(work), _FAR_BACK, 0.0
    for step in range(machines):
        machine = np.uint64(step if side else machines - 1 - step)
        time = times[1 - side, machine]
        reach += stage.passage * outlook.passage[machine]
        overlap = max(stage.passage_width - abs(reach - time), 0.0)
        reach = max(reach, time) + overlap * overlap * (0.25 / stage.passage_width)
        outlook.beyond[machine] = reach + work[machine] - busy[0, machine] - busy[1, machine]
        idle += 1 - busy[1 - side, machine] / max(time, 1)
    return idle


@inlined
def rate_block(
    blocks: Blocks,
    outlook: Outlook,
    stage: Stage,
    times: Ints,
    busy: Ints,
    side: int,
    block: int,
    bounds: Vector,
    other_idle: float,
) -> Vector:
    """The ratings of a block of children, given the `times` and `busy` of the side that grows."""
    ready = load(blocks.release[block], 0) * (1 - side)
    idle = spread(len(times) + other_idle, ready)
    reach = longest = spread(_FAR_BACK, ready)
    for step in range(len(times)):
        machine = np.uint64(len(times) - 1 - step if side else step)
        duration = load(blocks.duration[block, machine], 0)
        ready, free = process(ready, spread(times[machine], ready), duration, blocks.skips)
        idle -= (duration + busy[machine]) / maximum(free, 1)
        passed = reach + stage.passage * outlook.passage[machine]
        reach = _soft_maximum(passed, free, stage.passage_width)
        path = reach - duration + outlook.beyond[machine]
        store(outlook.paths[machine], 0, path)
        longest = maximum(longest, path)
    likely = _soft_longest(outlook.paths, longest, stage.path_width)
    ratings = likely * (1 - _BOUND_WEIGHT) + bounds * (idle * outlook.idle_weight + _BOUND_WEIGHT)
    return ratings - load(outlook.unevenness[block], 0) * stage.unevenness


@inlined
def _soft_longest(paths: Singles, longest: Vector, width: float) -> Vector:
    """The level above which the paths stand out by `width` in the Euclidean norm: a Newton step."""
    level = longest - width
    excess = squares = spread(0, longest)
    for machine in range(len(paths)):
        above = maximum((load(paths[machine], 0) - longest) + width, 0)
        excess, squares = excess + above, squares + above * above
    return level + (squares - square_root(squares) * width) / excess


@inlined
def _soft_maximum(one: Vector, other: Vector, width: float) -> Vector:
    """The maximum, with its corner rounded off where the two are within `width` of each other."""
    larger = maximum(one, other)
    overlap = maximum((one - larger) + (other - larger) + width, 0)
    return larger + overlap * overlap * (0.25 / width)
