"""`generate`: seeded random instances, from textbook shops to plants with every rule."""

from typing import Any

import numpy as np

from shoplab.instances.generators import rules
from shoplab.instances.generators.dense_schedule import DenseSchedule, dense_schedule
from shoplab.instances.generators.kinds import KINDS, kind_name, size_of
from shoplab.instances.generators.routes import Routes, random_routes, with_alternatives
from shoplab.instances.generators.steps import random_due_dates, random_source
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance, Options
from shoplab.models.limits import MAX_TICKS
from shoplab.models.problem import Objective, Shop
from shoplab.models.rules.reading import Frozen
from shoplab.models.support.arguments import require_amount, require_whole

_HEAVIEST = 10
_DATED = (Objective.TARDINESS, Objective.LATE_JOBS, Objective.MAX_TARDINESS)
_WEIGHTED = (Objective.TARDINESS, Objective.LATE_JOBS, Objective.FLOW_TIME)
_PLANT_FAMILIES = 8
_MOST_FAMILIES = 100  # by default; the matrices grow with the square of it


def generate(
    shop: str,
    jobs: int = 6,
    machines: int | None = None,
    *,
    seed: int = 0,
    objective: str | None = None,
    max_duration: int = 99,
    tau: float = 0.4,
    due_range: float = 0.6,
    weighted: bool = True,
    release: bool = False,
    then: str | None = None,
    steps: int | None = None,
    alternatives: int | None = None,
    setups: bool | None = None,
    families: int | None = None,
    max_setup: int | None = None,
    calendars: bool | None = None,
    lags: bool | None = None,
    precedences: bool | None = None,
    frozen: float = 0,
    hidden_schedule: bool = False,
) -> Instance:
    """A random instance; the same arguments give the same one.

    Below, P is a lower bound on the makespan or, where there are rules, the makespan of a dense
    schedule.

    Args:
        shop: job-shop, flow-shop, single-machine, flexible-job-shop, hybrid-flow-shop,
            parallel-machines, or plant: a flexible job shop with the four rules below.
        jobs: The number of jobs.
        machines: The number of machines: 4 by default.
        seed: The seed of the random numbers.
        objective: By default makespan, and tardiness for a plant or a single machine.
        max_duration: Durations are uniform from 1 to this.
        tau: Due dates are uniform within P x (1 - tau +- due_range / 2), so a higher tau makes
            them tighter. They are given where an objective needs them.
        due_range: See `tau`.
        weighted: Weights are from 1 to 10, where an objective has any.
        release: Jobs are released in the first half of the schedule, and are due as much later.
        then: A second objective.
        steps: Per job, in a job shop. By default a route is a random order of all machines.
        alternatives: The most machines that a step may choose from: 3 in a flexible job shop or a
            plant. In a hybrid flow shop, the machines per stage: 2.
        setups: Sequence-dependent setups between families.
        families: How many: by default 8 in a plant, and otherwise one per job, up to 100.
        max_setup: Setups are uniform from 1 to this: by default half of `max_duration`.
        calendars: Weekly shifts, and one stop for maintenance per machine.
        lags: A wait after a fifth of the steps.
        precedences: A fifth of the jobs wait for one or two others.
        frozen: The share of P during which the dense schedule's work is frozen.
        hidden_schedule: The due dates are the dense schedule's completions, so the optimum is 0.
    """
    name = kind_name(shop)
    kind, size = KINDS[name], size_of(name, jobs, machines, steps, alternatives)
    random = random_source(jobs, size.steps, seed)
    if require_whole("max_duration", max_duration, 1) * jobs * size.steps > MAX_TICKS:
        raise InputError(f"max_duration is {max_duration}: too large to compute exactly")
    objective = objective or (Objective.TARDINESS if hidden_schedule else kind.objective)
    goals = (objective, then)
    is_dated = any(goal in _DATED for goal in goals)
    if hidden_schedule and not is_dated:
        raise InputError(f"hidden_schedule gives due dates, which {objective} does not use")

    # Everything is drawn every time, and each rule from a stream of its own, so that one option
    # does not change the other data.
    routes = random_routes(random, kind, size, max_duration)
    releases = random.integers(0, routes.length // 2, jobs, endpoint=True) * bool(release)
    weights = random.integers(1, _HEAVIEST, jobs, endpoint=True)
    streams = random.spawn(6)
    steps_of_jobs = with_alternatives(streams[0], routes, kind, size, max_duration)
    options = Options(release=releases, machine_names=range(size.machines))
    if _is_on("setups", setups, kind.every_rule or (families, max_setup) != (None, None)):
        usual = min(jobs, _PLANT_FAMILIES if kind.every_rule else _MOST_FAMILIES)
        count = _whole_or("families", families, usual)
        longest = min(_whole_or("max_setup", max_setup, -(-max_duration // 2)), MAX_TICKS)
        options |= rules.random_setups(streams[1], size, count, longest)
    if _is_on("calendars", calendars, kind.every_rule):
        options |= rules.random_calendars(streams[2], size, max_duration, routes.length)
    if _is_on("lags", lags, kind.every_rule):
        options |= rules.random_lags(streams[3], size, max_duration)
    if _is_on("precedences", precedences, kind.every_rule):
        options |= rules.random_precedences(streams[4], size)

    length, dense = routes.length, None
    is_plain = size.alternatives == 1 and options.keys() == {"release", "machine_names"}
    if require_amount("frozen", frozen, most=1) or hidden_schedule or (is_dated and not is_plain):
        undated = _built(kind.shop, routes, steps_of_jobs, options)
        dense = dense_schedule(streams[5], undated, options.get("families"))
        length = length if is_plain else int(dense.completions.max())
    due = releases + np.maximum(random_due_dates(random, jobs, length, tau, due_range), 0)
    options |= Options(
        due=dense.completions if dense and hidden_schedule else due if is_dated else None,
        weights=weights if weighted and any(goal in _WEIGHTED for goal in goals) else None,
        objective=objective,
        then=then,
        name=f"{name}-{jobs}x{size.machines}-{seed}",
    )
    instance = _built(kind.shop, routes, steps_of_jobs, options)
    if dense and frozen:
        return instance.freezing(_begun_work(dense, size.steps, round(frozen * length)))
    return instance


def _is_on(name: str, given: bool | None, usual: bool) -> bool:
    if given not in (True, False, None):
        raise InputError(f"{name} is {given!r}; expected true or false")
    return usual if given is None else given


def _whole_or(name: str, given: int | None, usual: int) -> int:
    return usual if given is None else require_whole(name, given, 1)


def _built(shop: Shop, routes: Routes, steps_of_jobs: Any, options: Options) -> Instance:
    if shop is Shop.JOB_SHOP:
        return Instance.job_shop(steps_of_jobs, **options)
    if shop is Shop.FLOW_SHOP:
        return Instance.flow_shop(routes.durations.tolist(), **options)
    return Instance.single_machine(routes.durations[:, 0].tolist(), **options)


def _begun_work(dense: DenseSchedule, steps: int, until: int) -> Frozen:
    placed = enumerate(zip(dense.machines.tolist(), dense.starts.tolist(), strict=True))
    return Frozen(
        until, {divmod(index, steps): (on, start) for index, (on, start) in placed if start < until}
    )
