"""Validates an instance's numbers and scales them to ticks."""

import math
from collections.abc import Callable, Iterable
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_TICKS
from shoplab.models.routes import Routes
from shoplab.models.support.exact_numbers import (
    Exact,
    as_list,
    common_scale,
    is_missing,
    scaled,
    to_exacts,
    unscaled,
)
from shoplab.models.ticks import Ints, Ticks


class Alternatives(NamedTuple):
    """Operation i owns the options first[i] to first[i + 1] - 1."""

    first: Ints
    machine: Ints
    duration: Ints


class Scaled(NamedTuple):
    ticks: Ticks  # with each operation's first option
    alternatives: Alternatives | None
    time_scale: int
    weight_scale: int
    due_dates: tuple[int | None, ...]
    weights: tuple[int, ...]


class Column(NamedTuple):
    numbers: list[Exact]
    place: Callable[[int], str]


def scale(
    routes: Routes, due: Any, weights: Any, release: Any, *, other_times: Iterable[Column]
) -> Scaled:
    due = _one_per_job(routes, due, "due date", None)
    dated = [isinstance(date, Exact) or not (is_missing(date) or date == math.inf) for date in due]
    due = [date if given else 0 for date, given in zip(due, dated, strict=True)]
    times = (
        Column(to_exacts(routes.durations, routes.duration_place), routes.duration_place),
        _job_column(routes, _one_per_job(routes, release, "release date", 0), "release date"),
        _job_column(routes, due, "due date", signed=True),
        *other_times,
    )
    weighting = _job_column(routes, _one_per_job(routes, weights, "weight", 1), "weight")

    time_scale, (durations, releases, dues, *_) = _scale_together(*times)
    weight_scale, (weight_ticks,) = _scale_together(weighting)
    horizon = max(releases) + sum(durations)
    if horizon > MAX_TICKS:
        raise _too_large(times, time_scale, "the schedule's length")

    first, machine, duration = map(np.array, (routes.first, routes.machines, durations))
    alternatives = None
    if routes.option_first:
        alternatives = Alternatives(np.array(routes.option_first), machine, duration)
        machine, duration = machine[alternatives.first[:-1]], duration[alternatives.first[:-1]]
    ticks = Ticks(
        first=first,
        job=np.repeat(np.arange(len(dated)), np.diff(first)),
        machine=machine,
        duration=duration,
        release=np.array(releases),
        due=np.where(dated, dues, horizon),
        weight=np.where(dated, weight_ticks, 0),
    )
    if ticks.tardiness_at(horizon) > MAX_TICKS:
        raise _too_large((*times, weighting), time_scale * weight_scale, "the weighted tardiness")
    due_dates = tuple(date if given else None for date, given in zip(dues, dated, strict=True))
    return Scaled(ticks, alternatives, time_scale, weight_scale, due_dates, tuple(weight_ticks))


def _one_per_job(routes: Routes, given: Any, what: str, default: int | None) -> list[Any]:
    jobs = len(routes.job_names)
    values = [default] * jobs if given is None else as_list(given, f"{what}s")
    if len(values) != jobs:
        raise InputError(f"got {len(values)} {what}s for {jobs} jobs; expected one per job")
    return values


def _job_column(routes: Routes, values: list[Any], what: str, *, signed: bool = False) -> Column:
    def place(job: int) -> str:
        return f"job {routes.job_names[job]!r}: the {what}"

    return Column(to_exacts(values, place, signed=signed), place)


def _scale_together(*columns: Column) -> tuple[int, list[list[int]]]:
    factor = common_scale(chain.from_iterable(column.numbers for column in columns))
    if factor <= MAX_TICKS:
        ticks = [scaled(column.numbers, factor) for column in columns]
        if all(max(map(abs, column)) <= MAX_TICKS for column in ticks):
            return factor, ticks
    raise _too_large(columns, factor, "a value")


def _too_large(columns: tuple[Column, ...], factor: int, what: str) -> InputError:
    """Blame the finest number where scaling made the values large, else the largest one."""
    entries = [
        (number, column.place, position)
        for column in columns
        for position, number in enumerate(column.numbers)
    ]
    number, place, position = max(entries, key=lambda entry: abs(float(entry[0])))
    advice = "use a larger unit"
    if factor > abs(float(number)):
        number, place, position = max(entries, key=lambda entry: entry[0].denominator)
        advice = "round to fewer decimals"
    return InputError(
        f"{place(position)} is {unscaled(number, 1)}, which makes {what} too large to compute "
        f"exactly (the limit is 2^53 ticks); {advice}"
    )
