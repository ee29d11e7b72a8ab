"""A destructive lower bound: CP-SAT is asked to refute ever higher caps on the objective.

Each refuted cap is a bound that stays if the next one fails. Its cost also tells whether the top
is in reach, because the cost of a refutation grows by a steady factor for each stride.
"""

from importlib import import_module

import numpy as np

from shoplab.baselines.cpsat.proving import prove_with_cpsat, refute
from shoplab.models.instance import Instance
from shoplab.models.plant import FREE
from shoplab.models.problem import Objective, Rule, Shop
from shoplab.models.running.run import Run

BOUND_SHARE = 0.03  # of all workers' time, for each bound that will not become a proof
_HEAD_START = 0.0015  # seconds per operation, in which the search has all cores
# The cost triples when the cap rises by this multiple of the best value over the operations.
_STRIDE = {True: 2.7, False: 14}  # by whether the objective is a maximum
_GROWTH = 3
# In a larger shop, a small gap more often means a schedule still to be found than a proof.
_EASY_OPERATIONS = {True: 250, False: 120}
# Rough guesses, to keep hopeless proofs off the search's cores: each further machine of a step
# counts as so many operations, and setups, calendars and one job order each multiply the size.
_ALTERNATIVE_COST = _RULE_COST = 1.5
_SHORT_QUEUE = 10  # operations per machine; with sums or setups, longer ones are far harder
_LEAST_SECONDS_PER_OPERATION = 3e-4  # for a model to be worth building
_LEAST_REACH = 20  # seconds; a long run tries a proof for this long first, and later for longer


def next_cap(run: Run) -> int:
    top, gap, stride = run.best_value - 1, run.best_value - run.lower_bound, _stride(run)
    return top if gap <= 2 * stride else run.lower_bound + int(max(stride, gap / 5)) - 1


def climb(run: Run) -> None:
    """Go on until the top, or the end of the run."""
    while refute(run, next_cap(run)):
        pass


def close_from_both_ends(run: Run) -> None:
    """Use all workers: one climbs from below, and the others go straight for the proof."""
    if run.workers == 1:
        return climb(run)
    with run.phase(borrow=1) as below, run.phase(borrow=run.workers - 1) as above:
        run.together(lambda: climb(below), lambda: prove_with_cpsat(above))


def give_head_start(run: Run) -> bool:
    """Leave all cores to the search for a while; then say whether to go on."""
    return run.wait(min(_HEAD_START * run.instance.n_operations, run.remaining / 3))


def climb_beside_search(run: Run, share: float) -> None:
    """Until the run ends. Caps that give no hope of a proof get this share of one core."""
    destructive_bound = DestructiveBound(run)
    while not run.stopped():
        reach = min(run.remaining, max(_LEAST_REACH, 2 * run.elapsed))
        allowance = share * (run.elapsed + reach)
        # A lone worker must get back to the search, and no proof begins while that still gains.
        has_stalled = run.stalled_for >= min(run.elapsed / 3, reach / 5)
        proof = has_stalled * reach * (0.6 if run.workers == 1 else 1)
        due = has_stalled or reach < run.elapsed / 2
        if not (due and destructive_bound.try_next_cap(proof, min(allowance, run.remaining))):
            run.wait(0.02)


class DestructiveBound:
    """Climbs on a core that is borrowed from the search, for only as long as that pays."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._spent = 0.0
        self._size = _plain_size(run.instance)
        self._needed = _LEAST_SECONDS_PER_OPERATION * len(run.instance.plant.option_machine)

    def try_next_cap(self, reach: float, allowance: float) -> bool:
        """Try the next cap if it is worth its likely cost, and say whether it was.

        A proof may take `reach` seconds. All caps together may take `allowance` without any hope
        of one.
        """
        run, cap = self._run, next_cap(self._run)
        strides_above = max(run.best_value - 1 - cap, 0) / _stride(run)
        ease = min(_EASY_OPERATIONS[run.instance.criterion.takes_maximum] / self._size, 1)
        hope = ease**5 * _GROWTH**-strides_above
        if not run.instance.criterion.takes_maximum:  # in a large shop, prices do better on a sum
            allowance *= ease**3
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
    instance, best = run.instance, run.best
    assert best is not None
    scale, is_maximum = best.value, instance.criterion.takes_maximum
    if instance.objective is Objective.MAX_TARDINESS:  # a makespan, less some due date
        scale = int(best.starts.max())
    return max(_STRIDE[is_maximum] * scale / instance.n_operations, 1)


def _plain_size(instance: Instance) -> float:
    """The operations of a plain job shop that is about as hard to prove."""
    if instance.is_plain:
        return instance.n_operations
    operations = instance.n_operations - np.count_nonzero(instance.plant.frozen_option != FREE)
    options = len(instance.plant.option_machine) - instance.n_operations
    size = operations * (1 + _ALTERNATIVE_COST * options / instance.n_operations)
    size *= _RULE_COST ** len(instance.rules & {Rule.SETUPS, Rule.CALENDARS})
    size *= _RULE_COST if instance.shop is Shop.FLOW_SHOP else 1
    is_maximum = instance.criterion.takes_maximum
    if not is_maximum or (Rule.SETUPS in instance.rules and instance.n_machines > 1):
        size *= max(operations / instance.n_machines / _SHORT_QUEUE, 1) ** 2
    return max(size, 1)
