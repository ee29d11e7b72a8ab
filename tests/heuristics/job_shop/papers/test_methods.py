import json

import pytest
from hypothesis import given, settings

import shoplab as sl
from shoplab.heuristics.job_shop.papers.problem import problem_of
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.support.brute_force import optimum
from tests.support.strategies import tiny_instances

SMALL = {
    "sga": sl.methods.Sga(population=30),
    "dos1": sl.methods.Dos1(population=30, samples=6),
    "dos2": sl.methods.Dos2(population=31, samples=6),
    "ccm": sl.methods.Ccm(population=9, children=5),
    "ism": sl.methods.Ism(groups=3, group_size=4, children=6),
}
SHOP = sl.instances.generate("job-shop", jobs=8, machines=5, seed=2)
each_method = pytest.mark.parametrize("name", SMALL)


@pytest.mark.kernel
@each_method
@settings(max_examples=30)
@given(instance=tiny_instances("job_shop", "makespan"))
def test_awkward_instances(name, instance):
    result, best = (
        sl.solve(instance, SMALL[name], None, workers=2, max_iterations=30),
        optimum(instance),
    )
    assert sl.check(result.schedule).value == result.value
    # A job matrix cannot express every schedule.
    assert result.value == best if name in ("ccm", "ism") else result.value >= best


@pytest.mark.kernel
@each_method
def test_values_near_the_limit_stay_exact(name):
    unit = 2**53 // 12
    routes = [[(0, 3 * unit + 1), (1, 2 * unit)], [(1, 4 * unit), (0, unit)], [(0, unit + 1)]]
    instance = sl.Instance.job_shop(routes)
    assert sl.solve(instance, SMALL[name], None, max_iterations=20).value == optimum(instance)


@each_method
def test_a_seed_gives_one_run_and_its_records(name):
    one, same, other = (
        sl.solve(SHOP, SMALL[name], None, seed, 1, max_iterations=20) for seed in (4, 4, 5)
    )
    assert (one.schedule, one.details) == (same.schedule, same.details)
    assert one.details != other.details
    assert (one.iterations, one.stopped_by) == (20, "max_iterations")
    assert one.evaluations > 20 * one.details["population"] / 2
    assert one.details["convergence"][-1][1] == one.value
    assert [generation for generation, _ in one.details["diversity"]] == [0, 10, 20]
    assert json.loads(json.dumps(dict(one.details))) == one.details


def test_the_defaults_are_the_papers():
    dos, ism = sl.methods.Dos1(), sl.methods.Ism()
    assert (dos.population, dos.samples, dos.neighbourhood_size) == (201, 40, 5)
    assert (dos.crossover_rate, dos.mutation_rate) == (0.9, 0.05)
    assert (ism.groups, ism.group_size, ism.children) == (40, 30, 20)
    result = sl.solve(SHOP, "dos2", None)
    assert (result.iterations, result.stopped_by) == (1000, "finished")


@pytest.mark.parametrize("name", ["ccm", "ism"])
def test_a_warm_start_joins_the_population(name):
    start = sl.solve(SHOP, SMALL["ism"], None, workers=1, max_iterations=30)
    run = Run(SHOP, Budget(None), workers=1)
    run.offer(start.schedule.start_ticks, start.value)
    first = next(SMALL[name].evolve(run, problem_of(SHOP)))
    assert first.population().values[0] == start.value < first.population().values[1:].min()


@each_method
def test_no_time_still_gives_a_schedule(name):
    assert sl.check(sl.solve(SHOP, name, 0).schedule).valid


@each_method
def test_other_problems_are_refused(name):
    with pytest.raises(sl.UnsupportedError, match="job shop; makespan"):
        sl.solve(SHOP.with_due_dates([100] * 8), name)


def test_a_population_too_large_for_memory_shrinks():
    result = sl.solve(SHOP, sl.methods.Sga(population=10**12, generations=0), None)
    assert result.details["population"] == 2**23 // 40


def test_ism_reaches_the_published_optimum_of_ft10(shared_data):
    assert sl.solve(sl.load("ft10"), "ism", None, 1, 1, target=930, max_iterations=600).value == 930
