"""Neutrality: how many moves leave the value as it is."""

from dataclasses import dataclass
from typing import Unpack

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shoplab.landscape.neighbourhoods import Neighbourhood
from shoplab.landscape.sample import Schedules, as_sample
from shoplab.landscape.tasks import Crew, Effort, Task
from shoplab.models.support.wording import counted
from shoplab.reports.plotting import ACCENT, new_axes

_KINDS = ["better", "equal", "worse", "infeasible"]
_WIDE, _NARROW = 0.2, 0.02


@dataclass(frozen=True, eq=False)
class Neutrality:
    """`frame` counts each schedule's better, equal, worse and infeasible neighbours."""

    frame: pd.DataFrame
    neighbourhood: Neighbourhood

    @property
    def share(self) -> float:
        """The equal neighbours, as a share of all feasible ones."""
        return float(self.frame["equal"].sum() / self._feasible.sum())

    @property
    def summary(self) -> str:
        if self.share >= _WIDE:
            meaning = "plateaus are wide, so a search should accept moves of equal value"
        elif self.share >= _NARROW:
            meaning = "there are plateaus, but most moves do change the value"
        else:
            meaning = "plateaus play hardly any part"
        return (
            f"Around {counted(len(self.frame), 'schedule')}, {self.share:.1%} of the feasible "
            f"{self.neighbourhood} moves keep the value: {meaning}."
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        ax = new_axes(ax)
        ax.hist(100 * self.frame["equal"] / self._feasible, 50, range=(0, 100), color=ACCENT)
        ax.set(xlabel="% of feasible neighbours with an equal value", ylabel="schedules")
        return ax

    @property
    def _feasible(self) -> pd.Series:
        return self.frame[_KINDS[:-1]].sum(axis="columns")


def neutrality(
    schedules: Schedules, neighbourhood: Neighbourhood = "insert", **effort: Unpack[Effort]
) -> Neutrality:
    """Evaluate every neighbour of each schedule."""
    sample = as_sample(schedules)
    sample.space.require_neighbours()

    def survey(task: Task) -> list[int]:
        counts, moves = np.zeros(len(_KINDS), np.int64), sample.space.moves(task, neighbourhood)
        moves.count_neighbours(sample.genomes[task.number].copy(), counts)
        return [task.number, *counts]

    rows = Crew(**effort).gather(survey, len(sample), "a whole neighbourhood")
    frame = pd.DataFrame(rows, columns=["schedule", *_KINDS]).set_index("schedule")
    return Neutrality(frame, neighbourhood)
