"""The job matrix of Shi, Iima and Sannomiya, as Brizuela and Sannomiya describe it.

Each column is a permutation of the jobs. The matrix is read row by row, and each mention of a job
schedules its next operation, so every matrix is feasible. Where routes differ in length, column c
holds only the jobs that have more than c operations. A genome is the columns laid end to end.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.papers.partial_schedule import (
    PartialSchedule,
    append_next,
    clear,
    cost,
)
from shoplab.heuristics.job_shop.papers.problem import Indices, Population, Problem, bounds_of
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import RandomState, random_below, shuffle


class MatrixShape(NamedTuple):
    columns: Indices  # (columns + 1,) column c fills the slots columns[c] to columns[c + 1] - 1
    reading: Indices  # (operations,) the slots, row by row
    sorted_jobs: Indices  # (operations,) the matrix in which every column is sorted


def matrix_shape(problem: Problem) -> MatrixShape:
    step = np.arange(len(problem.job)) - problem.first[problem.job]
    by_column = np.argsort(step, kind="stable")
    columns = bounds_of(step)
    row = np.arange(len(step)) - columns[step[by_column]]
    reading = np.argsort(row, kind="stable").astype(np.uint32)
    return MatrixShape(columns, reading, problem.job[by_column])


@subroutine
def decode(problem: Problem, shape: MatrixShape, matrix: Indices, schedule: PartialSchedule) -> int:
    clear(problem, schedule)
    for slot in shape.reading:
        append_next(problem, schedule, matrix[slot])
    return cost(problem, schedule)


@kernel
def decode_each(
    problem: Problem,
    shape: MatrixShape,
    matrices: Indices,
    schedule: PartialSchedule,
    decoded: Population,
) -> None:
    """Write each matrix's machine orders and makespan to `decoded`."""
    for member in range(len(matrices)):
        decoded.values[member] = decode(problem, shape, matrices[member], schedule)
        copy_into(decoded.genomes[member], schedule.orders)


@kernel
def randomise(shape: MatrixShape, matrices: Indices, random: RandomState) -> None:
    for member in range(len(matrices)):
        copy_into(matrices[member], shape.sorted_jobs)
        for column in range(len(shape.columns) - 1):
            shuffle(random, matrices[member][_column(shape, column)])


@inlined
def cross(shape: MatrixShape, one: Indices, other: Indices, cut: int) -> None:
    """One-point crossover: the matrices exchange their columns from `cut` on."""
    ours, theirs = one[shape.columns[cut] :], other[shape.columns[cut] :]
    for slot in range(len(ours)):
        ours[slot], theirs[slot] = theirs[slot], ours[slot]


@inlined
def mutate(shape: MatrixShape, matrix: Indices, column: int, random: RandomState) -> None:
    """Exchange two jobs of a column."""
    jobs = matrix[_column(shape, column)]
    row = random_below(random, len(jobs))
    other = (row + 1 + random_below(random, len(jobs) - 1)) % len(jobs)
    jobs[row], jobs[other] = jobs[other], jobs[row]


@inlined
def make_neighbour(shape: MatrixShape, matrix: Indices, number: int) -> None:
    """Algorithm 4: neighbour k exchanges the last column's first job with the k-th after it.

    Neighbour 0 is the matrix itself. Past the end of the column, the count begins again.
    """
    jobs = matrix[_column(shape, len(shape.columns) - 2)]
    row = number % len(jobs)
    jobs[0], jobs[row] = jobs[row], jobs[0]


@inlined
def _column(shape: MatrixShape, column: int) -> slice:
    return slice(shape.columns[column], shape.columns[column + 1])
