"""Fitness-distance correlation (Jones and Forrest, 1995): do values fall towards the optimum?"""

from dataclasses import dataclass

import pandas as pd
from matplotlib.axes import Axes

from shoplab.landscape import intervals
from shoplab.landscape.distances import LABELS, Distance, between
from shoplab.landscape.intervals import Estimate, require_variance
from shoplab.landscape.reference import reference_name
from shoplab.landscape.sample import Sample, Schedules, as_sample
from shoplab.reports.plotting import ACCENT, WARNING, legend_above, new_axes
from shoplab.reports.verdict import objective_label

_STRONG, _WEAK = 0.5, 0.15


@dataclass(frozen=True, eq=False)
class FitnessDistance:
    """`frame` has each schedule's value, and its distance to the nearest of `optima`."""

    correlation: Estimate
    frame: pd.DataFrame
    optima: Sample
    distance: Distance

    @property
    def summary(self) -> str:
        value, low, high = self.correlation
        name = reference_name(self.optima)
        if low <= 0 <= high or abs(value) < _WEAK:
            meaning = f"a good value says little about where the {name} lies"
        elif value < 0:
            meaning = f"better schedules lie further from the {name}, which misleads a search"
        elif value < _STRONG:
            meaning = f"better schedules tend to lie nearer the {name}, but it is a loose guide"
        else:
            meaning = f"better schedules lie nearer the {name}, as in one big valley"
        return (
            f"Over {len(self.frame):,} schedules, value and distance correlate at "
            f"{self.correlation:.2f}: {meaning}."
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        ax, name = new_axes(ax), reference_name(self.optima)
        label = f"schedules, r = {self.correlation.value:.2f}"
        distances, values = self.frame["distance"], self.frame["value"]
        ax.scatter(distances, values, s=12, color=ACCENT, alpha=0.5, lw=0, label=label)
        ax.scatter(0, self.optima.values.min(), s=140, marker="*", color=WARNING, label=name)
        ax.set(
            xlabel=f"{LABELS[self.distance]} to the nearest {name}",
            ylabel=objective_label(self.optima.instance),
        )
        legend_above(ax)
        return ax


def fitness_distance(
    schedules: Schedules, optima: Schedules, distance: Distance = "i2"
) -> FitnessDistance:
    """Correlate the schedules' values with their distances to the nearest of the optima."""
    sample = as_sample(schedules)
    reference = as_sample(optima, like=sample)
    values, distances = sample.values, between(sample, reference, distance).min(axis=1)
    require_variance(values, "the value of the schedules")
    require_variance(distances, f"the distance to the nearest {reference_name(reference)}")
    frame = pd.DataFrame({"value": values, "distance": distances})
    return FitnessDistance(intervals.correlation(values, distances), frame, reference, distance)
