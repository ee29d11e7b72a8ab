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
from shoplab.models.kernels.grid_flows import add_product, grid_of, send_flows, time_grid
from shoplab.models.ticks import Floats, Ints

_LEAST_STEP = 0.03  # of the running means. Larger steps make the bottleneck swing between machines.
_FIRST_HEAT, _COOLING = 100, 0.8  # the duals of distant positions settle only while it is hot
_SCALINGS = 3  # of Sinkhorn's, in a round
_LARGEST_EXPONENT = 40
_NEGLIGIBLE_SHARE = 0.1  # of an even share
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
        self._sample_of = np.arange(jobs) * count // jobs
        self._sampled_jobs = order[self._samples]
        self._tardiness, self._late, self._waits = self._timing(slice(None), self._samples)
        self._duals, self._temperature = np.zeros(count), 1.0

        self._rows = np.column_stack([shop.duration, shop.release]).astype(float)
        self._grid = grid_of(self._rows[order])
        self._grid.late[:] = self._late[order, self._sample_of]
        self._through, self._onward = np.zeros((2, *shop.duration.shape))

    def refine(self) -> None:
        """One round of the two steps."""
        self._rounds += 1
        step, grid = max(1 / self._rounds, _LEAST_STEP), self._grid
        time_grid(grid, self._path_softness)
        send_flows(grid)
        self._through += step * (grid.through - self._through)
        self._onward += step * (grid.onward - self._onward)
        shares = self._assign(self._costs(slice(None), self._samples, self._tardiness, self._waits))
        shares[shares < _NEGLIGIBLE_SHARE / len(shares)] = 0
        shares /= shares.sum(axis=0)
        rows = np.zeros((len(self._samples), grid.rows.shape[1]))
        add_product(rows, shares.T, self._rows)
        late = np.einsum("jk,jk->k", shares, self._late)
        grid.rows[:] += step * (rows[self._sample_of] - grid.rows)
        grid.late[:] += step * (late[self._sample_of] - grid.late)

    def prices(self, proceed: Callable[[], bool]) -> Prices | None:
        """A job's price is the soft minimum of its reduced costs over the later positions.

        None: `proceed` said no.
        """
        positions = np.arange(len(self._rows))
        duals = np.interp(positions, self._samples, self._duals)
        prices = np.zeros((len(positions), len(positions)), np.float32)
        for begin in range(0, len(positions), _JOBS_AT_ONCE):
            if not proceed():
                return None
            jobs = slice(begin, begin + _JOBS_AT_ONCE)
            tardiness, _, waits = self._timing(jobs, positions)
            reduced = self._costs(jobs, positions, tardiness, waits) - duals
            gains = np.logaddexp.accumulate(reduced[:, :0:-1] / -self._temperature, axis=1)
            prices[jobs, :-1] = -self._temperature * gains[:, ::-1]
        prices -= prices.mean(axis=0)
        return Prices(self._onward, prices)

    def _timing(self, jobs: slice, positions: Ints) -> tuple[Floats, Floats, Ints]:
        """For each job and position: soft tardiness, its slope, and the wait for the release."""
        duration, release, due, weight = (column[jobs, None] for column in self._shop[:4])
        ends = np.maximum(self._ends[positions], release + duration.sum(axis=2))
        lateness = (ends - due) / self._deviation
        odds = np.exp(-np.minimum(np.abs(lateness), _LARGEST_EXPONENT))
        tardiness = weight * self._deviation * (np.maximum(lateness, 0) + np.log1p(odds))
        late = weight * np.where(lateness > 0, 1, odds) / (1 + odds)
        return tardiness, late, np.maximum(release - self._starts[positions], 0)

    def _costs(self, jobs: slice, positions: Ints, tardiness: Floats, waits: Ints) -> Floats:
        costs = tardiness + waits * self._onward[positions].sum(axis=1)
        add_product(costs, self._deviations[jobs], self._through[positions].T.copy())
        return costs

    def _assign(self, costs: Floats) -> Floats:
        """Move the samples' duals towards balance; return each job's share in each of them."""
        jobs, count = costs.shape
        delay = max(float(self._onward.sum()) / jobs, float(self._shop.weight.mean()) / 2, 0.5)
        heat = 1 + _FIRST_HEAT * _COOLING**self._rounds
        self._temperature = heat * self._assignment_softness * delay
        if self._rounds == 1:  # duals under which the given order is about the best
            given = costs[self._sampled_jobs]
            self._duals[1:] = np.cumsum(given.diagonal()[1:] - given.diagonal(-1))
        costs -= self._duals
        exponents = (costs.min(axis=1, keepdims=True) - costs) / self._temperature
        shares = np.exp(np.maximum(exponents, -_LARGEST_EXPONENT, out=exponents), out=exponents)
        by_sample = np.ones(count)
        for _ in range(_SCALINGS):
            by_job = 1 / np.einsum("jk,k->j", shares, by_sample)
            by_sample = jobs / count / np.einsum("jk,j->k", shares, by_job)
        self._duals += self._temperature * np.log(by_sample)
        shares *= by_job[:, None]
        shares *= by_sample
        return shares
