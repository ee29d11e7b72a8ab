"""The four cases, and the paper's two statistics."""

import math
from collections.abc import Iterable, Mapping

import pandas as pd

from shoplab.instances.generators.papers import three_stage_flow_shop
from shoplab.models.running.method import Method
from shoplab.reproductions.lab import Lab

CASES = {1: (0.2, 0.6), 2: (0.2, 1.2), 3: (0.4, 0.6), 4: (0.4, 1.2)}  # tau and R
VARIANTS = {"no release dates": False, "release dates": True}


def run_cases(
    lab: Lab, name: str, cases: Iterable[int], methods: Mapping[str, Method], seeds: int
) -> dict[tuple[str, int], pd.DataFrame]:
    """The runs of each variant and case. The variants have the same durations and due dates."""
    groups = {
        (variant, case): [
            three_stage_flow_shop(
                tau=CASES[case][0],
                due_range=CASES[case][1],
                release=release,
                seed=100 * case + index,
            )
            for index in range(lab.instance_count(quick=2 if case == 4 else 1, full=10))
        ]
        for case in cases
        for variant, release in VARIANTS.items()
    }
    runs = lab.run_groups(name, groups, methods, seeds)
    return {key: frame.reset_index(drop=True) for key, frame in runs.groupby("group")}


def gain(before: pd.Series, after: pd.Series) -> pd.Series:
    """The share of tardiness that is lost; NaN where there was none."""
    return ((before - after) / before).where(before > 0)


def improvement(before: pd.Series, after: pd.Series) -> float:
    """Equations 8 to 12, over the instances that have any tardiness to lose; NaN if none has."""
    return gain(before, after).mean()


def stage_means(runs: pd.DataFrame) -> pd.DataFrame:
    """The mean value after stages 0, 1 and 2, by method and instance."""
    # A run that proves its order optimal leaves out the stages after that one.
    stages = pd.DataFrame([[stage["value"] for stage in run["stages"]] for run in runs["details"]])
    stages = stages.reindex(columns=range(3)).ffill(axis=1)
    return stages.groupby([runs["method"], runs["instance"]]).mean()


def z_statistic(rival: pd.Series, ours: pd.Series) -> float:
    """Equations 13 and 14, from the runs on one instance. Above 0, `ours` is the lower."""
    lead = rival.mean() - ours.mean()
    error = math.sqrt(rival.var() / len(rival) + ours.var() / len(ours))  # NaN for a single run
    if error == 0:
        return math.copysign(math.inf, lead) if lead else 0.0
    return lead / error


def with_paper(ours: dict[str, pd.DataFrame], paper: pd.DataFrame, index: str) -> pd.DataFrame:
    """The rows of both variants and of the paper, grouped by their index."""
    rows = pd.concat(ours | {"paper": paper}, names=["data", index]).swaplevel()
    own = next(iter(ours.values()))
    return rows.loc[list(own.index), own.columns].reset_index()
