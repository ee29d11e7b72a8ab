"""`verify`: a heuristic's gaps to optima."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd

from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.running.threads import available_cores
from shoplab.models.support.arguments import require_time_limit, require_whole
from shoplab.models.support.exact_numbers import Number
from shoplab.verification.attempt import (
    Attempt,
    Heuristic,
    attempt,
    default_timeout,
    open_parameters,
    require_timeout,
)
from shoplab.verification.naming import parse_heuristic
from shoplab.verification.optima import bracket
from shoplab.verification.programs.program import Program
from shoplab.verification.subjects import Subjects, labelled


def verify(
    heuristic: Heuristic | str,
    instances: Subjects,
    *,
    time_limit: float | None = 10,
    seed: int | None = None,
    timeout: float | None = None,
) -> pd.DataFrame:
    """Run a heuristic on each instance, check its schedule, and measure its gap.

    `heuristic` is a function of an instance, "module:function", or a program as "exec:COMMAND".
    `instances` are Instance objects, names, globs, named sets or files.
    `time_limit` is the seconds that the proof of each optimum may take; proofs are kept on disk
    for the next call. A heuristic that needs a time limit gets the same one, and one that needs a
    seed gets `seed` or 0. A program that takes more than `timeout` seconds is stopped.

    There is one row per instance: `instance`, `valid`, `value`, `optimum` (NaN unless `proven`),
    `lower_bound`, `proven`, `gap`, `time` and `reason`. The gap is (value - lower_bound) /
    lower_bound: exact where proven, and never too small elsewhere. An exception or an invalid
    schedule gives a row with its `reason`, and no value or gap. A second objective adds
    `then_value`, `then_optimum`, `then_lower_bound` and `then_gap`.
    """
    is_text = isinstance(heuristic, str) and ":" in heuristic
    entry = parse_heuristic(str(heuristic)) if is_text else heuristic
    require_time_limit(time_limit)
    require_timeout(timeout)
    if seed is not None:
        seed = require_whole("seed", seed, minimum=0)
    subjects = labelled(instances)
    if isinstance(entry, Program):
        run = _program_runner(entry, subjects, time_limit, seed or 0, timeout)
    elif not callable(entry):
        expected = "a function of an instance, 'module:function' or 'exec:COMMAND'"
        raise InputError(f"the heuristic is {heuristic!r}; expected {expected}")
    elif timeout is not None:
        raise InputError("timeout is for programs; a function runs in this process")
    else:
        run = _function_runner(entry, time_limit, seed)
    return pd.DataFrame(
        [_row(run(instance), label, instance, time_limit) for label, instance in subjects.items()]
    )


def _program_runner(
    program: Program,
    subjects: Mapping[str, Instance],
    time_limit: float | None,
    seed: int,
    timeout: float | None,
) -> Callable[[Instance], Attempt]:
    seconds = None if time_limit == math.inf else time_limit
    settings = {"seed": seed, "time_limit": seconds, "threads": available_cores()}
    for label, instance in subjects.items():
        program.require_runnable(label, instance, settings)
    return lambda item: program.attempt(item, settings, timeout or default_timeout(item, seconds))


def _function_runner(
    function: Heuristic, time_limit: float | None, seed: int | None
) -> Callable[[Instance], Attempt]:
    """A function's own defaults stand, except that a seed which was asked for is passed on."""
    required = open_parameters(function)
    offered: dict[str, Any] = {"time_limit": time_limit} if required.get("time_limit") else {}
    if seed is not None or required.get("seed"):
        offered["seed"] = seed or 0
    return partial(attempt, function, **offered)


def _row(made: Attempt, label: str, instance: Instance, time_limit: float | None) -> dict[str, Any]:
    known = bracket(instance, time_limit, made)
    bound, best = known.lower_bound, known.value
    row = {
        "instance": label,
        "valid": made.error is None,
        "value": math.nan if made.value is None else made.value,
        "optimum": best if bound == best else math.nan,
        "lower_bound": bound,
        "proven": bound == best,
        "gap": _gap(made.value, bound),
        "time": made.seconds,
        "reason": made.error or "",
    }
    if instance.then is None:
        return row
    return row | {
        "then_value": math.nan if made.then_value is None else made.then_value,
        "then_optimum": known.then_value if known.is_proven else math.nan,
        "then_lower_bound": known.then_lower_bound,
        "then_gap": _gap(made.then_value, known.then_lower_bound),
    }


def _gap(value: Number | None, bound: Number) -> float:
    if value is None:
        return math.nan
    if value == bound:
        return 0.0
    return (value - bound) / bound if bound else math.inf
