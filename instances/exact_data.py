"""An instance's data as exact numbers, from which it can be written or built again."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from shoplab.models.instance import Instance
from shoplab.models.support.exact_numbers import Exact


class ExactData(NamedTuple):
    """One entry a job, in the user's units."""

    routes: list[list[tuple[int, Exact]]]
    due: list[Exact | None]
    weights: list[Exact]
    release: list[Exact]

    @property
    def durations(self) -> list[list[Exact]]:
        return [[duration for _, duration in route] for route in self.routes]


def exact_data(instance: Instance) -> ExactData:
    ticks, scale = instance.ticks, instance.time_scale
    durations = _divided(ticks.duration.tolist(), scale)
    steps = list(zip(ticks.machine.tolist(), durations, strict=True))
    dates = zip(instance.due, _divided(ticks.due.tolist(), scale), strict=True)
    # The ticks hold no weight for a job without a due date.
    weights = [
        weight or round(Fraction(given) * instance.weight_scale)
        for weight, given in zip(ticks.weight.tolist(), instance.weights, strict=True)
    ]
    return ExactData(
        routes=[steps[begin:end] for begin, end in pairwise(ticks.first.tolist())],
        due=[None if given is None else date for given, date in dates],
        weights=_divided(weights, instance.weight_scale),
        release=_divided(ticks.release.tolist(), scale),
    )


def noted(instance: Instance, *notes: str) -> Instance:
    return replace(instance, notes=(*instance.notes, *notes))


def _divided(ticks: list[int], scale: int) -> list[Exact]:
    return [Fraction(tick, scale) if tick % scale else tick // scale for tick in ticks]
