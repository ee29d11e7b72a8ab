"""Crossovers, and who stays in a population."""

from itertools import combinations

import numpy as np
import pytest

from shoplab.heuristics.job_shop.makespan.crossover import blend, crossover, splice
from shoplab.heuristics.job_shop.makespan.graph import load_order, new_graph
from shoplab.heuristics.job_shop.makespan.population import Member, Population, describe
from shoplab.heuristics.job_shop.makespan.shop import order_by
from shoplab.models.kernels.random import random_state
from tests.support import naive_job_shop as naive

pytestmark = pytest.mark.kernel


def random_member(shop, seed):
    graph = new_graph(shop)
    member = Member(
        load_order(graph, naive.random_order(shop, seed)), *np.zeros((2, shop.size), int)
    )
    describe(graph, member.times, member.places, member.makespan)
    return member


def spliced(one, other, cut):
    times, shares = np.zeros((2, len(one)))
    splice(one, other, cut, times, shares)
    assert shares.tolist() == (one < cut * one.max()).tolist()
    return order_by(times)


def precedences(shop, order):
    sequences = naive.sequences_of(shop, order).values()
    return {pair for sequence in sequences for pair in combinations(sequence, 2)}


def population_at(places, makespans):
    population = Population(len(places))
    for place, makespan in zip(places, makespans, strict=True):
        population.admit(at(place, makespan), progress=0)
    return population


def at(place, makespan):
    return Member(makespan, np.zeros(1), np.array([place]))


def makespans(population):
    return sorted(member.makespan for member in population.members)


def test_a_member_holds_its_schedule():
    shop = naive.random_shop(1)
    member, sequences = (
        random_member(shop, 3),
        naive.sequences_of(shop, naive.random_order(shop, 3)),
    )
    assert naive.sequences_of(shop, order_by(member.times)) == sequences
    machines = range(shop.n_jobs, len(shop.ready))
    assert np.argsort(member.places).tolist() == [
        item for one in machines for item in sequences[one]
    ]


@pytest.mark.parametrize("unit", [1, 2**44])
def test_children_follow_the_routes(unit):
    random = random_state(0)
    for seed in range(60):
        shop = naive.random_shop(seed, unit=unit)
        one, other = random_member(shop, 0).times, random_member(shop, 1).times
        child, _ = crossover(shop.job, one, other, random)
        assert child[np.argsort(shop.job[child], kind="stable")].tolist() == list(range(shop.size))


def test_a_child_is_the_blend_or_the_splice_that_its_shares_tell():
    shop, random, kinds = naive.random_shop(3), random_state(0), set()
    one, other = random_member(shop, 0).times, random_member(shop, 1).times
    for _ in range(30):
        child, shares = crossover(shop.job, one, other, random)
        is_splice = set(shares) <= {0, 1}
        times = shares * one + (1 - shares) * (other + is_splice * (one.max() + 1))
        assert child.tolist() == order_by(times).tolist()
        kinds.add("splice" if is_splice else len(set(shares)))
    assert kinds == {"splice", 1, shop.n_jobs}


def test_blends_and_splices_keep_what_both_parents_agree_on():
    for seed in range(20):
        shop = naive.random_shop(seed)
        one, other = random_member(shop, 0).times, random_member(shop, 1).times
        first, second = precedences(shop, order_by(one)), precedences(shop, order_by(other))
        for child in blend(one, other, 0.4), spliced(one, other, 0.5):
            assert precedences(shop, child) >= first & second
        assert precedences(shop, blend(one, other, 1)) == first
        assert precedences(shop, spliced(one, other, 0)) == second


def test_a_distant_newcomer_replaces_the_worst():
    population = population_at([0, 100, 200], [10, 20, 30])
    population.admit(at(300, 25), progress=0)
    assert makespans(population) == [10, 20, 25]
    population.admit(at(400, 26), progress=0)
    assert makespans(population) == [10, 20, 25]


@pytest.mark.parametrize(("progress", "kept"), [(0, [9, 20, 30]), (0.9, [9, 10, 20])])
def test_a_close_newcomer_competes_with_its_neighbour_until_late(progress, kept):
    population = population_at([0, 100, 200], [10, 20, 30])
    population.admit(at(10, 9), progress)
    assert makespans(population) == kept


def test_a_parent_mates_with_its_nearest_suitor():
    population, random = population_at([0, 10, 100, 110], [1, 2, 3, 4]), random_state(0)
    couples = {tuple(parent.makespan for parent in population.parents(random)) for _ in range(50)}
    assert couples == {(1, 2), (2, 1), (3, 4), (4, 3)}


def test_copies_never_fill_a_population():
    population = population_at([0, 100, 200], [10, 20, 30])
    for _ in range(5):
        population.admit(at(0, 10), progress=1)
    assert makespans(population) == [10, 20, 30]


def test_admission_agrees_with_a_naive_population():
    def distance(pair):
        return np.abs(naive_members[pair[0]].places - naive_members[pair[1]].places).sum()

    rng, population, naive_members = np.random.default_rng(0), Population(5), []
    for _ in range(300):
        makespan, work = rng.integers(3, size=2).tolist()
        newcomer = Member(makespan, np.zeros(1), rng.integers(5, size=3), work=work)
        population.admit(newcomer, progress=1)
        naive_members.append(newcomer)
        if len(naive_members) > 5:
            closest = min(combinations(range(6), 2), key=distance)
            rivals = closest if distance(closest) < 3 else range(6)
            worst = max(rivals, key=lambda at: (naive_members[at].makespan, naive_members[at].work))
            naive_members[worst] = newcomer
            naive_members.pop()
        assert list(map(id, population.members)) == list(map(id, naive_members))
