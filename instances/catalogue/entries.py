"""The list of benchmarks."""

import csv
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from shoplab.instances.catalogue.families import FAMILIES
from shoplab.models.problem import Objective, Shop
from shoplab.models.support.wording import did_you_mean

# A job shop's name with this ending is that shop under due dates and weights.
WITH_DUE_DATES = "-due"


@dataclass(frozen=True, kw_only=True)
class Benchmark:
    """A published instance. `credit` names its authors, and `values_from` the source of values."""

    name: str
    family: str
    shop: Shop
    objective: Objective
    n_jobs: int
    n_machines: int
    best_known: int
    lower_bound: int | None
    credit: str
    values_from: str
    seeds: tuple[int, ...] = field(repr=False)  # empty where the data are in a file
    rules: tuple[str, ...] = ()  # "alternatives", "setups" or both

    @property
    def optimal(self) -> bool:
        """Whether the published bound proves the best known value."""
        return self.best_known in (self.lower_bound, 0)


def benchmarks() -> tuple[Benchmark, ...]:
    """Every benchmark of the catalogue."""
    return tuple(map(_benchmark, _rows().values()))


def names() -> list[str]:
    return list(_rows())


def find(name: str) -> Benchmark | None:
    row = _rows().get(name.lower())
    return _benchmark(row) if row else None


def find_under_due_dates(name: str) -> Benchmark | None:
    """The job shop that a name such as ta01-due is made from."""
    if name.lower().endswith(WITH_DUE_DATES):
        benchmark = find(name[: -len(WITH_DUE_DATES)])
        if benchmark and _is_plain_job_shop(benchmark):
            return benchmark
    return None


def origin_of(benchmark: Benchmark) -> Benchmark:
    """The benchmark whose file or seeds give the data: la01 for la01-f1.3, and itself for most."""
    if benchmark.seeds or FAMILIES[benchmark.family].address:
        return benchmark
    return _benchmark(_rows()[benchmark.name.partition("-")[0]])


def is_variant(name: str) -> bool:
    """Whether the name extends an older one, as la01_edata and la01-f1.3 do."""
    return FAMILIES[_rows()[name]["family"]].variant


def is_known(name: str) -> bool:
    return bool(find(name) or find_under_due_dates(name))


def near_names(name: str) -> str:
    """A sentence that suggests names, led by a space; or nothing."""

    def unpadded(text: str) -> str:
        return re.sub(r"(?<!\d)0+(?=\d)|[-_ ]|\.txt$", "", text.lower())

    wanted = unpadded(name)
    same = [known for known in names() if unpadded(known) == wanted]
    return f" Did you mean {' or '.join(same)}?" if same else did_you_mean(name, names())


def read_data_file(name: str) -> list[dict[str, str]]:
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _is_plain_job_shop(benchmark: Benchmark) -> bool:
    problem = (benchmark.shop, benchmark.objective, benchmark.rules)
    return problem == (Shop.JOB_SHOP, Objective.MAKESPAN, ())


@cache
def _rows() -> dict[str, dict[str, str]]:
    return {row["name"]: row for row in read_data_file("benchmarks.csv")}


def _benchmark(row: dict[str, str]) -> Benchmark:
    family = FAMILIES[row["family"]]
    return Benchmark(
        name=row["name"],
        family=row["family"],
        shop=family.shop,
        objective=family.objective,
        n_jobs=int(row["jobs"]),
        n_machines=int(row["machines"]),
        best_known=int(row["best_known"]),
        lower_bound=int(row["lower_bound"]) if row["lower_bound"] else None,
        credit=family.credit,
        values_from=family.values_from,
        seeds=tuple(map(int, row["seeds"].split())),
        rules=family.rules,
    )
