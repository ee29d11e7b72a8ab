"""The flexible makespan search: the one for the shop's structure, if any, then tabu walks."""

from collections.abc import Callable

from shoplab.heuristics.job_shop.flexible.engine import FlexibleEngine
from shoplab.heuristics.job_shop.makespan.engine import Engine
from shoplab.models.running.run import Run


def search_flexible(run: Run, tenure: int, walk: Callable[[Run, Engine], None]) -> None:
    """`walk` is the method's way to spend a run on tabu walks."""
    walk(run, FlexibleEngine(run, tenure))
