"""Job orders for shops whose routes visit one group of machines before another.

There the order in which jobs pass through decides much, and moves of single operations are slow
to change it. So it is chosen first, on a relaxation like Johnson's for two machines. A cut at a job
is the load of an early machine up to that job, plus that of a late machine from that job on. The
longest cut is close to the makespan. Annealing lowers the sum of the exponentials of all cuts,
a soft maximum that also leaves the other cuts some slack.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.makespan.shop import Shop
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import RandomState, random_below, random_unit
from shoplab.models.ticks import Floats, Ints

_STAGED_SHARE = 0.4  # of the variance of a step's place in its route, explained by its machine
_MACHINES_PER_STAGE = 12  # the busiest; the others seldom make the longest cut
_SOFTNESS = 3.0  # in mean durations
_TEMPERATURE = 0.015  # in units of the softness
_SWAPS_PER_JOB = 150
_MOST_WORK = 2_000_000  # swaps x jobs: some milliseconds


class Stages(NamedTuple):
    """Durations as factors, exp(duration / softness), so that a sum of loads is a product."""

    early: Floats  # (jobs, early machines)
    late: Floats  # (jobs, late machines)
    own: Floats  # (jobs,) the whole job, whose steps cannot overlap each other


class Cuts(NamedTuple):
    """The loads of a job order, as factors too."""

    early: Floats  # (jobs + 1, early machines) of the jobs before a position
    late: Floats  # (jobs + 1, late machines) of the jobs from a position on
    total: Floats  # (jobs,) the sum of the cuts at a position


def new_cuts(stages: Stages) -> Cuts:
    jobs = len(stages.own)
    early, late = (np.ones((jobs + 1, stage.shape[1])) for stage in (stages.early, stages.late))
    return Cuts(early, late, np.zeros(jobs))


def stages_of(shop: Shop) -> Stages | None:
    """The two stages, or None if a machine says little about how far its jobs have come."""
    first, machine = shop.first, shop.machine - shop.n_jobs
    place = (np.arange(shop.size) - first[shop.job] + 0.5) / np.diff(first)[shop.job] - 0.5
    usual_place = np.bincount(machine, place) / np.bincount(machine)
    is_early = usual_place < 0
    explained = usual_place[machine].var() > _STAGED_SHARE * place.var()
    if not explained or shop.n_jobs < 2 or is_early.all() or not is_early.any():
        return None
    load, work = np.bincount(machine, shop.duration), np.bincount(shop.job, shop.duration)
    # The second term keeps the products far from overflow.
    softness = max(_SOFTNESS * shop.duration.mean(), max(load.max(), work.max()) / 100)

    def factors(in_stage: NDArray[np.bool_]) -> Floats:
        busiest = np.flatnonzero(in_stage)[np.argsort(-load[in_stage])[:_MACHINES_PER_STAGE]]
        columns = [np.bincount(shop.job, shop.duration * (machine == one)) for one in busiest]
        return np.exp(np.column_stack(columns) / softness)

    return Stages(factors(is_early), factors(~is_early), np.exp(work / softness))


def staged_job_order(stages: Stages, random: RandomState) -> Ints:
    """A good order of the jobs, and another at each call."""
    early, late = (np.log(stage).sum(axis=1) for stage in (stages.early, stages.late))
    jobs = np.argsort(np.arctan2(early, late), kind="stable")
    swaps = min(_SWAPS_PER_JOB * len(jobs), _MOST_WORK // len(jobs))
    _anneal(stages, jobs, new_cuts(stages), swaps, random)
    return jobs


@kernel
def _anneal(stages: Stages, jobs: Ints, cuts: Cuts, swaps: int, random: RandomState) -> None:
    last = len(jobs) - 1
    first: Any = np.int64(0)  # a literal would have `update_cuts` compiled a second time
    cost = update_cuts(stages, jobs, cuts, first, last)
    for swap in range(swaps):
        low = random_below(random, last)
        reach = 1 + random_below(random, len(jobs) // 2)
        high = min(low + 1 + random_below(random, reach), last)
        jobs[low], jobs[high] = jobs[high], jobs[low]
        trial = update_cuts(stages, jobs, cuts, low, high)
        if trial * random_unit(random) ** (_TEMPERATURE * (1 - swap / swaps)) <= cost:
            cost = trial
        else:
            jobs[low], jobs[high] = jobs[high], jobs[low]
            update_cuts(stages, jobs, cuts, low, high)


@subroutine
def update_cuts(stages: Stages, jobs: Ints, cuts: Cuts, low: int, high: int) -> float:
    """The sum over all cuts, after a change of the order from position `low` to `high`."""
    for position in range(low, high + 1):
        job = jobs[position]
        before = _add_job(cuts.early[position], stages.early[job], cuts.early[position + 1])
        cuts.total[position] = before * stages.own[job]
    for position in range(high, low - 1, -1):
        job = jobs[position]
        after = _add_job(cuts.late[position + 1], stages.late[job], cuts.late[position])
        cuts.total[position] *= after
    total = 0.0
    for cut in cuts.total:
        total += cut
    return total


@inlined
def _add_job(loads: Floats, job: Floats, new_loads: Floats) -> float:
    total = 0.0
    for machine in range(len(loads)):
        new_loads[machine] = load = loads[machine] * job[machine]
        total += load
    return total
