"""The chart of a run's value and bound over time."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullFormatter

from shoplab.models.result import Progress, Result
from shoplab.reports.plotting import ACCENT, MUTED, new_axes
from shoplab.reports.verdict import objective_label

_MOST_TIME_LABELS = 6  # those of a short run, such as 0.00125, are long


def plot_convergence(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the best value and the proven bound against time, and return the axes."""
    ax = new_axes(ax)
    points = [*result.trace, Progress(result.runtime, result.value, result.lower_bound)]
    times, values, bounds = zip(*points, strict=True)
    ax.fill_between(times, bounds, values, step="post", color=ACCENT, alpha=0.08, linewidth=0)
    for name, line, colour in (("value", values, ACCENT), ("lower bound", bounds, MUTED)):
        ax.step(
            times,
            line,
            "o-",
            where="post",
            markevery=[-1],
            color=colour,
            label=f"{name}: {line[-1]}",
        )
    # Most gains come in the first moments, which a linear axis would squeeze into its edge.
    if times[0] > 0 and times[-1] > 100 * times[0]:
        ax.set_xscale("log")
        # Over few decades, matplotlib may label the minor ticks too, and they overlap.
        ax.xaxis.set_minor_formatter(NullFormatter())
    else:
        ax.xaxis.set_major_locator(MaxNLocator(_MOST_TIME_LABELS))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set(xlabel="seconds", ylabel=objective_label(result.instance))
    ax.grid(alpha=0.3)
    ax.legend(frameon=False)
    return ax
