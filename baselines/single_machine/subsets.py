"""A dynamic program over the sets of jobs that are done, for any horizon."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.baselines.single_machine.fluid import PriceCurve, least_spending
from shoplab.baselines.single_machine.jobs import Jobs, cost_of
from shoplab.baselines.single_machine.precedence import precedence_of
from shoplab.baselines.single_machine.prefixes import (
    BYTES_PER_PREFIX,
    COST,
    DONE,
    END,
    JOB,
    PARENT,
    Prefixes,
    is_improvable,
    keep,
    new_prefixes,
    order_of,
)
from shoplab.baselines.single_machine.proof import Proof
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import Floats, Ints

MOST_JOBS = 63  # a set is one signed word
_GROWTH = 8  # of one layer over the last, for which the hash table is first sized


class RemainingBound(NamedTuple):
    """What is known of the jobs that are still to come."""

    needs: Ints  # (jobs,) the set that precedes a job
    spending: Floats  # (knots, jobs) as `fluid.least_spending`
    worth: Floats  # (knots,) as `PriceCurve.worth`, plus the allowance for rounding
    price: Floats  # (knots,)
    spacing: float


def search_subsets(proof: Proof, curve: PriceCurve, memory: int) -> None:
    """Complete the proof, layer by layer, unless time or memory runs out."""
    jobs = proof.jobs
    needs = (1 << np.arange(jobs.size)) @ precedence_of(jobs).precedes
    worth = curve.worth() + curve.rounding(jobs)
    remaining_bound = RemainingBound(needs, least_spending(jobs, curve), worth, *curve)
    rows = new_prefixes(min(memory // BYTES_PER_PREFIX, jobs.size * 2**jobs.size))
    layer, growth, placed = (0, 1), _GROWTH, 0
    while placed < jobs.size and proof.proceed():
        room = min(growth * (layer[1] - layer[0]), len(rows) - layer[1])
        prefixes = Prefixes(rows[: layer[1] + room], _new_table(room))
        count, bound = extend(
            jobs, remaining_bound, prefixes, layer, proof.limit, proof.run.stop_flag
        )
        if count >= 0:
            layer, placed = (layer[1], count), placed + 1
            proof.raise_bound(math.ceil(min(bound, 2**62)))
        elif len(prefixes.rows) < len(rows):
            growth *= 2
        else:
            return
    if placed == jobs.size and layer[1] > layer[0]:
        cheapest = layer[0] + int(rows[slice(*layer), COST].argmin())
        proof.offer(order_of(rows, cheapest))
        proof.raise_bound(int(rows[cheapest, COST]))


def _new_table(room: int) -> NDArray[np.int32]:
    return np.zeros(2 << room.bit_length(), np.int32)


@kernel
def extend(
    jobs: Jobs,
    remaining_bound: RemainingBound,
    prefixes: Prefixes,
    layer: tuple[int, int],
    limit: int,
    stop_flag: Ints,
) -> tuple[int, float]:
    """Add a job to each prefix of a layer, in all ways that may stay within `limit`.

    Return the number of prefixes now, or -1 if cut short; and a bound on what they lead to.
    """
    rows, count, least = prefixes.rows, layer[1], math.inf
    for parent in range(layer[0], layer[1]):
        done, free = rows[parent, DONE], rows[parent, END]
        knot = min(int(free / remaining_bound.spacing), len(remaining_bound.worth) - 1)
        spending, first_end = _survey(jobs, remaining_bound.spending[knot], done, free)
        for job in range(len(jobs.due)):
            # Waiting is pointless while another job could be done.
            if (
                done >> job & 1
                or remaining_bound.needs[job] & ~done
                or jobs.release[job] >= first_end
            ):
                continue
            end = max(free, jobs.release[job]) + jobs.duration[job]
            cost = rows[parent, COST] + cost_of(jobs, job, end)
            bound = cost + max(
                spending - remaining_bound.spending[knot, job] - _worth_from(remaining_bound, end),
                0,
            )
            if bound > limit or is_improvable(jobs, rows, parent, job, end):
                continue
            if count == len(rows) or halted(stop_flag):
                return -1, least
            rows[count, DONE], rows[count, END], rows[count, COST] = done | 1 << job, end, cost
            rows[count, PARENT], rows[count, JOB] = parent, job
            count += keep(prefixes, count)
            least = min(least, bound)
    return count, least


@inlined
def _survey(jobs: Jobs, spending: Floats, done: int, free: int) -> tuple[float, int]:
    """What the other jobs spend, and when the first of them could end."""
    total, first_end = 0.0, 2**62
    for job in range(len(jobs.due)):
        if not done >> job & 1:
            total += spending[job]
            first_end = min(first_end, max(free, jobs.release[job]) + jobs.duration[job])
    return total, first_end


@inlined
def _worth_from(remaining_bound: RemainingBound, time: int) -> float:
    """The price of all time from `time` on, which is quadratic between knots."""
    last = len(remaining_bound.worth) - 1
    place = min(time / remaining_bound.spacing, last)
    left = min(int(place), last - 1)
    share = place - left
    chord = remaining_bound.worth[left] * (1 - share) + remaining_bound.worth[left + 1] * share
    rise = max(remaining_bound.price[left + 1], 0) - max(remaining_bound.price[left], 0)
    return chord + rise * remaining_bound.spacing * share * (1 - share) / 2
