"""The alternation of CCM: a pair has many children, and two of the family take its place."""

from collections.abc import Callable

import numpy as np

from shoplab.heuristics.job_shop.papers.operators import JobSet, jox, mutate
from shoplab.heuristics.job_shop.papers.partial_schedule import scratch
from shoplab.heuristics.job_shop.papers.problem import Layout, Population, empty_population
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.random import RandomState, random_below
from shoplab.models.ticks import NO_VALUE, Ints

_GENES_PER_BATCH = 2**16  # of children: they stay in the cache between breeding and evaluation


def random_pairs(members: int, rng: np.random.Generator) -> Ints:
    """Each member in one pair, (pairs, 2); of an odd number, one sits out."""
    return rng.permutation(members)[: members // 2 * 2].reshape(-1, 2)


class Breeder:
    """One thread's means to alternate pairs. `evaluate` repairs children and sets their values.

    With `weeding`, a pair of equal values has mutants. They replace it even if they are worse,
    unless `elitist`: that lets a population leave a plateau on which it has gathered.
    """

    def __init__(
        self,
        layout: Layout,
        evaluate: Callable[[Population], None],
        random: RandomState,
        children: int,
        *,
        weeding: bool = True,
        elitist: bool = False,
    ) -> None:
        self._layout, self._evaluate, self._random = layout, evaluate, random
        self._children, self._weeding, self._weeds_out = children, weeding, weeding and not elitist
        slots = int(layout.bounds[-1])
        self._pairs_a_batch = max(_GENES_PER_BATCH // (children * slots), 1)
        self._brood = empty_population(self._pairs_a_batch * children, slots)
        self._kept = scratch(int(layout.job[-1]) + 1, np.bool_)

    def alternate(self, population: Population, pairs: Ints, stop_flag: Ints) -> int:
        """Replace each pair, in place, and return the number of evaluations."""
        evaluations = 0
        for begin in range(0, len(pairs), self._pairs_a_batch):
            if stop_flag[0]:
                break
            batch = pairs[begin : begin + self._pairs_a_batch]
            brood = self._brood.part(slice(len(batch) * self._children))
            _breed(self._layout, population, batch, brood, self._weeding, self._kept, self._random)
            self._evaluate(brood)
            _select(population, batch, brood, self._weeds_out)
            evaluations += int(np.count_nonzero(brood.values < NO_VALUE))
        return evaluations


@kernel
def _breed(
    layout: Layout,
    parents: Population,
    pairs: Ints,
    brood: Population,
    weeding: bool,
    kept: JobSet,
    random: RandomState,
) -> None:
    """Children come in twins, one after each parent, and are stored family by family."""
    children = len(brood.values) // len(pairs)
    for child in range(len(brood.values)):
        pair, side = pairs[child // children], child % children % 2
        mother, father, genome = pair[side], pair[1 - side], brood.genomes[child]
        if weeding and parents.values[mother] == parents.values[father]:
            copy_into(genome, parents.genomes[mother])
            mutate(layout, genome, random)
            continue
        if side == 0:
            for job in range(len(kept)):
                kept[job] = random_below(random, 2)
        jox(layout, kept, parents.genomes[mother], parents.genomes[father], genome)


@kernel
def _select(parents: Population, pairs: Ints, brood: Population, weeds_out: bool) -> None:
    """Each parent gives way to the best child that takes after it, unless that one is worse.

    With `weeds_out`, the parents of a pair of equal values give way in any case.
    """
    children = len(brood.values) // len(pairs)
    for family, pair in enumerate(pairs):
        is_weeded = weeds_out and parents.values[pair[0]] == parents.values[pair[1]]
        for side, parent in enumerate(pair):
            to_beat = NO_VALUE if is_weeded else parents.values[parent]
            for child in range(family * children + side, (family + 1) * children, 2):
                value = brood.values[child]
                if value <= to_beat and value < NO_VALUE:
                    copy_into(parents.genomes[parent], brood.genomes[child])
                    parents.values[parent] = to_beat = value
