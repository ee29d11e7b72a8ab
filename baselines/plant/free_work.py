"""The operations that are not frozen, and what holds for them in every schedule."""

from functools import cached_property

import numpy as np

from shoplab.baselines.plant.earliest import Earliest, Routes
from shoplab.baselines.plant.least_setups import MachineSetups, setups_by_machine
from shoplab.models.criterion import Criterion
from shoplab.models.instance import Instance
from shoplab.models.plant import FREE
from shoplab.models.problem import Rule
from shoplab.models.rules.arrays import grouped
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.rules.working_time import ends_of
from shoplab.models.ticks import Ints

NEVER = 2**61  # later than any time, with room to subtract from it
_MOST_TIMED_OPTIONS = 20_000  # timing each one in Python takes some microseconds


class FreeWork:
    """All is in ticks. Arrays over operations and options include the frozen ones."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.plant = instance, instance.plant
        plant = self.plant
        self.is_free = plant.frozen_option == FREE
        self.operation = plant.option_operation
        self.least_duration = plant.least_duration
        self.job_ready, self.machine_row = plant.release, plant.first_row
        self.machine_free = np.zeros_like(plant.first_row)
        if not self.is_free.all():
            state = self.after_frozen_work()
            self.job_ready, self.machine_free, self.machine_row = map(
                np.array, (state.job_ready, state.machine_free, state.machine_row)
            )

    def after_frozen_work(self) -> PartialSchedule:
        state = PartialSchedule(self.plant, self.instance.working_times)
        state.append_frozen()
        return state

    @cached_property
    def on_machine(self) -> dict[int, Ints]:
        """The free options that hold each machine, for the machines that have any."""
        busy = np.flatnonzero(self.is_free[self.operation] & (self.plant.option_duration > 0))
        return dict(grouped(busy, self.plant.option_machine))

    @cached_property
    def setups(self) -> dict[int, MachineSetups]:
        """For the machines on which free work may need a setup."""
        if not self.has(Rule.SETUPS):
            return {}
        return setups_by_machine(self.plant, self.on_machine, self.machine_row)

    @cached_property
    def setup_between(self) -> Ints:
        """The least setup before each option, unless it is the first free one on its machine."""
        least = np.zeros_like(self.plant.option_duration)
        for setups in self.setups.values():
            least[setups.options] = setups.from_other_options
        return least

    @cached_property
    def least_setup(self) -> Ints:
        """The least setup before each option, wherever it goes."""
        least = self.setup_between.copy()
        for options, family, first, *_ in self.setups.values():
            alone = len(options) == 1
            least[options] = first[family] if alone else np.minimum(least[options], first[family])
        return least

    @cached_property
    def tails(self) -> Ints:
        """The least time from the end of each operation to the completion of its job."""
        plant = self.plant
        done = np.cumsum(self.least_duration + plant.lag)
        return done[plant.last][plant.job] - done + plant.lag

    @cached_property
    def earliest(self) -> Earliest[Ints]:
        """The earliest times if no two free operations had to share a machine."""
        plant = self.plant
        machines_delay = self.has(Rule.SETUPS, Rule.CALENDARS, Rule.FROZEN)
        if machines_delay and len(plant.option_machine) <= _MOST_TIMED_OPTIONS:
            times = Routes(self.instance, self.least_setup).earliest(self.after_frozen_work())
            starts, ends, completions = (np.array(column, np.int64) for column in times)
        else:
            completions = self._completions_by_routes()
            ends = completions[plant.job] - self.tails
            starts = ends - self.least_duration
        frozen = np.flatnonzero(~self.is_free)
        starts[frozen] = plant.frozen_start[frozen]
        ends[frozen] = ends_of(
            plant, self.instance.working_times, starts[frozen], plant.frozen_option[frozen]
        )
        return Earliest(starts, ends, completions)

    def latest_ends(self, deadlines: Ints) -> Ints:
        """When each operation must end for every job to be complete by its deadline."""
        if self.instance.precedences:
            latest, lengths = deadlines.tolist(), self._lengths.tolist()
            for before, after in reversed(self._precedences_in_order):
                latest[before] = min(latest[before], latest[after] - lengths[after])
            deadlines = np.array(latest, np.int64)
        return deadlines[self.plant.job] - self.tails

    def deliveries(self, criterion: Criterion) -> Ints:
        """Under a maximum: the value is at least the end of any operation plus its delivery time.

        That is far below 0 for an operation that no due date depends on.
        """
        return -self.latest_ends(np.where(criterion.weight > 0, criterion.due, NEVER))

    def has(self, *rules: Rule) -> bool:
        """Whether any of these rules is in effect."""
        return not self.instance.rules.isdisjoint(rules)

    @cached_property
    def _lengths(self) -> Ints:
        """The least time that the free operations of each job take, with their lags."""
        spans = (self.least_duration + self.plant.lag) * self.is_free
        return np.add.reduceat(spans, self.plant.first[:-1])

    @cached_property
    def _precedences_in_order(self) -> list[tuple[int, int]]:
        rank = self.plant.job_rank.tolist()
        return sorted(self.instance.precedences, key=lambda pair: rank[pair[0]])

    def _completions_by_routes(self) -> Ints:
        plant = self.plant
        ready = np.maximum(self.job_ready, plant.until * self.is_free[plant.last])
        if not self.instance.precedences:
            return ready + self._lengths
        completions, lengths = (ready + self._lengths).tolist(), self._lengths.tolist()
        for before, after in self._precedences_in_order:
            completions[after] = max(completions[after], completions[before] + lengths[after])
        return np.array(completions, np.int64)
