"""How several samples are told apart in one plot."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import pandas as pd

from shoplab.landscape.sample import Sample
from shoplab.reports.plotting import ACCENT, INK, plain

# Shapes differ as well as colours, for print and for readers who see few colours.
_COLOURS = (ACCENT, "#12876f", "#e08a00", "#8e4bb5", INK, "#56b4e9", "#8c5a2b")
_MARKERS = ("o", "s", "^", "D", "v", "P")
_FEW = 15  # points, which are drawn larger so that they stand out among hundreds


class Style(NamedTuple):
    label: str
    colour: str
    marker: str

    def dots(self, points: pd.DataFrame) -> dict[str, Any]:
        """The keywords of a scatter plot."""
        size, alpha = (48, 1.0) if len(points.drop_duplicates()) <= _FEW else (14, 0.55)
        return {"s": size, "alpha": alpha, "color": self.colour, "marker": self.marker, "lw": 0}


def style_of(label: str, position: int) -> Style:
    shown = plain(label, 28)
    # matplotlib leaves a label that begins with an underscore out of the legend.
    shown = f" {shown}" if shown.startswith("_") else shown
    return Style(shown, _COLOURS[position % len(_COLOURS)], _MARKERS[position % len(_MARKERS)])


def label_column(samples: Mapping[str, Sample]) -> pd.Categorical:
    """The label of each schedule, for a frame's `sample` column."""
    labels = [label for label, sample in samples.items() for _ in range(len(sample))]
    return pd.Categorical(labels, list(samples))


def styled_groups(frame: pd.DataFrame) -> Iterator[tuple[str, Style, pd.DataFrame]]:
    """The rows of each sample. A part of a frame keeps the styles of the whole."""
    labels = list(frame["sample"].cat.categories)
    for label, rows in frame.groupby("sample", observed=True):
        yield label, style_of(label, labels.index(label)), rows
