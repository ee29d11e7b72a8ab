"""The points of an instance's landscape, and the moves between them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.papers.problem import Indices, Layout, Population
from shoplab.landscape.neighbourhoods import NEIGHBOURHOODS
from shoplab.landscape.tasks import Task
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance, require_instance
from shoplab.models.problem import Rule
from shoplab.models.schedule import Schedule
from shoplab.models.support.arguments import require_whole
from shoplab.models.support.exact_numbers import Number
from shoplab.models.ticks import Ints

_MOST_GENES = 2**27  # in one sample


class Moves(NamedTuple):
    """One thread's kernels for one neighbourhood. They change the genome in place."""

    descend: Callable[[Indices], int]
    walk: Callable[[Indices, Ints], None]
    drift: Callable[[Indices, int, int], None]
    count_neighbours: Callable[[Indices, Ints], None]
    relink: Callable[[Indices, Indices], bool]


class Space(ABC):
    """A point is held as a genome, and ranked by its cost.

    The cost is the objective in ticks or, with a second one, `tie_range` times that plus the
    second. So the lower of two costs is the better schedule.
    """

    instance: Instance
    layout: Layout  # of a genome, for crossover
    lengths: Ints  # the most items that each machine's order, or the job order, can hold
    bounds: Indices  # of the machines in a row of `decode`, where there are no alternatives
    tie_range = 1

    @property
    def items(self) -> int:
        """The length of a genome."""
        return int(self.layout.bounds[-1])

    @property
    def has_alternatives(self) -> bool:
        return Rule.ALTERNATIVES in self.instance.rules

    @property
    @abstractmethod
    def has_neighbours(self) -> bool:
        """Whether there are two schedules. Then every schedule has a feasible neighbour."""

    @abstractmethod
    def moves(self, task: Task, neighbourhood: str = "adjacent") -> Moves: ...

    @abstractmethod
    def random(self, size: int, task: Task, *, repaired: bool = False) -> Population:
        """Random active or repaired schedules of a job shop, or random job orders."""

    @abstractmethod
    def repairer(self, task: Task) -> Callable[[Population], None]:
        """A function that makes any genomes feasible, and sets their costs."""

    @abstractmethod
    def decode(self, genomes: Indices) -> Population:
        """The machine orders and the costs of genomes. Equal schedules give equal rows."""

    @abstractmethod
    def timed(self, genome: Indices) -> tuple[Ints, Ints | None]:
        """The start and the option of each operation."""

    @abstractmethod
    def genome(self, starts: Ints, options: Ints | None) -> Indices:
        """The reverse of `timed`."""

    def is_point(self, schedule: Schedule) -> bool:
        """True only of a valid, left-shifted schedule. False leaves it to the validator."""
        return False

    def values(self, costs: Ints) -> NDArray[Any]:
        """The first objective, in the instance's units."""
        ticks, scale = costs // self.tie_range, self.instance.value_scale
        return ticks if scale == 1 else ticks / scale

    def value(self, cost: int) -> Number:
        return self.instance.to_value(cost // self.tie_range)

    def then_value(self, cost: int) -> Number | None:
        then = self.instance.then
        return self.instance.to_value(cost % self.tie_range, then) if then else None

    def spelled(self, cost: int) -> str:
        """The value, with that of the second objective if there is one."""
        then = f" (then {self.then_value(cost)})" if self.instance.then else ""
        return f"{self.value(cost)}{then}"

    def require_size(self, name: str, size: int, minimum: int = 1) -> int:
        """A number of schedules that can be held at once."""
        if require_whole(name, size, minimum) > (most := _MOST_GENES // self.instance.n_operations):
            raise InputError(f"{name} is {size}; at most {most:,} schedules of this size are held")
        return int(size)

    def require_neighbours(self) -> None:
        if not self.has_neighbours:
            able = " on which they may change places" if self.instance.rules else ""
            raise InputError(f"no two jobs share a machine{able}, so there is only one schedule")

    def require_neighbourhood(self, name: str) -> int:
        if name not in NEIGHBOURHOODS:
            expected = ", ".join(NEIGHBOURHOODS)
            raise InputError(f"the neighbourhood is {name!r}; expected one of {expected}")
        if name == "reassign" and not self._can_reassign:
            raise InputError("reassign changes machines, but no operation has a choice of them")
        return NEIGHBOURHOODS.index(name)

    @property
    def _can_reassign(self) -> bool:
        plant = self.instance.plant
        return bool((np.diff(plant.option_first)[plant.frozen_option < 0] > 1).any())


def space_of(instance: Instance) -> Space:
    if not require_instance(instance).plant.option_duration.any():
        raise InputError("every duration is 0, so the instance has no landscape")
    if not instance.rules and instance.posed_for(instance.objective).is_plain:
        from shoplab.landscape.plain.space import PlainSpace

        return PlainSpace(instance)
    from shoplab.landscape.plant.space import PlantSpace

    return PlantSpace(instance)
