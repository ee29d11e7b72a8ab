"""Descent to a local optimum under any rules.

No rule lets an operation start sooner because what it waits for ends later. So a move that leaves
one critical path of every costly job as it is cannot gain. Such moves are skipped, which changes
no result.
"""

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.landscape.neighbourhoods import INSERT
from shoplab.landscape.plant.moves import is_listed, places, rate, try_move
from shoplab.landscape.plant.terrain import (
    NOWHERE,
    Terrain,
    evaluate,
    item_at,
    load,
    sequence_of,
    store,
    total,
)
from shoplab.models.criterion import Criterion
from shoplab.models.kernels.arrays import fill
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.stopping import halted
from shoplab.models.kernels.timing import earliest_span, job_cost


@kernel
def descend(terrain: Terrain, genome: Indices) -> int:
    """Go round the choices, making each one's best move if it gains, until a lap gains nothing."""
    load(terrain, genome)
    cost, free = evaluate(terrain), terrain.choices.free
    _mark_critical(terrain)
    index = barren_choices = 0
    while barren_choices < len(free) and not halted(terrain.stop_flag):
        choice = free[index]
        begin, end = places(terrain, choice)
        best_place, best_cost = begin, cost
        for place in range(begin, end):
            if halted(terrain.stop_flag):
                break
            if is_listed(terrain, choice, place) and _may_gain(terrain, choice, place):
                other = rate(terrain, choice, place)
                if other < best_cost:
                    best_place, best_cost = place, other
        barren_choices += 1
        if best_cost < cost:
            cost, barren_choices = try_move(terrain, choice, best_place, 0, cost), 0
            _mark_critical(terrain)
        index = (index + 1) % len(free)
    evaluate(terrain)
    store(terrain, genome)
    return cost


@inlined
def _may_gain(terrain: Terrain, choice: int, place: int) -> bool:
    orders = terrain.orders
    item, sequence = terrain.choices.item[choice], terrain.choices.sequence[choice]
    if terrain.critical[item] or sequence == NOWHERE:
        return terrain.critical[item]
    stays = choice == orders.chosen[item]
    if stays and terrain.neighbourhood != INSERT:
        return terrain.critical[item_at(terrain, sequence, place)]
    if not terrain.has_setups:
        return False
    # An operation put before a critical one may shorten its setup.
    following = place + (stays and place > orders.place[item])
    if following == orders.length[sequence]:
        return False
    return terrain.critical[item_at(terrain, sequence, following)]


@subroutine
def _mark_critical(terrain: Terrain) -> None:
    """Mark the critical operations of the point that was timed last. In a job order, all are."""
    plant, critical = terrain.plant, terrain.critical
    fill(critical, terrain.is_job_order)
    if terrain.is_job_order:
        return
    _mark_costly_jobs(terrain, terrain.first)
    if terrain.tie_range > 1:
        _mark_costly_jobs(terrain, terrain.second)
    for index in range(len(terrain.trail) - 1, -1, -1):
        operation = terrain.trail[index]
        job, place = plant.job[operation], terrain.orders.place[operation]
        if not critical[operation]:
            continue
        if _waited_for_machine(terrain, operation):
            if place:
                critical[item_at(terrain, sequence_of(terrain, operation), place - 1)] = True
        elif operation > plant.first[job]:
            critical[operation - 1] = True
        else:
            for arc in range(plant.predecessor_first[job], plant.predecessor_first[job + 1]):
                before = plant.predecessors[arc]
                if terrain.progress.job_ready[before] == terrain.ready[operation]:
                    critical[plant.first[before + 1] - 1] = True


@inlined
def _mark_costly_jobs(terrain: Terrain, criterion: Criterion) -> None:
    completions = terrain.progress.job_ready
    least = max(total(criterion, completions), 1) if criterion.takes_maximum else 1
    for job in range(len(completions)):
        if job_cost(criterion, job, completions[job]) >= least:
            terrain.critical[terrain.plant.first[job + 1] - 1] = True
            if criterion.takes_maximum:
                break


@inlined
def _waited_for_machine(terrain: Terrain, operation: int) -> bool:
    plant, option = terrain.plant, terrain.orders.chosen[operation]
    duration = plant.option_duration[option]
    if duration == 0:
        return False
    calendar, ready = plant.calendar_of[plant.option_machine[option]], terrain.ready[operation]
    alone, _ = earliest_span(plant.calendars, calendar, ready, ready, 0, duration)
    return alone < terrain.start[operation]
