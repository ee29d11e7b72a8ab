"""What a Gantt chart shows besides its bars. Each mark yields its entry in the legend, if drawn."""

from collections.abc import Iterator
from typing import Any, NamedTuple, Self

import numpy as np
from matplotlib import dates
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from shoplab.models.instance import Instance
from shoplab.models.machine_time import closed_periods, setups_of
from shoplab.models.plant import FREE
from shoplab.models.problem import Objective
from shoplab.models.schedule import Schedule
from shoplab.models.support.job_colours import CLOSED_COLOUR, SETUP_COLOUR
from shoplab.models.ticks import Floats, Ints
from shoplab.models.timeline import UNITS
from shoplab.reports.plotting import ACCENT, INK, WARNING

BAR_HEIGHT = 0.76
_MOST_VECTOR_BARS = 20_000  # more make an SVG or PDF too slow to open, so they become a bitmap
_MOST_CLOSED_PERIODS = 50_000  # more would be narrower than a pixel


class Bars(NamedTuple):
    """`start` and `end` are positions on the time axis."""

    start: Floats
    end: Floats
    row: Ints

    @classmethod
    def of_ticks(cls, instance: Instance, starts: Any, ends: Any, rows: Any) -> Self:
        return cls(positions(instance, starts), positions(instance, ends), np.array(rows, np.int64))

    def select(self, chosen: Any) -> "Bars":
        return Bars(self.start[chosen], self.end[chosen], self.row[chosen])

    def draw(self, ax: Axes, top: float = -0.5, bottom: float = 0.5, **style: Any) -> None:
        """`top` and `bottom` are in bar heights from the middle of the row."""
        start, end = self.start, self.end
        upper, lower = self.row + top * BAR_HEIGHT, self.row + bottom * BAR_HEIGHT
        corners = np.array([(start, upper), (end, upper), (end, lower), (start, lower)])
        boxes = PolyCollection(list(corners.transpose(2, 0, 1)), **style)
        boxes.set_rasterized(len(start) > _MOST_VECTOR_BARS)
        ax.add_collection(boxes)


def positions(instance: Instance, ticks: Any) -> Floats:
    times: Floats = np.array(ticks, float) / instance.time_scale
    if (timeline := instance.timeline) is None:
        return times
    origin = dates.date2num(timeline.start.replace(tzinfo=None))
    return origin + times * (UNITS[timeline.unit] / UNITS["days"])


def mark_setups(ax: Axes, schedule: Schedule) -> Iterator[Artist]:
    if setups := setups_of(schedule):
        starts = [setup.start for setup in setups.values()]
        ends = [schedule.start_ticks[operation] for operation in setups]
        bars = Bars.of_ticks(schedule.instance, starts, ends, schedule.machine_of[list(setups)])
        bars.draw(ax, -0.25, 0.25, facecolors=SETUP_COLOUR, linewidths=0, label="setup")
        yield Patch(color=SETUP_COLOUR, label="setup")


def mark_frozen(ax: Axes, instance: Instance, bars: Bars) -> Iterator[Artist]:
    plant = instance.plant
    frozen = bars.select((plant.frozen_start != FREE) & (bars.end > bars.start))
    if len(frozen.row):
        frozen.draw(ax, -0.62, -0.5, facecolors=ACCENT, linewidths=0, label="frozen")
        yield Patch(color=ACCENT, label="frozen")
    if plant.until:
        until = float(positions(instance, plant.until))
        yield ax.axvline(until, color=ACCENT, linestyle="--", linewidth=1, label="replanned from")


def mark_late(ax: Axes, schedule: Schedule, bars: Bars) -> Iterator[Artist]:
    instance, plant = schedule.instance, schedule.instance.plant
    ends = np.array(schedule.end_ticks, float)
    # A job that only its last lag makes late is marked too.
    busy = np.flatnonzero(schedule.durations)
    is_last = np.diff(plant.job[busy], append=-1) != 0
    ends[busy[is_last]] = (ends + plant.lag)[plant.last[plant.job[busy[is_last]]]]
    due, dated, *_ = instance.criterion_of(Objective.MAX_TARDINESS)
    late = busy[(ends[busy] > due[plant.job[busy]]) & (dated[plant.job[busy]] > 0)]
    if len(late):
        bars.select(late).draw(ax, top=0.36, facecolors=WARNING, linewidths=0, label="late")
        yield Patch(color=WARNING, label="ends after the due date")


def mark_closed(ax: Axes, instance: Instance, last_tick: int) -> Iterator[Artist]:
    """Drawn over the bars, so that work which pauses shows faintly."""
    closed = closed_periods(instance, last_tick, _MOST_CLOSED_PERIODS)
    if periods := [(*period, machine) for machine, items in closed.items() for period in items]:
        reach = 0.5 / BAR_HEIGHT
        Bars.of_ticks(instance, *zip(*periods, strict=True)).draw(
            ax, -reach, reach, facecolors=CLOSED_COLOUR, alpha=0.8, linewidths=0, label="closed"
        )
        yield Patch(color=CLOSED_COLOUR, label="closed")


def mark_critical(ax: Axes, critical: Bars) -> Iterator[Artist]:
    if count := len(critical.row):
        critical.draw(ax, facecolors="none", edgecolors=INK, linewidths=1.3 if count < 60 else 0.7)
        yield Patch(facecolor="none", edgecolor=INK, label="critical path")
