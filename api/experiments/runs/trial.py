"""One run that is still to be made."""

import hashlib
import json
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from shoplab.experiments.runs.algorithm import Algorithm
from shoplab.experiments.runs.environment import versions
from shoplab.models.instance import Instance
from shoplab.models.running.budget import Budget

_HOUR = 3600


@dataclass(frozen=True)
class Trial:
    label: str  # the instance's name in the campaign
    instance: Instance
    algorithm: Algorithm
    seed: int
    budget: Budget
    threads: int

    @property
    def labels(self) -> tuple[str, str, int]:
        return self.label, self.algorithm.label, self.seed

    @cached_property
    def settings(self) -> dict[str, Any]:
        """All that the outcome depends on. A stored run stands in for a trial only if it agrees."""
        return {
            "instance": self.label,
            "fingerprint": self.instance.fingerprint,
            "method": self.algorithm.name,
            "parameters": dict(self.algorithm.parameters),
            "code": self.algorithm.code and self.algorithm.code.digest,
            "seed": self.seed,
            **vars(self.budget),
            "threads": self.threads,
            "shoplab": versions()["shoplab"],
        }

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(json.dumps(self.settings, sort_keys=True).encode()).hexdigest()[:16]

    @property
    def file_name(self) -> str:
        words = (self.label[-40:], self.algorithm.name[-40:], self.seed, self.key)
        return re.sub(r"[^A-Za-z0-9_-]+", "_", "-".join(map(str, words))).lstrip("-") + ".json"

    @property
    def default_timeout(self) -> float:
        """Seconds after which the run counts as hung. Checking a huge schedule takes some."""
        limit = self.budget.time_limit
        return _HOUR if limit is None else 1.5 * limit + 10 + self.instance.n_operations // 20_000
