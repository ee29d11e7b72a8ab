"""Each exact method alone, with no search to find the optimum for it."""

from itertools import permutations

import numpy as np
import pytest

import shoplab as sl
from shoplab.baselines.single_machine import sublimation
from shoplab.baselines.single_machine.fluid import raise_fluid_bound
from shoplab.baselines.single_machine.jobs import Jobs, reduce
from shoplab.baselines.single_machine.precedence import precedence_of
from shoplab.baselines.single_machine.proof import Proof
from shoplab.baselines.single_machine.relaxations import Relaxation
from shoplab.baselines.single_machine.subsets import search_subsets
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.support.one_machine import cost_of_order, instance_of, optimum, random_rows

MEMORY = 2**26


def by_subsets(proof, memory=MEMORY):
    search_subsets(proof, raise_fluid_bound(proof), memory)


def by_sublimation(proof, memory=MEMORY):
    sublimation.sublimate(proof, raise_fluid_bound(proof), memory)


def jobs_of(rows):
    return Jobs(*np.array(rows).T.copy())


def proof_of(rows, above=None):
    """A proof that knows no good order; with `above`, it is told of a value one worse than that."""
    proof = Proof(Run(instance_of(rows), Budget(None), workers=1), jobs_of(rows))
    if above is not None:
        reduction = reduce(jobs_of(rows))
        proof.value = min(proof.value, (above - reduction.fixed) // reduction.unit + 1)
    return proof


def assert_solves(method, rows, best, tight):
    proof = proof_of(rows, best if tight else None)
    if proof.proceed():
        method(proof)
    order, bound = proof.outcome()
    assert sorted(order) == list(range(len(rows)))
    assert (cost_of_order(rows, order), bound) == (best, best), rows


@pytest.fixture(scope="module")
def solved():
    problems = [random_rows(seed, 2 + seed % 9) for seed in range(400)]
    return [(rows, optimum(rows)) for rows in problems]


@pytest.mark.kernel
@pytest.mark.parametrize("tight", [False, True])
@pytest.mark.parametrize("method", [by_subsets, by_sublimation])
def test_finds_and_proves_the_optimum_among_ties(solved, method, tight):
    for rows, best in solved:
        assert_solves(method, rows, best, tight)


@pytest.mark.kernel
@pytest.mark.parametrize("tight", [False, True])
def test_splitting_alone_reaches_the_optimum(solved, monkeypatch, tight):
    # Good prices settle small problems before any node is split.
    monkeypatch.setattr(Relaxation, "climb", lambda relaxation, *_: relaxation.settle())
    for rows, best in solved:
        assert_solves(by_sublimation, rows, best, tight)


@pytest.mark.parametrize("seed", range(40))
def test_the_methods_agree_with_the_search_beyond_enumeration(seed):
    rows = random_rows(seed, 20)
    best = sl.solve(instance_of(rows), "dynasearch", None, workers=1, max_iterations=1000).value
    assert_solves(by_subsets, rows, best, tight=True)
    assert_solves(by_sublimation, rows, best, tight=True)


@pytest.mark.parametrize("name", ["wt40-1", "wt40-86", "wt50-11", "wt50-109", "wt100-92"])
def test_sublimation_finds_published_optima(shared_data, name):
    ticks = sl.load(name).ticks
    rows = np.column_stack([ticks.duration, ticks.release, ticks.due, ticks.weight]).tolist()
    best = sl.instances.published(name).best_known
    assert_solves(lambda proof: by_sublimation(proof, 2**30), rows, best, tight=True)


def test_precedences_and_windows_hold_in_the_canonical_order():
    arcs = 0
    for seed in range(150):
        jobs = reduce(jobs_of(random_rows(seed, 6))).jobs
        rows = np.column_stack(jobs).tolist()
        orders = permutations(range(jobs.size))
        order = np.array(max(orders, key=lambda order: (-cost_of_order(rows, order), order[::-1])))
        known = precedence_of(jobs)
        assert not np.tril(known.precedes[np.ix_(order, order)]).any(), rows
        assert (known.earliest[order] <= jobs.ends(order)).all(), rows
        assert (jobs.ends(order) <= known.latest[order]).all(), rows
        arcs += known.precedes.sum()
    assert arcs > 500


@pytest.mark.kernel
@pytest.mark.parametrize(("time", "weight"), [(2**42, 1), (1, 2**42), (2**21, 2**21)])
def test_huge_numbers_are_solved_exactly(time, weight):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        scaled = np.array(random_rows(seed, 5)) * [time, time, time, weight]
        rows = (scaled + rng.integers(0, 3, scaled.shape)).tolist()
        assert_solves(by_subsets, rows, optimum(rows), tight=True)


def test_sublimation_takes_weights_as_far_as_its_integers_go():
    taken = set()
    for power in range(20, 40):
        rows = [(*times, weight * 2**power + 1) for *times, weight in random_rows(power, 8)]
        taken.add(fits := sublimation.is_within_reach(proof_of(rows), MEMORY))
        if fits:
            assert_solves(by_sublimation, rows, optimum(rows), tight=True)
    assert taken == {False, True}


@pytest.mark.kernel
@pytest.mark.parametrize("method", [by_subsets, by_sublimation])
def test_a_lack_of_memory_leaves_a_sound_bound(solved, method):
    outcomes = set()
    for rows, best in solved[8::9]:
        for memory in (300, 20_000):
            proof = proof_of(rows)
            if proof.proceed():
                method(proof, memory)
            assert proof.outcome()[1] <= best
            outcomes.add(proof.is_complete)
    assert outcomes == {False, True}
