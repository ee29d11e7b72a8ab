"""The flexible makespan search: the one for the shop's structure, if any, then tabu walks."""

from collections.abc import Callable

from shoplab.heuristics.job_shop.flexible.engine import FlexibleEngine
from shoplab.heuristics.job_shop.flexible.hybrid.search import search_stages
from shoplab.heuristics.job_shop.flexible.hybrid.stages import stages_of
from shoplab.heuristics.job_shop.flexible.recorder import FlexibleRecorder
from shoplab.heuristics.job_shop.makespan.engine import Engine
from shoplab.models.running.run import Run


def search_flexible(run: Run, tenure: int, walk: Callable[[Run, Engine], None]) -> None:
    """`walk` is the method's way to spend a run on tabu walks."""
    recorder = FlexibleRecorder(run)
    if (stages := stages_of(recorder.shop)) is not None:
        search_stages(run, recorder, stages)
    if run.proceed():
        # The engine has a recorder of its own, to which the best schedule so far is news.
        walk(run, FlexibleEngine(run, tenure))
