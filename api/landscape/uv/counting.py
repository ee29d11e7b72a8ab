"""Counts the members near the optimum in each generation: the paper's Figures 3 and 5."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from numpy.typing import NDArray

from shoplab.landscape.distances import Distance, between
from shoplab.landscape.sample import Schedules, as_sample
from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import as_list, to_exacts
from shoplab.reports.plotting import new_axes

_RADII = 10
_IN_LEGEND = 10


@dataclass(frozen=True, eq=False)
class Census:
    """`counts` has one row per generation and one column per radius: the members within it.

    `best` is each generation's best value.
    """

    counts: pd.DataFrame
    best: pd.Series

    @property
    def summary(self) -> str:
        radius = self.counts.columns[(self.counts.shape[1] - 1) // 2]
        near = self.counts[radius]
        if not near.any():
            course = f"No member ever came within {radius:g} of the reference"
        else:
            course = (
                f"The members within {radius:g} of the reference numbered {near.iloc[0]} at first, "
                f"{near.max()} at most, and {near.iloc[-1]} in generation {near.index[-1]}"
            )
        return f"{course}. The run's best value was {self.best.min():.10g}."

    def plot(self, ax: Axes | None = None) -> Axes:
        ax, radii = new_axes(ax), self.counts.columns
        every = -(-len(radii) // _IN_LEGEND)
        colours = colormaps["viridis"](np.linspace(0, 0.9, len(radii)))
        for place, radius in enumerate(radii):
            label = f"{radius:g}" if (place + 1) % every == 0 else None
            ax.plot(self.counts[radius], color=colours[place], label=label)
        ax.set(xlabel="generation", ylabel="members near the reference")
        ax.legend(frameon=False, title="within", loc="center left", bbox_to_anchor=(1, 0.5))
        return ax


def census(
    populations: Iterable[Schedules],
    optima: Schedules,
    radii: Sequence[float] | None = None,
    distance: Distance = "i2",
) -> Census:
    """Count each population's members within each radius of the nearest optimum.

    The populations come from `evolve`, or are lists of schedules from any method. By default there
    are ten radii, up to the first population's mean distance.
    """
    reference, distances, best = as_sample(optima), [], []
    if not isinstance(populations, Iterable):
        raise InputError(f"expected populations of schedules, got {type(populations).__name__}")
    for population in populations:
        sample = as_sample(population, like=reference)
        distances.append(between(sample, reference, distance).min(axis=1))
        best.append(sample.values.min())
    if not distances:
        raise InputError("a census needs at least one population, got none")
    if radii is None:
        radii = [
            max(round(distances[0].mean() / _RADII), 1) * step for step in range(1, _RADII + 1)
        ]
    return tally(distances, best, radii)


def tally(distances: list[NDArray[Any]], best: list[float], radii: Sequence[float]) -> Census:
    """The census of generations whose members lie at these distances."""
    given = as_list(radii, "the radii")
    if not to_exacts(given, lambda place: f"radius {place}"):
        raise InputError("a census needs at least one radius, got none")
    limits = np.unique(given)
    counts = pd.DataFrame([np.searchsorted(np.sort(row), limits, "right") for row in distances])
    counts = counts.set_axis(pd.Index(limits, name="radius"), axis="columns")
    generations = counts.index.rename("generation")
    return Census(counts.set_axis(generations), pd.Series(best, generations, name="best"))
