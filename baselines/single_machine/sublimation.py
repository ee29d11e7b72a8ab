"""Successive sublimation dynamic programming (Tanaka, Fujikuma and Araki, 2009).

A relaxation is tightened in stages. At each, prices raise its bound, and what cannot beat the best
order is dropped; so the next is small. In the end no path is left, or the cheapest is an order.
"""

import numpy as np

from shoplab.baselines.single_machine.ascent import Patience
from shoplab.baselines.single_machine.fluid import PriceCurve, least_spending
from shoplab.baselines.single_machine.labels import IDLE, UNIT
from shoplab.baselines.single_machine.linking import link
from shoplab.baselines.single_machine.network import BYTES_PER_ARC, BYTES_PER_NODE, new_network
from shoplab.baselines.single_machine.precedence import Precedence, precedence_of
from shoplab.baselines.single_machine.proof import Proof
from shoplab.baselines.single_machine.relaxations import OnNetwork, OnSlots, resolution
from shoplab.baselines.single_machine.slots import slots_of
from shoplab.baselines.single_machine.splitting import split, watch_of

_WATCHED_AT_ONCE = 3
_SECONDS_PER_SLOT = 0.5e-6  # for a useful bound
_BYTES_PER_SLOT = 16
_BYTES_PER_TICK = 80
_REGROWTH = 3  # a network that has grown this much is worth new prices


def is_within_reach(proof: Proof, memory: int) -> bool:
    """Whether the first stage fits the time, the memory and the integers at hand."""
    jobs = proof.jobs
    slots = jobs.size * jobs.horizon
    return (
        jobs.size < IDLE
        and slots * _SECONDS_PER_SLOT < proof.run.remaining
        and slots * _BYTES_PER_SLOT + jobs.horizon * _BYTES_PER_TICK < memory
        and resolution(jobs) > 0
    )


def sublimate(proof: Proof, curve: PriceCurve, memory: int) -> None:
    """Complete the proof, unless time or memory runs out."""
    known = precedence_of(proof.jobs)
    first_prices = least_spending(proof.jobs, curve)[0]
    relaxation = _first_network(
        OnSlots(proof, first_prices, slots_of(proof.jobs, known)), memory // 2
    )
    if relaxation is None:
        return
    relaxation.climb(0.2, Patience(max(proof.jobs.size // 2, 20), 0.05))
    priced_size = len(relaxation.network.tail)
    while proof.proceed() and (relaxation := _watch_more_jobs(relaxation, known, memory // 2)):
        relaxation.settle()
        priced_size = min(priced_size, size := len(relaxation.network.tail))
        if size > _REGROWTH * priced_size and proof.proceed():
            relaxation.climb(0.05, Patience(20, 0.05))
            priced_size = len(relaxation.network.tail)


def _first_network(relaxation: OnSlots, memory: int) -> OnNetwork | None:
    proof = relaxation.proof
    times = proof.jobs.horizon + 1
    # A hasty climb mostly does; where the network then proves too large, a thorough one may.
    for step, patience in ((0.05, Patience(30, 0.12)), (0.01, Patience(3 * proof.jobs.size, 0.03))):
        relaxation.climb(step, patience)
        nodes = int(relaxation.slots.first[-1]) + times + 1
        arcs = min(
            nodes * (proof.jobs.size + 2), (memory - nodes * BYTES_PER_NODE) // BYTES_PER_ARC
        )
        if not proof.proceed():
            break
        if arcs > nodes:
            network, first_at = new_network(nodes, arcs), np.empty(times + 1, np.int64)
            if count := link(
                relaxation.slots, relaxation.jobs, relaxation.sieve, network, first_at
            ):
                return OnNetwork(proof, relaxation.prices, network.cut_to(count))
    return None


def _watch_more_jobs(relaxation: OnNetwork, known: Precedence, memory: int) -> OnNetwork | None:
    """Of the jobs that the cheapest path gets wrong, watch those that split the fewest nodes."""
    old = relaxation.network
    wrong = np.flatnonzero(relaxation.missing)
    nodes_of_job = np.bincount(old.job, minlength=UNIT)
    watched = wrong[np.argsort(nodes_of_job[wrong], kind="stable")[:_WATCHED_AT_ONCE]]
    size = len(old.job) * BYTES_PER_NODE + len(old.tail) * BYTES_PER_ARC
    growth = min(2 ** len(watched), memory / size)
    new = new_network(int(len(old.job) * growth) + 1, int(len(old.tail) * growth))
    count = split(old, watch_of(watched, known, len(old.job)), relaxation.sieve, new)
    return OnNetwork(relaxation.proof, relaxation.prices, new.cut_to(count)) if count else None
