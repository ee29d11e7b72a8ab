"""Minimises a second objective without worsening the first.

The method takes turns on the two. In the second's turn it is given an instance with a `Cap`: the
first objective may not exceed the best value so far.
"""

from dataclasses import replace
from functools import partial

from shoplab.baselines.bounds import lower_bound
from shoplab.models.criterion import Cap
from shoplab.models.errors import DisagreementError
from shoplab.models.instance import Instance
from shoplab.models.problem import Rule
from shoplab.models.result import Result, StopReason
from shoplab.models.running.budget import FIRST_SHARE, SHORTEST_TURN, Budget
from shoplab.models.running.incumbent import Solution
from shoplab.models.running.method import Method
from shoplab.models.running.run import Run
from shoplab.models.running.supervision import Callback, supervise
from shoplab.validation.checking import Report

# Shares of the second objective's time, and the most seconds, for searches that ignore the cap: a
# short trial, and a long one if the trial's best schedule met the cap all the same.
_UNCAPPED_TURNS = ((0.08, 2), (0.85, 600))


class SecondObjective:
    def __init__(self, instance: Instance, run: Run) -> None:
        """`run` minimises the first objective, and has a schedule."""
        assert instance.then is not None
        self._instance, self._objective, self._run = instance, instance.then, run
        self._second = self._capped_run()
        self._reported = 0  # points of the trace that the callback has seen

    def search(self, method: Method, callback: Callback | None) -> None:
        run = self._run
        while True:
            first = self._first_turn(method, callback)
            if first in ("callback", "interrupted") or run.has_reached_target:
                reason = first
                break
            reason = self._second_turn(method)
            if reason != "optimal" or run.best_value == run.lower_bound:
                break
            if first == "finished" or run.remaining < SHORTEST_TURN or not run.iterations_left:
                reason = first
                break
        run.stopped_by = reason

    def best(self) -> Solution:
        """The best schedule by both objectives, with its value under the first."""
        best = self._current_run().best
        assert best is not None
        self._run.offer(best.starts, options=best.options)
        return best._replace(value=self._run.instance.cost(best.starts, best.options))

    def completed(self, result: Result, report: Report) -> Result:
        second = self._second
        bound = second.instance.to_value(second.lower_bound)
        if report.then_value is None or report.then_value < bound:
            raise DisagreementError(
                f"a bound of {bound} was claimed for a {self._objective} of {report.then_value}"
            )
        return replace(result, then_value=report.then_value, then_lower_bound=bound)

    def _first_turn(self, method: Method, callback: Callback | None) -> StopReason | None:
        run = self._run
        limited = run.budget.max_iterations is not None
        iterations = max(int(FIRST_SHARE * run.iterations_left), 1) if limited else None
        with run.phase(FIRST_SHARE * run.remaining, iterations=iterations) as turn:
            supervise(turn, method.search, callback, reported=self._reported)
        self._reported = len(run.incumbent.trace)
        return turn.stopped_by

    def _second_turn(self, method: Method) -> StopReason | None:
        run, second = self._run, self._current_run()
        method.prepare(second.instance)
        method.prepare(second.instance.without(Rule.THEN))
        limited = run.budget.max_iterations is not None
        budget = Budget(run.remaining, run.iterations_left if limited else None)
        turn = Run(second.instance, budget, run.seed, run.workers)
        turn.incumbent = second.incumbent
        supervise(turn, partial(_search_under_cap, method))
        run.count(turn.iterations, turn.evaluations)
        self.best()  # which may be better under the first objective too
        return turn.stopped_by

    def _current_run(self) -> Run:
        """The second objective's run, made anew if its schedule is behind in the first."""
        best = self._second.best
        assert best is not None
        if self._run.instance.cost(best.starts, best.options) > self._run.best_value:
            bound, self._second = self._second.lower_bound, self._capped_run()
            self._second.raise_bound(bound)  # which holds under a tighter cap too
        return self._second

    def _capped_run(self) -> Run:
        run, best = self._run, self._run.best
        assert best is not None
        capped = self._instance.posed_for(self._objective, Cap(run.instance.criterion, best.value))
        second = Run(capped, Budget(None), run.seed, run.workers)
        second.offer(best.starts, options=best.options)
        second.raise_bound(lower_bound(capped))
        return second


def _search_under_cap(method: Method, run: Run) -> None:
    """Where the cap is loose, the searches and provers that know no cap are the stronger ones."""
    if run.budget.max_iterations is None:  # these turns are paced by the clock
        for share, most in _UNCAPPED_TURNS:
            with run.relaxation(Rule.THEN, seconds=min(share * run.remaining, most)) as uncapped:
                uncapped.raise_bound(lower_bound(uncapped.instance))
                if uncapped.proceed():
                    method.search(uncapped)
            if uncapped.best_value < run.best_value:
                break
    if run.proceed():
        method.search(run)
