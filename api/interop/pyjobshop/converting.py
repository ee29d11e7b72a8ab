"""`from_pyjobshop` and `to_pyjobshop`."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.schedule import Schedule, require_schedule
from shoplab.validation.checking import require_valid

if TYPE_CHECKING:
    from pyjobshop import Model, ProblemData, Solution


def from_pyjobshop(data: "ProblemData | Model") -> Instance:
    """The instance with the same schedules and values as a PyJobShop problem.

    Raises `UnsupportedError`, which names the part, if the problem has no such instance.
    """
    problem = _problem_data(data)
    from shoplab.interop.pyjobshop.reading import translate

    return translate(problem).instance


def to_pyjobshop(schedule: Schedule, data: "ProblemData | Model") -> "Solution":
    """A valid schedule of `from_pyjobshop(data)`, in the form that `initial_solution=` takes."""
    require_schedule(schedule)
    problem = _problem_data(data)
    from pyjobshop import ScheduledTask, Solution

    from shoplab.interop.pyjobshop.reading import translate

    instance, modes = translate(problem)
    schedule = schedule.on(instance)
    require_valid(schedule, "the schedule")
    if not all(isinstance(start, int) for start in schedule.start_ticks):
        schedule = schedule.left_shifted()  # PyJobShop's times are whole numbers
    tasks = {}
    rows = (
        modes,
        schedule.machine_of.tolist(),
        *np.array([schedule.start_ticks, schedule.end_ticks]).tolist(),
    )
    for by_machine, machine, start, end in zip(*rows, strict=True):
        mode = problem.modes[by_machine[machine]]
        pauses = end - start - mode.duration
        tasks[mode.task] = ScheduledTask(
            by_machine[machine], list(mode.resources), start, end, breaks=pauses
        )
    return Solution(problem, [tasks[task] for task in range(problem.num_tasks)])


def _problem_data(data: object) -> "ProblemData":
    if find_spec("pyjobshop"):
        from pyjobshop import Model, ProblemData

        if isinstance(data, Model | ProblemData):
            return data.data() if isinstance(data, Model) else data
    raise InputError(f"expected PyJobShop's ProblemData or Model, got {type(data).__name__}")
