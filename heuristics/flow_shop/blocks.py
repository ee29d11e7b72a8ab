"""A shop in blocks of jobs, one job per lane, for beam searches to rate children with.

Ratings only rank nodes, so single precision will do. The nodes themselves are timed exactly.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.models.kernels.lanes import LANES, in_blocks
from shoplab.models.ticks import Ints

Singles = NDArray[np.float32]


class Blocks(NamedTuple):
    duration: Singles  # (blocks, machines, LANES)
    release: Singles  # (blocks, LANES)
    due: Singles  # (blocks, LANES)
    weight: Singles  # (blocks, LANES)
    skips: bool  # whether any duration is 0


def blocks_of(shop: FlowShop) -> Blocks:
    duration, release, due, weight = map(in_blocks, shop[:4])
    return Blocks(duration, release, due, weight, not shop.duration.all())


def masks_of_all(jobs: int) -> Ints:
    """For each block, the mask of the lanes that hold a job."""
    return (1 << np.minimum(jobs - np.arange(0, jobs, LANES), LANES)) - 1
