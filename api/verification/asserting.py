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
    then_gap: float | None = None,
    seed: int | None = None,
    timeout: float | None = None,
) -> pd.DataFrame:
    """Raise AssertionError unless every schedule is valid and within `gap` of optimal (0.05: 5%).

    Where the optimum is not proven within `time_limit`, the bound stands in for it, so a pass is
    always a proof. A second objective counts only if `then_gap` is given. The other arguments and
    the table that is returned are those of `verify`.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    for name, share in {"gap": gap, "then_gap": math.inf if then_gap is None else then_gap}.items():
        if not (is_real(share) and share >= 0):
            raise InputError(f"{name} is {share!r}; expected a share, 0 or more: 0.05 for 5%")
    table = verify(heuristic, instances, time_limit=time_limit, seed=seed, timeout=timeout)
    if failures := describe_failures(table, gap, then_gap):
        raise AssertionError(failures)
    return table


def describe_failures(table: pd.DataFrame, gap: float, then_gap: float | None) -> str:
    """The rows of a table of `verify` that have no valid schedule within the gaps, if any."""
    if then_gap is not None and "then_gap" not in table:
        raise InputError("a gap for the second objective was given, but no instance has one")
    faults = {row.instance: _fault(row, gap, then_gap) for row in table.itertuples()}
    lines = [f"  {label}: {fault}" for label, fault in faults.items() if fault]
    wanted = "valid" if math.isinf(gap) else f"valid and within {gap:.2%}"
    if then_gap is not None:
        wanted += f" (second objective: {then_gap:.2%})"
    headline = f"{len(lines)} of {len(table)} schedules are not {wanted}:"
    return "\n".join([headline, *lines]) if lines else ""


def _fault(row: Any, gap: float, then_gap: float | None) -> str | None:
    if not row.valid:
        return row.reason
    if row.gap > gap + _ROUNDING:
        return _excess(row.value, row.lower_bound, row.gap, row.proven)
    if then_gap is not None and row.then_gap > then_gap + _ROUNDING:
        proven = not math.isnan(row.then_optimum)
        excess = _excess(row.then_value, row.then_lower_bound, row.then_gap, proven)
        return f"under the second objective, {excess}"
    return None


def _excess(value: float, bound: float, gap: float, proven: bool) -> str:
    excess = f"{value:.16g} is " + (f"{gap:.2%} " if bound else "") + "above the"
    if proven:
        return f"{excess} optimum {bound:.16g}"
    return f"{excess} bound {bound:.16g}; a longer time limit may prove more"
