"""The suites, and what each costs on 2 cores with one seed."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from benchmarks.claims import Findings
from benchmarks.settings import Setup
from benchmarks.suites import proofs, quality, real_shops
from benchmarks.suites.campaign_cost import campaign_cost
from benchmarks.suites.interpreter_lock import interpreter_lock
from benchmarks.suites.promises import promises
from benchmarks.suites.scale import scale
from benchmarks.suites.start_up import start_up
from benchmarks.suites.warm_start import warm_start
from shoplab.models.errors import ShoplabError


class Suite(NamedTuple):
    measure: Callable[[Setup], Findings | str]  # or Markdown that is ready
    cost: str
    cost_of_peers: str = ""


def _script(module: str) -> Callable[[Setup], str]:
    """A benchmark with its own `main` and options, at its default scale."""

    def measure(setup: Setup) -> str:
        command = [sys.executable, "-m", f"benchmarks.{module}"]
        done = subprocess.run(
            command, cwd=Path(__file__).parents[1], stdout=subprocess.PIPE, text=True
        )
        if done.returncode:
            raise ShoplabError(f"benchmarks.{module} ended with status {done.returncode}")
        return done.stdout.strip()

    return measure


SUITES = {
    "landmarks": Suite(quality.landmarks, "10 s"),
    "job-shop": Suite(quality.job_shop, "100 s", "4 min"),
    "two-stage": Suite(quality.two_stage, "80 s, or 60 s after job-shop", "3 min"),
    "flow-shop": Suite(quality.flow_shop, "2 min", "8 min"),
    "single-machine": Suite(quality.single_machine, "15 s", "12 min"),
    "job-shop-tardiness": Suite(quality.job_shop_tardiness, "50 s", "100 s; --long-peers 10 min"),
    "la-tardiness": Suite(real_shops.la_tardiness, "100 s", "100 s"),
    "flow-shop-makespan": Suite(real_shops.flow_shop_makespan, "80 s", "80 s"),
    "flexible": Suite(real_shops.flexible, "2 min", "2 min"),
    "flexible-proofs": Suite(real_shops.flexible_proofs, "15 s", "1 min"),
    "shapes": Suite(real_shops.shapes, "1 min", "1 min"),
    "single-machine-setups": Suite(real_shops.single_machine_setups, "1 min", "4 min"),
    "flow-shop-setups": Suite(real_shops.flow_shop_setups, "2 min", "2 min"),
    "job-shop-setups": Suite(real_shops.job_shop_setups, "1 min", "3 min"),
    "generated-plants": Suite(real_shops.plants, "30 s", "30 s; --long-peers 12 min"),
    "hidden-schedules": Suite(real_shops.hidden_schedules, "30 s"),
    "whole-families": Suite(real_shops.whole_families, "45 min"),
    "gil": Suite(interpreter_lock, "80 s"),
    "plant": Suite(proofs.plant, "15 s", "1 min"),
    "large": Suite(quality.large, "2 min", "12 min"),
    "job-shop-proofs": Suite(proofs.job_shop_proofs, "90 s", "4 min"),
    "flow-shop-proofs": Suite(proofs.flow_shop_proofs, "40 s", "4 min"),
    "single-machine-proofs": Suite(proofs.single_machine_proofs, "1 min", "55 min"),
    "warm-start": Suite(warm_start, "7 min", "7 min, or none after the quick sets"),
    "scale": Suite(scale, "75 s"),
    "promises": Suite(promises, "7 min"),
    "start-up": Suite(start_up, "90 s"),
    "campaign": Suite(campaign_cost, "45 s"),
    "tabu-speed": Suite(_script("tabu_speed"), "10 s"),
    "insertion-sweep": Suite(_script("insertion_sweep"), "under a minute"),
    "reading": Suite(_script("reading"), "1 min"),
    "plant-workbook": Suite(_script("plant_workbook"), "10 s"),
    "papers": Suite(_script("papers"), "up to 150 s"),
    "landscape": Suite(_script("landscape"), "90 s"),
}
