"""The methods and schedules that a user wants on the plots, each under a label."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from shoplab.landscape.sample import Sample, Schedules, as_sample
from shoplab.landscape.sampling import method_schedules
from shoplab.landscape.searches import AnyMethod, label_of, require_no_limits
from shoplab.landscape.short_runs import short_runs
from shoplab.landscape.spread import LOCAL, RANDOM
from shoplab.landscape.tasks import Effort, TooLittleTimeError
from shoplab.models.errors import InputError, blaming
from shoplab.models.instance import Instance
from shoplab.models.result import Result
from shoplab.models.schedule import Schedule
from shoplab.verification.subjects import one_or_many

Entry: TypeAlias = AnyMethod | Schedules
Entries: TypeAlias = Entry | Iterable[Entry] | Mapping[str, Entry]

_GIVEN = "your schedules"
_FEWEST_RUNS = 25  # on each core, of a method that takes all the time that it may


def samples_of(
    instance: Instance,
    entries: Entries,
    size: int,
    effort: Effort,
    max_iterations: int | None,
    time_per_run: float | None,
) -> dict[str, Sample | InputError]:
    """The sample of each entry, or the error that its share of the time was too short."""
    given = _labelled(entries, taken=(RANDOM, LOCAL, short_runs(instance).label))
    runs = sum(not _is_schedules(entry) for entry in given.values())
    if not runs:
        require_no_limits(max_iterations, time_per_run)
    limits: dict[str, Any] = {"max_iterations": max_iterations, "time_per_run": time_per_run}
    if runs and (seconds := effort["time_limit"]) and math.isfinite(seconds):
        effort = effort | Effort(time_limit=seconds / runs)
        if max_iterations is None and time_per_run is None:
            limits["time_per_run"] = seconds / runs / _FEWEST_RUNS
    found: dict[str, Sample | InputError] = {}
    for label, entry in given.items():
        if _is_schedules(entry):
            with blaming(label):
                found[label] = as_sample(entry, like=instance)
            continue
        try:
            found[label] = method_schedules(instance, entry, size, **limits, **effort)
        except TooLittleTimeError as error:
            found[label] = error
    return found


def _labelled(entries: Entries, taken: Iterable[str]) -> dict[str, Any]:
    """No label may come twice, or be among those that are `taken`."""
    if isinstance(entries, Mapping):
        pairs = [(str(label), entry) for label, entry in entries.items()]
    else:
        items: list[Any] = [entries] if isinstance(entries, Sample) else list(one_or_many(entries))
        if items and all(isinstance(item, Schedule | Result) for item in items):
            items = [items]
        pairs = [(_GIVEN if _is_schedules(item) else label_of(item), item) for item in items]
    labels = [*taken, *(label for label, _ in pairs)]
    if twice := next((label for label in labels if labels.count(label) > 1), None):
        raise InputError(f"two samples are called {twice!r}; give each once, or label them")
    return dict(pairs)


def _is_schedules(entry: object) -> bool:
    return isinstance(entry, Schedule | Result | Iterable) and not isinstance(entry, str)
