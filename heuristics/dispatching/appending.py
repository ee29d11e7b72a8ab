"""`PartialSchedule` for kernels. The state is an `Opening`, which is changed in place."""

from shoplab.heuristics.dispatching.opening import Opening
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.timing import earliest_span
from shoplab.models.plant import Plant


@inlined
def append(plant: Plant, state: Opening, operation: int, option: int) -> int:
    """Place the operation next on that option's machine, and return its start."""
    job = plant.job[operation]
    start = end = state.job_ready[job]
    if plant.option_duration[option]:
        start, end = span_of(plant, state, job, option)
        state.machine_free[plant.option_machine[option]] = end
        state.machine_row[plant.option_machine[option]] = plant.option_row[option]
    ready = state.job_ready[job] = end + plant.lag[operation]
    if operation + 1 == plant.first[job + 1]:
        for index in range(plant.successor_first[job], plant.successor_first[job + 1]):
            successor = plant.successors[index]
            state.job_ready[successor] = max(state.job_ready[successor], ready)
    return start


@inlined
def span_of(plant: Plant, state: Opening, job: int, option: int) -> tuple[int, int]:
    machine = plant.option_machine[option]
    return earliest_span(
        plant.calendars,
        plant.calendar_of[machine],
        state.job_ready[job],
        state.machine_free[machine],
        plant.setup_times[state.machine_row[machine] + plant.option_column[option]],
        plant.option_duration[option],
    )
