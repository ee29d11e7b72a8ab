"""A destructive lower bound: CP-SAT is asked to refute ever higher caps on the objective.

Each refuted cap is a bound that stays if the next one fails. Its cost also tells whether the top
is in reach, because the cost of a refutation grows by a steady factor for each stride.
"""

from importlib import import_module

from shoplab.baselines.cpsat.proving import refute
from shoplab.models.problem import Objective
from shoplab.models.running.run import Run

# The cost triples when the cap rises by this multiple of the best value over the operations.
_STRIDE = {Objective.MAKESPAN: 2.7, Objective.TARDINESS: 14}
_GROWTH = 3
# In a larger shop, a small gap more often means a schedule still to be found than a proof.
_EASY_OPERATIONS = {Objective.MAKESPAN: 250, Objective.TARDINESS: 120}
_LEAST_SECONDS_AN_OPERATION = 3e-4  # for a model to be worth building


def next_cap(run: Run) -> int:
    top, gap, stride = run.best_value - 1, run.best_value - run.lower_bound, _stride(run)
    return top if gap <= 2 * stride else run.lower_bound + int(max(stride, gap / 5)) - 1


def climb(run: Run) -> None:
    """Go on until the top, or the end of the run."""
    while refute(run, next_cap(run)):
        pass


class DestructiveBound:
    """Climbs on a core that is borrowed from the search, for only as long as that pays."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._spent = 0.0
        self._needed = _LEAST_SECONDS_AN_OPERATION * run.instance.n_operations

    def try_next_cap(self, reach: float, allowance: float) -> bool:
        """Try the next cap if it is worth its likely cost, and say whether it was.

        A proof may take `reach` seconds. All caps together may take `allowance` without any hope
        of one.
        """
        run, cap = self._run, next_cap(self._run)
        strides_above = max(run.best_value - 1 - cap, 0) / _stride(run)
        ease = min(_EASY_OPERATIONS[run.instance.objective] / run.instance.n_operations, 1)
        hope = ease**5 * _GROWTH**-strides_above
        seconds = max(hope * reach, allowance - self._spent)
        if seconds < self._needed or run.stopped():
            return False
        with run.phase(borrow=1) as borrowed:
            import_module(
                "shoplab.baselines.cpsat.attempt"
            )  # which is no part of a refutation's cost
            with borrowed.phase(seconds) as attempt:
                settled, cost = refute(attempt, cap), attempt.elapsed
        self._spent += cost
        if not settled:
            self._needed = 2 * seconds
        elif run.lower_bound > cap:  # and not overtaken by a schedule, which tells nothing
            self._needed = max(self._needed, 1.5 * cost)
        return True


def _stride(run: Run) -> float:
    instance = run.instance
    return max(_STRIDE[instance.objective] * run.best_value / instance.n_operations, 1)
