"""The Gantt chart as a picture."""

import math
from unicodedata import east_asian_width

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes

from shoplab.models.instance import Instance
from shoplab.models.result import Result
from shoplab.models.schedule import Schedule
from shoplab.models.support.job_colours import job_colour
from shoplab.models.ticks import Ints
from shoplab.reports import gantt_marks as marks
from shoplab.reports import tables
from shoplab.reports.fonts import fit_fonts
from shoplab.reports.gantt_marks import BAR_HEIGHT, Bars, positions
from shoplab.reports.plotting import INK, new_axes, plain
from shoplab.reports.verdict import describe, objective_label
from shoplab.validation.checking import Report, check

_FONT_POINTS = 8
_LETTER_POINTS = 0.64 * _FONT_POINTS


def plot_gantt(
    plan: Result | Schedule, ax: Axes | None = None, *, critical_path: bool = True
) -> Axes:
    """Draw one row per machine and one colour per job, and return the axes.

    The critical path is outlined. Operations that end after their job's due date are underlined.
    Setups, closed time and frozen work are shown where there are any.
    """
    schedule = tables.complete_schedule(plan)
    instance, plant = schedule.instance, schedule.instance.plant
    ax, report = new_axes(ax, gantt_size(schedule)), check(schedule)
    starts, ends = np.array(schedule.start_ticks, float), np.array(schedule.end_ticks, float)
    bars = Bars.of_ticks(instance, starts, ends, schedule.machine_of)
    busy, right = np.flatnonzero(schedule.durations), 1.01 * max(ends.max(), 1)
    _lay_out_axes(ax, instance, min(starts.min(), 0), right)

    _draw_bars(ax, instance, bars, busy)
    path = [plant.first[job] + step for job, step in report.critical_path if critical_path]
    key = [
        *marks.mark_setups(ax, schedule),
        *marks.mark_frozen(ax, instance, bars),
        *marks.mark_late(ax, schedule, bars),
        *marks.mark_closed(ax, instance, math.ceil(right)),
        *marks.mark_critical(ax, bars.select(busy[np.isin(busy, path)])),
    ]
    # A long legend gets a line of its own, under the title.
    crowded = len(key) > 2 or instance.then is not None
    if key:
        ax.legend(
            handles=key,
            ncols=len(key),
            frameon=False,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            borderpad=0,
        )
    title = f"{plain(describe(instance, with_rules=False), 110)}\n{_outcome(plan, report)}"
    ax.set_title(title, loc="left", fontsize="medium", pad=22 if crowded else None)
    _label_bars(ax, instance, bars, busy)
    fit_fonts(ax.figure)
    return ax


def gantt_size(schedule: Schedule) -> tuple[float, float]:
    """Inches that leave room for every machine's name and, where possible, every job's."""
    instance, longest_queue = schedule.instance, int(np.bincount(schedule.machine_of).max())
    frame = 1.95 if instance.rules else 1.7
    return min(max(0.3 * longest_queue, 11), 22), min(frame + 0.36 * instance.n_machines, 22)


def _outcome(plan: Result | Schedule, report: Report) -> str:
    instance = plan.instance
    if not report:
        return "invalid schedule"
    outcome = f"{objective_label(instance)}: {report.value}"
    if isinstance(plan, Result):
        outcome += " (optimal)" if plan.status == "optimal" else f" (bound {plan.lower_bound})"
    if instance.then:
        outcome += f", then {objective_label(instance, instance.then)}: {report.then_value}"
    return outcome


def _lay_out_axes(ax: Axes, instance: Instance, first_tick: float, last_tick: float) -> None:
    left, right = positions(instance, [first_tick, last_tick])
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


def _draw_bars(ax: Axes, instance: Instance, bars: Bars, busy: Ints) -> None:
    palette = [job_colour(job) for job in range(instance.n_jobs)]
    bars.select(busy).draw(
        ax,
        facecolors=[palette[job] for job in instance.plant.job[busy]],
        edgecolors="white",
        linewidths=0.4 if len(busy) < 300 * instance.n_machines else 0,
    )


def _label_bars(ax: Axes, instance: Instance, bars: Bars, busy: Ints) -> None:
    """Name each bar that has room for the name, across it or upright."""
    (left, right), (width, height) = ax.get_xlim(), _points(ax)
    across = (bars.end - bars.start) / (right - left) * width
    upright = BAR_HEIGHT * height / instance.n_machines
    if upright < _FONT_POINTS:
        return
    for operation in busy[across[busy] > _LETTER_POINTS + 1]:
        name = str(instance.job_names[instance.plant.job[operation]])
        letter = _LETTER_POINTS * (1.6 if _has_wide_letters(name) else 1)
        room = int((across[operation] - 1) / letter)
        turned = len(name) > room and upright > across[operation] > _FONT_POINTS
        room = int(upright / letter) if turned else room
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


def _has_wide_letters(name: str) -> bool:
    return not name.isascii() and any(east_asian_width(letter) in "WF" for letter in name)


def _points(ax: Axes) -> tuple[float, float]:
    scale = 72 / ax.figure.dpi
    return ax.bbox.width * scale, ax.bbox.height * scale
