"""The optima that other schedules are measured against."""

from contextlib import suppress
from typing import Unpack

import numpy as np

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.landscape.moves import drift
from shoplab.landscape.sample import Sample, as_sample
from shoplab.landscape.space import Space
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
_SCHEDULES_A_RESTART = 8
_ATTEMPTS_AN_ITEM = 10


class Optima(Sample):
    """Distinct schedules of the best value found, and the bound that was proven on it."""

    def __init__(self, sample: Sample, lower_bound: Number) -> None:
        super().__init__(sample.space, sample.genomes)
        self.value = self.instance.to_value(int(self.decoded.values[0]))
        self.lower_bound = lower_bound

    @property
    def proven(self) -> bool:
        return self.lower_bound == self.value

    @property
    def summary(self) -> str:
        proof = "is proven optimal"
        if not self.proven:
            proof = f"is the best found, but only {self.lower_bound} is proven to be necessary"
        return (
            f"A {objective_label(self.instance)} of {self.value} {proof}. "
            f"The reference is {counted(len(self), 'distinct schedule')} of that value."
        )


def find_optima(instance: Instance, size: int = 32, **effort: Unpack[Effort]) -> Optima:
    """Solve with the exact baselines, and gather up to `size` schedules of the best value.

    The others come from new searches that stop at that value, and from moves that keep it. They
    are never known to be all. The time limit is 10 s unless it is given.
    """
    space, crew = Space(instance), Crew(**Effort(time_limit=_SECONDS) | effort)
    size, began = space.require_size("size", size), clock.now()

    def left(share: float) -> float | None:
        limit = crew.time_limit
        return None if limit is None else max(began + share * limit - clock.now(), 0)

    def search(restart: int, share: float, target: Number | None) -> Result:
        seed = crew.seed * size + restart
        result = solve(instance, "auto", left(share), seed, crew.workers, target=target)
        if result.stopped_by == "interrupted":
            raise KeyboardInterrupt
        return result

    results = [search(0, _PROOF_SHARE, None)]
    while len(results) < size // _SCHEDULES_A_RESTART and left(_RESTART_SHARE) != 0:
        results.append(search(len(results), _RESTART_SHARE, results[0].value))
    best = min(result.value for result in results)
    found = as_sample([result for result in results if result.value == best])
    optima = on_plateau(found, size, Crew(seed=crew.seed, time_limit=left(1), workers=crew.workers))
    return Optima(optima, max(result.lower_bound for result in results))


def on_plateau(sample: Sample, size: int, crew: Crew) -> Sample:
    """The schedules, and others that equal-valued moves lead to: up to `size`, all distinct."""
    space = sample.space

    def wander(task: Task) -> Indices:
        source = task.number % len(sample)
        genomes, value = sample.genomes[[source]], int(sample.decoded.values[source])
        drift(space.terrain(task), genomes[0], value, _ATTEMPTS_AN_ITEM * space.items)
        return genomes

    if space.has_neighbours:
        with suppress(InputError):  # time ran out, which leaves the given schedules
            sample += Sample(space, np.concatenate(crew.gather(wander, 2 * size, "a plateau")))
    return sample.distinct()[:size]


def reference_name(reference: Sample) -> str:
    """What to call the schedules: only a proof makes them optimal."""
    return "optimum" if isinstance(reference, Optima) and reference.proven else "best schedule"
