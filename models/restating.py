"""An instance's problem as the exact arguments of its constructor, for copies and for writers."""

from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from shoplab.models.problem import Shop
from shoplab.models.support.exact_numbers import Exact, simplest

if TYPE_CHECKING:
    from shoplab.models.instance import Instance


def arguments_of(instance: "Instance") -> tuple[list[Any], dict[str, Any]]:
    plant, rules = instance.plant, instance.stated_rules

    def exact(ticks: list[int], scale: int = instance.time_scale) -> list[Exact]:
        return [*ticks] if scale == 1 else [simplest(Fraction(tick, scale)) for tick in ticks]

    def by_job(values: list[Any]) -> list[list[Any]]:
        return [values[begin:end] for begin, end in pairwise(plant.first.tolist())]

    def by_machine(values: Any) -> dict[str, Any]:
        return {str(instance.machine_names[machine]): value for machine, value in values.items()}

    durations = exact(plant.option_duration.tolist())
    if instance.shop is Shop.JOB_SHOP:
        options = list(zip(plant.option_machine.tolist(), durations, strict=True))
        spans = pairwise(plant.option_first.tolist())
        jobs: list[Any] = by_job(
            [options[a] if b == a + 1 else dict(options[a:b]) for a, b in spans]
        )
    else:
        jobs = by_job(durations) if instance.shop is Shop.FLOW_SHOP else durations
    names = list(map(str, instance.job_names))
    keywords = {
        "due": [None if date is None else exact([date])[0] for date in instance._due_dates],
        "weights": exact(list(instance._weights), instance.weight_scale),
        "release": exact(plant.release.tolist()),
        "objective": instance.objective,
        "then": instance.then,
        "name": instance.name,
        "job_names": instance.job_names,
        "machine_names": instance.machine_names,
        "timeline": instance.timeline,
        "families": None
        if rules.families is None or rules.families.are_jobs
        else instance.families,
        "setups": by_machine(rules.setups) or None,
        "calendars": by_machine(rules.calendars) or None,
        "lags": by_job(list(rules.lags)) if rules.lags else None,
        "precedences": [(names[a], names[b]) for a, b in rules.precedences] or None,
    }
    return jobs, keywords
