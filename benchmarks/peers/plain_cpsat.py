"""CP-SAT as its manual would have it: intervals, default parameters, no hint."""

from collections import defaultdict
from itertools import combinations, pairwise

from ortools.sat.python import cp_model

import shoplab as sl
from benchmarks.peers.answer import peer_result

Starts = list[list[cp_model.IntVar]]


def plain_cpsat(instance: sl.Instance, time_limit: float, seed: int, workers: int) -> sl.Result:
    """The solver has the whole time limit; building the model is not charged to it."""
    instance.require_only((), "plain CP-SAT", ("makespan", "tardiness", "flow-time"))
    given, instance = instance, instance.posed_for(instance.objective)
    model = cp_model.CpModel()
    horizon = max(instance.release) + sum(time for route in instance.routes for _, time in route)
    starts = _add_routes(model, instance, horizon)
    if instance.shop == "flow_shop":
        _add_one_job_order(model, instance, starts)
    _add_objective(model, instance, starts, horizon)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise sl.NoScheduleError("no schedule in time")
    found = [[solver.value(start) for start in job] for job in starts]
    schedule = sl.Schedule.from_starts(given, found)
    return peer_result(schedule, solver.best_objective_bound, solver.wall_time)


def _add_routes(model: cp_model.CpModel, instance: sl.Instance, horizon: int) -> Starts:
    starts, intervals = [], defaultdict(list)
    for route, release in zip(instance.routes, instance.release, strict=True):
        starts.append([model.new_int_var(release, horizon, "") for _ in route])
        for (start, later), (_, time) in zip(pairwise(starts[-1]), route, strict=False):
            model.add(start + time <= later)
        for start, (machine, time) in zip(starts[-1], route, strict=True):
            if time:
                intervals[machine].append(model.new_fixed_size_interval_var(start, time, ""))
    for on_one_machine in intervals.values():
        model.add_no_overlap(on_one_machine)
    return starts


def _add_one_job_order(model: cp_model.CpModel, instance: sl.Instance, starts: Starts) -> None:
    for one, other in combinations(range(instance.n_jobs), 2):
        in_order = model.new_bool_var("")
        for first, second, literal in ((one, other, in_order), (other, one, ~in_order)):
            for step, (_, time) in enumerate(instance.routes[first]):
                model.add(starts[first][step] + time <= starts[second][step]).only_enforce_if(
                    literal
                )


def _add_objective(
    model: cp_model.CpModel, instance: sl.Instance, starts: Starts, horizon: int
) -> None:
    ends = [job[-1] + route[-1][1] for job, route in zip(starts, instance.routes, strict=True)]
    if instance.objective == "makespan":
        makespan = model.new_int_var(0, horizon, "")
        model.add_max_equality(makespan, ends)
        model.minimize(makespan)
        return
    costs = []
    for end, due, weight in zip(ends, instance.due, instance.weights, strict=True):
        if due is not None:
            tardiness = model.new_int_var(0, max(horizon - due, 0), "")
            model.add(tardiness >= end - due)
            costs.append(weight * tardiness)
    model.minimize(sum(costs))
