"""What a run's value is measured against."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.instances.catalogue.publishing import published
from shoplab.models.instance import Instance
from shoplab.models.support.exact_numbers import Number


class Published(NamedTuple):
    best: Number | None = None
    bound: Number = 0
    name: str | None = None  # of the benchmark: ta001-flow-time for ta001 under that objective


class Reference(NamedTuple):
    best: Number | None  # the published value, or without one the campaign's best
    published: Number | None
    bound: Number  # the highest that is published or that a run proved


# Looking one up reads the benchmark again, to compare its content.
_looked_up: dict[tuple[str | None, str], Published] = {}


def published_values(instance: Instance) -> Published:
    key = (instance.name, instance.fingerprint)
    if key not in _looked_up:
        # A second objective does not change what the first can reach.
        entry = published(instance.with_objective(instance.objective))
        _looked_up[key] = (
            Published(entry.best_known, entry.lower_bound or 0, entry.name)
            if entry
            else Published()
        )
    return _looked_up[key]


def references(runs: Iterable[tuple[Trial, Outcome]]) -> dict[str, Reference]:
    """A reference for each instance label."""
    instances, outcomes = {}, defaultdict(list)
    for trial, outcome in runs:
        instances[trial.label] = trial.instance
        outcomes[trial.label].append(outcome)
    return {label: _reference(instance, outcomes[label]) for label, instance in instances.items()}


def _reference(instance: Instance, outcomes: list[Outcome]) -> Reference:
    known = published_values(instance)
    found = min((run.value for run in outcomes if run.value is not None), default=None)
    bound = max(known.bound, *(run.lower_bound or 0 for run in outcomes))
    return Reference(found if known.best is None else known.best, known.best, bound)
