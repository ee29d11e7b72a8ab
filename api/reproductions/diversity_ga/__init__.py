"""Figures 1 to 11 of the diversity paper, on ft10, under both readings of the mutation rate."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shoplab.instances import load
from shoplab.reports.plotting import offscreen_axes
from shoplab.reproductions.diversity_ga.claims import claims
from shoplab.reproductions.diversity_ga.design import GENERATIONS, LABELS, Runs, make_runs
from shoplab.reproductions.findings import Finding, Plot, Table
from shoplab.reproductions.lab import Lab

_SHOWN = range(0, GENERATIONS + 1, 10)
_MEASURES = {"diversity": "Div in generations 970 to 990", "value": "final makespan"}


def reproduce(lab: Lab) -> Iterator[Finding]:
    instance = load("ft10")
    runs = make_runs(lab, instance, "child")
    yield from _exhibits(runs)
    yield from claims(runs)
    runs = make_runs(lab, instance, "column")
    for exhibit in _exhibits(runs):
        note = f"{exhibit.note} Pm applies to each column of a child.".lstrip()
        yield replace(exhibit, title=f"{exhibit.title} (per column)", note=note)
    for claim in claims(runs):
        yield replace(claim, title=f"{claim.title}: Pm per column")


def _exhibits(runs: Runs) -> Iterator[Table | Plot]:
    note = (
        f"Means of {runs.standard['seed'].nunique()} run(s) of {GENERATIONS} generations on ft10. "
        "The paper has 10, and gives its results only as curves."
    )
    means = runs.standard.groupby("algorithm", sort=False)[[*_MEASURES, "runtime"]].mean()
    titles = _MEASURES | {"runtime": "seconds"}
    yield Table("At G = 201, N = 40, M = 5", means.reset_index().rename(columns=titles), note, 3)
    yield Plot("Figure 1: diversity against generations", _course(runs, "diversity", "Div"), note)
    yield Plot("Figure 2: makespan against generations", _course(runs, "convergence", "makespan"))

    note = f"Means of {runs.mutation['seed'].nunique()} run(s) per setting."
    rates = runs.mutation.pivot_table(list(_MEASURES), "Pm", "algorithm", sort=False)
    yield Table("Against the mutation rate", _flat(rates), note, 3)
    yield Plot("Figure 3: against the mutation rate", _by_mutation_rate(rates), note)
    sizes = runs.sizes.pivot_table(list(_MEASURES), ["G", "N", "M"], "algorithm")
    yield Table("Against the neighbourhood size", _flat(sizes), note, 3)
    yield Plot("Figures 4, 5, 8 and 9: diversity against M", _by_size(sizes, "diversity"), note)
    yield Plot("Figures 6, 7, 10 and 11: makespan against M", _by_size(sizes, "value"), note)


def _course(runs: Runs, record: str, label: str) -> Axes:
    ax = offscreen_axes()
    for algorithm, group in runs.standard.groupby("algorithm", sort=False):
        curves = pd.DataFrame([dict(details[record]) for details in group["details"]]).T
        ax.plot(
            curves.sort_index().ffill().reindex(_SHOWN, method="ffill").mean(axis=1),
            label=algorithm,
        )
    ax.set(xlabel="generation", ylabel=label)
    ax.legend(frameon=False)
    return ax


def _by_mutation_rate(rates: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    for ax, (measure, label) in zip(figure.subplots(1, 2), _MEASURES.items(), strict=True):
        ax.plot(rates[measure], marker="o", label=list(rates[measure].columns))
        ax.set(xlabel="Pm", ylabel=label)
        ax.legend(frameon=False)
    return figure


def _by_size(sizes: pd.DataFrame, measure: str) -> Figure:
    figure = Figure(figsize=(9, 6), layout="constrained")
    panels = figure.subplots(2, 2, sharex=True, sharey="col")
    for row, (population, means) in zip(panels, sizes[measure].groupby("G"), strict=True):
        for ax, algorithm in zip(row, LABELS[1:], strict=True):
            curves = means[algorithm].droplevel("G").unstack("N")
            ax.plot(curves, marker="o", label=[f"N = {samples}" for samples in curves.columns])
            ax.set_title(f"{algorithm}, G = {population}")
    panels[0, 0].legend(frameon=False)
    figure.supxlabel("M, the size of a neighbourhood")
    figure.supylabel(_MEASURES[measure])
    return figure


def _flat(table: pd.DataFrame) -> pd.DataFrame:
    words = {"diversity": "Div", "value": "makespan"}
    names = [f"{words[measure]}, {algorithm}" for measure, algorithm in table.columns]
    return table.set_axis(names, axis="columns").reset_index()
