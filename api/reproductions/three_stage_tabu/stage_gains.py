"""Tables 1 to 3 and Figures 4 and 5: what each stage gains, against rho."""

from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import pandas as pd

from shoplab.heuristics.flow_shop.papers.ts3s import Ts3s
from shoplab.reports.plotting import MUTED, offscreen_axes
from shoplab.reproductions.convergence import draw_convergence
from shoplab.reproductions.findings import Finding, Plot, Table
from shoplab.reproductions.lab import Lab
from shoplab.reproductions.three_stage_tabu.claims import stage_claims
from shoplab.reproductions.three_stage_tabu.data import (
    CASES,
    VARIANTS,
    improvement,
    run_cases,
    stage_means,
    with_paper,
)
from shoplab.reproductions.three_stage_tabu.published import BY_RHO, RHOS

_TITLES = {
    "R21": "Table 1: the gain of stage II over stage I, R21",
    "R32": "Table 2: the gain of stage III over stage II, R32",
    "seconds": "Table 3: seconds of a run",
}


def stage_gains(lab: Lab) -> Iterator[Finding]:
    seeds, rhos = lab.seed_count(quick=2, full=10), RHOS[::3] if lab.quick else RHOS
    methods = {f"rho={rho}%": Ts3s(rho=rho / 100) for rho in rhos}
    labels = dict(zip(RHOS, (f"rho={rho}%" for rho in RHOS), strict=True))
    runs = run_cases(lab, "Tables 1 to 3", CASES, methods, seeds)
    # One row per variant and case; one column per measure and rho.
    gains = pd.DataFrame({key: _gains(frame).unstack() for key, frame in runs.items()}).T
    note = (
        f"{seeds} runs on each instance of Tables 4 and 5. Instances without tardiness before a "
        "stage are left out of its gain."
    )
    for measure, title in _TITLES.items():
        ours = {variant: gains.loc[variant, measure] for variant in VARIANTS}
        paper = BY_RHO[measure].rename(columns=labels)
        yield Table(title, with_paper(ours, paper, "case"), note, 3)

    ax = offscreen_axes()
    for variant in VARIANTS:
        ax.plot(rhos, gains.loc[(variant, 4), "Rf"], marker="o", label=variant)
    derived = 1 - (1 - BY_RHO["R21"].loc[4]) * (1 - BY_RHO["R32"].loc[4])
    ax.plot(RHOS, derived, "--", color=MUTED, label="paper, from its Tables 1 and 2")
    ax.set(xlabel="rho, %", ylabel="Rf, the gain of stages II and III", xticks=RHOS)
    ax.axhline(0, color=MUTED, linewidth=0.5)
    ax.legend(frameon=False)
    yield Plot("Figure 4: the total gain in Case 4", ax, note)
    example = runs["release dates", 4].query("method == 'rho=80%'")
    yield _one_run(next(example.itertuples()))
    for variant in VARIANTS:
        yield from stage_claims(variant, {case: runs[variant, case] for case in CASES})


def _gains(runs: pd.DataFrame) -> pd.DataFrame:
    """One row per rho, from the runs of one case."""
    stages, rows = stage_means(runs), {}
    for method, group in runs.groupby("method"):
        means = stages.loc[method]
        rows[method] = {
            "R21": improvement(means[0], means[1]),
            "R32": improvement(means[1], means[2]),
            "Rf": improvement(means[0], means[2]),
            "seconds": group["runtime"].mean(),
        }
    return pd.DataFrame(rows).T


def _one_run(run: Any) -> Plot:
    ax = offscreen_axes()
    draw_convergence(ax, run, "the best order of the stage")
    for end in accumulate(stage["iterations"] for stage in run.details["stages"][:-1]):
        ax.axvline(end, color=MUTED, linestyle=":")
    ax.set_yscale("symlog")
    ax.legend(frameon=False)
    return Plot("Figure 5: one run in Case 4", ax, "With release dates. Dots divide the stages.")
