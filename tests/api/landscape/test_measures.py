"""Each measure against the full enumeration of tiny instances."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist
from scipy.stats import pearsonr

import shoplab as sl
from shoplab import landscape
from shoplab.landscape.mapping import flatten
from shoplab.landscape.network import network_of
from shoplab.landscape.sample import as_sample
from tests.api.landscape.enumeration import TINY, landscape_of

pytestmark = pytest.mark.kernel
each_problem = pytest.mark.parametrize("name", TINY)
each_neighbourhood = pytest.mark.parametrize("kind", ["adjacent", "swap", "insert"])


@each_problem
def test_a_sample_gives_back_its_schedules_and_their_values(name):
    whole = landscape_of(name)
    sample = as_sample(whole.schedules.values())
    assert list(sample) == list(whole.schedules.values())
    assert sample.to_frame()["value"].tolist() == list(whole.values.values())
    assert list((sample + sample).distinct()) == list(dict.fromkeys(sample))


def test_random_job_orders_are_uniform():
    sample = landscape.random_schedules(TINY["single_machine makespan"], 4800)
    counts = Counter(map(bytes, sample.genomes))
    assert len(counts) == 24
    assert 150 < min(counts.values()) <= max(counts.values()) < 250


@each_problem
@each_neighbourhood
def test_descent_ends_at_the_local_optima_and_leaves_them_alone(name, kind):
    whole = landscape_of(name)
    starts = list(whole.schedules.values())
    ends, optima = landscape.local_optima(starts, neighbourhood=kind), whole.local_optima(kind)
    assert set(ends) == optima
    assert all((start == end) == (start in optima) for start, end in zip(starts, ends, strict=True))
    assert set(landscape.local_optima(TINY[name], 20, kind)) <= optima


@each_problem
@each_neighbourhood
def test_neutrality(name, kind):
    whole = landscape_of(name)
    found = landscape.neutrality(whole.schedules.values(), kind)
    for (point, value), counts in zip(whole.values.items(), found.frame.values, strict=True):
        others = np.array(
            [whole.values.get(other, np.nan) for other in whole.neighbours(point, kind)]
        )
        expected = [others < value, others == value, others > value, np.isnan(others)]
        assert counts.tolist() == list(map(sum, expected))
    assert found.share == pytest.approx(np.mean([one == other for one, other in whole.edges(kind)]))


@each_problem
@each_neighbourhood
def test_a_walk_has_the_autocorrelation_of_all_moves(name, kind):
    exact = pearsonr(*zip(*landscape_of(name).edges(kind), strict=True)).statistic
    found = landscape.ruggedness(TINY[name], 20_000, kind, walks=4)
    assert found.autocorrelation[[0, 1]].tolist() == pytest.approx([1, exact], abs=0.015)
    assert np.exp(-1 / found.correlation_length) == pytest.approx(abs(found.autocorrelation[1]))


@each_problem
def test_fitness_distance_correlation(name):
    whole = landscape_of(name)
    schedules, optima = list(whole.schedules.values())[::2], whole.optima[:3]
    distances = [min(sl.validation.i2_distance(one, best) for best in optima) for one in schedules]
    exact = pearsonr(list(whole.values.values())[::2], distances)
    found = landscape.fitness_distance(schedules, optima)
    assert found.frame["distance"].tolist() == distances
    assert found.correlation == pytest.approx((exact.statistic, *exact.confidence_interval()))


@each_problem
def test_the_reference_is_proven_and_holds_only_optima(name):
    whole, optima = landscape_of(name), landscape.find_optima(TINY[name], 16, time_limit=None)
    assert (optima.value, optima.proven) == (whole.optimum, True)
    assert len(set(optima)) == len(optima)
    assert set(optima) <= set(whole.optima)


def test_several_optima_are_gathered():
    optima = landscape.find_optima(sl.Instance.single_machine([1, 2, 3, 4, 5]), 8, time_limit=None)
    assert len(set(optima)) == 8


def test_an_unproven_reference_is_never_called_optimal():
    optima = landscape.find_optima(sl.load("ta01"), time_limit=0)
    assert not optima.proven
    assert "is the best found" in optima.summary
    sample = landscape.random_schedules(optima.instance, 20)
    assert "optim" not in landscape.fitness_distance(sample, optima).summary


@each_problem
def test_the_network_descends_through_local_optima_to_the_optimum(name):
    whole, network = (
        landscape_of(name),
        landscape.optima_network(TINY[name], 30, "adjacent", patience=40),
    )
    values = nx.get_node_attributes(network.graph, "value")
    assert set(network.optima) <= whole.local_optima("adjacent")
    assert list(values.values()) == [sl.check(schedule).value for schedule in network.optima]
    assert all(values[before] > values[after] for before, after in network.graph.edges)
    assert network.funnels["value"].iloc[0] == whole.optimum
    assert network.funnels["chains"].sum() >= 30


def test_funnels_by_hand():
    instance = sl.Instance.single_machine([1, 1, 1], due=[0, 0, 0], weights=[1, 2, 3])
    worst, left, right, high, low, best = (
        sl.Schedule.from_order(instance, map(int, order))
        for order in ("012", "021", "102", "120", "201", "210")
    )  # 14, 13, 13, 11, 11, 10
    chains = [[worst, left, right, high], [right, high], [worst, low, best]]
    network = network_of(as_sample([at for chain in chains for at in chain]), [4, 2, 3])
    nodes = [(at["value"], at["size"], at["starts"]) for _, at in network.graph.nodes(data=True)]
    assert nodes == [(10, 1, 0), (11, 1, 0), (11, 1, 0), (13, 2, 1), (14, 1, 2)]
    assert set(network.graph.edges(data="weight")) == {(4, 3, 1), (3, 1, 2), (4, 2, 1), (2, 0, 1)}
    assert network.funnels.values.tolist() == [[10, 3, 2], [11, 3, 3]]


def test_a_map_keeps_distances_that_fit_a_plane():
    corners = np.array([[0, 3, 4, 5], [3, 0, 5, 4], [4, 5, 0, 3], [5, 4, 3, 0]])
    points, explained = flatten(corners)
    assert pdist(points) == pytest.approx([3, 4, 5, 5, 4, 3])
    assert explained == pytest.approx(1)
    whole = landscape_of("job_shop makespan")
    drawn = landscape.optima_map(whole.schedules.values(), whole.optima)
    marked = drawn.frame[drawn.frame["is_reference"]]
    assert marked["value"].tolist() == [whole.optimum] * len(whole.optima)
