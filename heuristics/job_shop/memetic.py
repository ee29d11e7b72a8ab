"""The method `memetic`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from shoplab.heuristics.job_shop.tabu import Tabu
from shoplab.models.running.method import parameter
from shoplab.models.running.run import Run

if TYPE_CHECKING:
    from shoplab.heuristics.job_shop.makespan.engine import Engine


@dataclass(frozen=True, kw_only=True)
class Memetic(Tabu):
    """Short tabu walks from the children of a population that converges as the budget is spent.

    The control of diversity follows Constantino and Segura (2022). An iteration is one move of a
    walk. Where `tabu` anneals, so are the children, and only `population` applies.
    """

    population: int | None = parameter(
        None, "the number of schedules kept; none: chosen to suit the run", low=2, high=1000
    )

    def _shorten(self, run: Run, engine: "Engine") -> None:
        from shoplab.heuristics.job_shop.makespan.evolution import Evolution

        Evolution(run, engine, self.population, self.walk_length).evolve()

    def _anneal(self, run: Run) -> None:
        from shoplab.heuristics.job_shop.general.search import memetic_search

        memetic_search(run, self.population)
