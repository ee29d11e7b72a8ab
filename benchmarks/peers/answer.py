"""Puts a peer's answer in the form that a campaign checks and stores."""

import shoplab as sl


def peer_result(schedule: sl.Schedule, ticks: float, runtime: float) -> sl.Result:
    """`ticks` is the peer's bound. The schedule is left-shifted, which can only help the peer."""
    bound = schedule.instance.to_value(round(ticks))
    if sl.check(schedule):
        schedule = schedule.left_shifted()
    value = sl.check(schedule).value or 0
    return sl.Result(
        schedule=schedule,
        value=value,
        lower_bound=bound,
        status="optimal" if bound >= value else "feasible",
        method="peer",
        parameters={},
        seed=0,
        workers=0,
        runtime=runtime,
        stopped_by="finished",
        iterations=0,
        evaluations=0,
        trace=(),
        details={},
    )
