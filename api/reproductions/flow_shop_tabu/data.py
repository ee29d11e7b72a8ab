"""The instances and the neighbourhood sizes that the experiments share."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from shoplab.heuristics.flow_shop.papers.tsrn import Tsrn
from shoplab.instances.generators.papers import classed_flow_shop
from shoplab.models.data_measures import COOPERATIVE_ABOVE, HETEROGENEOUS_ABOVE, data_measures
from shoplab.models.instance import Instance
from shoplab.reports.plotting import MUTED, offscreen_axes
from shoplab.reproductions.findings import Plot
from shoplab.reproductions.lab import Lab

SIZES = (15, 20, 25, 30, 35, 40, 45, 49)  # K
# The ranges of f_coop and of f_div. The paper's Data 5 goes up to an f_coop of 0.75, but above 0.6
# the generator's due dates are so loose that often no job is late.
SUBSETS = {
    "Data 1": ((0.25, 0.45), (0.36, 0.8)),
    "Data 2": ((0.44, 0.46), (0.34, 0.36)),
    "Data 3": ((0.49, 0.51), (0.34, 0.36)),
    "Data 4": ((0.54, 0.56), (0.34, 0.36)),
    "Data 5": ((0.55, 0.6), (0.1, 0.34)),
}
# The subset that each class is drawn from, and how many instances the paper's tables average.
CLASSES = {"COSM": ("Data 5", 7), "RPDF": ("Data 1", 6)}


def subset_instances(subset: str, count: int) -> list[Instance]:
    number = list(SUBSETS).index(subset)
    random = np.random.default_rng(number)
    instances = []
    for index in range(count):
        f_coop, f_div = (round(random.uniform(*span), 3) for span in SUBSETS[subset])
        instances.append(classed_flow_shop(f_coop=f_coop, f_div=f_div, seed=100 * number + index))
    return instances


def class_instances(lab: Lab) -> dict[str, list[Instance]]:
    return {
        name: subset_instances(subset, lab.instance_count(quick=3, full=count))
        for name, (subset, count) in CLASSES.items()
    }


def data_map(lab: Lab) -> Plot:
    ax = offscreen_axes()
    for name, instances in class_instances(lab).items():
        ax.scatter(*zip(*map(data_measures, instances), strict=True), marker="x", label=name)
    ax.axvline(COOPERATIVE_ABOVE, color=MUTED, linestyle=":")
    ax.axhline(HETEROGENEOUS_ABOVE, color=MUTED, linestyle=":")
    ax.set(xlabel="f_coop, cooperation", ylabel="f_div, diversity", xlim=(0.2, 0.8), ylim=(0, 0.85))
    ax.legend(frameon=False)
    return Plot("Figure 2: the two kinds of job data", ax, "The instances of Tables 1 to 3.")


def run_sizes(
    lab: Lab, name: str, groups: dict[str, list[Instance]], budgets: Sequence[int], seeds: int
) -> pd.DataFrame:
    """The runs at every size and budget, which are in the columns K and L."""
    methods = {
        f"K={size}, L={points}": Tsrn(neighbours=size, search_points=points)
        for points in budgets
        for size in SIZES
    }
    runs = lab.run_groups(name, groups, methods, seeds)
    used = runs["method"].map(methods)
    return runs.assign(
        K=[method.neighbours for method in used], L=[method.search_points for method in used]
    )
