"""Descent to a local optimum.

In a job shop, a move that leaves one critical path of every costly job in its order cannot gain,
since those paths remain. Such moves are skipped, which changes no result.
"""

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.landscape.neighbourhoods import INSERT, is_move
from shoplab.landscape.plain.moves import Terrain, apply, evaluate, targets, try_move
from shoplab.models.kernels.arrays import fill
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.stopping import halted


@kernel
def descend(terrain: Terrain, genome: Indices) -> int:
    """Go round the slots, making each one's best move if it gains, until a lap gains nothing."""
    value = _survey(terrain, genome)
    origin = barren_slots = 0
    while barren_slots < len(genome) and not halted(terrain.stop_flag):
        best_target, best_value = origin, value
        begin, end = targets(terrain, origin)
        for target in range(begin, end):
            if halted(terrain.stop_flag):
                break
            if is_move(origin, target) and _breaks_critical_arc(terrain, origin, target):
                other = try_move(terrain, genome, origin, target)
                if other < best_value:
                    best_target, best_value = target, other
        barren_slots += 1
        if best_value < value:
            apply(terrain, genome, origin, best_target)
            value, barren_slots = _survey(terrain, genome), 0
        origin = (origin + 1) % len(genome)
    return value


@inlined
def _breaks_critical_arc(terrain: Terrain, origin: int, target: int) -> bool:
    if terrain.neighbourhood == INSERT:
        return terrain.critical[origin if target > origin else origin - 1]
    return terrain.critical[origin] or terrain.critical[target - 1]


@subroutine
def _survey(terrain: Terrain, genome: Indices) -> int:
    """Evaluate the genome and mark its critical arcs. In a job order, all count as critical."""
    problem, value = terrain.problem, evaluate(terrain, genome)
    fill(terrain.critical, terrain.is_job_order)
    if terrain.is_job_order:
        return value
    for slot in range(len(genome)):
        terrain.slot_of[genome[slot]] = slot
    for job in range(len(problem.due)):
        late = terrain.schedule.job_ready[job] - problem.due[job]
        if late == value if problem.is_makespan else late > 0:
            _mark_path(terrain, genome, problem.first[job + 1] - 1)
            if problem.is_makespan:
                break
    return value


@inlined
def _mark_path(terrain: Terrain, genome: Indices, operation: int) -> None:
    """Trace a longest path back from an operation, until it joins one that is marked."""
    problem, end = terrain.problem, terrain.schedule.end
    while True:
        start, slot = end[operation] - problem.duration[operation], terrain.slot_of[operation]
        if operation > problem.first[problem.job[operation]] and end[operation - 1] == start:
            operation -= 1
        elif slot > terrain.begin[slot] and end[genome[slot - 1]] == start:
            if terrain.critical[slot - 1]:
                return
            terrain.critical[slot - 1] = True
            operation = genome[slot - 1]
        else:
            return
