"""What all charts share: their axes, their text and their files."""

import io
import os
import re
import warnings
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shoplab.models.support.files import write_atomically
from shoplab.reports.fonts import fit_fonts

SIZE = (8.0, 4.5)  # inches
INK, ACCENT, WARNING, MUTED = "#1c2430", "#2563a8", "#c2372e", "#7b8794"

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def new_axes(ax: Axes | None = None, size: tuple[float, float] = SIZE) -> Axes:
    """The caller's axes, or new ones that `pyplot.show` and notebooks display."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return _styled(pyplot.figure(figsize=size, layout="constrained").add_subplot())


def offscreen_axes(size: tuple[float, float] = SIZE) -> Axes:
    """Axes for a file or a page. pyplot never hears of them, so they need no display or closing."""
    return _styled(Figure(figsize=size, layout="constrained").add_subplot())


def legend_above(ax: Axes) -> None:
    """A legend outside the axes, where its markers cannot be taken for data."""
    ax.legend(frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)


def plain(text: object, longest: int = 60) -> str:
    """A user's text as matplotlib shows it literally: one short line, and never a formula."""
    line = _UNPRINTABLE.sub(" ", str(text))
    if len(line) > longest:
        line = line[: longest // 2] + "…" + line[longest // 2 + 1 - longest :]
    return line.replace("$", r"\$")


def figure_bytes(drawn: Axes | Figure, kind: str) -> bytes:
    """The whole figure as "png", "svg" or "pdf"."""
    figure = drawn.get_figure(root=True)
    assert figure is not None
    buffer = io.BytesIO()
    fit_fonts(figure, warn=True)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(buffer, format=kind, dpi=150)
    return buffer.getvalue()


def save_figure(drawn: Axes | Figure, path: str | os.PathLike[str]) -> None:
    write_atomically(path, figure_bytes(drawn, Path(path).suffix[1:].lower()))


def _styled(ax: Axes) -> Axes:
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_axisbelow(True)
    return ax
