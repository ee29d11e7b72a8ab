"""A bound for any horizon and many jobs: jobs are fluid, and machine time has a price.

A tick of a job at time t costs weight x ((t - due) / duration + 1/2) if that is after its due
date. For a job in one piece, this adds up to no more than its weighted tardiness. Each job buys all
its ticks where cost and price are least, and the price of all the machine's time is paid back.
"""

import math
from typing import NamedTuple

import numpy as np

from shoplab.baselines.rounding import ROUNDING
from shoplab.baselines.single_machine.ascent import Patience, ascend
from shoplab.baselines.single_machine.jobs import Jobs
from shoplab.baselines.single_machine.proof import Proof
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.ticks import Floats

_LEAST_KNOTS, _MOST_KNOTS = 8, 128
_COARSE_KNOTS = (8, 32)
_COARSE_PATIENCE = 150  # evaluations
_FIRST_STEP = 0.1


class PriceCurve(NamedTuple):
    """The price of a tick: linear between evenly spaced knots, and 0 from the last one on."""

    price: Floats  # (knots,)
    spacing: float

    def with_knots(self, knots: int) -> "PriceCurve":
        """About the same prices over the same time, with so many knots before the last."""
        last = len(self.price) - 1
        price = np.interp(np.linspace(0, last, knots + 1), np.arange(last + 1), self.price)
        return PriceCurve(price, self.spacing * last / knots)

    def worth(self) -> Floats:
        """The price of all time from each knot on, but for what is negative."""
        price = np.maximum(self.price, 0)
        strips = (price[:-1] + price[1:]) * (self.spacing / 2)
        return np.append(np.cumsum(strips[::-1])[::-1], 0)

    def rounding(self, jobs: Jobs) -> float:
        """More than any sum of costs and prices is off by."""
        rate = np.abs(self.price).max() + jobs.weight.sum(dtype=float)
        return float(ROUNDING * rate * jobs.horizon)


def raise_fluid_bound(proof: Proof) -> PriceCurve:
    """Seek the curve that gives the highest bound, and return it.

    An ascent takes longer to get going the more knots there are, so coarser curves lead the way.
    """
    jobs, knots = proof.jobs, min(proof.jobs.size + _LEAST_KNOTS, _MOST_KNOTS)
    curve = _first_curve(proof, knots, jobs.least_makespan / knots)
    if knots == _MOST_KNOTS:
        coarse = curve
        for fewer in _COARSE_KNOTS:
            coarse = _climb(proof, coarse.with_knots(fewer), _COARSE_PATIENCE)
        curve = max(curve, coarse.with_knots(knots), key=lambda start: _bound(jobs, start)[0])
    return _climb(proof, curve, 2 * knots)


def _climb(proof: Proof, start: PriceCurve, evaluations: int) -> PriceCurve:
    """The best curve met, until so many evaluations bring little."""
    best, best_bound = start, -math.inf

    def slope_at(price: Floats) -> Floats:
        nonlocal best, best_bound
        curve = PriceCurve(np.append(price, 0), start.spacing)
        bound, slope = _bound(proof.jobs, curve)
        if bound > best_bound:
            best, best_bound = curve, bound
            proof.raise_bound(math.ceil(bound))
        return slope

    price = start.price[:-1]
    patience = Patience(evaluations, 0.05)
    for _ in ascend(
        slope_at, price, _FIRST_STEP * (price + price.mean() + proof.jobs.weight.mean())
    ):
        if not (proof.proceed() and patience.lasts(proof.limit + 1 - best_bound)):
            break
    return best


def _bound(jobs: Jobs, curve: PriceCurve) -> tuple[float, Floats]:
    """The bound, and its slope at each knot but the last: the demand for time less its supply."""
    demand, supply = np.empty(len(curve.price)), np.full(len(curve.price), curve.spacing)
    supply[0] /= 2
    bound = buy_time(jobs, curve, demand) - curve.worth()[0] - curve.rounding(jobs)
    return bound, (demand - supply * (curve.price > 0))[:-1]


def _first_curve(proof: Proof, knots: int, spacing: float) -> PriceCurve:
    """In a good schedule, a tick lost at some time delays the late jobs that are still to come."""
    jobs, order = proof.jobs, proof.order
    late_weight = jobs.weight[order] * (jobs.costs(order) > 0)
    to_come = np.cumsum(late_weight[::-1], dtype=float)[::-1]
    price = np.interp(np.arange(knots) * spacing, jobs.ends(order), to_come)
    return PriceCurve(np.append(price, 0), spacing)


@kernel
def buy_time(jobs: Jobs, curve: PriceCurve, demand: Floats) -> float:
    """Return what the jobs spend. `demand` receives the ticks that they buy around each knot."""
    price, last = curve.price, len(curve.price) - 1
    for knot in range(last + 1):
        demand[knot] = 0
    spent = 0.0
    for job in range(len(jobs.due)):
        duration, weight = jobs.duration[job], jobs.weight[job]
        release = min(jobs.release[job] / curve.spacing, last)
        due = min(jobs.due[job] / curve.spacing, last)
        where = release if _price_at(price, release) < _price_at(price, due) else due
        least = _price_at(price, where)
        rate = weight / duration * curve.spacing
        for knot in range(int(release) + 1, last + 1):
            outlay = price[knot] + (rate * (knot - due) + weight / 2 if knot > due else 0)
            if outlay < least:
                least, where = outlay, knot
        spent += least * duration
        left = min(int(where), last - 1)
        demand[left] += duration * (left + 1 - where)
        demand[left + 1] += duration * (where - left)
    return spent


@inlined
def _price_at(price: Floats, place: float) -> float:
    left = min(int(place), len(price) - 2)
    return price[left] + (price[left + 1] - price[left]) * (place - left)


def least_spending(jobs: Jobs, curve: PriceCurve) -> Floats:
    """(knots, jobs) what a job spends at least, if it runs after a knot."""
    times = np.arange(len(curve.price)) * curve.spacing
    column = times[:, None]
    lateness = jobs.weight * ((column - jobs.due) / jobs.duration + 0.5) * (column > jobs.due)
    at_knots = np.where(column >= jobs.release, curve.price[:, None] + lateness, np.inf)
    least = np.minimum.accumulate(at_knots[::-1])[::-1]
    for date in (jobs.release, jobs.due):
        # With a margin, so that rounding cannot hide a date that falls on a knot.
        ahead = column <= date + curve.spacing * ROUNDING
        least = np.where(ahead, np.minimum(least, np.interp(date, times, curve.price)), least)
    return least * jobs.duration
