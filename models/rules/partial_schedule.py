"""The timing step that serves every rule. models/kernels/timing.py is its compiled twin."""

import copy
from collections.abc import Mapping
from typing import Self

from shoplab.models.plant import FREE, Plant
from shoplab.models.rules.working_time import WorkingTime


class PartialSchedule:
    """A schedule that grows by one operation at a time, each after all that it waits for."""

    def __init__(self, plant: Plant, working_times: Mapping[int, WorkingTime]) -> None:
        self._plant, self._working_times = plant, working_times
        self._job, self._lag = plant.job.tolist(), plant.lag.tolist()
        self._machine, self._duration = (
            plant.option_machine.tolist(),
            plant.option_duration.tolist(),
        )
        self._row, self._column = plant.option_row.tolist(), plant.option_column.tolist()
        self._last, self._frozen_start = plant.last.tolist(), plant.frozen_start.tolist()
        self._successor_first = plant.successor_first.tolist()
        self._successors = plant.successors.tolist()
        self.job_ready: list[int] = plant.release.tolist()  # in the end, the completions
        self.machine_free = [0] * len(plant.first_row)
        self.machine_row: list[int] = plant.first_row.tolist()
        self.starts: list[int | None] = [None] * len(self._job)

    def copy(self) -> Self:
        """One that can grow in another way."""
        twin = copy.copy(self)
        twin.job_ready, twin.starts = self.job_ready.copy(), self.starts.copy()
        twin.machine_free, twin.machine_row = self.machine_free.copy(), self.machine_row.copy()
        return twin

    def setup(self, option: int) -> int:
        """The setup that the option needs if it goes next on its machine."""
        column = self._column[option]
        return column and self._plant.setup_times.item(
            self.machine_row[self._machine[option]] + column
        )

    def set_up_at(self, option: int) -> int:
        """When the option's machine can be ready for it."""
        machine, setup = self._machine[option], self.setup(option)
        calendar = self._working_times.get(machine)
        free = self.machine_free[machine]
        return calendar.finish(free, setup) if calendar else free + setup

    def earliest(self, operation: int, option: int) -> tuple[int, int]:
        """The start and end of the operation, if it goes next on that option's machine."""
        frozen, duration = self._frozen_start[operation], self._duration[option]
        ready = max(self.job_ready[self._job[operation]], self._plant.until)
        if frozen != FREE:
            ready = frozen
        elif duration:
            ready = max(ready, self.set_up_at(option))
        calendar = self._working_times.get(self._machine[option]) if duration else None
        return calendar.earliest(ready, duration) if calendar else (ready, ready + duration)

    def append(self, operation: int, option: int) -> int:
        """Place the operation, and return its end."""
        self.starts[operation], end = self.earliest(operation, option)
        if self._duration[option]:
            self.machine_free[self._machine[option]] = end
            self.machine_row[self._machine[option]] = self._row[option]
        job = self._job[operation]
        ready = self.job_ready[job] = end + self._lag[operation]
        if operation == self._last[job]:
            begin, stop = self._successor_first[job], self._successor_first[job + 1]
            for successor in self._successors[begin:stop]:
                self.job_ready[successor] = max(self.job_ready[successor], ready)
        return end

    def append_frozen(self) -> None:
        """Place all frozen work. What is left is a shop whose jobs and machines start later."""
        plant = self._plant
        count = int((plant.frozen_start != FREE).sum())
        for operation in plant.order_by_start(plant.frozen_start)[:count].tolist():
            self.append(operation, plant.frozen_option.item(operation))
