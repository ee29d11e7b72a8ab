"""An instance's data as exact numbers, in the forms that the writers need."""

from dataclasses import replace
from functools import cached_property

from shoplab.models.instance import Instance
from shoplab.models.names import Name
from shoplab.models.problem import Shop
from shoplab.models.support.exact_numbers import Exact

Step = dict[int, Exact]  # the duration on each of its machines, which go by position


class ExactData:
    """Lists have one entry per job, in the user's units.

    A writer takes what its layout can hold. `saving.render` finds what it left out.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._jobs, keywords = instance.arguments()
        self.due: list[Exact | None] = keywords["due"]
        self.weights: list[Exact] = keywords["weights"]
        self.release: list[Exact] = keywords["release"]
        self.lags: list[list[Exact]] | None = keywords["lags"]

    @cached_property
    def routes(self) -> list[list[tuple[int, Exact]]]:
        """Each step on the first of its machines."""
        if self._instance.shop is Shop.SINGLE_MACHINE:
            return [[(0, duration)] for duration in self._jobs]
        if self._instance.shop is Shop.FLOW_SHOP:
            return [list(enumerate(row)) for row in self._jobs]
        return [
            [step if isinstance(step, tuple) else next(iter(step.items())) for step in route]
            for route in self._jobs
        ]

    @cached_property
    def options(self) -> list[list[Step]]:
        routes = self._jobs if self._instance.shop is Shop.JOB_SHOP else self.routes
        return [
            [dict([step]) if isinstance(step, tuple) else step for step in row] for row in routes
        ]

    @property
    def durations(self) -> list[list[Exact]]:
        return [[duration for _, duration in route] for route in self.routes]

    @cached_property
    def families(self) -> list[tuple[Name, ...]]:
        """One per step."""
        return [
            family if isinstance(family, tuple) else (family,) * len(route)
            for family, route in zip(self._instance.families, self.routes, strict=True)
        ]

    def setup(self, machine: int, before: Name | None, after: Name) -> Exact:
        return self._setups.get(machine, {}).get((_text(before), str(after)), 0)

    @cached_property
    def _setups(self) -> dict[int, dict[tuple[str | None, str], Exact]]:
        return {
            machine: {(_text(a), str(b)): time for (a, b), time in table.pairs().items()}
            for machine, table in self._instance.stated_rules.setups.items()
        }


def exact_data(instance: Instance) -> ExactData:
    return ExactData(instance)


def noted(instance: Instance, *notes: str) -> Instance:
    return replace(instance, notes=(*instance.notes, *notes))


def _text(family: Name | None) -> str | None:
    return None if family is None else str(family)
