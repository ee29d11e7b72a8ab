"""Kernels that move in a neighbourhood. A move gives an item a choice, and a place in its sequence.

Every neighbourhood includes the moves to each place on each of an operation's other machines.
"""

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.landscape.neighbourhoods import ADJACENT, INSERT, REASSIGN, is_move
from shoplab.landscape.plant.terrain import (
    NOWHERE,
    Choices,
    Orders,
    Terrain,
    evaluate,
    item_at,
    load,
    sequence_of,
    store,
)
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import random_below
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import NO_VALUE, Ints


@inlined
def places(terrain: Terrain, choice: int) -> tuple[int, int]:
    """The range of places that holds every move to this choice; see `is_listed`."""
    orders = terrain.orders
    item, sequence = terrain.choices.item[choice], terrain.choices.sequence[choice]
    length = 0 if sequence == NOWHERE else orders.length[sequence]
    if choice != orders.chosen[item]:
        return 0, length + 1
    if terrain.neighbourhood == REASSIGN:
        return 0, 0
    begin = 0 if terrain.neighbourhood == INSERT else orders.place[item] + 1
    return begin, min(begin + 1, length) if terrain.neighbourhood == ADJACENT else length


@inlined
def is_listed(terrain: Terrain, choice: int, place: int) -> bool:
    item = terrain.choices.item[choice]
    return choice != terrain.orders.chosen[item] or is_move(terrain.orders.place[item], place)


@inlined
def try_move(terrain: Terrain, choice: int, place: int, least: int, most: int) -> int:
    """The cost of a neighbour. The move stays made if that is from `least` to `most`."""
    choices, orders, inserts = terrain.choices, terrain.orders, terrain.neighbourhood == INSERT
    item = choices.item[choice]
    old_choice, old_place = orders.chosen[item], orders.place[item]
    _apply(choices, orders, inserts, choice, place)
    cost = evaluate(terrain)
    if not least <= cost <= most:
        _apply(choices, orders, inserts, old_choice, old_place)
    return cost


@inlined
def rate(terrain: Terrain, choice: int, place: int) -> int:
    """The cost of a neighbour, leaving the point as it is."""
    return try_move(terrain, choice, place, 1, 0)


@subroutine
def _apply(choices: Choices, orders: Orders, inserts: bool, choice: int, place: int) -> None:
    item = choices.item[choice]
    source, target = choices.sequence[orders.chosen[item]], choices.sequence[choice]
    origin = orders.place[item]
    if choice == orders.chosen[item] and not inserts:
        begin = choices.begin[source]
        _put(orders, begin, origin, orders.slots[begin + place])
        _put(orders, begin, place, item)
        return
    if source != NOWHERE:
        begin = choices.begin[source]
        orders.length[source] -= 1
        for index in range(origin, orders.length[source]):
            _put(orders, begin, index, orders.slots[begin + index + 1])
    orders.chosen[item], orders.place[item] = choice, 0
    if target != NOWHERE:
        begin = choices.begin[target]
        for index in range(orders.length[target], place, -1):
            _put(orders, begin, index, orders.slots[begin + index - 1])
        orders.length[target] += 1
        _put(orders, begin, place, item)


@inlined
def _put(orders: Orders, begin: int, place: int, item: int) -> None:
    orders.slots[begin + place], orders.place[item] = item, place


@inlined
def _random_move(terrain: Terrain) -> tuple[int, int]:
    """Any move, each as likely as the others, feasible or not. There must be one."""
    choices = terrain.choices
    has_alternatives = len(choices.item) > len(terrain.start)
    width = 1 if terrain.neighbourhood == ADJACENT and not has_alternatives else choices.longest
    while True:
        choice = choices.free[random_below(terrain.random, len(choices.free))]
        begin, end = places(terrain, choice)
        place = begin + random_below(terrain.random, width)
        if place < end and is_listed(terrain, choice, place):
            return choice, place


@kernel
def walk(terrain: Terrain, genome: Indices, costs: Ints) -> None:
    """Step to a random feasible neighbour, once for each of the costs, which it writes."""
    load(terrain, genome)
    step = 0
    while step < len(costs) and not halted(terrain.stop_flag):
        choice, place = _random_move(terrain)
        costs[step] = try_move(terrain, choice, place, 0, NO_VALUE - 1)
        step += costs[step] < NO_VALUE
    evaluate(terrain)
    store(terrain, genome)


@kernel
def drift(terrain: Terrain, genome: Indices, cost: int, attempts: int) -> None:
    """Wander on a plateau: try random moves, and make those that keep the cost."""
    load(terrain, genome)
    for _ in range(attempts):
        if halted(terrain.stop_flag):
            break
        choice, place = _random_move(terrain)
        try_move(terrain, choice, place, cost, cost)
    evaluate(terrain)
    store(terrain, genome)


@kernel
def count_neighbours(terrain: Terrain, genome: Indices, counts: Ints, enough: int) -> None:
    """Add the better, equal, worse and infeasible neighbours, until `enough` are feasible."""
    load(terrain, genome)
    cost = evaluate(terrain)
    for choice in terrain.choices.free:
        begin, end = places(terrain, choice)
        for place in range(begin, end):
            if halted(terrain.stop_flag) or counts[0] + counts[1] + counts[2] >= enough:
                return
            if is_listed(terrain, choice, place):
                other = rate(terrain, choice, place)
                counts[int(other >= cost) + int(other > cost) + int(other == NO_VALUE)] += 1


@kernel
def relink(terrain: Terrain, genome: Indices, goal: Indices) -> bool:
    """Move towards the goal, never above the first cost. Whether it got there."""
    choices, orders, rank = terrain.choices, terrain.orders, terrain.rank
    load(terrain, genome)
    level = evaluate(terrain)
    for slot in range(len(goal)):
        rank[choices.item[goal[slot]]] = slot
    moved = blocked = True
    while moved:
        moved = blocked = False
        for slot in range(len(goal)):
            choice = int(goal[slot])
            item = choices.item[choice]
            sequence, begin = sequence_of(terrain, item), orders.place[item] + 1
            end = begin
            if choice != orders.chosen[item]:
                begin, end = places(terrain, choice)
            elif sequence != NOWHERE and begin < orders.length[sequence]:
                end += rank[item_at(terrain, sequence, begin)] < slot
            blocked |= begin < end
            for place in range(begin, end):
                if halted(terrain.stop_flag):
                    return False
                if try_move(terrain, choice, place, 0, level) <= level:
                    moved = True
                    break
    evaluate(terrain)
    store(terrain, genome)
    return not blocked
