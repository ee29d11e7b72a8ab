"""The settings of one benchmark command, and its way of making runs."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

import shoplab as sl
from benchmarks.records import keep_records
from shoplab.experiments.runs.progress import progress_bar
from shoplab.instances.catalogue.patterns import expand
from shoplab.verification.subjects import labelled

OURS, PLAIN_CPSAT, PYJOBSHOP = "shoplab", "plain CP-SAT", "PyJobShop"
PEERS = {
    PLAIN_CPSAT: "benchmarks.peers.plain_cpsat:plain_cpsat",
    PYJOBSHOP: "benchmarks.peers.py_job_shop:py_job_shop",
}
_ENGINES = {
    "engines_600s": {
        "optalcp": "OptalCP, 600 s",
        "cp_optimizer": "CP Optimizer, 600 s",
        "cpsat": "CP-SAT, 600 s",
    },
    "flexible_engines": {
        "optalcp_3600s_4cores": "OptalCP, 1 h",
        "cp_optimizer_600s_4cores": "CP Optimizer, 600 s",
    },
    "flow_shop_setups": {"cp_optimizer_900s": "CP Optimizer, 900 s"},
    "shapes": {"cp_optimizer_3600s": "CP Optimizer, 1 h"},
}
Item = TypeVar("Item")


@dataclass(frozen=True)
class Setup:
    out: Path
    data: Path
    records: Path
    seeds: int
    time_limit: float | None  # in place of each suite's own
    threads: int
    every: int
    peers: bool
    peers_every: int
    long_peers: bool

    def limit(self, usual: float) -> float:
        return usual if self.time_limit is None else self.time_limit

    def sample(self, items: Sequence[Item]) -> Sequence[Item]:
        return items[:: self.every]

    def load(self, *patterns: str | Path) -> dict[str, sl.Instance]:
        return labelled(self.sample(expand(patterns)))

    def run(
        self, instances: Mapping[str, sl.Instance], methods: Mapping[str, Any], **settings: Any
    ) -> pd.DataFrame:
        """One row per run, with its `details`. Suites share a folder, to reuse equal runs."""
        settings = {"seeds": self.seeds, "threads": self.threads} | settings
        with progress_bar() as progress:
            campaign = sl.experiments.bench(
                instances, methods, out=self.out, callback=progress, **settings
            )
        keep_records(campaign, self.records)
        for key, reason in campaign.failures.items():
            print(f"{key} gave no schedule: {reason}", file=sys.stderr)
        frame = campaign.to_frame()
        keys = frame[["instance", "method", "seed"]].itertuples(index=False, name=None)
        results = campaign.results
        frame["details"] = [results[key].details if key in results else {} for key in keys]
        claimed = frame["details"].map(lambda details: details.get("claimed_bound"))
        frame["lower_bound"] = pd.to_numeric(claimed).fillna(frame["lower_bound"])
        frame["proven"] = frame["lower_bound"] >= frame["value"]
        return frame

    def run_beside_peers(
        self,
        instances: Mapping[str, sl.Instance],
        time_limit: float,
        *,
        peers: Sequence[str] = tuple(PEERS),
        target: Any = None,
    ) -> pd.DataFrame:
        """The default method on all instances and, if asked for, the peers on their sample."""
        ours = self.run(instances, {OURS: "auto"}, time_limit=time_limit, target=target)
        if not self.peers:
            return ours
        return pd.concat([ours, self.run_peers(instances, peers, time_limit)], ignore_index=True)

    def run_peers(
        self, instances: Mapping[str, sl.Instance], peers: Sequence[str], time_limit: float
    ) -> pd.DataFrame:
        """With one seed: peers are far enough behind for their noise not to matter."""
        chosen = dict(list(instances.items())[:: self.peers_every])
        methods = {label: PEERS[label] for label in peers}
        return self.run(chosen, methods, time_limit=time_limit, seeds=1)

    def engines(self, table: str = "engines_600s") -> pd.DataFrame:
        """What other engines are published to reach; no rows if that table is not at hand."""
        file, names = self.data / "catalogue" / f"{table}.csv", _ENGINES[table]
        if not file.is_file():
            return pd.DataFrame(columns=["best_known", *names.values()], dtype=float)
        return pd.read_csv(file, index_col="name")[["best_known", *names]].rename(columns=names)
