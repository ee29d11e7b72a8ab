"""Fitness-distance correlation (Jones and Forrest, 1995): do values fall towards the optimum?"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shoplab.landscape import intervals
from shoplab.landscape.distances import LABELS, Distance, between
from shoplab.landscape.intervals import Estimate, require_variance
from shoplab.landscape.reference import reference_name
from shoplab.landscape.sample import UNLABELLED, Labelled, Sample, Schedules, as_sample, as_samples
from shoplab.landscape.styles import label_column, style_of, styled_groups
from shoplab.models.errors import InputError
from shoplab.models.support.wording import counted
from shoplab.reports.plotting import WARNING, legend_above, new_axes
from shoplab.reports.verdict import objective_label

_STRONG, _WEAK = 0.5, 0.15


@dataclass(frozen=True, eq=False)
class FitnessDistance:
    """`frame` has each schedule's value, and its distance to the nearest of `optima`.

    For labelled samples it has the `sample` too. `correlations` then holds those that exist, by
    label, and `correlation` is the first of them.
    """

    correlation: Estimate
    frame: pd.DataFrame
    optima: Sample
    distance: Distance
    correlations: Mapping[str, Estimate] = field(default_factory=dict)

    @property
    def summary(self) -> str:
        if "sample" not in self.frame:
            return f"Over {len(self.frame):,} schedules, {self._reading(self.correlation)}."
        groups = styled_groups(self.frame)
        return "\n".join(self._sentence(label, rows) for label, _, rows in groups)

    def only(self, label: str) -> Self:
        """One of the labelled samples by itself."""
        if "sample" not in self.frame or not (chosen := self.frame["sample"] == label).any():
            raise InputError(f"there is no sample {label!r}")
        correlation = _correlation(self.frame[chosen], label, self.optima)
        parts = {"frame": self.frame[chosen], "correlations": {label: correlation}}
        return replace(self, correlation=correlation, **parts)

    def plot(self, ax: Axes | None = None) -> Axes:
        ax, name = new_axes(ax), reference_name(self.optima)
        groups = [(UNLABELLED, style_of(UNLABELLED, 0), self.frame)]
        for label, style, rows in styled_groups(self.frame) if "sample" in self.frame else groups:
            found = self.correlations.get(label)
            legend = style.label + (f", r = {found.value:z.2f}" if found else "")
            ax.scatter(rows["distance"], rows["value"], label=legend, **style.dots(rows))
        ax.scatter(0, self.optima.values.min(), s=140, marker="*", color=WARNING, label=name)
        ax.set(
            xlabel=f"{LABELS[self.distance]} to the nearest {name}",
            ylabel=objective_label(self.optima.instance),
        )
        legend_above(ax)
        return ax

    def _sentence(self, label: str, rows: pd.DataFrame) -> str:
        subject = f"For {label} ({counted(len(rows), 'schedule')})"
        if label in self.correlations:
            return f"{subject}, {self._reading(self.correlations[label])}."
        value, distance = (_span(rows[column]) for column in ("value", "distance"))
        return f"{subject}, the value is {value} and the distance {distance}."

    def _reading(self, correlation: Estimate) -> str:
        value, low, high = correlation
        name = reference_name(self.optima)
        if low <= 0 <= high or abs(value) < _WEAK:
            meaning = f"a good value says little about where the {name} lies"
        elif value < 0:
            meaning = f"better schedules lie further from the {name}, which misleads a search"
        elif value < _STRONG:
            meaning = f"better schedules tend to lie nearer the {name}, but it is a loose guide"
        else:
            meaning = f"better schedules lie nearer the {name}, as in one big valley"
        return f"value and distance correlate at {correlation:.2f}: {meaning}"


def fitness_distance(
    schedules: Labelled, optima: Schedules, distance: Distance = "i2"
) -> FitnessDistance:
    """Correlate the schedules' values with their distances to the nearest of the optima.

    A dict of samples by label is drawn in one plot, with a correlation for each.
    """
    samples = as_samples(schedules)
    reference = as_sample(optima, like=next(iter(samples.values())))
    frames, correlations, errors = [], {}, []
    for label, sample in samples.items():
        distances = np.min(between(sample, reference, distance), axis=1)
        frames.append(pd.DataFrame({"value": sample.values, "distance": distances}))
        try:
            correlations[label] = _correlation(frames[-1], label, reference)
        except InputError as error:
            errors.append(error)
    if not correlations:
        raise errors[0]
    frame = pd.concat(frames, ignore_index=True)
    if isinstance(schedules, Mapping):
        frame["sample"] = label_column(samples)
    return FitnessDistance(
        next(iter(correlations.values())), frame, reference, distance, correlations
    )


def _correlation(rows: pd.DataFrame, label: str, reference: Sample) -> Estimate:
    values, distances = rows["value"].to_numpy(), rows["distance"].to_numpy()
    require_variance(values, f"the value of the {label}")
    require_variance(distances, f"the distance to the nearest {reference_name(reference)}")
    return intervals.correlation(values, distances)


def _span(numbers: pd.Series) -> str:
    return " to ".join(f"{end:.10g}" for end in sorted({numbers.min(), numbers.max()}))
