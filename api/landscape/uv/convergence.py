"""Evolves populations from each valley, and from both together: the paper's Table 2."""

import time
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Unpack

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shoplab.heuristics.job_shop.papers.problem import Population
from shoplab.landscape.sample import Sample
from shoplab.landscape.tasks import Crew, Effort, Task
from shoplab.landscape.uv.populations import GENERATIONS, POPULATION, alternate
from shoplab.landscape.uv.valleys import Valleys
from shoplab.models.errors import InputError
from shoplab.models.support.arguments import require_whole
from shoplab.models.support.wording import counted
from shoplab.reports.plotting import ACCENT, INK, WARNING, legend_above, new_axes
from shoplab.reports.verdict import objective_label

STARTS = ("optimum", "far-local", "merged")
_SETTLED = 0.9  # of the way from a population's first mean value to the bottom of its valley


@dataclass(frozen=True, eq=False)
class ValleyConvergence:
    """`frame` has a row for each trial and `start`: "optimum", "far-local" or "merged".

    `best` is the best value that it found. `reached` says whether that is the bottom of its valley,
    or better; for "merged", the optimum. `settled` is the generation in which its mean value, with
    each member at its best so far, had gone 90% of the way there, or one more than the last.
    `seconds` has, for each start, the mean processor time in which the successful trials got there.
    """

    frame: pd.DataFrame
    valleys: Valleys
    margin: float
    seconds: dict[str, float] = field(default_factory=dict)

    @property
    def trials(self) -> int:
        return len(self.frame) // len(STARTS)

    @property
    def hits(self) -> dict[str, int]:
        return {start: int(self.of(start, "reached").sum()) for start in STARTS}

    def of(self, start: str, column: str) -> Any:
        return self.frame.loc[self.frame["start"] == start, column].to_numpy()

    @property
    def summary(self) -> str:
        hits, name = self.hits, self.valleys.name
        return (
            f"In {counted(self.trials, 'trial')}, a population from the valley of the {name} "
            f"reached it {counted(hits['optimum'], 'time')}, and one from the far-local's valley "
            f"reached that value {counted(hits['far-local'], 'time')}. The two together reached "
            f"the {name} {counted(hits['merged'], 'time')}."
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        ax, (optimum, far_local) = new_axes(ax), self.valleys.centres.values
        spread = np.linspace(-0.25, 0.25, self.trials)
        for place, start in enumerate(STARTS):
            ax.scatter(place + spread, self.of(start, "best"), s=20, color=INK, zorder=3)
        ax.axhline(far_local, color=ACCENT, linestyle="--", label=f"far-local: {far_local}")
        ax.axhline(optimum, color=WARNING, label=f"{self.valleys.name}: {optimum}")
        sources = [f"from the {self.valleys.name}'s valley", "from the far-local's", "from both"]
        ax.set_xticks(range(len(STARTS)), sources)
        ax.set(ylabel=f"{objective_label(self.valleys.sample.instance)} reached")
        legend_above(ax)
        return ax


def valley_convergence(
    valleys: Valleys,
    margin: float = 0,
    trials: int = 20,
    *,
    population: int = POPULATION,
    generations: int = GENERATIONS,
    elitist: bool = False,
    **effort: Unpack[Effort],
) -> ValleyConvergence:
    """Run CCM from members of each valley set at `margin`, and from those members together.

    `elitist` is as in `sl.methods.Ccm`.
    """
    if not isinstance(valleys, Valleys):
        raise InputError(f"expected the result of split_valleys, got {type(valleys).__name__}")
    sets, (optimum, far_local) = valleys.sets(margin), valleys.centres.decoded.values.tolist()
    require_whole("generations", generations, minimum=1)
    if min(map(len, sets)) < require_whole("population", population, minimum=2):
        raise InputError(
            f"at a margin of {margin}, the valley sets hold {len(sets[0])} and {len(sets[1])} "
            f"schedules; a population needs {population}. Draw more, or narrow the margin"
        )

    def trial(task: Task) -> list[tuple[Any, ...]]:
        near, far = (pool[task.rng.choice(len(pool), population, replace=False)] for pool in sets)
        runs = zip(STARTS, (near, far, near + far), (optimum, far_local, optimum), strict=True)
        return [
            (task.number, start, *_converge(members, bottom, generations, bool(elitist), task))
            for start, members, bottom in runs
        ]

    rows = Crew(**effort).gather(trial, require_whole("trials", trials, 1), "a trial of valleys")
    columns = ["trial", "start", "best", "reached", "settled", "seconds"]
    frame = pd.DataFrame([row for three in rows for row in three], columns=columns)
    seconds = frame.pop("seconds").groupby(frame["start"]).mean().to_dict()
    return ValleyConvergence(frame, valleys, margin, seconds)


def _converge(
    members: Sample, bottom: int, generations: int, elitist: bool, task: Task
) -> tuple[Any, bool, int, float]:
    population = Population(members.genomes.copy(), members.decoded.values.copy())
    level = bottom + (1 - _SETTLED) * max(population.values.mean() - bottom, 0)
    # Weeding keeps a share of the members above the bottom, however long they have been there.
    records = population.values.copy()
    unsettled, began, seconds = 0, time.thread_time(), np.nan
    for _ in islice(alternate(members.space, population, task, elitist=elitist), generations + 1):
        records = np.minimum(records, population.values)
        if np.isnan(seconds) and records.min() <= bottom:
            seconds = time.thread_time() - began
        if records.mean() > level:
            unsettled += 1
        elif records.min() <= bottom:
            break
    best = int(records.min())
    return members.space.value(best), best <= bottom, unsettled, seconds
