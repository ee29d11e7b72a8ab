"""Figures 4 and 5: the neighbourhood size that does best, by the kind of data."""

from collections.abc import Iterator

import pandas as pd

from shoplab.landscape.intervals import share
from shoplab.reports.plotting import offscreen_axes
from shoplab.reproductions.findings import Claim, Finding, Plot, Table
from shoplab.reproductions.flow_shop_tabu.data import SIZES, SUBSETS, run_sizes, subset_instances
from shoplab.reproductions.lab import Lab
from shoplab.reproductions.verdicts import all_of, at_least

_POINTS = 6000
_MIDDLE, _LARGE = "K in [20, 35]", "K in (35, 49]"
_PAPER = [f"over 70% {_LARGE}"] * 2 + ["even"] + [f"over 80% {_MIDDLE}"] * 2


def best_size(lab: Lab) -> Iterator[Finding]:
    count, seeds = lab.instance_count(quick=4, full=21), lab.seed_count(quick=8, full=50)
    groups = {subset: subset_instances(subset, count) for subset in SUBSETS}
    runs = run_sizes(lab, "Figures 4 and 5", groups, [_POINTS], seeds)
    means = runs.pivot_table("value", ["group", "instance"], "K")
    by_size = pd.DataFrame({subset: winning_shares(means.loc[subset]) for subset in SUBSETS}).T
    regions = pd.DataFrame(
        {
            "K = 15": by_size[15],
            _MIDDLE: by_size.loc[:, 20:35].sum(axis=1),
            _LARGE: by_size.loc[:, 40:].sum(axis=1),
        }
    )
    note = f"{count} instances per subset, {seeds} runs at each K, L = {_POINTS}."
    table = regions.assign(paper=_PAPER).reset_index(names="subset")
    yield Table("Instances by their best K, in percent", table, note, 0)

    ax = regions.plot.bar(ax=offscreen_axes(), rot=0, ylabel="% of instances")
    ax.legend(frameon=False)
    yield Plot("Figure 4: the best K in five subsets", ax, note)
    ax = by_size.loc[["Data 1", "Data 5"]].T.plot(ax=offscreen_axes(), marker="o", xticks=SIZES)
    ax.set(ylabel="% of instances whose best K it is")
    ax.legend(["Data 1 (RPDF)", "Data 5 (COSM)"], frameon=False)
    yield Plot("Figure 5: the best K in Data 1 and Data 5", ax, note)

    for region, least, subsets in ((_MIDDLE, 80, [4, 5]), (_LARGE, 70, [1, 2])):
        found = regions.loc[[f"Data {number}" for number in subsets], region]
        shares = [share(round(percent * count / 100), count) for percent in found]
        yield Claim(
            f"Over {least}% of the instances of {' and '.join(found.index)} do best with {region}",
            all_of(*(at_least(estimate, least / 100) for estimate in shares)),
            " and ".join(f"{estimate:.0%}" for estimate in shares) + " do.",
        )


def winning_shares(means: pd.DataFrame) -> pd.Series:
    """N_K of equation 11, in percent, from one row per instance. Sizes that tie share it."""
    best = means.eq(means.min(axis=1), axis=0)
    return 100 * best.div(best.sum(axis=1), axis=0).mean()
