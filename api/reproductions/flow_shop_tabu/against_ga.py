"""Table 3 and Figures 6 and 7: the tabu search against the genetic algorithm."""

from collections.abc import Iterator

import pandas as pd

from shoplab.heuristics.flow_shop.papers.flow_ga import FlowGa
from shoplab.heuristics.flow_shop.papers.tsrn import Tsrn
from shoplab.landscape.intervals import all_positive
from shoplab.reports.plotting import offscreen_axes
from shoplab.reproductions.convergence import draw_convergence
from shoplab.reproductions.findings import Claim, Finding, Plot, Table, beside
from shoplab.reproductions.flow_shop_tabu.data import class_instances
from shoplab.reproductions.lab import Lab
from shoplab.reproductions.verdicts import all_of, at_least, at_most, mean, ratio

_PAPER = pd.DataFrame(
    [
        ("COSM", "GA", 12389.89, 295.28),
        ("COSM", "TS", 12439.72, 0.79),
        ("RPDF", "GA", 84720.11, 318.87),
        ("RPDF", "TS", 84996.46, 0.87),
    ],
    columns=["data", "method", "value", "seconds"],
).set_index(["data", "method"])


def against_ga(lab: Lab) -> Iterator[Finding]:
    seeds, means = lab.seed_count(quick=2, full=5), {}
    methods = {"GA": FlowGa(), "TS": Tsrn()}
    all_runs = lab.run_groups("Table 3", class_instances(lab), methods, seeds)
    for number, (name, runs) in enumerate(all_runs.groupby("group"), start=6):
        means[name] = runs.groupby("method")[["value", "runtime", "evaluations"]].mean()
        ax = offscreen_axes()
        for run in runs.drop_duplicates("method").itertuples():
            draw_convergence(ax, run, run.method)
        ax.set_xscale("symlog", linthresh=1)
        ax.set_xlim(left=0)
        ax.legend(frameon=False)
        yield Plot(f"Figure {number}: convergence on {name} data", ax, "One run of each method.")
    table = pd.concat(means, names=["data"]).rename(columns={"runtime": "seconds"})
    yield Table(
        "Table 3: tabu search against the genetic algorithm",
        beside(table, _PAPER),
        f"The instances of Tables 1 and 2, {seeds} runs each.",
        decimals=3,
    )
    yield from claims(all_runs)


def claims(runs: pd.DataFrame) -> Iterator[Claim]:
    """The sample is one mean per instance. Speed is judged by evaluations, which load leaves be."""
    groups = [group for _, group in runs.groupby("group")]
    values, efforts = (
        [group.pivot_table(measure, "instance", "method") for group in groups]
        for measure in ("value", "evaluations")
    )
    excess = [mean(table["TS"] / table["GA"] - 1) for table in values]
    yield Claim(
        "The tabu search is a little worse than the genetic algorithm (read as 0 to 1%)",
        all_of(all_positive(*excess), *(at_most(estimate, 0.01) for estimate in excess)),
        f"It differs by {excess[0]:+.1%} on COSM and {excess[1]:+.1%} on RPDF data; in the paper, "
        "by +0.4% and +0.3%.",
    )
    speed = [ratio(table["GA"], table["TS"]) for table in efforts]
    yield Claim(
        "The tabu search is far faster (read as 100 times)",
        all_of(*(at_least(times, 100) for times in speed)),
        f"The genetic algorithm takes {speed[0]:.0f} and {speed[1]:.0f} times its evaluations; in "
        "the paper, about 370 times its time.",
    )
