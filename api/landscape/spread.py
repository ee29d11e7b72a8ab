"""How good, and how far apart, random schedules and the results of searches are."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shoplab.landscape.distances import LABELS, diversity
from shoplab.landscape.reference import reference_name
from shoplab.landscape.sample import Sample
from shoplab.landscape.styles import Style, style_of
from shoplab.reports.plotting import MUTED, WARNING, legend_above, new_axes
from shoplab.reports.verdict import objective_label

RANDOM, LOCAL = "random schedules", "local optima"
_MOST_GENES = 2**14  # of the schedules that are compared in pairs
_FEWEST_BARS = 3  # a sample with fewer values is drawn as lines, lest it dwarf the others


@dataclass(frozen=True, eq=False)
class Spread:
    """`frame` has the mean of each distance within `random`, and within each of `samples`."""

    random: Sample
    samples: Mapping[str, Sample]
    optima: Sample
    frame: pd.DataFrame

    @classmethod
    def of(cls, random: Sample, samples: Mapping[str, Sample], optima: Sample) -> Self:
        size = max(_MOST_GENES // random.instance.n_operations, 2)
        kinds = [kind for kind in LABELS if kind != "assignment" or random.space.has_alternatives]
        means = {
            label: [diversity(sample[:size], kind, normalised=False) for kind in kinds]
            for label, sample in {RANDOM: random, **samples}.items()
            if len(sample) > 1
        }
        index = pd.Index([LABELS[kind] for kind in kinds], name="mean over pairs")
        return cls(random, samples, optima, pd.DataFrame(means, index))

    @property
    def local(self) -> Sample:
        return self.samples[LOCAL]

    @property
    def summary(self) -> str:
        best = self.optima.values.min()

        def average(label: str, sample: Sample) -> str:
            mean = sample.values.mean()
            return f"{label} {mean:,.1f}" + (f" ({mean / best - 1:+.1%})" if best else "")

        means = ", ".join(average(*item) for item in {RANDOM: self.random, **self.samples}.items())
        return f"Mean values, against {best} for the {reference_name(self.optima)}: {means}."

    def plot(self, ax: Axes | None = None) -> Axes:
        ax, samples = new_axes(ax), [self.random, *self.samples.values()]
        styles = [style_of(label, position) for position, label in enumerate(self.samples)]
        edges = np.histogram_bin_edges(np.concatenate([each.values for each in samples]), 60)
        for sample, (label, colour, _) in zip(
            samples, [Style(RANDOM, MUTED, ""), *styles], strict=True
        ):
            if len(values := np.unique(sample.values)) < _FEWEST_BARS:
                across = ax.get_xaxis_transform()
                ax.vlines(values, 0, 1, colour, "dashed", label=label, transform=across, zorder=3)
                continue
            weights = np.full(len(sample), 100 / len(sample))
            ax.hist(sample.values, [*edges], weights=weights, color=colour, alpha=0.65, label=label)
        ax.axvline(self.optima.values.min(), color=WARNING, label=reference_name(self.optima))
        ax.set(xlabel=objective_label(self.optima.instance), ylabel="% of the sample")
        legend_above(ax)
        return ax
