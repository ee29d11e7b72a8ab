"""Where a reproduction makes its runs, and how many it makes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd

from shoplab.experiments.running import bench
from shoplab.experiments.runs.progress import progress_bar
from shoplab.models.errors import InputError, ShoplabError
from shoplab.models.instance import Instance
from shoplab.models.result import Result
from shoplab.models.running.method import Method
from shoplab.models.support.arguments import require_amount, require_whole

_KEY = ["instance", "method", "seed"]


def found_at(result: Result) -> float:
    times = (point.time for point in result.trace if point.value == result.value)
    return next(times, result.runtime)


@dataclass(frozen=True, kw_only=True)
class Lab:
    """`seeds` and `instances`, where given, set the sample sizes, up to the full ones."""

    folder: Path
    quick: bool = False
    seeds: int | None = None
    instances: int | None = None
    workers: int | None = None
    time_limit: float | None = None  # of each run, in the experiments that the clock ends
    announce: Callable[[str], object] = lambda step: None

    def __post_init__(self) -> None:
        for name in ("seeds", "instances", "workers"):
            if (count := getattr(self, name)) is not None:
                require_whole(name, count, minimum=1)
        if self.time_limit is not None and not require_amount("time_limit", self.time_limit):
            raise InputError("time_limit is 0; expected seconds, above 0")

    def seed_count(self, *, quick: int, full: int) -> int:
        """The runs of each method on each instance."""
        return min(self.seeds or (quick if self.quick else full), full)

    def instance_count(self, *, quick: int, full: int) -> int:
        """The instances of each kind."""
        return min(self.instances or (quick if self.quick else full), full)

    def run(
        self,
        name: str,
        instances: Sequence[Instance],
        methods: Mapping[str, Method],
        seeds: int,
        *,
        max_iterations: int | None = None,
        target: float | None = None,
        time_limit: float | None = None,
    ) -> pd.DataFrame:
        """Run a campaign, or resume it. Without a time limit, load changes no value.

        One row per run: instance (its name), method (its label), seed, value, runtime, iterations,
        evaluations, details, and found_at, the time of its last gain. Each call starts new
        processes, so a few large calls are best.
        """
        self.announce(f"{name}: {len(instances) * len(methods) * seeds:,} runs")
        with progress_bar() as progress:
            campaign = bench(
                {str(instance.name): instance for instance in instances},
                methods,
                seeds=seeds,
                time_limit=time_limit,
                max_iterations=max_iterations,
                target=target,
                workers=self.workers,
                out=self.folder / "campaign",
                retry_failed=True,
                callback=progress,
            )
        runs = campaign.to_frame()
        keys = list(runs[_KEY].itertuples(index=False, name=None))
        for key, error in zip(keys, runs["error"], strict=True):
            if key not in campaign.results:
                raise ShoplabError(f"{name}: {key[1]} failed on {key[0]}, seed {key[2]}: {error}")
        results = [campaign.results[key] for key in keys]
        return runs[[*_KEY, "value", "runtime", "iterations", "evaluations"]].assign(
            details=[result.details for result in results], found_at=list(map(found_at, results))
        )

    def run_groups(
        self,
        name: str,
        groups: Mapping[Any, Sequence[Instance]],
        methods: Mapping[str, Method],
        seeds: int,
    ) -> pd.DataFrame:
        """`run` on the instances of all the groups, with each one's key in the column group."""
        keys = {instance.name: key for key, group in groups.items() for instance in group}
        runs = self.run(name, list(chain(*groups.values())), methods, seeds)
        return runs.assign(group=[keys[instance] for instance in runs["instance"]])
