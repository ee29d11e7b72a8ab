"""The problem that the flexible search solves, and its relation to the instance."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.makespan.graph import Nodes
from shoplab.heuristics.job_shop.makespan.shop import Order, Shop, all_starts, order_by
from shoplab.models.instance import Instance
from shoplab.models.problem import Rule
from shoplab.models.ticks import Ints, Ticks


class SetupTable(NamedTuple):
    """As in a `Plant`. Row 0 belongs to the resources without setups, and column 0 is all 0."""

    times: Ints
    row: Nodes  # (options,)
    column: Nodes  # (options,)
    first_row: Nodes  # (resources,)


class FlexibleShop(NamedTuple):
    """A `Shop` in which each operation takes one of its options. All have positive durations.

    A schedule is an `Order` of options, one per operation.
    """

    job: Ints  # (operations,)
    ready: Ints  # (resources,)
    option_first: Nodes  # (operations + 1,)
    operation: Nodes  # (options,)
    machine: Nodes  # (options,) as a resource
    duration: Ints  # (options,)
    setups: SetupTable | None

    @property
    def size(self) -> int:
        return len(self.job)

    @property
    def n_jobs(self) -> int:
        return int(self.job[-1]) + 1

    def assigned(self, options: Nodes) -> Shop:
        """The plain shop in which each operation takes this option."""
        machine, delivery = self.machine[options].astype(np.int64), np.zeros_like(self.ready)
        return Shop(self.job, machine, self.duration[options], self.ready, delivery)


class Translation:
    """Makes the shop of an instance that has work, and carries schedules between the two.

    A lag becomes an operation on a machine of its own, so the search needs no rule for it. A step
    with an option of duration 0 takes that option, which delays nothing, and is left out.
    """

    def __init__(self, instance: Instance) -> None:
        self._plant = plant = instance.plant
        owner = plant.option_operation
        self._shortest = np.lexsort((plant.option_duration, owner))[plant.option_first[:-1]]
        # Slot 2i is step i of the plant, and slot 2i + 1 the lag after it.
        kept, lagged = np.flatnonzero(plant.least_duration[owner]), np.flatnonzero(plant.lag)
        slot = np.concatenate([2 * owner[kept], 2 * lagged + 1])
        by_slot = np.argsort(slot, kind="stable")
        self._of_plant = np.concatenate([kept, np.full_like(lagged, -1)])[by_slot]
        machine = np.concatenate([plant.option_machine[kept], instance.n_machines + lagged])
        duration = np.concatenate([plant.option_duration[kept], plant.lag[lagged]])

        slots, option_first, operation = np.unique(slot[by_slot], True, True)
        jobs, job = np.unique(plant.job[slots // 2], return_inverse=True)
        machines, machine = np.unique(machine[by_slot], return_inverse=True)
        self._step, self._is_lag = slots // 2, slots % 2 == 1
        self.shop = FlexibleShop(
            job=job,
            ready=np.concatenate([plant.release[jobs], np.zeros_like(machines)]),
            option_first=np.append(option_first, len(slot)).astype(np.uint32),
            operation=operation.astype(np.uint32),
            machine=(machine + len(jobs)).astype(np.uint32),
            duration=duration[by_slot],
            setups=self._setups(len(jobs), machines) if Rule.SETUPS in instance.rules else None,
        )

    def _setups(self, jobs: int, machines: Ints) -> SetupTable:
        plant, real = self._plant, self._of_plant >= 0
        first_row = np.pad(plant.first_row, (0, len(plant.job)))[machines]
        row, column = (by[self._of_plant] * real for by in (plant.option_row, plant.option_column))
        indices = (item.astype(np.uint32) for item in (row, column, np.pad(first_row, (jobs, 0))))
        return SetupTable(plant.setup_times, *indices)

    def to_plant(self, options: Nodes, ends: Ints) -> tuple[Ints, Ints]:
        """The start and the option of each of the plant's operations."""
        plant, chosen, real = self._plant, self._shortest.copy(), ~self._is_lag
        chosen[self._step[real]] = self._of_plant[options[real]]
        duration = np.column_stack([plant.option_duration[chosen], plant.lag]).ravel()
        job, dates = np.repeat(plant.job, 2), plant.release
        slots = Ticks(2 * plant.first, job, np.zeros_like(job), duration, dates, dates, dates)
        return all_starts(slots, ends)[::2], chosen

    def from_plant(self, starts: Ints, chosen: Ints) -> Order:
        """The schedule with these starts and options of the plant's operations."""
        wanted = chosen[self._step][self.shop.operation]
        options = np.flatnonzero((self._of_plant == wanted) | (self._of_plant < 0))
        return options[order_by(starts[self._step])].astype(np.uint32)
