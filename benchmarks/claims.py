"""A target beside the figure that was measured for it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import pandas as pd

from shoplab.experiments.reporting.grid import NOTHING, Grid, percent


class Claim(NamedTuple):
    what: str
    target: str
    measured: str
    met: bool | None  # None where the run was not the one that the target speaks of

    def timed(self, given: float, stated: float) -> "Claim":
        """Less time than the target states can meet it but not miss it; more time, the reverse."""
        decides = given <= stated if self.met else given >= stated
        return self if decides else self._replace(met=None)


class Findings(NamedTuple):
    grids: Sequence[Grid]
    claims: Sequence[Claim]


def at_most(what: str, measured: Any, limit: float, shown: Callable[[Any], str] = percent) -> Claim:
    """A missing figure misses its target."""
    return Claim(what, f"at most {shown(limit)}", shown(measured), bool(measured <= limit))


def under(what: str, measured: Any, limit: float, shown: Callable[[Any], str] = percent) -> Claim:
    return Claim(what, f"under {shown(limit)}", shown(measured), bool(measured < limit))


def enough(what: str, passed: pd.Series, needed: int = 1, out_of: int = 1) -> Claim:
    """At least `needed` in `out_of` hold; a sample is held to the same share."""
    target = "all" if needed == out_of else f"{needed} of {out_of}"
    met = len(passed) > 0 and passed.sum() * out_of >= needed * len(passed)
    return Claim(what, target, f"{passed.sum()} of {len(passed)}", bool(met))


def claims_grid(title: str, claims: Sequence[Claim], every: int) -> Grid:
    verdicts = {True: "met", False: "MISSED", None: NOTHING}
    rows = [[*claim[:3], verdicts[claim.met]] for claim in claims]
    note = f"On a sample: one instance in {every}." if every > 1 else ""
    return Grid(title, ["what", "target", "measured", "verdict"], rows, note)
