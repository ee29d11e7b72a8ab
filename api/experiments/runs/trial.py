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

    @property
    def limits(self) -> dict[str, Any]:
        """What a user's function or program may be told, besides the instance."""
        limits = {name: limit for name, limit in vars(self.budget).items() if limit is not None}
        return {"seed": self.seed, "threads": self.threads, **limits}

    @cached_property
    def key(self) -> str:
        return hashlib.sha256(json.dumps(self.settings, sort_keys=True).encode()).hexdigest()[:16]

    @property
    def file_name(self) -> str:
        words = (self.label[-40:], self.algorithm.name[-40:], self.seed, self.key)
        return re.sub(r"[^A-Za-z0-9_-]+", "_", "-".join(map(str, words))).lstrip("-") + ".json"
