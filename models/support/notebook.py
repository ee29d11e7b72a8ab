"""How results and schedules show in a notebook: a few facts above a small Gantt chart."""

import math
from collections.abc import Iterator, Mapping
from html import escape
from typing import TYPE_CHECKING

from shoplab.models.machine_time import closed_periods, setups_of
from shoplab.models.plant import FREE
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.support.job_colours import CLOSED_COLOUR, SETUP_COLOUR, job_colour

if TYPE_CHECKING:
    from shoplab.models.schedule import Schedule

_MOST_BARS = 2500  # a notebook stores every one
_WIDTH, _MARGIN, _ROW = 760, 110, 16

_Bar = tuple[int, Exact, Exact, str, str]  # machine, start, end, style, title


def notebook_html(schedule: "Schedule", facts: Mapping[str, object]) -> str:
    instance = schedule.instance
    names = "".join(f"<th>{escape(name)}</th>" for name in facts)
    values = "".join(f"<td>{escape(str(value))}</td>" for value in facts.values())
    table = f"<table><tr>{names}</tr><tr>{values}</tr></table>" if facts else ""
    small = max(instance.n_operations, instance.n_machines) <= _MOST_BARS
    chart = _chart(schedule) if small else ""
    return f"<div><code>{escape(repr(instance))}</code>{table}{chart}</div>"


def _chart(schedule: "Schedule") -> str:
    instance = schedule.instance
    last = math.ceil(max([1, *filter(None, schedule.end_ticks)]))
    scale = (_WIDTH - _MARGIN) / last
    parts = [
        f'<text x="{_MARGIN - 6}" y="{row * _ROW + 11}" text-anchor="end" font-size="11" '
        f'fill="currentColor">{escape(str(name))}</text>'
        for row, name in enumerate(instance.machine_names)
    ]
    parts += [
        f'<rect x="{_MARGIN + start * scale:.1f}" y="{row * _ROW}" height="{_ROW - 3}" '
        f'width="{(end - start) * scale:.1f}" {style}><title>{escape(title)}: '
        f"{instance.to_time(start)} to {instance.to_time(end)}</title></rect>"
        for row, start, end, style, title in _bars(schedule, last)
    ]
    size = f'width="{_WIDTH}" height="{instance.n_machines * _ROW}"'
    return f'<svg {size} style="display:block;margin-top:8px">{"".join(parts)}</svg>'


def _bars(schedule: "Schedule", last: int) -> Iterator[_Bar]:
    """Closed time comes last, so that it veils the work that pauses for it."""
    instance, plant, setups = schedule.instance, schedule.instance.plant, setups_of(schedule)
    steps = zip(schedule.machine_of.tolist(), schedule.start_ticks, schedule.end_ticks, strict=True)
    for operation, (machine, start, end) in enumerate(steps):
        if start is None or end is None:
            continue
        job = plant.job.item(operation)
        style, title = f'fill="{job_colour(job)}"', str(instance.job_names[job])
        if setup := setups.get(operation):
            yield machine, setup.start, start, f'fill="{SETUP_COLOUR}"', f"setup for {title}"
        if plant.frozen_start[operation] != FREE:
            style += ' stroke="currentColor" stroke-dasharray="2"'
            title += " (frozen)"
        yield machine, start, end, style, title
    for machine, periods in closed_periods(instance, last, _MOST_BARS).items():
        for begin, stop in periods:
            yield machine, begin, stop, f'fill="{CLOSED_COLOUR}" fill-opacity="0.8"', "closed"
