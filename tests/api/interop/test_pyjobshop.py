"""`sl.interop`, against the real package."""

import random
from itertools import pairwise, permutations

import pytest

import shoplab as sl

pyjobshop = pytest.importorskip("pyjobshop")

WEIGHTS = ["makespan", "total_tardiness", "total_flow_time", "tardy_jobs", "max_tardiness"]


def random_model(seed):
    """A flexible job shop with assemblies, or a flow shop, in PyJobShop's own terms."""
    rng, model = random.Random(seed), pyjobshop.Model()
    goal, is_flow_shop, pauses = WEIGHTS[seed % 5], seed % 4 == 0, rng.random() < 0.5
    model.add_renewable(1)  # unused, but it shifts the machines' numbers
    breaks = [[], [], [(rng.randint(0, 4), 6), (rng.randint(6, 9), 10)]]
    machines = [model.add_machine(rng.choice(breaks)) for _ in range(rng.randint(1, 3))]
    rng.shuffle(machines)
    routes, holders = [], {id(machine): [] for machine in machines}
    for _ in range(3):
        weight = rng.randint(0, 1 if goal == "max_tardiness" else 3)
        job = model.add_job(weight, rng.choice([0, 0, 3]), due_date=rng.randint(2, 14))
        steps = len(machines) if is_flow_shop else rng.randint(1, 3)
        starts = [0] if is_flow_shop or goal == "total_flow_time" else [0, 0, 0, 7]
        routes.append(
            [model.add_task(job, rng.choice(starts), allow_breaks=pauses) for _ in range(steps)]
        )
        for step, task in enumerate(routes[-1]):
            for machine in [machines[step]] if is_flow_shop else rng.choices(machines, k=2):
                model.add_mode(task, machine, rng.randint(1, 5))
                holders[id(machine)].append(task)
        joins = not is_flow_shop and rng.random() < 0.3
        for task, later in pairwise(routes[-1]):
            model.add_end_before_start(task, routes[-1][-1] if joins else later, rng.choice([0, 2]))
    if is_flow_shop:
        for machine, other in pairwise(machines):
            model.add_same_sequence(machine, other)
    elif rng.random() < 0.5:
        delay = 0 if goal == "total_flow_time" else 3
        model.add_end_before_start(routes[0][-1], rng.choice(routes[1]), delay)
    for machine in machines:
        if not machine.breaks and rng.random() < 0.6:
            for pair in permutations(holders[id(machine)], 2):
                model.add_setup_time(machine, *pair, rng.choice([0, 1, 6]))
    model.set_objective(**{f"weight_{goal}": 2 if goal == "total_tardiness" else 1})
    return model


@pytest.mark.parametrize("seed", range(40))
def test_both_prove_the_same_optimum_and_pyjobshop_accepts_our_schedule(seed):
    data = random_model(seed).data()
    ours = sl.solve(sl.interop.from_pyjobshop(data), "cpsat", None, workers=1)
    theirs = pyjobshop.solve(data, num_workers=1)
    assert ours.value == ours.lower_bound == theirs.objective == round(theirs.lower_bound)

    solution = sl.interop.to_pyjobshop(ours.schedule, data)
    assert solution.objective == ours.value
    fixed = pyjobshop.solvers.ortools.CPModel(data)
    for task, variables in zip(solution.tasks, fixed.variables.task_vars, strict=True):
        fixed.model.add(variables.start == task.start)
        fixed.model.add(variables.end == task.end)
        fixed.model.add(variables.breaks == task.breaks)
        fixed.model.add(fixed.variables.mode_vars[task.mode] == 1)
    assert fixed.solve(num_workers=1).objective == ours.value


