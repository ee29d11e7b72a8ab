"""Calls a user's heuristic, and trusts nothing that it returns."""

import inspect
import math
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from shoplab.models.errors import InputError, InvalidScheduleError
from shoplab.models.instance import Instance
from shoplab.models.result import Result
from shoplab.models.running.clock import clock
from shoplab.models.schedule import Schedule
from shoplab.models.support.arguments import is_real
from shoplab.models.support.exact_numbers import Number
from shoplab.validation.checking import require_valid

Heuristic = Callable[..., Schedule | Result]
INVALID = "the schedule is"  # how the reason begins where a schedule was returned and refused
_HOUR = 3600


class Attempt(NamedTuple):
    """A checked schedule with its value, or the reason why there is none."""

    seconds: float
    error: str | None = None
    schedule: Schedule | None = None
    value: Number | None = None
    result: Result | None = None  # where the heuristic returned one
    then_value: Number | None = None  # of the second objective, if there is one


def attempt(heuristic: Heuristic, instance: Instance, **offered: Any) -> Attempt:
    """Call `heuristic(instance)`, with those of the offered keywords that it names."""
    keywords = {name: offered[name] for name in open_parameters(heuristic).keys() & offered}
    began = clock.now()
    try:
        answer: object = heuristic(instance, **keywords)
    except (Exception, SystemExit) as error:
        return Attempt(clock.now() - began, describe_error(error))
    return judge(answer, instance, clock.now() - began)


def judge(answer: object, instance: Instance, seconds: float) -> Attempt:
    """Check what a heuristic gave for an instance."""
    result = answer if isinstance(answer, Result) else None
    if result is not None and result.stopped_by == "interrupted":
        raise KeyboardInterrupt
    schedule = answer if result is None else result.schedule
    if not isinstance(schedule, Schedule):
        return Attempt(seconds, f"it returned {type(schedule).__name__}; expected a Schedule")
    try:
        schedule = schedule.on(instance)
        report = require_valid(schedule, "the schedule")
    except InvalidScheduleError as error:
        return Attempt(seconds, str(error))
    except Exception as error:  # a Schedule that was not built by its constructors
        return Attempt(seconds, f"the schedule cannot be checked: {describe_error(error)}")
    return Attempt(seconds, None, schedule, report.value, result, report.then_value)


def default_timeout(instance: Instance, time_limit: float | None) -> float:
    """Seconds after which a run counts as hung. Checking a huge schedule takes some."""
    if time_limit is None or math.isinf(time_limit):
        return _HOUR
    return 1.5 * time_limit + 10 + instance.n_operations // 20_000


def require_timeout(timeout: Any) -> None:
    if timeout is not None and not (is_real(timeout) and timeout > 0):
        raise InputError(f"timeout is {timeout!r}; expected seconds, more than 0")


def describe_error(error: BaseException) -> str:
    """The error's kind and message, and the line that raised it."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    message = f": {error}" if str(error) else ""
    return f"{type(error).__name__}{message} ({Path(frame.filename).name}, line {frame.lineno})"


def open_parameters(heuristic: Heuristic) -> dict[str, bool]:
    """The keywords that `functools.partial` has not bound, and whether each is required."""
    with suppress(TypeError, ValueError):  # compiled functions may have no signature
        parameters = list(inspect.signature(heuristic).parameters.values())[1:]
        named = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)
        return {
            parameter.name: parameter.default is parameter.empty
            for parameter in parameters
            if parameter.kind in named and parameter.name not in getattr(heuristic, "keywords", ())
        }
    return {}
