"""Section 4: the valleys of ft10 and abz5, Table 2, and Figures 4 and 5."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from shoplab import landscape
from shoplab.heuristics.job_shop.papers.ccm import Ccm
from shoplab.landscape.reference import Optima, on_plateau
from shoplab.landscape.sample import Sample
from shoplab.landscape.tasks import Crew, Effort
from shoplab.landscape.uv.convergence import ValleyConvergence
from shoplab.landscape.uv.valleys import Valleys
from shoplab.models.instance import Instance
from shoplab.reproductions.findings import Finding, Plot, Table, beside
from shoplab.reproductions.lab import Lab
from shoplab.reproductions.uv_structure import valley_claims
from shoplab.reproductions.uv_structure.published import FAR_LOCAL, FIGURES, TABLE_2

_OPTIMA = 32
_OPTIMUM_RUNS, _OPTIMUM_ITERATIONS = 4, 1_000_000
_SAMPLES = 50_000
_FAR_LOCAL_RUNS = 40
_SHORT_RUNS = 300
_FIGURE_5 = Ccm(population=100)
_RADII = range(12, 121, 12)


class Scene(NamedTuple):
    optima: Optima
    far_locals: Sample
    valleys: Valleys  # of random active schedules
    repaired: Valleys  # of repaired random orders, which have the makespans of Table 2


def study(lab: Lab, ft10: Instance, abz5: Instance) -> Iterator[Finding]:
    effort = Effort(workers=lab.workers)
    lab.announce("the valleys of ft10 and abz5")
    scenes = {"ft10": _scene(ft10, effort), "abz5": _scene(abz5, effort)}
    figures = pd.concat({name: _figures(scene) for name, scene in scenes.items()})
    table = pd.DataFrame({"here": figures.astype(float), "paper": pd.Series(FIGURES)})
    yield Table(
        "Section 4: the optimum and a far-local",
        table.loc[list(FIGURES)].rename_axis(["instance", "figure"]).reset_index(),
        f"{_SAMPLES:,} random active schedules. The far-local has the paper's value if one of that "
        "value was found; it need not be the paper's schedule.",
        decimals=1,
    )
    yield _figure_4(scenes["ft10"], effort)

    trials, generations = lab.seed_count(quick=4, full=20), 40 if lab.quick else 200
    lab.announce(f"Table 2: {len(TABLE_2) * trials} trials, under two readings")
    runs, elitist_runs = (
        {
            (name, d): landscape.valley_convergence(
                scenes[name].repaired, d, trials, generations=generations, elitist=elitist, **effort
            )
            for name, d in TABLE_2.index
        }
        for elitist in (False, True)
    )
    yield Table(
        "Table 2: convergence from each valley set",
        _table_2(runs),
        f"CCM with 30 members from each set, for {generations} generations (paper: 200). The "
        "members are random orders, repaired by the LR method. Times are means of the successes.",
    )
    yield Table(
        "Table 2 with elitist weeding",
        _table_2(elitist_runs),
        "The same, but a pair of equal makespans stays if its mutants are worse.",
    )
    yield _figure_5(scenes, attempts=trials)
    valleys = {name: scene.valleys for name, scene in scenes.items()}
    yield from valley_claims.claims(figures, valleys, runs, elitist_runs)


def repeatable_optima(instance: Instance, effort: Effort) -> Optima:
    """Those of `find_optima` come from a race between threads, and Table 2 would vary with them."""
    proof = landscape.find_optima(instance, 1, **effort | Effort(time_limit=None))
    ends = landscape.method_schedules(
        instance, "memetic", _OPTIMUM_RUNS, max_iterations=_OPTIMUM_ITERATIONS, **effort
    )
    best = ends[ends.values == ends.values.min()]
    return Optima(on_plateau(best, _OPTIMA, Crew(**effort)), proof.lower_bound)


def _scene(instance: Instance, effort: Effort) -> Scene:
    optima = repeatable_optima(instance, effort)
    far = landscape.far_locals(optima, _FAR_LOCAL_RUNS, **effort)
    papers_first = far[np.argsort(far.values != FAR_LOCAL[str(instance.name)], kind="stable")]
    active, repaired = (
        landscape.split_valleys(optima, papers_first, _SAMPLES, repaired=how, **effort)
        for how in (False, True)
    )
    return Scene(optima, far, active, repaired)


def _figures(scene: Scene) -> pd.Series:
    valleys, random = scene.valleys, scene.valleys.sample[:1000]
    return pd.Series(
        {
            "I2 between random schedules": landscape.diversity(random, "i2", normalised=False),
            "% disagreeing between them": 100 * landscape.diversity(random, "disagree"),
            "far-local": valleys.centres.values[1],
            "its I2 to the optimum": landscape.diversity(valleys.centres, "i2", normalised=False),
            "its % disagreeing": 100 * landscape.diversity(valleys.centres, "disagree"),
            "% nearer the optimum": 100 * valleys.share.value,
            "mean I2 to the optimum": valleys.frame["to_optimum"].mean(),
            "mean I2 to the far-local": valleys.frame["to_far_local"].mean(),
        }
    )


def _table_2(runs: valley_claims.Runs) -> pd.DataFrame:
    return beside(pd.DataFrame(map(_row, runs.values()), TABLE_2.index, TABLE_2.columns), TABLE_2)


def _row(run: ValleyConvergence) -> list[str]:
    sets = run.valleys.sets(run.margin)
    return [
        " / ".join(f"{len(members) / len(run.valleys.sample):.1%}" for members in sets),
        " / ".join(f"{members.values.mean():.0f}" for members in sets),
        *(
            f"{hits}/{run.trials}" + (f", {run.seconds[start]:.2f} s" if hits else "")
            for start, hits in run.hits.items()
        ),
    ]


def _figure_4(scene: Scene, effort: Effort) -> Plot:
    runs = landscape.method_schedules(scene.optima.instance, size=_SHORT_RUNS, **effort)
    sample = landscape.local_optima(runs, **effort) + scene.far_locals
    figure = Figure(figsize=(10, 4), layout="constrained")
    left, right = figure.subplots(1, 2)
    landscape.fitness_distance(sample, scene.optima, "disagree").plot(left)
    landscape.fitness_distance(sample, scene.optima, "i2").plot(right)
    note = (
        "Local optima from short tabu runs and from CCM; the paper does not say what it "
        "drew. ft10 has 100 positions, so the left axis is also the disagree rate in %."
    )
    return Plot("Figure 4: makespan against distance to the optimum of ft10", figure, note)


def _figure_5(scenes: dict[str, Scene], attempts: int) -> Plot:
    figure = Figure(figsize=(11, 4), layout="constrained")
    for ax, (name, scene) in zip(figure.subplots(1, 2), scenes.items(), strict=True):
        for seed in range(attempts):
            populations = landscape.evolve(scene.optima.instance, _FIGURE_5, 60, seed=seed)
            census = landscape.census(populations, scene.optima, _RADII)
            if (census.best.min() == scene.optima.value) == (name == "ft10"):
                break
        census.plot(ax).set_title(f"{name}, seed {seed}: reaches {census.best.min()}")
    note = (
        f"CCM with {_FIGURE_5.population} members. It shows a success on ft10 and a failure "
        f"on abz5, if there was one in {attempts} run(s)."
    )
    return Plot("Figure 5: members near the optimum", figure, note)
