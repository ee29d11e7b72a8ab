"""Many schedules of one instance, held as arrays."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.papers.problem import Indices, Population
from shoplab.landscape.space import Space, space_of
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.result import Result
from shoplab.models.schedule import Schedule, schedule_of_ticks
from shoplab.models.support.wording import counted
from shoplab.reports.plotting import ACCENT, new_axes
from shoplab.reports.verdict import objective_label
from shoplab.validation.checking import require_valid

Schedules = Schedule | Result | Iterable[Schedule | Result]
Labelled = Schedules | Mapping[str, Schedules]
UNLABELLED = "schedules"


class Sample(Sequence[Schedule]):
    """A sequence of left-shifted schedules, each built when it is asked for.

    A slice, a mask or a list of positions gives a sample, and so does `+`.
    """

    def __init__(self, space: Space, genomes: Indices) -> None:
        self.space, self.genomes = space, np.ascontiguousarray(genomes)

    @property
    def instance(self) -> Instance:
        return self.space.instance

    @cached_property
    def decoded(self) -> Population:
        """The machine orders, and the costs that `Space` explains."""
        return self.space.decode(self.genomes)

    @property
    def values(self) -> NDArray[Any]:
        """The objective of each schedule, in the instance's units."""
        return self.space.values(self.decoded.values)

    def distinct(self) -> "Sample":
        """Without repeats, in the order of first appearance."""
        first = {orders.tobytes(): row for row, orders in [*enumerate(self.decoded.genomes)][::-1]}
        return self[sorted(first.values())]

    def to_frame(self) -> pd.DataFrame:
        """One row per schedule: its `value` and, with a second objective, its `then_value`."""
        frame = pd.DataFrame({"value": self.values})
        if self.instance.then:
            frame["then_value"] = list(map(self.space.then_value, self.decoded.values.tolist()))
        return frame

    def plot(self, ax: Axes | None = None) -> Axes:
        """A histogram of the values."""
        ax = new_axes(ax)
        ax.hist(self.values, bins=30, color=ACCENT)
        ax.set(xlabel=objective_label(self.instance), ylabel="schedules")
        return ax

    @overload
    def __getitem__(self, index: int) -> Schedule: ...
    @overload
    def __getitem__(self, index: slice | list[int] | NDArray[Any]) -> "Sample": ...
    def __getitem__(self, index: Any) -> "Schedule | Sample":
        if isinstance(index, int | np.integer):
            return schedule_of_ticks(self.instance, *self.space.timed(self.genomes[index]))
        return Sample(self.space, self.genomes[index])

    def __len__(self) -> int:
        return len(self.genomes)

    def __add__(self, other: Schedules) -> "Sample":
        genomes = as_sample(other, like=self).genomes
        return Sample(self.space, np.concatenate([self.genomes, genomes]))

    def __repr__(self) -> str:
        span = f", values {self.values.min()} to {self.values.max()}" if len(self) else ""
        return f"Sample({counted(len(self), 'schedule')} of {self.instance!r}{span})"


def as_sample(given: Schedules, like: Sample | Instance | None = None) -> Sample:
    """Valid schedules of one instance, which is that of `like`. There must be at least one."""
    sample = given if isinstance(given, Sample) else _sample_of(given)
    if not len(sample):
        raise InputError("expected at least one schedule, got none")
    if like is not None:
        _require_same(like.instance if isinstance(like, Sample) else like, sample.instance)
    return sample


def as_samples(given: Labelled) -> dict[str, Sample]:
    """Samples of one instance, by label."""
    samples: dict[str, Sample] = {}
    for label, schedules in (given if isinstance(given, Mapping) else {UNLABELLED: given}).items():
        samples[str(label)] = as_sample(schedules, like=next(iter(samples.values()), None))
    if not samples:
        raise InputError("expected at least one schedule, got none")
    return samples


def _sample_of(given: Any) -> Sample:
    items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    schedules = [item.schedule if isinstance(item, Result) else item for item in items]
    if not schedules:
        raise InputError("expected at least one schedule, got none")
    for schedule in schedules:
        if not isinstance(schedule, Schedule):
            raise InputError(f"expected schedules, got {type(schedule).__name__}")
        _require_same(schedules[0].instance, schedule.instance)
    space = space_of(schedules[0].instance)
    return Sample(space, np.array([_genome(space, *item) for item in enumerate(schedules)]))


def _genome(space: Space, position: int, schedule: Schedule) -> Indices:
    if not space.is_point(schedule):
        require_valid(schedule, f"schedule {position}")
        schedule = schedule.left_shifted()
    return space.genome(np.array(schedule.start_ticks), schedule.options)


def _require_same(one: Instance, other: Instance) -> None:
    if one != other:
        raise InputError(f"the schedules belong to different instances: {one!r} and {other!r}")
