"""The three experiments of section 5."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from statistics import fmean
from typing import Any, Literal, NamedTuple

import pandas as pd

from shoplab.heuristics.job_shop.papers.dos import Dos1, Dos2
from shoplab.heuristics.job_shop.papers.sga import Sga
from shoplab.models.instance import Instance
from shoplab.reproductions.lab import Lab

GENERATIONS = 1000
LABELS = SGA, METHOD_A, METHOD_B = "standard GA", "method A", "method B"

Reading = Literal["child", "column"]  # what Pm applies to, on which the paper is silent

_BUBBLES = {METHOD_A: Dos1, METHOD_B: Dos2}
_ALGORITHMS = {SGA: Sga, **_BUBBLES}
_MEASURED = (970, 980, 990)


class Runs(NamedTuple):
    """Rows of `Lab.run`, with their settings, and `diversity` as the paper measures it."""

    standard: pd.DataFrame  # algorithm
    mutation: pd.DataFrame  # algorithm, Pm
    sizes: pd.DataFrame  # algorithm, G, N, M


def make_runs(lab: Lab, instance: Instance, reading: Reading) -> Runs:
    def run(name: str, columns: list[str], methods: Mapping[Any, Sga], quick: int) -> pd.DataFrame:
        labelled = {
            ", ".join(map(str, key)): replace(method, mutation_of=reading)
            for key, method in methods.items()
        }
        seeds = lab.seed_count(quick=quick, full=10)
        runs = lab.run(f"{name}, Pm per {reading}", [instance], labelled, seeds)
        settings = pd.DataFrame(list(methods), list(labelled), ["algorithm", *columns])
        records = [dict(details["diversity"]) for details in runs["details"]]
        late = [fmean(record[generation] for generation in _MEASURED) for record in records]
        return runs.join(settings, on="method").assign(diversity=late)

    rates = (0.05, 0.2, 1.0) if lab.quick else (0.0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0)
    samples, sizes = ((40, 80), (3, 6, 10)) if lab.quick else ((40, 60, 80), range(3, 11))
    standard = {(label,): kind() for label, kind in _ALGORITHMS.items()}
    by_rate = {
        (label, rate): kind(mutation_rate=rate)
        for (label, kind), rate in product(_ALGORITHMS.items(), rates)
    }
    by_size = {
        (label, population, count, size): kind(
            population=population, samples=count, neighbourhood_size=size
        )
        for (label, kind), population, count, size in product(
            _BUBBLES.items(), (201, 301), samples, sizes
        )
    }
    return Runs(
        run("generations", [], standard, quick=10),
        run("mutation rates", ["Pm"], by_rate, quick=3),
        run("neighbourhood sizes", ["G", "N", "M"], by_size, quick=3),
    )
