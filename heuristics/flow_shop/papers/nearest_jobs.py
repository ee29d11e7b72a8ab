"""The jobs nearest to a job on the first machine: the restricted neighbourhood of both papers."""

from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.heuristics.flow_shop.timed_order import Line
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.kernels.random import RandomState, random_below


@subroutine
def nearest_positions(
    shop: FlowShop, line: Line, centre: int, count: int, random: RandomState
) -> tuple[int, int]:
    """The range of positions, end excluded, of the job at `centre` and its `count` nearest jobs.

    The distance is the time between two jobs on the first machine; chance settles a tie. A job
    that skips the machine stands where its predecessor left it. The line must be timed to its end.
    """
    jobs = len(line.order)
    if count >= jobs - 1:
        return 0, jobs
    start, end = _start(shop, line, centre), line.fronts[centre + 1, 0]
    begin, stop = centre, centre + 1
    while stop - begin <= count:
        if begin == 0:
            return 0, count + 1
        if stop == jobs:
            return jobs - count - 1, jobs
        before, after = start - line.fronts[begin, 0], _start(shop, line, stop) - end
        if before < after or (before == after and random_below(random, 2)):
            begin -= 1
        else:
            stop += 1
    return begin, stop


@inlined
def _start(shop: FlowShop, line: Line, position: int) -> int:
    return line.fronts[position + 1, 0] - shop.duration[line.order[position], 0]
