"""How results and schedules show in a notebook: a few facts above a small Gantt chart."""

from collections.abc import Mapping, Sequence
from html import escape

from shoplab.models.instance import Instance
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.support.job_colours import job_colour

_MOST_BARS = 2500  # a notebook stores every one
_WIDTH, _MARGIN, _ROW = 760, 110, 16


def notebook_html(
    instance: Instance, starts: Sequence[Exact | None], facts: Mapping[str, object]
) -> str:
    names = "".join(f"<th>{escape(name)}</th>" for name in facts)
    values = "".join(f"<td>{escape(str(value))}</td>" for value in facts.values())
    table = f"<table><tr>{names}</tr><tr>{values}</tr></table>" if facts else ""
    small = max(instance.n_operations, instance.n_machines) <= _MOST_BARS
    chart = _chart(instance, starts) if small else ""
    return f"<div><code>{escape(repr(instance))}</code>{table}{chart}</div>"


def _chart(instance: Instance, starts: Sequence[Exact | None]) -> str:
    ticks = instance.ticks
    steps = zip(starts, ticks.duration.tolist(), ticks.job, ticks.machine, strict=True)
    bars = [(start, start + time, job, row) for start, time, job, row in steps if start is not None]
    scale = (_WIDTH - _MARGIN) / float(max([1, *(end for _, end, _, _ in bars)]))
    parts = [
        f'<text x="{_MARGIN - 6}" y="{row * _ROW + 11}" text-anchor="end" font-size="11" '
        f'fill="currentColor">{escape(str(name))}</text>'
        for row, name in enumerate(instance.machine_names)
    ]
    parts += [
        f'<rect x="{_MARGIN + start * scale:.1f}" y="{row * _ROW}" height="{_ROW - 3}" '
        f'width="{(end - start) * scale:.1f}" fill="{job_colour(int(job))}"><title>'
        f"{escape(str(instance.job_names[job]))}: {instance.to_time(start)} to "
        f"{instance.to_time(end)}</title></rect>"
        for start, end, job, row in bars
    ]
    size = f'width="{_WIDTH}" height="{instance.n_machines * _ROW}"'
    return f'<svg {size} style="display:block;margin-top:8px">{"".join(parts)}</svg>'
