"""The prices that guide the beam search for tardiness.

They are the duals of a relaxation in which jobs are assigned to positions in fractions. Two steps
alternate, each answering the running mean of the other: the mixed jobs of the positions give the
flows that price the machines (grid_flows.py); those give a cost for each job at each position,
and Sinkhorn's scaling turns the costs into a new assignment.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from shoplab.heuristics.flow_shop.blocks import Singles
from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.heuristics.flow_shop.recorder import starts_of
from shoplab.heuristics.flow_shop.tardiness.assignment import (
    LARGEST_EXPONENT,
    Flows,
    Placings,
    balance,
    find_costs,
    follow_flows,
    mix_jobs,
    to_exponents,
)
from shoplab.models.kernels.binding import bind
from shoplab.models.kernels.grid_flows import grid_of, send_flows, time_grid
from shoplab.models.ticks import Floats, Ints

_LEAST_STEP = 0.03  # of the running means. Larger steps make the bottleneck swing between machines.
_FIRST_HEAT, _COOLING = 100, 0.8  # the duals of distant positions settle only while it is hot
_ASSIGNMENT_ENTRIES = 130_000  # jobs x samples, at most
_JOBS_AT_ONCE = 64


class Prices(NamedTuple):
    """For a node that has just filled a position."""

    machines: Floats  # (positions, machines) for each tick of its front
    jobs: Singles  # (jobs, positions) for each job that it has yet to place


class Relaxation:
    """Positions are taken to keep the times that they have in a given order, whichever job they
    get. In a long order, one *sample* position stands for its neighbours. Softness is in standard
    deviations of a duration."""

    def __init__(
        self, shop: FlowShop, order: Ints, path_softness: float, assignment_softness: float
    ) -> None:
        jobs, starts = len(order), starts_of(shop, order)
        deviation = max(float(shop.duration.std()), 0.1 * float(shop.duration.mean()), 0.1)
        self._shop, self._deviation, self._rounds = shop, deviation, 0
        self._path_softness = path_softness * deviation
        self._assignment_softness = assignment_softness * deviation
        self._starts = np.sort(starts[:, 0])
        self._ends = np.sort(starts[:, -1] + shop.duration[:, -1])
        self._deviations = shop.duration - shop.duration.mean(axis=0)

        count = min(jobs, _ASSIGNMENT_ENTRIES // jobs)
        self._samples = (2 * np.arange(count) + 1) * jobs // (2 * count)
        sample_of = np.arange(jobs) * count // jobs
        self._sampled_jobs = order[self._samples]
        placings = self._placings(slice(None), self._samples)
        self._costs, self._duals, self._temperature = placings.costs, np.zeros(count), 1.0
        self._least_delay = max(float(shop.weight.mean()) / 2, 0.5)

        rows = np.column_stack([shop.duration, shop.release]).astype(float, order="C")
        grid, self._flows = grid_of(rows[order]), Flows(*np.zeros((2, *shop.duration.shape)))
        grid.late[:] = placings.late[order, sample_of]
        self._time_grid, self._send_flows = bind(time_grid, grid), bind(send_flows, grid)
        self._follow_flows = bind(follow_flows, self._flows, grid)
        self._find_costs = bind(find_costs, placings, self._flows)
        self._to_exponents = bind(to_exponents, self._costs, self._duals)
        self._balance = bind(
            balance, self._costs, self._duals, np.zeros(jobs), np.zeros((2, count))
        )
        mixed = np.zeros((count, rows.shape[1] + 2))
        self._mix_jobs = bind(mix_jobs, placings, rows, sample_of, mixed, grid)

    def refine(self) -> None:
        """One round of the two steps."""
        self._rounds += 1
        step = max(1 / self._rounds, _LEAST_STEP)
        self._time_grid(self._path_softness)
        self._send_flows()
        delay = max(self._follow_flows(step) / len(self._costs), self._least_delay)
        self._find_costs()
        if self._rounds == 1:  # duals under which the given order is about the best
            given = self._costs[self._sampled_jobs]
            self._duals[1:] = np.cumsum(given.diagonal()[1:] - given.diagonal(-1))
        heat = 1 + _FIRST_HEAT * _COOLING**self._rounds
        self._temperature = heat * self._assignment_softness * delay
        self._to_exponents(self._temperature)
        np.exp(self._costs, out=self._costs)  # numpy's is vectorised, and numba's is not
        self._balance(self._temperature)
        self._mix_jobs(step)

    def prices(self, proceed: Callable[[], bool]) -> Prices | None:
        """A job's price is the soft minimum of its reduced costs over the later positions.

        None: `proceed` said no.
        """
        positions = np.arange(len(self._costs))
        duals = np.interp(positions, self._samples, self._duals)
        prices = np.zeros((len(positions), len(positions)), np.float32)
        for begin in range(0, len(positions), _JOBS_AT_ONCE):
            if not proceed():
                return None
            jobs = slice(begin, begin + _JOBS_AT_ONCE)
            find_costs(placings := self._placings(jobs, positions), self._flows)
            reduced = placings.costs - duals
            gains = np.logaddexp.accumulate(reduced[:, :0:-1] / -self._temperature, axis=1)
            prices[jobs, :-1] = -self._temperature * gains[:, ::-1]
        prices -= prices.mean(axis=0)
        return Prices(self._flows.onward, prices)

    def _placings(self, jobs: slice, positions: Ints) -> Placings:
        duration, release, due, weight = (column[jobs, None] for column in self._shop[:4])
        ends = np.maximum(self._ends[positions], release + duration.sum(axis=2))
        lateness = (ends - due) / self._deviation
        odds = np.exp(-np.minimum(np.abs(lateness), LARGEST_EXPONENT))
        tardiness = weight * self._deviation * (np.maximum(lateness, 0) + np.log1p(odds))
        late = weight * np.where(lateness > 0, 1, odds) / (1 + odds)
        waits = np.maximum(release - self._starts[positions], 0.0)
        scratch = np.zeros_like(waits), np.zeros((duration.shape[2] + 1, len(positions)))
        return Placings(positions, self._deviations[jobs], tardiness, late, waits, *scratch)
