"""A flat map of schedules, by classical multidimensional scaling."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shoplab.landscape.distances import LABELS, Distance, between
from shoplab.landscape.reference import reference_name
from shoplab.landscape.sample import Labelled, Sample, Schedules, as_sample, as_samples
from shoplab.landscape.styles import label_column, styled_groups
from shoplab.models.errors import InputError
from shoplab.models.ticks import Floats, Ints
from shoplab.reports.plotting import WARNING, legend_above, new_axes
from shoplab.reports.verdict import objective_label

_FAITHFUL = 0.5


@dataclass(frozen=True, eq=False)
class OptimaMap:
    """`frame` has x, y, value and is_reference: the schedules first, then the reference.

    For labelled samples it has the `sample` too. `explained` is the share of their spread that the
    two axes show.
    """

    frame: pd.DataFrame
    explained: float
    reference: Sample
    distance: Distance

    @property
    def summary(self) -> str:
        reading = "so it is a fair picture"
        if self.explained < _FAITHFUL:
            reading = "so schedules that look close may be far apart in other directions"
        return f"The map shows {self.explained:.0%} of the spread of these schedules, {reading}."

    def plot(self, ax: Axes | None = None) -> Axes:
        ax, marked = new_axes(ax), self.frame[self.frame["is_reference"]]
        others = self.frame.drop(marked.index).sort_values("value", ascending=False)
        if "sample" in others:
            for _, style, rows in styled_groups(others):
                look = style.dots(rows[["x", "y"]].round(6))
                ax.scatter(rows["x"], rows["y"], label=style.label, **look)
        else:
            dots = ax.scatter(others["x"], others["y"], c=others["value"], s=18, lw=0)
            ax.figure.colorbar(dots, ax=ax, label=objective_label(self.reference.instance))
        name = reference_name(self.reference)
        ax.scatter(marked["x"], marked["y"], s=90, marker="*", color=WARNING, lw=0, label=name)
        ax.set(xlabel=f"both axes: {LABELS[self.distance]}")
        ax.set_aspect("equal", "datalim")
        legend_above(ax)
        return ax


def optima_map(schedules: Labelled, optima: Schedules, distance: Distance = "i2") -> OptimaMap:
    """Place schedules, such as local optima, and the optima in a plane, true to their distances.

    A dict of samples by label is coloured by sample, and else the colour shows the value.
    """
    samples = as_samples(schedules)
    sample = reduce(add, samples.values())
    reference = as_sample(optima, like=sample)
    both = sample + reference
    distances = between(both, both, distance)
    if not distances.any():
        raise InputError("all the schedules are the same, so there is nothing to map")
    points, explained = flatten(distances)
    frame = pd.DataFrame(points, columns=["x", "y"])
    frame = frame.assign(value=both.values, is_reference=frame.index >= len(sample))
    if isinstance(schedules, Mapping):
        frame["sample"] = pd.Series(label_column(samples))
    return OptimaMap(frame, explained, reference, distance)


def flatten(distances: Ints) -> tuple[Floats, float]:
    """Points (n, 2), and their share of the positive eigenvalues (Torgerson, 1952)."""
    if not distances.any():
        return np.zeros((len(distances), 2)), 1.0
    squares = distances.astype(float) ** 2
    means = squares.mean(axis=0)
    spreads, axes = np.linalg.eigh((means + means[:, None] - squares - means.mean()) / 2)
    spreads = np.maximum(spreads[::-1], 0)
    return axes[:, ::-1][:, :2] * np.sqrt(spreads[:2]), float(spreads[:2].sum() / spreads.sum())
