"""Every measure of an instance's landscape, within one time limit."""

from collections.abc import Callable
from itertools import islice
from typing import Any, TypeVar, Unpack

import numpy as np

from shoplab.landscape.big_valley import fitness_distance
from shoplab.landscape.distances import Distance, require_distance
from shoplab.landscape.mapping import optima_map
from shoplab.landscape.moves import Neighbourhood
from shoplab.landscape.network import optima_network
from shoplab.landscape.page import Measure, Survey
from shoplab.landscape.plateaus import neutrality
from shoplab.landscape.reference import Optima, find_optima
from shoplab.landscape.sample import Sample
from shoplab.landscape.sampling import local_optima, random_schedules
from shoplab.landscape.space import Space
from shoplab.landscape.spread import Spread
from shoplab.landscape.tasks import Crew, Effort, Task
from shoplab.landscape.uv.convergence import valley_convergence
from shoplab.landscape.uv.counting import Census, census
from shoplab.landscape.uv.diagnosis import diagnose
from shoplab.landscape.uv.far_locals import far_locals
from shoplab.landscape.uv.populations import POPULATION, alternate
from shoplab.landscape.uv.valleys import Valleys, split_valleys
from shoplab.landscape.walks import ruggedness
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.running.clock import clock

Found = TypeVar("Found")

SECONDS = 20
_GENERATIONS = 50
_MOST_GENES = 2**21  # in one sample
_MOST_STEPS_A_LAP = 2**24  # operations timed, to try every insertion once
# Of the time limit. What a step leaves over goes to the later ones, in the same proportions.
_SHARES = {
    "optima": 30,
    "random": 2,
    "local optima": 10,
    "walks": 5,
    "neutrality": 3,
    "network": 12,
    "far-locals": 10,
    "valleys": 3,
    "convergence": 20,
    "census": 5,
}


def survey(
    instance: Instance,
    neighbourhood: Neighbourhood | None = None,
    distance: Distance = "i2",
    **effort: Unpack[Effort],
) -> Survey:
    """Take all the measures; the time limit is 20 s unless it is given.

    The neighbourhood defaults to "insert", and on large instances to "adjacent". A measure that
    cannot be taken is left out, and `omitted` says why.
    """
    space = Space(instance)
    space.require_neighbours()
    if neighbourhood is None:
        lap = int(np.square(space.lengths).sum()) * len(space.problem.job)
        neighbourhood = "insert" if lap <= _MOST_STEPS_A_LAP else "adjacent"
    space.terrain(neighbourhood=neighbourhood)
    steps = _Steps(
        instance, Crew(**Effort(time_limit=SECONDS) | effort), require_distance(distance)
    )
    optima = find_optima(instance, steps.size(32), **steps.effort("optima"))
    steps.local_measures(optima, neighbourhood)
    steps.valley_measures(optima)
    return Survey(optima, neighbourhood, distance, steps.crew.seed, steps.measures, steps.omitted)


class _Steps:
    def __init__(self, instance: Instance, crew: Crew, distance: Distance) -> None:
        self.instance, self.crew, self.distance = instance, crew, distance
        self.measures: dict[str, Measure] = {}
        self.omitted: dict[str, str] = {}
        self._began = clock.now()

    def local_measures(self, optima: Optima, moves: Neighbourhood) -> None:
        instance, distance, effort = self.instance, self.distance, self.effort
        random = _attempt(lambda: random_schedules(instance, self.size(200), **effort("random")))
        local = _attempt(
            lambda: local_optima(instance, self.size(400), moves, **effort("local optima"))
        )
        self._take("spread", lambda: Spread.of(_need(random), _need(local), optima))
        self._take("fitness_distance", lambda: fitness_distance(_need(local), optima, distance))
        self._take("optima_map", lambda: optima_map(_need(local), optima, distance))
        self._take("ruggedness", lambda: ruggedness(instance, 20_000, moves, **effort("walks")))
        self._take("neutrality", lambda: neutrality(_need(local), moves, **effort("neutrality")))
        self._take(
            "optima_network", lambda: optima_network(instance, 20, moves, **effort("network"))
        )

    def valley_measures(self, optima: Optima) -> None:
        valleys = self._take("valleys", lambda: self._valleys(optima))
        convergence = self._take(
            "valley_convergence",
            lambda: valley_convergence(
                _need(valleys),
                round(_need(valleys).lead.std() / 2),
                trials=12,
                generations=_GENERATIONS,
                **self.effort("convergence"),
            ),
        )
        self._take("diagnosis", lambda: diagnose(_need(convergence)))
        self._take("census", lambda: self._census(optima))

    def size(self, wanted: int) -> int:
        return min(wanted, _MOST_GENES // self.instance.n_operations)

    def effort(self, step: str) -> Effort:
        limit = self.crew.time_limit
        if limit is not None:
            later = list(_SHARES.values())[list(_SHARES).index(step) :]
            limit = max(self._began + limit - clock.now(), 0) * later[0] / sum(later)
        return Effort(seed=self.crew.seed, time_limit=limit, workers=self.crew.workers)

    def _valleys(self, optima: Optima) -> Valleys:
        far = far_locals(optima, 20, self.distance, **self.effort("far-locals"))
        if not far:
            raise InputError(
                "no short run of a population ended at a worse schedule far from the reference, "
                "so there is no sign of a rival valley"
            )
        return split_valleys(
            optima, far, self.size(10_000), self.distance, **self.effort("valleys")
        )

    def _census(self, optima: Optima) -> Census:
        space = optima.space

        def watch(task: Task) -> list[Sample]:
            populations = alternate(space, space.random(self.size(POPULATION), task), task)
            return [
                Sample(space, each.genomes.copy()) for each in islice(populations, _GENERATIONS + 1)
            ]

        (populations,) = Crew(**self.effort("census")).gather(watch, 1, "a run of a population")
        return census(populations, optima, distance=self.distance)

    def _take(self, name: str, measure: Callable[[], Any]) -> Any:
        outcome = _attempt(measure)
        if isinstance(outcome, InputError):
            self.omitted[name] = str(outcome)
        else:
            self.measures[name] = outcome
        return outcome


def _attempt(step: Callable[[], Found]) -> Found | InputError:
    try:
        return step()
    except InputError as error:
        return error


def _need(outcome: Found | InputError) -> Found:
    """What an earlier step found; if it failed, this step fails for the same reason."""
    if isinstance(outcome, InputError):
        raise outcome
    return outcome
