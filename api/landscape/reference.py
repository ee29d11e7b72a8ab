"""The optima that other schedules are measured against."""

from contextlib import suppress
from typing import Unpack

import numpy as np

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.landscape.sample import Sample, as_sample
from shoplab.landscape.space import space_of
from shoplab.landscape.tasks import Crew, Effort, Task
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.result import Result
from shoplab.models.running.clock import clock
from shoplab.models.support.exact_numbers import Number
from shoplab.models.support.wording import counted
from shoplab.reports.verdict import objective_label
from shoplab.solving import solve

_SECONDS = 10
_PROOF_SHARE, _RESTART_SHARE = 0.7, 0.9  # of the time limit, at which each step ends
_SCHEDULES_PER_RESTART = 8
_ATTEMPTS_PER_ITEM = 10


class Optima(Sample):
    """Distinct schedules of the best value found, and the bound that was proven on it.

    With a second objective they are the best in that too, and `proven` covers both.
    """

    def __init__(
        self, sample: Sample, lower_bound: Number, then_lower_bound: Number | None = None
    ) -> None:
        super().__init__(sample.space, sample.genomes)
        cost = int(self.decoded.values[0])
        self.value, self.then_value = self.space.value(cost), self.space.then_value(cost)
        self.lower_bound, self.then_lower_bound = lower_bound, then_lower_bound

    @property
    def proven(self) -> bool:
        return (self.lower_bound, self.then_lower_bound) == (self.value, self.then_value)

    @property
    def summary(self) -> str:
        sentences = [f"A {objective_label(self.instance)} {_proof(self.value, self.lower_bound)}."]
        if then := self.instance.then:
            proof = _proof(self.then_value, self.then_lower_bound)
            sentences.append(f"With that, a {objective_label(self.instance, then)} {proof}.")
        sentences.append(
            f"The reference is {counted(len(self), 'distinct schedule')} of that value."
        )
        return " ".join(sentences)

    def unless_beaten_by(self, sample: Sample) -> "Optima":
        """These, or the best of the sample if they are better."""
        costs = sample.decoded.values
        if costs.min() >= self.decoded.values[0]:
            return self
        # A bound on the second objective holds at a lower value of the first too.
        return Optima(
            sample[costs == costs.min()].distinct(), self.lower_bound, self.then_lower_bound
        )


def _proof(value: Number | None, bound: Number | None) -> str:
    if value == bound:
        return f"of {value} is proven optimal"
    return f"of {value} is the best found, but only {bound} is proven as a lower bound"


def find_optima(instance: Instance, size: int = 32, **effort: Unpack[Effort]) -> Optima:
    """Solve with the exact baselines, and gather up to `size` schedules of the best value.

    The others come from new searches that stop at that value, and from moves that keep it. They
    are never known to be all. The time limit is 10 s unless it is given.
    """
    space, crew = space_of(instance), Crew(**Effort(time_limit=_SECONDS) | effort)
    size, began = space.require_size("size", size), clock.now()

    def left(share: float) -> float | None:
        return crew.share(share, began).time_limit

    def search(restart: int, share: float, target: Number | None) -> Result:
        seed = crew.seed * size + restart
        result = solve(instance, "auto", left(share), seed, crew.workers, target=target)
        if result.stopped_by == "interrupted":
            raise KeyboardInterrupt
        return result

    results = [search(0, _PROOF_SHARE, None)]
    while len(results) < size // _SCHEDULES_PER_RESTART and left(_RESTART_SHARE) != 0:
        results.append(search(len(results), _RESTART_SHARE, results[0].value))
    found = as_sample(results)
    found = found[found.decoded.values == found.decoded.values.min()]
    optima = on_plateau(found, size, crew.share(1, began))
    then_bounds = [each.then_lower_bound for each in results if each.then_lower_bound is not None]
    return Optima(optima, max(each.lower_bound for each in results), max(then_bounds, default=None))


def on_plateau(sample: Sample, size: int, crew: Crew) -> Sample:
    """The schedules, and others that equal-valued moves lead to: up to `size`, all distinct."""
    space = sample.space

    def wander(task: Task) -> Indices:
        source = task.number % len(sample)
        genomes, value = sample.genomes[[source]], int(sample.decoded.values[source])
        space.moves(task).drift(genomes[0], value, _ATTEMPTS_PER_ITEM * space.items)
        return genomes

    if space.has_neighbours:
        with suppress(InputError):  # time ran out, which leaves the given schedules
            sample += Sample(space, np.concatenate(crew.gather(wander, 2 * size, "a plateau")))
    return sample.distinct()[:size]


def reference_name(reference: Sample) -> str:
    """What to call the schedules: only a proof makes them optimal."""
    return "optimum" if isinstance(reference, Optima) and reference.proven else "best schedule"
