"""The Gantt chart as a picture."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from shoplab.models.instance import Instance
from shoplab.models.result import Result
from shoplab.models.schedule import Schedule
from shoplab.models.support.job_colours import job_colour
from shoplab.models.ticks import Floats, Ints
from shoplab.models.timeline import UNITS
from shoplab.reports import tables
from shoplab.reports.plotting import INK, WARNING, new_axes, plain
from shoplab.reports.verdict import describe, objective_label
from shoplab.validation.checking import check

_BAR_HEIGHT = 0.76
_FONT_POINTS = 8
_LETTER_POINTS = 0.64 * _FONT_POINTS
_MOST_VECTOR_BARS = 20_000  # more make an SVG or PDF too slow to open, so they become a bitmap


class _Bars(NamedTuple):
    """One entry an operation. `start` and `end` are positions on the time axis."""

    start: Floats
    end: Floats
    row: Ints

    def corners(self, chosen: Ints, top: float = -0.5) -> list[Floats]:
        start, end, row = self.start[chosen], self.end[chosen], self.row[chosen]
        upper, lower = row + top * _BAR_HEIGHT, row + _BAR_HEIGHT / 2
        return list(
            np.array([(start, upper), (end, upper), (end, lower), (start, lower)]).transpose(
                2, 0, 1
            )
        )


def plot_gantt(
    plan: Result | Schedule, ax: Axes | None = None, *, critical_path: bool = True
) -> Axes:
    """Draw a row a machine and a colour a job, and return the axes.

    The critical path is outlined. Operations that end after their job's due date are underlined.
    """
    schedule = tables.complete_schedule(plan)
    instance, ticks = schedule.instance, schedule.instance.ticks
    ax, report = new_axes(ax, gantt_size(instance)), check(schedule)
    starts = np.array(schedule.start_ticks, float)
    ends = starts + ticks.duration
    bars = _Bars(_positions(instance, starts), _positions(instance, ends), ticks.machine)
    busy = np.flatnonzero(ticks.duration)
    _lay_out_axes(ax, instance, min(starts.min(), 0), max(ends.max(), 1))

    _draw_bars(ax, instance, bars, busy)
    late = busy[ends[busy] > ticks.due[ticks.job[busy]]]
    path = [ticks.first[job] + step for job, step in report.critical_path if critical_path]
    if key := [*_underline(ax, bars, late), *_outline(ax, bars, busy[np.isin(busy, path)])]:
        ax.legend(
            handles=key,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            ncols=2,
            frameon=False,
            borderpad=0,
        )
    outcome = f"{objective_label(instance)}: {report.value}" if report else "invalid schedule"
    if isinstance(plan, Result):
        outcome += " (optimal)" if plan.status == "optimal" else f" (bound {plan.lower_bound})"
    ax.set_title(f"{plain(describe(instance), 110)}\n{outcome}", loc="left", fontsize="medium")
    _label_bars(ax, instance, bars, busy)
    return ax


def gantt_size(instance: Instance) -> tuple[float, float]:
    """Inches that leave room for every machine's name and, where possible, every job's."""
    longest_queue = int(np.bincount(instance.ticks.machine).max())
    return min(max(0.3 * longest_queue, 11), 22), min(1.7 + 0.36 * instance.n_machines, 22)


def _positions(instance: Instance, ticks: Floats) -> Floats:
    times = ticks / instance.time_scale
    if (timeline := instance.timeline) is None:
        return times
    origin = dates.date2num(timeline.start.replace(tzinfo=None))
    return origin + times * (UNITS[timeline.unit] / UNITS["days"])


def _lay_out_axes(ax: Axes, instance: Instance, first_tick: float, last_tick: float) -> None:
    left, right = _positions(instance, np.array([first_tick, 1.01 * last_tick]))
    ax.set(xlim=(left, right), ylim=(instance.n_machines - 0.4, -0.6), ylabel="machine")
    if instance.timeline:
        locator = dates.AutoDateLocator()
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))
    else:
        ax.set_xlabel("time")
    stride = int(instance.n_machines * 1.6 * _FONT_POINTS / _points(ax)[1]) + 1
    rows = range(0, instance.n_machines, stride)
    ax.set_yticks(rows, [plain(instance.machine_names[row], 24) for row in rows])
    ax.tick_params(axis="y", length=0)
    ax.grid(axis="x", alpha=0.3)


def _draw_bars(ax: Axes, instance: Instance, bars: _Bars, busy: Ints) -> None:
    palette = [job_colour(job) for job in range(instance.n_jobs)]
    ax.add_collection(
        PolyCollection(
            bars.corners(busy),
            facecolors=[palette[job] for job in instance.ticks.job[busy]],
            edgecolors="white",
            linewidths=0.4 if len(busy) < 300 * instance.n_machines else 0,
            rasterized=len(busy) > _MOST_VECTOR_BARS,
        )
    )


def _underline(ax: Axes, bars: _Bars, late: Ints) -> Iterator[Patch]:
    if len(late):
        strips = PolyCollection(bars.corners(late, top=0.36), facecolors=WARNING, linewidths=0)
        strips.set_rasterized(len(late) > _MOST_VECTOR_BARS)
        ax.add_collection(strips)
        yield Patch(color=WARNING, label="ends after the due date")


def _outline(ax: Axes, bars: _Bars, critical: Ints) -> Iterator[Patch]:
    if len(critical):
        corners, width = bars.corners(critical), 1.3 if len(critical) < 60 else 0.7
        ax.add_collection(
            PolyCollection(corners, facecolors="none", edgecolors=INK, linewidths=width)
        )
        yield Patch(facecolor="none", edgecolor=INK, label="critical path")


def _label_bars(ax: Axes, instance: Instance, bars: _Bars, busy: Ints) -> None:
    """Name each bar that has room for the name, across it or upright."""
    (left, right), (width, height) = ax.get_xlim(), _points(ax)
    across = (bars.end - bars.start) / (right - left) * width
    upright = _BAR_HEIGHT * height / instance.n_machines
    if upright < _FONT_POINTS:
        return
    for operation in busy[across[busy] > _LETTER_POINTS + 1]:
        name = str(instance.job_names[instance.ticks.job[operation]])
        room = int((across[operation] - 1) / _LETTER_POINTS)
        turned = len(name) > room and upright > across[operation] > _FONT_POINTS
        room = int(upright / _LETTER_POINTS) if turned else room
        if room >= min(len(name), 5):
            ax.text(
                (bars.start[operation] + bars.end[operation]) / 2,
                bars.row[operation],
                plain(name, room),
                ha="center",
                va="center_baseline",
                rotation=90 * turned,
                rotation_mode="anchor",
                fontsize=_FONT_POINTS,
                color=INK,
                clip_on=True,
                in_layout=False,
            )


def _points(ax: Axes) -> tuple[float, float]:
    scale = 72 / ax.figure.dpi
    return ax.bbox.width * scale, ax.bbox.height * scale
