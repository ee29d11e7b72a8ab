"""What all CP-SAT formulations have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from ortools.sat.python.cp_model import CpModel, IntVar

from shoplab.baselines.cpsat.scope import Scope
from shoplab.models.instance import Instance
from shoplab.models.ticks import Ints

Hints = Iterator[tuple[IntVar, int]]
Item = TypeVar("Item")


class AbandonedError(Exception):
    """The run ended while its model was being built."""


class Formulation(ABC):
    """A model whose `objective` is minimised over a scope that is not empty. All is in ticks."""

    def __init__(
        self, instance: Instance, scope: Scope, stopped: Callable[[], bool] = lambda: False
    ) -> None:
        self.instance, self.scope, self._stopped = instance, scope, stopped
        self.model = CpModel()
        self.objective = self.model.new_int_var(scope.floor, scope.cap, str(instance.objective))
        self._build()
        self.model.minimize(self.objective)

    def hint(self, starts: Ints, options: Ints | None = None) -> None:
        """Give every variable its value in this schedule: CP-SAT makes little of a partial hint."""
        self.model.clear_hints()
        chosen = self.instance.plant.default_options if options is None else options
        for variable, value in self._watched(self._hints(starts, chosen)):
            self.model.add_hint(variable, value)

    def admitted(self, starts: Ints) -> Ints:
        """A schedule that is no worse than this one, and that no dominance rule shuts out."""
        return starts

    def options_in(self, solution: Ints) -> Ints:
        """The option of each operation, given the value of every variable."""
        return self.instance.plant.default_options

    @abstractmethod
    def operation_order(self, solution: Ints) -> Iterable[int]:
        """The operations in an order true to the routes, given the value of every variable."""

    @abstractmethod
    def _build(self) -> None:
        """Add the variables and constraints, and tie `objective` to them."""

    @abstractmethod
    def _hints(self, starts: Ints, options: Ints) -> Hints:
        """`objective` and each variable that `_build` made, with its value in this schedule."""

    def _watched(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, for as long as the model is still wanted."""
        for item in items:
            if self._stopped():
                raise AbandonedError
            yield item
