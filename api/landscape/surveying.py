"""Every measure of an instance's landscape, within one time limit."""

from collections.abc import Callable
from itertools import islice
from typing import Any, TypeVar, Unpack

import numpy as np

from shoplab.landscape.big_valley import fitness_distance
from shoplab.landscape.distances import Distance, require_distance
from shoplab.landscape.entries import Entries, samples_of
from shoplab.landscape.mapping import optima_map
from shoplab.landscape.neighbourhoods import Neighbourhood
from shoplab.landscape.network import optima_network
from shoplab.landscape.page import Measure, Survey
from shoplab.landscape.plateaus import neutrality
from shoplab.landscape.reference import Optima, find_optima
from shoplab.landscape.sample import Sample
from shoplab.landscape.sampling import local_optima, method_schedules, random_schedules
from shoplab.landscape.short_runs import SHORT_RUNS, short_runs
from shoplab.landscape.space import space_of
from shoplab.landscape.spread import LOCAL, Spread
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
_MOST_STEPS_PER_LAP = 2**24  # operations timed, to try every insertion once
# Of the time limit. What a step leaves over goes to the later ones, in the same proportions.
_SHARES = {
    "methods": 12,
    "optima": 30,
    "random": 1,
    "local optima": 6,
    "short runs": 8,
    "walks": 4,
    "neutrality": 2,
    "network": 22,
    "far-locals": 9,
    "valleys": 3,
    "convergence": 17,
    "census": 3,
}
_SHORT_RUNS, _RUNS_OF_A_METHOD = 300, 100
_WALK, _CHAINS, _RIVAL_RUNS = 20_000, 20, 20
_PATIENCE = 20  # short runs; more join more funnels, but leave time for fewer chains


def survey(
    instance: Instance,
    neighbourhood: Neighbourhood | None = None,
    distance: Distance = "i2",
    *,
    methods: Entries = (),
    max_iterations: int | None = None,
    time_per_run: float | None = None,
    **effort: Unpack[Effort],
) -> Survey:
    """Take all the measures; the time limit is 20 s unless it is given.

    The neighbourhood defaults to "insert", and on large instances to "adjacent". A measure that
    cannot be taken is left out, and `omitted` says why. `methods` are drawn beside the descents and
    the short runs: one method as in `method_schedules`, or schedules, or a list of these, or a dict
    by label. `max_iterations` and `time_per_run` limit each of their runs.
    """
    space = space_of(instance)
    space.require_neighbours()
    if neighbourhood is None:
        lap = int(np.square(space.lengths).sum()) * instance.n_operations
        neighbourhood = "insert" if lap <= _MOST_STEPS_PER_LAP else "adjacent"
    space.require_neighbourhood(neighbourhood)
    if require_distance(distance) == "assignment" and not space.has_alternatives:
        raise InputError("assignment compares machines, but no operation has a choice of them")
    steps = _Steps(instance, Crew(**Effort(time_limit=SECONDS) | effort), distance)
    # These come first, so that a fault in a user's method ends the survey at once.
    size, share = steps.size(_RUNS_OF_A_METHOD), steps.effort("methods")
    given = samples_of(instance, methods, size, share, max_iterations, time_per_run)
    optima = find_optima(instance, steps.size(32), **steps.effort("optima"))
    optima = steps.local_measures(optima, neighbourhood, given)
    steps.valley_measures(optima)
    found = steps.measures, steps.omitted, steps.samples, steps.unsampled
    return Survey(optima, neighbourhood, distance, steps.crew.seed, *found)


class _Steps:
    def __init__(self, instance: Instance, crew: Crew, distance: Distance) -> None:
        self.instance, self.crew, self.distance = instance, crew, distance
        self.measures: dict[str, Measure] = {}
        self.omitted: dict[str, str] = {}
        self.samples: dict[str, Sample] = {}
        self.unsampled: dict[str, str] = {}
        self._began, self._usual = clock.now(), short_runs(instance).label

    def local_measures(
        self, optima: Optima, moves: Neighbourhood, given: dict[str, Sample | InputError]
    ) -> Optima:
        """Return the reference, which a sample may have bettered."""
        instance, distance, effort, size = self.instance, self.distance, self.effort, self.size
        random = _attempt(lambda: random_schedules(instance, size(200), **effort("random")))
        local = _attempt(lambda: local_optima(instance, size(400), moves, **effort("local optima")))
        runs = _attempt(
            lambda: method_schedules(instance, size=size(_SHORT_RUNS), **effort("short runs"))
        )
        self._take("ruggedness", lambda: ruggedness(instance, _WALK, moves, **effort("walks")))
        self._take("neutrality", lambda: neutrality(_need(local), moves, **effort("neutrality")))
        chains: dict[str, Any] = {"patience": _PATIENCE, "method": SHORT_RUNS, **effort("network")}
        network = self._take(
            "optima_network", lambda: optima_network(instance, _CHAINS, moves, **chains)
        )

        for label, sample in {LOCAL: local, self._usual: runs, **given}.items():
            if isinstance(sample, InputError):
                self.unsampled[label] = str(sample)
            else:
                self.samples[label], optima = sample, optima.unless_beaten_by(sample)
        if not isinstance(network, InputError):
            optima = optima.unless_beaten_by(network.optima)

        def samples() -> dict[str, Sample]:
            return self.samples or {LOCAL: _need(local)}

        def floor() -> Measure:
            _need(runs)
            return _need(valley).only(self._usual)

        self._take("spread", lambda: Spread.of(_need(random), samples(), optima))
        valley = self._take(
            "fitness_distance", lambda: fitness_distance(samples(), optima, distance)
        )
        self._take("valley_floor", floor)
        self._take("optima_map", lambda: optima_map(samples(), optima, distance))
        return optima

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
        far = far_locals(optima, _RIVAL_RUNS, self.distance, **self.effort("far-locals"))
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
