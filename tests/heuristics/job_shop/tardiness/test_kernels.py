"""Each compiled step against a naive twin."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import shoplab as sl
from shoplab.heuristics.job_shop.makespan.shop import all_starts
from shoplab.heuristics.job_shop.tardiness import annealing, moves
from shoplab.heuristics.job_shop.tardiness.critical_tree import grow_tree
from shoplab.heuristics.job_shop.tardiness.problem import problem_of
from shoplab.models.kernels.random import random_state
from shoplab.models.schedule import schedule_of_ticks

pytestmark = pytest.mark.kernel
SEEDS = st.integers(0, 10**6)


class Case:
    """A walk on a random list of a ragged, re-entrant shop with steps of duration 0."""

    def __init__(self, seed):
        rng = self.rng = np.random.default_rng(seed)
        jobs, machines = rng.integers(1, 10), rng.integers(1, 5)
        routes = [
            list(zip(rng.integers(0, machines, steps), rng.integers(0, 8, steps), strict=True))
            for steps in rng.integers(1, 6, jobs)
        ]
        numbers = {"due": (-5, 40), "weights": (0, 4), "release": (0, 15)}
        options = {name: rng.integers(*span, jobs) for name, span in numbers.items()}
        self.instance = sl.Instance.job_shop(routes, **options)
        assume(self.instance.ticks.duration.any())
        self.problem = problem_of(self.instance.ticks)
        self.walk = annealing.new_walk(self.problem, random_state(seed))
        times = rng.random(self.problem.size)
        self.times = times[np.lexsort((times, self.problem.job))]
        self.cost = annealing.start_walk(self.problem, self.walk, self.times)

    def check(self, starts):
        ends = (starts[: self.problem.size] + self.problem.duration[: self.problem.size]).copy()
        return sl.check(schedule_of_ticks(self.instance, all_starts(self.instance.ticks, ends)))


def naive_starts(problem, order):
    """Try one tick after the other until the operation fits."""
    taken, ready, starts = set(), list(problem.release), [0] * problem.size
    for operation in order:
        job, machine = problem.job[operation], problem.machine[operation]
        start, duration = ready[job], problem.duration[operation]
        while any((machine, tick) in taken for tick in range(start, start + duration)):
            start += 1
        taken |= {(machine, tick) for tick in range(start, start + duration)}
        starts[operation], ready[job] = start, start + duration
    return starts


@given(SEEDS)
def test_each_operation_takes_the_earliest_stretch_that_fits(seed):
    case = Case(seed)
    assert case.walk.best_start.tolist() == naive_starts(case.problem, np.argsort(case.times))
    assert case.check(case.walk.best_start).value == case.cost


@given(SEEDS, st.sampled_from([0.0, 3.0, 1000.0]))
def test_a_walk_stays_valid_sorted_and_true_to_its_cost(seed, temperature):
    case = Case(seed)
    walk, best, last = case.walk, case.cost, case.cost
    for steps in (1, 1, 30, 200):
        best = annealing.anneal(case.problem, walk, np.full(steps, temperature), best)
        current, kept = case.check(walk.plan.start), case.check(walk.best_start)
        assert (current.left_shifted, kept.left_shifted, kept.value) == (True, True, best)
        assert best <= current.value
        assert temperature or current.value <= last
        last = current.value
        assert (np.diff(walk.plan.start[walk.plan.order]) >= 0).all()
        assert (walk.plan.rank[walk.plan.order] == np.arange(case.problem.size)).all()
        assert all((one == other).all() for one, other in zip(walk.plan, walk.trial, strict=True))


@given(SEEDS)
def test_the_flow_is_the_weight_of_the_late_jobs_whose_paths_lead_through(seed):
    case = Case(seed)
    problem, plan, tree = case.problem, case.walk.plan, case.walk.tree
    flow, waiting = np.zeros(problem.size, int), set()
    for job, weight in enumerate(problem.weight):
        operation = np.flatnonzero(problem.job == job)[-1]
        is_late = weight and plan.end[operation] > problem.due[job]
        while is_late and operation < problem.size:
            flow[operation] += weight
            cause = problem.previous[operation]
            if plan.end[cause] < plan.start[operation]:
                waiting.add(operation)
                just_before = plan.end[: problem.size] == plan.start[operation]
                (cause,) = np.flatnonzero(
                    just_before & (problem.machine == problem.machine[operation])
                )
            operation = cause
    count = grow_tree(problem, plan, tree)
    assert tree.flow[: problem.size].tolist() == flow.tolist()
    assert set(tree.waiting[:count]) == waiting


@given(SEEDS, st.integers(0, 40), st.booleans(), st.booleans())
def test_a_move_keeps_the_routes_and_stays_inside_its_span(seed, distance, whole, earlier):
    case = Case(seed)
    problem, plan, trial = case.problem, case.walk.plan, case.walk.trial
    operation = case.rng.integers(problem.size)
    move, time = (moves.advance, -distance) if earlier else (moves.defer, distance)
    time += plan.start[operation]
    low, high = move(problem, trial, operation, time, whole)

    job = problem.job
    assert (np.diff(trial.rank.astype(int))[job[:-1] == job[1:]] > 0).all()
    outside = np.r_[:low, high : problem.size]
    assert (trial.order[outside] == plan.order[outside]).all()
    others = np.flatnonzero(job != job[operation])
    assert (np.argsort(trial.rank[others]) == np.argsort(plan.rank[others])).all()
    ahead = plan.start[others] < time if earlier else plan.start[others] <= time
    assert ((trial.rank[others] < trial.rank[operation]) == ahead).all()
