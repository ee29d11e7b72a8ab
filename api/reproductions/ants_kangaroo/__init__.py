"""Tables 1 to 3 of the ant colony paper, on its 24 OR-Library instances."""

from collections.abc import Iterator

import pandas as pd

from shoplab.heuristics.dispatching.rules import Edd
from shoplab.heuristics.single_machine.papers.acs import Acs
from shoplab.heuristics.single_machine.papers.acs_kangaroo import AcsKangaroo
from shoplab.instances import load
from shoplab.models.running.method import Method
from shoplab.reports.plotting import offscreen_axes
from shoplab.reproductions.ants_kangaroo import published
from shoplab.reproductions.ants_kangaroo.claims import claims
from shoplab.reproductions.ants_kangaroo.published import RECOMMENDED, STEPS, deviations
from shoplab.reproductions.findings import Finding, Plot, Table
from shoplab.reproductions.lab import Lab

_HYBRIDS = {f"M={steps}": AcsKangaroo(steps=steps) for steps in STEPS}
_OTHER_READINGS: dict[str, Method] = {
    "ACS, evaporation=all": Acs(evaporation="all"),
    "ACS, heuristic=edd": Acs(heuristic="edd"),
    f"{RECOMMENDED}, strict=false": AcsKangaroo(strict=False),
}


def reproduce(lab: Lab) -> Iterator[Finding]:
    names = published.VALUES.groupby(lambda name: name.partition("-")[0], sort=False)
    paper = names.head(lab.instance_count(quick=8, full=8))
    instances = [load(name) for name in paper.index]
    seeds = lab.seed_count(quick=2, full=10)
    methods = {"EDD": Edd(), "ACS": Acs(), **_HYBRIDS, **_OTHER_READINGS}
    runs = lab.run("Tables 1 to 3", instances, methods, seeds)
    values = runs.pivot_table("value", "instance", "method").loc[paper.index, list(methods)]
    runs["optimal"] = runs["value"] == runs["instance"].map(paper["optimum"])
    totals = runs.groupby("method")[["optimal", "runtime"]].mean().loc[list(methods)]

    note = f"Means of {seeds} run(s) per instance; the paper has one. % is above the optimum."
    yield Table("Table 1: the ant colony alone", _table(values, paper, ["ACS"]), note, 1)
    hybrids = _table(values, paper, list(_HYBRIDS)).filter(regex="^instance|^optimum|%")
    yield Table("Table 2: the ant colony with Kangaroos", hybrids, note)
    against_edd = _table(values, paper, ["EDD", RECOMMENDED])
    yield Table("Table 3: EDD against the hybrid", against_edd, note, 1)
    summary = pd.DataFrame(
        {
            "mean %": deviations(values).mean(),
            "mean %, paper": deviations(paper.drop(columns="optimum")).mean(),
            "% optimal": 100 * totals["optimal"],
            "% optimal, paper": 100 * paper.eq(paper["optimum"], axis=0).mean(),
            "seconds": totals["runtime"],
        },
        index=totals.index,
    )
    yield Table(
        "All instances",
        summary.reset_index(),
        "The last three rows are other readings of the paper. Its Table 2 gives 0.9 to 2.1 s at "
        "M=1000 and 4.2 to 9.5 s at M=5000, on a 2.3 GHz processor.",
    )
    yield _plot(summary.loc[list(_HYBRIDS)])
    yield from claims(runs)


def _table(values: pd.DataFrame, paper: pd.DataFrame, methods: list[str]) -> pd.DataFrame:
    columns = {"optimum": paper["optimum"]}
    for method in methods:
        for source, frame in (("", values), (", paper", paper)):
            columns[f"{method}{source}"] = frame[method]
            columns[f"{method} %{source}"] = deviations(frame)[method]
    return pd.DataFrame(columns).reset_index()


def _plot(hybrids: pd.DataFrame) -> Plot:
    ax = offscreen_axes()
    ax.plot(STEPS, hybrids["mean %"], marker="o", label="here")
    ax.plot(STEPS, hybrids["mean %, paper"], marker="s", linestyle="--", label="paper")
    ax.set(xlabel="M, the steps of a kangaroo", ylabel="% above the optimum", xticks=STEPS)
    ax.set_ylim(bottom=0)
    ax.legend(frameon=False)
    return Plot("Mean deviation against M", ax)
