"""The compiled steps of a round of pricing: see prices.py."""

import math
from typing import NamedTuple

from shoplab.models.kernels.arrays import add_multiple, fill
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.grid_flows import Grid
from shoplab.models.ticks import Floats, Ints

LARGEST_EXPONENT = 40
_SCALINGS = 3  # of Sinkhorn's, in a round
_NEGLIGIBLE_SHARE = 0.1  # of an even share


class Flows(NamedTuple):
    """The running means of those of a `Grid`."""

    through: Floats  # (positions, machines)
    onward: Floats  # (positions, machines)


class Placings(NamedTuple):
    """Some jobs at some positions."""

    positions: Ints
    deviations: Floats  # (jobs, machines) of the durations from their machine's mean
    tardiness: Floats  # (jobs, positions) softened
    late: Floats  # (jobs, positions) its slope
    waits: Floats  # (jobs, positions) for the job's release
    costs: Floats  # (jobs, positions) a result
    slopes: Floats  # (machines + 1, positions) scratch


@kernel
def follow_flows(flows: Flows, grid: Grid, step: float) -> float:
    """Move the running means by this share, and return the total of `onward`."""
    total = 0.0
    for position in range(len(flows.through)):
        _approach(flows.through[position], grid.through[position], step)
        _approach(flows.onward[position], grid.onward[position], step)
        for flow in flows.onward[position]:
            total += flow
    return total


@kernel
def find_costs(placings: Placings, flows: Flows) -> None:
    slopes, machines = placings.slopes, flows.through.shape[1]
    for column, position in enumerate(placings.positions):
        slopes[machines, column] = 0
        for machine in range(machines):
            slopes[machine, column] = flows.through[position, machine]
            slopes[machines, column] += flows.onward[position, machine]
    for job in range(len(placings.costs)):
        costs, tardiness, waits = placings.costs[job], placings.tardiness[job], placings.waits[job]
        for column in range(len(costs)):
            costs[column] = tardiness[column] + waits[column] * slopes[machines, column]
        for machine in range(machines):
            add_multiple(costs, placings.deviations[job, machine], slopes[machine])


@kernel
def to_exponents(costs: Floats, duals: Floats, temperature: float) -> None:
    """Replace each cost by the logarithm of its share, before scaling."""
    coldness = 1 / temperature
    for job in range(len(costs)):
        row, least = costs[job], math.inf
        for sample in range(len(row)):
            row[sample] -= duals[sample]
            least = min(least, row[sample])
        for sample in range(len(row)):
            row[sample] = max((least - row[sample]) * coldness, -LARGEST_EXPONENT)


@kernel
def balance(
    shares: Floats, duals: Floats, by_job: Floats, by_sample: Floats, temperature: float
) -> None:
    """Sinkhorn's scaling: each job is to be placed once, and all samples to be equally full."""
    jobs, samples = shares.shape
    factors, sums = by_sample[0], by_sample[1]
    fill(factors, 1)
    for _ in range(_SCALINGS):
        fill(sums, 0)
        for job in range(jobs):
            by_job[job] = 1 / _dot(shares[job], factors)
            add_multiple(sums, by_job[job], shares[job])
        for sample in range(samples):
            factors[sample] = jobs / samples / sums[sample]
    for job in range(jobs):
        row, factor = shares[job], by_job[job]
        for sample in range(samples):
            row[sample] *= factor * factors[sample]
    for sample in range(samples):
        duals[sample] += temperature * math.log(factors[sample])


@kernel
def mix_jobs(
    placings: Placings, rows: Floats, sample_of: Ints, mixed: Floats, grid: Grid, step: float
) -> None:
    """Move the grid towards the mixed jobs of the samples, whose shares are in `costs`.

    A row of `mixed` gathers those of `rows`, then the weight that is late, and the shares.
    """
    shares, late, total = placings.costs, rows.shape[1], rows.shape[1] + 1
    for sample in range(len(mixed)):
        fill(mixed[sample], 0)
    for job in range(len(shares)):
        for sample, share in enumerate(shares[job]):
            if share >= _NEGLIGIBLE_SHARE / len(shares):
                add_multiple(mixed[sample], share, rows[job])
                mixed[sample, late] += share * placings.late[job, sample]
                mixed[sample, total] += share
    for sample in range(len(mixed)):
        for column in range(total):
            mixed[sample, column] /= mixed[sample, total]
    for position, sample in enumerate(sample_of):
        _approach(grid.rows[position], mixed[sample], step)
        grid.late[position] += step * (mixed[sample, late] - grid.late[position])


@inlined
def _approach(means: Floats, values: Floats, step: float) -> None:
    for index in range(len(means)):
        means[index] += step * (values[index] - means[index])


@inlined
def _dot(one: Floats, other: Floats) -> float:
    """In two sums, since each addition waits for the last."""
    even, odd = 0.0, one[-1] * other[-1] if len(one) % 2 else 0.0
    for pair in range(len(one) // 2):
        even += one[2 * pair] * other[2 * pair]
        odd += one[2 * pair + 1] * other[2 * pair + 1]
    return even + odd
