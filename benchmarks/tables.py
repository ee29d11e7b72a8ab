"""The tables that several suites print."""

import pandas as pd

from benchmarks.settings import OURS
from shoplab.experiments.reporting.grid import NOTHING, Grid, figure, percent, seconds


def ours(frame: pd.DataFrame) -> pd.DataFrame:
    return frame[frame["method"] == OURS]


def mean_values(frame: pd.DataFrame) -> pd.DataFrame:
    """Instances x methods. One run without a schedule leaves no mean; a run never made, no cell."""
    means = frame.groupby(["instance", "method"], sort=False)["value"]
    table = means.agg(lambda values: values.fillna(float("inf")).mean()).unstack()
    return table.loc[frame["instance"].unique(), frame["method"].unique()]


def gaps(frame: pd.DataFrame) -> pd.Series:
    """shoplab's gap to the published value on each instance, but for those where that is 0."""
    best = frame.groupby("instance", sort=False)["published"].first()
    return (mean_values(frame)[OURS] / best - 1)[best > 0]


def values_grid(title: str, frame: pd.DataFrame, engines: pd.DataFrame | None = None) -> Grid:
    """One row per instance and one column per solver, ending in their mean gaps."""
    values = mean_values(frame)
    best = frame.groupby("instance", sort=False)["published"].first()
    if engines is not None and (listed := values.index.isin(engines.index)).any():
        published = engines.reindex(values.index[listed])
        best = best.fillna(published.pop("best_known"))
        values = values.join(published)
    ratios = values.div(best.where(best > 0), axis=0).loc[values.index] - 1
    bounds = ours(frame).groupby("instance")["lower_bound"].mean()
    rows = [
        [name, figure(best[name]), figure(bounds[name], 0)]
        + [_cell(value, ratios.loc[name, solver]) for solver, value in values.loc[name].items()]
        for name in values.index
    ]
    if (best > 0).any():
        rows.append(["mean gap", "", "", *(_mean_gap(ratios, solver) for solver in values)])
    return Grid(title, ["instance", "best known", "shoplab's bound", *values], rows)


def proofs_grid(title: str, frame: pd.DataFrame, groups: pd.Series) -> Grid:
    """A row for each group of instances and solver."""
    rows = []
    for (group, solver), runs in frame.groupby([groups, "method"], sort=False):
        proven = runs[runs["proven"]]
        unproven = runs.loc[~runs["proven"], "instance"].unique()
        names = " ".join(unproven[:8]) + (" ..." if len(unproven) > 8 else "")
        times = (seconds(proven["runtime"].mean()), seconds(proven["runtime"].max()))
        count = f"{len(proven)} of {len(runs)}"
        rows.append([group, solver, count, *times, percent(shortfall(runs).mean()), names])
    header = [
        "instances",
        "solver",
        "proven",
        "mean proof",
        "slowest",
        "bound short by",
        "unproven",
    ]
    return Grid(
        title,
        header,
        rows,
        "The bound is held against the best known value, in runs that gave a schedule.",
    )


def shortfall(runs: pd.DataFrame) -> pd.Series:
    """How far each run's bound is below the best known value, where that is not 0."""
    best = runs["best_known"]
    return (1 - runs["lower_bound"] / best)[best > 0]


def _cell(value: float, gap: float) -> str:
    if value == float("inf"):
        return "no schedule"
    return figure(value, 1) + ("" if pd.isna(gap) else f" ({gap:+.2%})")


def _mean_gap(ratios: pd.DataFrame, solver: str) -> str:
    """A mean over fewer instances than shoplab's is shown beside shoplab's on the same ones."""
    solved = ratios[ratios[solver] < float("inf")]
    if solved.empty:
        return NOTHING
    mean = percent(solved[solver].mean())
    if len(solved) == ratios[OURS].count():
        return mean
    return f"{mean} on {len(solved)} (shoplab {percent(solved[OURS].mean())})"
