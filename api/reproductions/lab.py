"""Where a reproduction makes its runs, and how many it makes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd

from shoplab.experiments.running import bench
from shoplab.experiments.runs.progress import progress_bar
from shoplab.models.errors import ShoplabError
from shoplab.models.instance import Instance
from shoplab.models.running.method import Method
from shoplab.models.support.arguments import require_whole

_KEY = ["instance", "method", "seed"]


@dataclass(frozen=True, kw_only=True)
class Lab:
    """`seeds` and `instances`, where given, set the sample sizes, up to the full ones."""

    folder: Path
    quick: bool = False
    seeds: int | None = None
    instances: int | None = None
    workers: int | None = None
    announce: Callable[[str], object] = lambda step: None

    def __post_init__(self) -> None:
        for name in ("seeds", "instances", "workers"):
            if (count := getattr(self, name)) is not None:
                require_whole(name, count, minimum=1)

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
    ) -> pd.DataFrame:
        """Run a campaign, or resume it. No run has a time limit, so load changes no value.

        A row a run: instance (its name), method (its label), seed, value, runtime, iterations,
        evaluations and details. Each call starts new processes: few, large calls are best.
        """
        self.announce(f"{name}: {len(instances) * len(methods) * seeds:,} runs")
        with progress_bar() as progress:
            campaign = bench(
                {str(instance.name): instance for instance in instances},
                methods,
                seeds=seeds,
                time_limit=None,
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
        details = [campaign.results[key].details for key in keys]
        return runs[[*_KEY, "value", "runtime", "iterations", "evaluations"]].assign(
            details=details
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
