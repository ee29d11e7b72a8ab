"""Lists the runs of a campaign, and refuses bad settings before any is made."""

import logging
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, TypeAlias

from shoplab import methods
from shoplab.experiments.reporting.references import published_values
from shoplab.experiments.runs.algorithm import Algorithm
from shoplab.experiments.runs.trial import Trial
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.running.budget import Budget
from shoplab.models.support.arguments import require_whole
from shoplab.verification.programs.program import Program

Targets: TypeAlias = float | Mapping[str, float] | Literal["best-known"] | None
MAX_RUNS = 1_000_000


def budgets(
    instances: Mapping[str, Instance],
    time_limit: float | None,
    max_iterations: int | None,
    target: Targets,
) -> dict[str, Budget]:
    """A budget for each instance, in plain numbers: 10 and 10.0 are the same setting."""

    def plain(target: float | None) -> Budget:
        Budget(time_limit, max_iterations, target)
        return Budget(
            None if time_limit is None or math.isinf(time_limit) else float(time_limit),
            None if max_iterations is None else int(max_iterations),
            None if target is None else float(target),
        )

    if isinstance(target, Mapping):
        if unknown := [label for label in target if label not in instances]:
            raise InputError(f"there is a target for {unknown[0]!r}, but no such instance")
        return {label: plain(target.get(label)) for label in instances}
    if target == "best-known":
        return {label: plain(published_values(item).best) for label, item in instances.items()}
    return dict.fromkeys(instances, plain(target))


def plan(
    instances: Mapping[str, Instance],
    algorithms: Sequence[Algorithm],
    seeds: int | Iterable[int],
    limits: Mapping[str, Budget],
    threads: int,
) -> list[Trial]:
    """Seed by seed, so that a campaign which is cut short has treated all methods alike."""
    for algorithm in algorithms:
        _note_what_is_left_out(algorithm, instances)
    pairs = [
        (label, instance, algorithm)
        for label, instance in instances.items()
        for algorithm in algorithms
        if algorithm.supports(instance)
    ]
    chosen = _seeds(seeds)
    if (runs := len(pairs) * len(chosen)) > MAX_RUNS:
        raise InputError(f"the campaign has {runs:,} runs; at most {MAX_RUNS:,} are supported")
    trials = [
        Trial(label, instance, algorithm, seed, limits[label], threads)
        for seed in chosen
        for label, instance, algorithm in pairs
    ]
    for trial in trials[: len(pairs)]:
        if isinstance(program := trial.algorithm.code, Program):
            program.require_runnable(trial.label, trial.instance, trial.limits)
    return trials


def _seeds(seeds: int | Iterable[int]) -> Sequence[int]:
    if not isinstance(seeds, Iterable):
        if require_whole("seeds", seeds, minimum=1) > MAX_RUNS:
            raise InputError(f"seeds is {seeds}; at most {MAX_RUNS:,} runs are supported")
        return range(seeds)
    chosen = list(dict.fromkeys(require_whole("a seed", seed, minimum=0) for seed in seeds))
    if not chosen:
        raise InputError("there are no seeds")
    return chosen


def _note_what_is_left_out(algorithm: Algorithm, instances: Mapping[str, Instance]) -> None:
    foreign = [instance for instance in instances.values() if not algorithm.supports(instance)]
    if len(foreign) == len(instances):
        methods.find(algorithm.name).require_support(foreign[0])
    if foreign:
        message = "%s does not support %d of the instances, and is not run on them."
        logging.getLogger("shoplab").warning(message, algorithm.label, len(foreign))
