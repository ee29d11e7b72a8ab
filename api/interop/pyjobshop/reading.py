"""Builds the instance that poses the same problem as PyJobShop's data."""

from collections import Counter, defaultdict
from dataclasses import asdict
from typing import Any, NamedTuple

from pyjobshop import Job, Machine, ProblemData

from shoplab.interop.pyjobshop.chains import Chain, chains_of
from shoplab.interop.pyjobshop.refusals import require_supported_parts, unsupported
from shoplab.models.instance import Instance
from shoplab.models.objectives import WEIGHTED
from shoplab.models.problem import Objective
from shoplab.models.rules.calendar import Calendar

_OBJECTIVES = {
    "weight_makespan": Objective.MAKESPAN,
    "weight_total_tardiness": Objective.TARDINESS,
    "weight_total_flow_time": Objective.FLOW_TIME,
    "weight_tardy_jobs": Objective.LATE_JOBS,
    "weight_max_tardiness": Objective.MAX_TARDINESS,
}


class Translation(NamedTuple):
    instance: Instance
    modes: list[dict[int, int]]  # for each operation, PyJobShop's mode by machine's position


def translate(data: ProblemData) -> Translation:
    require_supported_parts(data)
    chains, precedences = chains_of(data)
    machines = data.machine_idcs
    if is_flow_shop := bool(data.constraints.same_sequence):
        machines = _common_route(data, chains, precedences)
    position = {resource: index for index, resource in enumerate(machines)}
    modes = [[_modes_of(data, task, position) for task in chain.tasks] for chain in chains]
    routes = [
        [{machine: data.modes[mode].duration for machine, mode in step.items()} for step in steps]
        for steps in modes
    ]
    keywords = _objective(data, chains) | _setups(data, chains, position)
    keywords |= {
        "job_names": _job_names(data, chains),
        "machine_names": _distinct([data.resources[index].name for index in machines]),
        "release": [chain.release for chain in chains],
        "lags": [chain.lags for chain in chains],
        "precedences": precedences,
        "calendars": _calendars(data, position),
    }
    if is_flow_shop:
        durations = [[step[machine] for machine, step in enumerate(route)] for route in routes]
        instance = Instance.flow_shop(durations, **keywords)
    elif len(machines) == 1 and len(chains) == data.num_tasks:
        instance = Instance.single_machine([route[0][0] for route in routes], **keywords)
    else:
        instance = Instance.job_shop(routes, **keywords)
    return Translation(instance, [step for steps in modes for step in steps])


def _modes_of(data: ProblemData, task: int, position: dict[int, int]) -> dict[int, int]:
    """Of two modes on one machine, the shorter is never worse."""
    best: dict[int, int] = {}
    for mode in data.task2modes(task):
        machine = position[data.modes[mode].resources[0]]
        best[machine] = min(best.get(machine, mode), mode, key=lambda at: data.modes[at].duration)
    return best


def _objective(data: ProblemData, chains: list[Chain]) -> dict[str, Any]:
    terms = {name: weight for name, weight in asdict(data.objective).items() if weight}
    if len(terms) != 1 or not terms.keys() <= _OBJECTIVES.keys():
        raise unsupported(
            f"its objective has {' and '.join(terms) or 'no weight'}; "
            f"expected one of {', '.join(_OBJECTIVES)}"
        )
    ((name, factor),) = terms.items()
    objective = _OBJECTIVES[name]
    if objective not in WEIGHTED and factor != 1:
        raise unsupported(f"{name} is {factor}, not 1")
    ends, due, weights = Counter(chain.job for chain in chains if chain.ends_job), [], []
    for chain in chains:
        job = data.jobs[chain.job] if chain.job is not None and chain.ends_job else Job(weight=0)
        if job.weight and objective in WEIGHTED and ends[chain.job] > 1:
            raise unsupported(f"job {chain.job} has no one task that follows all its others")
        if job.weight > 1 and objective is Objective.MAX_TARDINESS:
            raise unsupported(f"{name} is weighted, and job {chain.job} has weight {job.weight}")
        is_shifted = chain.lags[-1] or chain.release > job.release_date
        if job.weight and objective is Objective.FLOW_TIME and is_shifted:
            raise unsupported(
                f"the flow time of job {chain.job} leaves out an earliest_start, "
                "or a delay after its last task"
            )
        # A lag after the last step counts toward a job's completion here, and not there.
        is_dated = job.weight and job.due_date is not None
        due.append((job.due_date or 0) + chain.lags[-1] if is_dated else None)
        weights.append(job.weight * factor)
    return {"objective": objective, "due": due, "weights": weights}


def _setups(data: ProblemData, chains: list[Chain], position: dict[int, int]) -> dict[str, Any]:
    """Each task is a family of its own."""
    setups: dict[int, dict[tuple[int, int], int]] = defaultdict(dict)
    for machine, before, after, duration in data.constraints.setup_times:
        if machine in position and before != after:
            setups[position[machine]][before, after] = duration
    return {"families": [chain.tasks for chain in chains], "setups": setups} if setups else {}


def _calendars(data: ProblemData, position: dict[int, int]) -> dict[int, Calendar]:
    calendars = {}
    for index, place in position.items():
        machine = data.resources[index]
        if isinstance(machine, Machine) and machine.breaks:
            tasks = (data.tasks[data.modes[mode].task] for mode in data.resource2modes(index))
            if len(pauses := {task.allow_breaks for task in tasks}) > 1:
                raise unsupported(f"only some of the tasks of machine {index} have allow_breaks")
            calendars[place] = Calendar(closed=machine.breaks, resumable=any(pauses))
    return calendars


def _common_route(
    data: ProblemData, chains: list[Chain], precedences: list[tuple[int, int]]
) -> list[int]:
    """The machines of a permutation flow shop, which is the one use of `same_sequence` here."""
    refusal = unsupported("its same_sequence constraints do not make it a permutation flow shop")
    routes = {tuple(tuple(data.task2resources(task)) for task in chain.tasks) for chain in chains}
    route = [machine for step in next(iter(routes)) for machine in step]
    if precedences or len(routes) > 1 or not len(set(route)) == len(route) == len(chains[0].tasks):
        raise refusal
    chain_of = {task: index for index, chain in enumerate(chains) for task in chain.tasks}
    tied = {machine: {machine} for machine in route}
    for one, other, *lists in data.constraints.same_sequence:
        if one in tied:  # else neither machine has a task
            orders = [
                [
                    chain_of[task]
                    for task in tasks or sorted(c.tasks[route.index(on)] for c in chains)
                ]
                for on, tasks in zip((one, other), lists, strict=True)
            ]
            if orders[0] != orders[1]:
                raise refusal
            tied |= dict.fromkeys(both := tied[one] | tied[other], both)
    if len(tied[route[0]]) < len(route):
        raise refusal
    return route


def _job_names(data: ProblemData, chains: list[Chain]) -> list[Any]:
    """A chain that is only a part of a job, or of none, is named after its first task."""
    parts = Counter(chain.job for chain in chains)
    return _distinct(
        [
            data.jobs[chain.job].name or f"job {chain.job}"
            if chain.job is not None and parts[chain.job] == 1
            else data.tasks[chain.tasks[0]].name or f"task {chain.tasks[0]}"
            for chain in chains
        ]
    )


def _distinct(names: list[str]) -> list[Any]:
    """PyJobShop's names may be empty or repeat; then positions serve."""
    return names if all(names) and len(set(names)) == len(names) else list(range(len(names)))
