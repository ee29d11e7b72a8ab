"""An assertion for a user's own test suite."""

from typing import Any

import pandas as pd

from shoplab.models.errors import InputError
from shoplab.models.support.arguments import is_real
from shoplab.verification.attempt import Heuristic
from shoplab.verification.subjects import Subjects
from shoplab.verification.verifying import verify

_ROUNDING = 1e-12


def assert_within_gap(
    heuristic: Heuristic, instances: Subjects, gap: float, *, time_limit: float | None = 10
) -> pd.DataFrame:
    """Raise AssertionError unless every schedule is valid and within `gap` of optimal (0.05: 5%).

    Where the optimum is not proven within `time_limit`, the bound stands in for it, so a pass is
    always a proof. Returns the table of `verify`.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    if not (is_real(gap) and gap >= 0):
        raise InputError(f"gap is {gap!r}; expected a share, 0 or more, such as 0.05 for 5%")
    table = verify(heuristic, instances, time_limit=time_limit)
    failed = table[~(table["gap"] <= gap + _ROUNDING)]
    if len(failed):
        lines = [f"  {row.instance}: {_fault(row)}" for row in failed.itertuples()]
        headline = f"{len(failed)} of {len(table)} schedules are not valid and within {gap:.2%}:"
        raise AssertionError("\n".join([headline, *lines]))
    return table


def _fault(row: Any) -> str:
    if not row.valid:
        return row.reason
    excess = f"{row.value:.16g} is " + (f"{row.gap:.2%} " if row.lower_bound else "") + "above the"
    if row.proven:
        return f"{excess} optimum {row.lower_bound:.16g}"
    return f"{excess} bound {row.lower_bound:.16g}; a longer time_limit may prove more"
