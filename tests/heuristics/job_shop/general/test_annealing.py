"""The compiled steps of annealing against naive twins."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shoplab.heuristics.job_shop.general import goal
from shoplab.heuristics.job_shop.general.annealing import machines, shifts
from shoplab.heuristics.job_shop.general.annealing.boundary import NO_BOUNDARY
from shoplab.heuristics.job_shop.general.annealing.critical_tree import grow_tree, spread_flow
from shoplab.heuristics.job_shop.general.annealing.steps import anneal
from shoplab.heuristics.job_shop.general.annealing.sweeper import Sweeper
from shoplab.heuristics.job_shop.general.annealing.walk import set_list, walk_for
from shoplab.heuristics.job_shop.general.problem import rules_of
from shoplab.instances import generate
from shoplab.models.kernels.random import random_state
from shoplab.models.rules.partial_schedule import PartialSchedule
from tests.heuristics.job_shop.general.shops import SEEDS, is_valid, model_of, seeded_model

pytestmark = pytest.mark.kernel


def walk_on(model, seed, steps=50, temperature=1000.0):
    if model.rules is not None:  # so hot a walk may stray beyond the usual table
        model.rules = rules_of(model.run.instance, model.run.instance.horizon)
    walk = walk_for(model, random_state(seed))
    set_list(model, walk, model.best)
    parts = model.problem, model.rules, model.goal, model.cap, NO_BOUNDARY
    return walk, anneal(*parts, walk, steps, temperature, temperature, np.inf)


def naive_timing(model, plan):
    partial = PartialSchedule(model.plant, model.run.instance.working_times)
    partial.append_frozen()
    for operation in plan.order.tolist():
        partial.append(operation, operation if model.rules is None else int(plan.option[operation]))
    return [partial.starts[operation] for operation in plan.order]


@given(SEEDS, st.sampled_from([0.0, 3.0, 1000.0]), st.sampled_from([0, 2, 200]))
def test_a_walk_stays_sorted_and_true_to_the_timing_in_python(seed, temperature, steps):
    model = seeded_model(seed)
    walk, best = walk_on(model, seed, steps, temperature)
    plan = walk.plan
    starts, naive = plan.start[plan.order], naive_timing(model, plan)
    # An operation that slips into a gap can shorten the next one's setup.
    has_slack = steps and len(model.plant.setup_times) > 1
    assert (naive <= starts).all() if has_slack else naive == starts.tolist()
    assert (np.diff(starts) >= 0).all()
    assert (plan.rank[plan.order] == np.arange(model.size)).all()
    shared = slice(1, 4 if model.rules is None else None)  # without rules, options are not kept
    for one, other in zip(plan[shared], walk.trial[shared], strict=True):
        assert (one[plan.order] == other[walk.trial.order]).all()
    kept = model.offer(walk.best_start, walk.best_option)
    assert is_valid(model, kept)
    assert kept.value <= best if has_slack else kept.value == best


@given(SEEDS)
def test_without_rules_each_operation_takes_the_earliest_gap_that_fits(seed):
    model = seeded_model(4 * seed)
    problem, walk = model.problem, walk_for(model, random_state(seed))
    machines.rewind(None, walk.plan, walk.machines, 0)
    taken, ready = set(), model.plant.release.tolist()
    for operation in problem.listed:
        job, machine = model.plant.job[operation], problem.machine[operation]
        start, duration = ready[job], problem.duration[operation]
        while any((machine, tick) in taken for tick in range(start, start + duration)):
            start += 1
        taken |= {(machine, tick) for tick in range(start, start + duration)}
        ready[job] = start + duration
        machines.place(problem, None, walk.plan, walk.machines, operation, True)
        assert walk.plan.start[operation] == start


@given(SEEDS)
def test_the_flow_is_the_weight_of_the_late_jobs_whose_paths_lead_through(seed):
    model = seeded_model(4 * seed, objective="tardiness")
    problem, (walk, _) = model.problem, walk_on(model, seed)
    plan, tree, listed = walk.plan, walk.tree, problem.listed
    flow, waiting = np.zeros(len(tree.flow)), set()
    for node, due, weight in zip(*model.goal[1:4], strict=True):
        is_late, operation = plan.end[node] > due, node
        while is_late and operation < problem.n_operations:
            flow[operation] += weight
            cause = problem.previous[operation]
            if plan.end[cause] < plan.start[operation]:
                waiting.add(operation)
                rivals = listed[problem.machine[listed] == problem.machine[operation]]
                (cause,) = rivals[plan.end[rivals] == plan.start[operation]]
            operation = cause
    grow_tree(problem, None, plan, tree)
    goal.add_slopes(model.goal, plan.end, 1.0, tree.flow)
    count = spread_flow(plan, tree)
    assert tree.flow[listed].tolist() == flow[listed].tolist()
    assert set(tree.waiting[:count]) == waiting


@given(SEEDS, st.integers(0, 40), st.sampled_from([shifts.EARLIER, shifts.LATER]), st.booleans())
def test_a_shift_keeps_routes_and_precedences_and_stays_in_its_span(seed, far, direction, whole):
    model = seeded_model(seed)
    walk, _ = walk_on(model, seed)
    plan, trial, plant = walk.plan, walk.trial, model.plant
    operation = plan.order[seed % model.size]
    move = operation, direction, plan.start[operation] + direction * far, int(whole)
    low, high = shifts.shift(model.problem, model.rules, trial, walk.pending, *move)

    precedences = model.run.instance.precedences
    for position, one in enumerate(trial.order):
        for other in trial.order[:position]:
            jobs = plant.job[one], plant.job[other]
            assert jobs not in precedences
            assert jobs[0] != jobs[1] or other < one
    outside = np.r_[:low, high : model.size]
    assert (trial.order[outside] == plan.order[outside]).all()
    assert trial.start[operation] == move[2]
    assert (np.diff(trial.start[trial.order]) >= 0).all()


@given(SEEDS)
def test_a_guide_has_the_objective_beside_it_and_never_falls_with_a_delay(seed):
    model = seeded_model(seed)
    end = walk_on(model, seed)[0].plan.end
    value, guide = goal.measure(model.goal, end)
    assert value == model.run.instance.criterion.cost(end[model.problem.last])
    end[model.goal.node[0]] += 1
    assert goal.measure(model.goal, end)[1] >= guide


@settings(max_examples=25)
@given(SEEDS)
def test_sweeps_give_valid_schedules_under_any_mix(seed):
    model = seeded_model(seed, jobs=110)
    solution = Sweeper(model, 0).cool(model.best, 1, 2000, 2)
    assert is_valid(model, solution) or model.run.best_value == 0


def test_sweeps_gain_much_on_a_crowded_plant():
    model = model_of(generate("plant", 100, 6, tau=0.6))
    first = model.run.best_value
    assert Sweeper(model, 0).cool(model.best, 0.6, 100_000, 3).value < 0.85 * first
