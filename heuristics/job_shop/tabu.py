"""The method `tabu`."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from shoplab.heuristics.job_shop.flexible.scope import is_flexible_makespan
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run

if TYPE_CHECKING:
    from shoplab.heuristics.job_shop.makespan.engine import Engine

# Beyond so many operations, a search of one window at a time does better than one of the whole.
_LARGEST_WHOLE_SHOP = 2500


@dataclass(frozen=True, kw_only=True)
class Tabu(Method):
    """Tabu search that moves operations within the blocks of a critical path.

    The moves are N7 (Zhang, Li, Guan and Rao, 2007), and an iteration is one move. For other
    objectives, and under most rules, it anneals instead and has no use for the parameters.
    """

    tenure: int = parameter(4, "the fewest iterations that a swap stays tabu", low=1, high=10**6)
    walk_length: int | None = parameter(
        None, "the iterations of one walk; none: chosen to suit the run", low=1
    )

    def prepare(self, instance: Instance) -> None:
        searches = ("makespan.evolution", "makespan.restarts", "makespan.windowed")
        if is_flexible_makespan(instance):
            import_module("shoplab.heuristics.job_shop.flexible.search")
        has_own = _is_plain_makespan(instance) or is_flexible_makespan(instance)
        for module in searches if has_own else ("general.search",):
            import_module(f"shoplab.heuristics.job_shop.{module}")

    def search(self, run: Run) -> None:
        if not run.proceed():
            return
        if is_flexible_makespan(run.instance):
            from shoplab.heuristics.job_shop.flexible.search import search_flexible

            search_flexible(run, self.tenure, self._shorten)
        elif not _is_plain_makespan(run.instance):
            where = "with these rules" if run.instance.rules else f"for {run.instance.objective}"
            self._warn_of_unused(where, "tenure", "walk_length")
            self._anneal(run)
        elif (run.instance.ticks.duration > 0).sum() <= _LARGEST_WHOLE_SHOP:
            from shoplab.heuristics.job_shop.makespan.engine import PlainEngine

            self._shorten(run, PlainEngine(run, self.tenure))
        else:
            from shoplab.heuristics.job_shop.makespan.windowed import search_by_windows

            self._warn_of_unused(f"beyond {_LARGEST_WHOLE_SHOP:,} operations", "population")
            search_by_windows(run, self.walk_length, self.tenure)

    def _shorten(self, run: Run, engine: "Engine") -> None:
        from shoplab.heuristics.job_shop.makespan.restarts import walk_and_restart

        walk_and_restart(run, engine, self.walk_length)

    def _anneal(self, run: Run) -> None:
        from shoplab.heuristics.job_shop.general.search import anneal_best

        anneal_best(run)


def _is_plain_makespan(instance: Instance) -> bool:
    return instance.is_plain and instance.objective is Objective.MAKESPAN
