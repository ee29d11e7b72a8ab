"""`verify`: a heuristic's gaps to optima."""

import math
from typing import Any

import pandas as pd

from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.support.arguments import require_time_limit
from shoplab.models.support.exact_numbers import Number
from shoplab.verification.attempt import Heuristic, attempt
from shoplab.verification.optima import bracket
from shoplab.verification.subjects import Subjects, labelled


def verify(
    heuristic: Heuristic, instances: Subjects, *, time_limit: float | None = 10
) -> pd.DataFrame:
    """Call `heuristic(instance)` on each instance, check its schedule, and measure its gap.

    `instances` are Instance objects, names, globs, named sets or files. `time_limit` is the
    seconds that the proof of each optimum may take; proofs are kept on disk for the next call.

    There is a row an instance: `instance`, `valid`, `value`, `optimum` (NaN unless `proven`),
    `lower_bound`, `proven`, `gap`, `time` and `reason`. The gap is (value - lower_bound) /
    lower_bound: exact where proven, and never too small elsewhere. An exception or an invalid
    schedule gives a row with its `reason`, and no value or gap.
    """
    if not callable(heuristic):
        raise InputError(f"the heuristic is {heuristic!r}; expected a function of an instance")
    require_time_limit(time_limit)
    subjects = labelled(instances).items()
    return pd.DataFrame([_row(heuristic, *subject, time_limit) for subject in subjects])


def _row(
    heuristic: Heuristic, label: str, instance: Instance, time_limit: float | None
) -> dict[str, Any]:
    made = attempt(heuristic, instance)
    bound, best, _ = bracket(instance, time_limit, made.value)
    return {
        "instance": label,
        "valid": made.error is None,
        "value": math.nan if made.value is None else made.value,
        "optimum": best if bound == best else math.nan,
        "lower_bound": bound,
        "proven": bound == best,
        "gap": math.nan if made.value is None else _gap(made.value, bound),
        "time": made.seconds,
        "reason": made.error or "",
    }


def _gap(value: Number, bound: Number) -> float:
    if value == bound:
        return 0.0
    return (value - bound) / bound if bound else math.inf
