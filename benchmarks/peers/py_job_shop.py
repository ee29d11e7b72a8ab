"""PyJobShop with its default solver and parameters.

It has a counterpart of every rule, but two of them allow more: its setups may run during breaks,
and a step that may pause on one of its machines may pause on all. Its orders are therefore timed
again under the instance's rules. A second objective is left out.
"""

from itertools import pairwise, permutations

import numpy as np
import pyjobshop

import shoplab as sl
from benchmarks.peers.answer import peer_result
from shoplab.baselines.memory import memory_at_hand
from shoplab.models.plant import FREE
from shoplab.models.rules.working_time import WorkingTime

_WEIGHTS = {
    "makespan": "weight_makespan",
    "tardiness": "weight_total_tardiness",
    "flow-time": "weight_total_flow_time",
    "late-jobs": "weight_tardy_jobs",
    "max-tardiness": "weight_max_tardiness",
}
_HORIZONS = 2  # breaks are listed up to so many makespans of a dispatching rule; more slow it down


def py_job_shop(instance: sl.Instance, time_limit: float, seed: int, workers: int) -> sl.Result:
    """The solver has the whole time limit; building the model is not charged to it."""
    if instance.setups and 8 * instance.n_machines * instance.n_operations**2 > memory_at_hand():
        raise sl.NoScheduleError("its matrix of setup times does not fit in memory")
    found = _model(instance).solve(
        time_limit=time_limit, display=False, num_workers=workers, random_seed=seed
    )
    if not found.best.tasks:
        raise sl.NoScheduleError("no schedule in time")
    tasks = found.best.tasks[: instance.n_operations]
    starts = instance.by_job(instance.to_time(task.start) for task in tasks)
    options = _possible_options(instance)[[task.mode for task in tasks]]
    machines = instance.by_job(instance.plant.option_machine[options].tolist())
    schedule = sl.Schedule.from_starts(instance, starts, machines=machines)
    if instance.calendars:
        schedule = schedule.left_shifted()
    return peer_result(schedule, found.lower_bound, found.runtime)


def _possible_options(instance: sl.Instance) -> np.ndarray:
    """Each of these becomes a mode, in this order."""
    frozen = instance.plant.frozen_option[instance.plant.option_operation]
    return np.flatnonzero((frozen == FREE) | (frozen == np.arange(len(frozen))))


def _model(instance: sl.Instance) -> pyjobshop.Model:
    """In ticks. The first tasks are the operations; those that follow stand in for rules."""
    model, plant, criterion = pyjobshop.Model(), instance.plant, instance.criterion
    breaks = _breaks(instance)
    machines = [model.add_machine(breaks.get(machine)) for machine in range(instance.n_machines)]
    dates = criterion.weight.tolist(), plant.release.tolist(), criterion.due.tolist()
    jobs = [
        model.add_job(weight, release, due_date=due)
        for weight, release, due in zip(*dates, strict=True)
    ]
    tasks = [
        model.add_task(jobs[job], **_limits(instance, operation))
        for operation, job in enumerate(plant.job.tolist())
    ]
    holders: list[dict[int, pyjobshop.Task]] = [{} for _ in machines]
    operations = plant.option_operation
    for option in _possible_options(instance).tolist():
        machine, duration = plant.option_machine.item(option), plant.option_duration.item(option)
        # `same_sequence` needs every job on every machine.
        if holds := duration > 0 or instance.shop == "flow_shop":
            holders[machine][option] = tasks[operations[option]]
        model.add_mode(tasks[operations[option]], machines[machine] if holds else [], duration)
    _add_routes(model, instance, tasks)
    if instance.setups:
        _add_setups(model, instance, holders)
    if instance.shop == "flow_shop":
        for machine, following in pairwise(machines):
            model.add_same_sequence(machine, following)
    model.set_objective(**{_WEIGHTS[instance.objective]: 1})
    return model


def _limits(instance: sl.Instance, operation: int) -> dict[str, int]:
    plant = instance.plant
    machines = plant.option_machine[slice(*plant.option_first[operation : operation + 2])]
    calendars = filter(None, map(instance.working_times.get, machines.tolist()))
    limits = {"allow_breaks": any(calendar.resumable for calendar in calendars)}
    if (start := plant.frozen_start.item(operation)) == FREE:
        return limits | {"earliest_start": plant.until}
    return limits | {"earliest_start": start, "latest_start": start}


def _add_routes(model: pyjobshop.Model, instance: sl.Instance, tasks: list[pyjobshop.Task]) -> None:
    plant, lasts = instance.plant, []
    for job, (begin, stop) in zip(model.jobs, pairwise(plant.first.tolist()), strict=True):
        for operation in range(begin, stop - 1):
            model.add_end_before_start(*tasks[operation : operation + 2], plant.lag.item(operation))
        lasts.append(tasks[stop - 1])
        if lag := plant.lag.item(stop - 1):
            lasts[-1] = model.add_task(job)
            model.add_mode(lasts[-1], [], lag)
            model.add_end_before_start(tasks[stop - 1], lasts[-1])
    for before, after in instance.precedences:
        model.add_end_before_start(lasts[before], tasks[plant.first[after]])


def _add_setups(
    model: pyjobshop.Model, instance: sl.Instance, holders: list[dict[int, pyjobshop.Task]]
) -> None:
    plant = instance.plant
    firsts = plant.setup_times[plant.first_row[plant.option_machine] + plant.option_column]
    for machine, tasks in zip(model.resources, holders, strict=True):
        for one, other in permutations(tasks, 2):
            if time := plant.setup_times.item(plant.option_row[one] + plant.option_column[other]):
                model.add_setup_time(machine, tasks[one], tasks[other], time)
        if firsts.any():  # an empty task, as early as can be, is the state before the first
            opens = sum(end for begin, end in machine.breaks[:1] if not begin)
            opening = model.add_task(latest_start=opens)
            model.add_mode(opening, machine, 0)
            for option, task in tasks.items():
                model.add_setup_time(machine, opening, task, firsts.item(option))


def _breaks(instance: sl.Instance) -> dict[int, list[tuple[int, int]]]:
    if not instance.calendars:
        return {}
    makespan = max(sl.solve(instance, "ert", workers=1).schedule.end_ticks)
    return {
        machine: _closed_periods(calendar, _HORIZONS * makespan)
        for machine, calendar in instance.working_times.items()
    }


def _closed_periods(calendar: WorkingTime, horizon: int) -> list[tuple[int, int]]:
    periods, time = [], 0
    while time < horizon:
        if (opens := calendar.instant(calendar.worked(time))) > time:
            periods.append((time, opens))
        time = calendar.next_closing(opens)
    return periods
