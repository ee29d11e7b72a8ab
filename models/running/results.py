"""Turns a run that has ended into its result."""

from shoplab.models.result import Progress, Record, Result
from shoplab.models.running.run import Run
from shoplab.models.schedule import Schedule


def result_of(
    run: Run, schedule: Schedule, value: int, method: str, parameters: dict[str, object]
) -> Result:
    """The result of a run that has ended with this schedule, of this value in ticks."""
    instance, bound = run.instance, run.lower_bound
    last = Progress(run.elapsed, instance.to_value(value), instance.to_value(bound))
    return Result(
        schedule=schedule,
        value=last.value,
        lower_bound=last.lower_bound,
        status="optimal" if bound == value else "feasible",
        method=method,
        parameters=Record(parameters),
        seed=run.seed,
        workers=run.workers,
        runtime=last.time,
        stopped_by=run.stopped_by or "finished",
        iterations=run.iterations,
        evaluations=run.evaluations,
        # A thread that was left to end alone may have got further than this schedule.
        trace=tuple(point for point in run.incumbent.trace if point.value >= last.value),
        details=Record(run.details),
    )
