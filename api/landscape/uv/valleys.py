"""Divides random schedules between the valley of the optimum and that of a far-local."""

from dataclasses import dataclass
from typing import Unpack

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shoplab.landscape import intervals
from shoplab.landscape.distances import LABELS, Distance, between, require_distance
from shoplab.landscape.intervals import Estimate
from shoplab.landscape.reference import on_plateau, reference_name
from shoplab.landscape.sample import Sample, Schedules, as_sample
from shoplab.landscape.sampling import random_schedules
from shoplab.landscape.tasks import Crew, Effort
from shoplab.models.errors import InputError
from shoplab.models.support.arguments import require_amount
from shoplab.reports.plotting import ACCENT, MUTED, WARNING, new_axes

_PLATEAU = 64  # the schedules among which a valley's centre is chosen
_YARDSTICK = 200  # the random schedules that choose it


@dataclass(frozen=True, eq=False)
class Valleys:
    """`frame` has the value, `to_optimum` and `to_far_local` of each random schedule of `sample`.

    `centres` holds the optimum and the far-local that the distances refer to.
    """

    centres: Sample
    sample: Sample
    frame: pd.DataFrame
    distance: Distance
    name: str  # of the first centre: "optimum" needs a proof

    @property
    def lead(self) -> pd.Series:
        """How much nearer each schedule is to the optimum than to the far-local."""
        return self.frame["to_far_local"] - self.frame["to_optimum"]

    @property
    def share(self) -> Estimate:
        """Of the schedules that are nearer to one centre, the share nearer the optimum."""
        return intervals.share(int((self.lead > 0).sum()), int((self.lead != 0).sum()))

    def sets(self, margin: float = 0) -> tuple[Sample, Sample]:
        """The schedules nearer the optimum by at least `margin`, and those nearer the far-local."""
        lead, least = self.lead.to_numpy(), max(require_amount("margin", margin), 1)
        return self.sample[lead >= least], self.sample[-lead >= least]

    @property
    def summary(self) -> str:
        far_local = self.centres.space.spelled(int(self.centres.decoded.values[1]))
        means = self.frame.mean()
        return (
            f"{self.share:.0%} of random schedules are nearer the {self.name} than a far-local of "
            f"{far_local}. Their mean {LABELS[self.distance]} is {means['to_optimum']:.0f} to the "
            f"{self.name} and {means['to_far_local']:.0f} to the far-local."
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        ax, lead = new_axes(ax), self.lead
        # Whole bins of an even width, since I2 distances are even.
        width = 2 * (int(lead.abs().max()) // 60 + 1)
        edges = 0.5 + width * np.arange(lead.abs().max() // width + 2)
        ax.hist(lead[lead > 0], edges, color=WARNING, label=f"nearer the {self.name}")
        ax.hist(lead[lead < 0], -edges[::-1], color=ACCENT, label="nearer the far-local")
        ax.axvline(0, color=MUTED, linewidth=0.8)
        difference = f"{LABELS[self.distance]} to the far-local, less that to the {self.name}"
        ax.set(xlabel=difference, ylabel="random schedules")
        ax.legend(frameon=False)
        return ax


def split_valleys(
    optima: Schedules,
    far_local: Schedules,
    size: int = 10_000,
    distance: Distance = "i2",
    *,
    centred: bool = True,
    repaired: bool = False,
    **effort: Unpack[Effort],
) -> Valleys:
    """Measure `size` random schedules against the first of the optima and the first far-local.

    Operations with slack can stand in many orders, and one arbitrary order would tilt the result.
    So `centred` first moves both, on their plateaus, to where random schedules are nearest.
    `repaired` is as in `random_schedules`.
    """
    reference = as_sample(optima)
    centres = reference[:1] + as_sample(far_local, like=reference)[:1]
    require_distance(distance)
    if centred and (limit := Crew(**effort).time_limit) is not None:
        effort["time_limit"] = limit / 3  # for the sample, and for each centre
    sample = random_schedules(reference.instance, size, repaired=repaired, **effort)
    if centred:
        crew, yardstick = Crew(**effort), sample[:_YARDSTICK]
        optimum, other = (_centre(centres[[side]], yardstick, distance, crew) for side in (0, 1))
        centres = optimum + other
    distances = between(sample, centres, distance)
    if np.array_equal(*distances.T):
        raise InputError("no random schedule is nearer to one of the two than to the other")
    frame = pd.DataFrame(distances, columns=["to_optimum", "to_far_local"])
    frame.insert(0, "value", sample.values)
    return Valleys(centres, sample, frame, distance, reference_name(reference))


def _centre(start: Sample, yardstick: Sample, distance: Distance, crew: Crew) -> Sample:
    plateau = on_plateau(start, _PLATEAU, crew)
    return plateau[[int(between(plateau, yardstick, distance).sum(axis=1).argmin())]]