def test_pyjobshop_starts_from_our_value_on_mk10(shared_data):
    model, instance = pyjobshop.Model(), sl.load("mk10")
    machines = [model.add_machine() for _ in range(instance.n_machines)]
    for route in instance.options:
        job = model.add_job()
        tasks = [model.add_task(job) for _ in route]
        for task, options in zip(tasks, route, strict=True):
            for machine, duration in options:
                model.add_mode(task, machines[machine], duration)
        for pair in pairwise(tasks):
            model.add_end_before_start(*pair)
    assert sl.interop.from_pyjobshop(model) == instance
    ours = sl.solve(instance, "tabu", None, workers=1, max_iterations=5000)
    start = sl.interop.to_pyjobshop(ours.schedule, model)
    first = model.solve(
        display=False, num_workers=1, initial_solution=start, stop_after_first_solution=True
    )
    assert first.objective == ours.value < 220


def two_tasks(job=None, task=None, machine=None, duration=2):
    model = pyjobshop.Model()
    machines = [model.add_machine(**machine or {}), model.add_machine()]
    job = model.add_job(**{"due_date": 3} | (job or {}))
    for options, on in zip((task or {}, {}), machines, strict=True):
        model.add_mode(model.add_task(job, **options), on, duration)
    return model


def changed(change, **parts):
    model = two_tasks(**parts)
    change(model, *model.tasks)
    return model


BREAK = {"breaks": [(1, 2)]}


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (two_tasks(job={"deadline": 9}), "job 0 has a deadline"),
        (two_tasks(task={"latest_end": 9}), "latest_end"),
        (two_tasks(task={"earliest_end": 9}), "earliest_end"),
        (two_tasks(task={"optional": True}), "task 0 is optional"),
        (two_tasks(machine={"no_idle": True}), "no_idle"),
        (two_tasks(duration=0), "duration 0"),
        (changed(lambda m, a, b: m.add_end_at_start(a, b)), "end_at_start"),
        (changed(lambda m, a, b: m.add_consecutive(a, b)), "consecutive"),
        (changed(lambda m, a, b: m.add_end_before_start(a, b, -1)), "negative"),
        (changed(lambda m, a, b: m.add_mode(a, m.resources, 1)), "needs 2 resources"),
        (changed(lambda m, a, b: m.add_mode(a, m.add_renewable(2), 1, 1)), "Renewable"),
        (changed(lambda m, a, b: m.add_same_sequence(*m.resources)), "permutation flow shop"),
        (changed(lambda m, a, b: m.set_objective(1, 1)), "weight_makespan and weight_tardy_jobs"),
        (changed(lambda m, a, b: m.set_objective(weight_total_earliness=1)), "earliness"),
        (changed(lambda m, a, b: m.set_objective(weight_makespan=2)), "is 2, not 1"),
        (changed(lambda m, a, b: m.set_objective(weight_tardy_jobs=1)), "no one task"),
        (
            changed(lambda m, a, b: m.set_objective(weight_max_tardiness=1), job={"weight": 2}),
            "is weighted",
        ),
        (
            changed(lambda m, a, b: m.add_setup_time(m.resources[0], a, b, 1), machine=BREAK),
            "both setup times and breaks",
        ),
        (
            changed(
                lambda m, a, b: m.add_mode(b, m.resources[0], 1),
                machine=BREAK,
                task={"allow_breaks": True},
            ),
            "allow_breaks",
        ),
        (
            changed(lambda m, a, b: (m.add_end_before_start(a, b), m.add_end_before_start(b, a))),
            "waits for itself",
        ),
    ],
)
def test_what_has_another_meaning_is_refused_by_name(model, cause):
    with pytest.raises(sl.UnsupportedError, match=cause):
        sl.interop.from_pyjobshop(model.data())


def test_misuse_is_named():
    model = two_tasks()
    with pytest.raises(sl.InputError, match="ProblemData or Model, got str"):
        sl.interop.from_pyjobshop("mk10")
    with pytest.raises(sl.InvalidScheduleError, match="jobs differ"):
        sl.interop.to_pyjobshop(sl.solve(sl.load("ta01"), "spt").schedule, model)
    early = sl.Schedule.from_starts(sl.interop.from_pyjobshop(model), [[-1], [0]])
    with pytest.raises(sl.InvalidScheduleError, match="invalid"):
        sl.interop.to_pyjobshop(early, model)
