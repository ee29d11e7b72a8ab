"""Convergence curves and performance profiles."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from shoplab.experiments.reporting.references import references
from shoplab.experiments.reporting.table import Runs
from shoplab.reports.pages import figure_html
from shoplab.reports.plotting import MUTED, new_axes, offscreen_axes, plain

Curves = Mapping[str, tuple[Any, Any]]  # x and y for each method

_POINTS = 200
_SHORTEST = 1e-4  # seconds; a logarithmic axis has no 0
_DASHES = ("-", "--", ":", "-.")


def plot_convergence(runs: Runs, ax: Axes | None = None) -> Axes:
    ax = _draw(new_axes(ax), convergence_curves(runs), last_marked=True)
    ax.set(xscale="log", xlabel="seconds", ylabel="mean gap to best known")
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter("")
    # Linear up to 1% and logarithmic above, to show both a rough start and a close finish.
    if ax.get_ylim()[1] > 0.1:
        ax.set_yscale("symlog", linthresh=0.01)
        ax.set_ylim(bottom=min(ax.dataLim.ymin, 0) - 0.001, top=1.5 * ax.dataLim.ymax)
    ax.yaxis.set_major_formatter(lambda gap, _: f"{100 * gap:g}%")
    return ax


def plot_quality_profile(frame: pd.DataFrame, ax: Axes | None = None) -> Axes:
    ratios = profile_ratios(frame, "value")
    ax = _draw_profile(new_axes(ax), {method: ratio - 1 for method, ratio in ratios.items()}, 0)
    if ax.get_xlim()[1] > 0.1:
        ax.set_xscale("symlog", linthresh=0.01)
        ax.set_xlim(left=-0.0005)
    ax.xaxis.set_major_formatter(lambda gap, _: f"{100 * gap:g}%")
    ax.set_xlabel("gap to the best run on the instance")
    return ax


def plot_speed_profile(frame: pd.DataFrame, ax: Axes) -> Axes:
    _draw_profile(ax, profile_ratios(frame, "time_to_target"), 1)
    ax.set(xscale="log", xlabel="time to target, as a multiple of the fastest run's")
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter("")
    return ax


def page_figures(runs: Runs, frame: pd.DataFrame) -> dict[str, Markup]:
    """The charts that have something to show, by title."""
    drawn = {}
    if frame["gap_to_best"].notna().any():
        drawn["Convergence"] = plot_convergence(runs, offscreen_axes())
    if frame["value"].notna().any():
        drawn["Performance profile: quality"] = plot_quality_profile(frame, offscreen_axes())
    if frame["time_to_target"].notna().any():
        drawn["Performance profile: speed"] = plot_speed_profile(frame, offscreen_axes())
    return {title: figure_html(ax, title) for title, ax in drawn.items()}


def convergence_curves(runs: Runs) -> Curves:
    """A method's curve begins once all its runs have a schedule, so that it is a mean of all."""
    known, traces, ends = references(runs), defaultdict(list), defaultdict(list)
    for trial, outcome in runs:
        if outcome.trace and (best := known[trial.label].best):
            times, values, _ = np.array(outcome.trace, float).T
            traces[trial.algorithm.label].append((times, values / best - 1))
            ends[trial.algorithm.label].append(max(outcome.runtime, times[-1]))
    curves = {}
    for method, found in traces.items():
        begin = max(_SHORTEST, *(times[0] for times, _ in found))
        grid = np.geomspace(begin, max(begin, *ends[method]), _POINTS).clip(min=begin)
        total = sum(gaps[np.searchsorted(times, grid, "right") - 1] for times, gaps in found)
        curves[method] = grid, total / len(found)
    return curves


def profile_ratios(frame: pd.DataFrame, measure: str) -> dict[str, Any]:
    """Each run's measure over the least on its instance, sorted. A run without one is infinite."""
    least = frame.groupby("instance")[measure].transform("min")
    ratios = (frame[measure] / least).mask(frame[measure] == least, 1).fillna(np.inf)
    return {method: np.sort(part) for method, part in ratios.groupby(frame["method"], sort=False)}


def _draw_profile(ax: Axes, ratios: Mapping[str, Any], origin: float) -> Axes:
    finite = {method: ratio[np.isfinite(ratio)] for method, ratio in ratios.items()}
    right = 1.1 * max(origin + 0.01, *(ratio.max(initial=0) for ratio in finite.values()))
    curves = {}
    for method, ratio in finite.items():
        steps = np.unique([origin, *ratio, right])
        curves[method] = steps, np.searchsorted(ratio, steps, "right") / len(ratios[method])
    _draw(ax, curves).set(ylabel="share of runs", ylim=(-0.03, 1.03))
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    return ax


def _draw(ax: Axes, curves: Curves, last_marked: bool = False) -> Axes:
    lines = []
    marks: dict[str, Any] = {"marker": "o", "markevery": [-1]} if last_marked else {}
    for position, (across, up) in enumerate(curves.values()):
        dashes = _DASHES[position % len(_DASHES)]  # curves that coincide both stay visible
        lines += ax.step(across, up, where="post", linestyle=dashes, **marks)
    if lines:
        labels = [plain(method, 30) for method in curves]
        ax.legend(lines, labels, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    ax.grid(color=MUTED, alpha=0.2)
    return ax
