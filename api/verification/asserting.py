"""An assertion for a user's own test suite."""

import math
from typing import Any

import pandas as pd

from shoplab.models.errors import InputError
from shoplab.models.support.arguments import is_real
from shoplab.verification.attempt import Heuristic
from shoplab.verification.subjects import Subjects
from shoplab.verification.verifying import verify

_ROUNDING = 1e-12


def assert_within_gap(
    heuristic: Heuristic | str,
    instances: Subjects,
    gap: float,
    *,
    time_limit: float | None = 10,
    seed: int | None = None,
    timeout: float | None = None,
) -> pd.DataFrame:
    """Raise AssertionError unless every schedule is valid and within `gap` of optimal (0.05: 5%).

    Where the optimum is not proven within `time_limit`, the bound stands in for it, so a pass is
    always a proof. The other arguments and the table that is returned are those of `verify`.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    if not (is_real(gap) and gap >= 0):
        raise InputError(f"gap is {gap!r}; expected a share, 0 or more, such as 0.05 for 5%")
    table = verify(heuristic, instances, time_limit=time_limit, seed=seed, timeout=timeout)
    if len(beyond_gap(table, gap)):
        raise AssertionError(describe_failures(table, gap))
    return table


def beyond_gap(table: pd.DataFrame, gap: float) -> pd.DataFrame:
    """The rows of a table of `verify` that have no valid schedule within the gap."""
    return table[~(table["gap"] <= gap + _ROUNDING)]


def describe_failures(table: pd.DataFrame, gap: float) -> str:
    failed = beyond_gap(table, gap)
    wanted = "valid" if math.isinf(gap) else f"valid and within {gap:.2%}"
    lines = [f"  {row.instance}: {_fault(row)}" for row in failed.itertuples()]
    return "\n".join([f"{len(failed)} of {len(table)} schedules are not {wanted}:", *lines])


def _fault(row: Any) -> str:
    if not row.valid:
        return row.reason
    excess = f"{row.value:.16g} is " + (f"{row.gap:.2%} " if row.lower_bound else "") + "above the"
    if row.proven:
        return f"{excess} optimum {row.lower_bound:.16g}"
    return f"{excess} bound {row.lower_bound:.16g}; a longer time_limit may prove more"
