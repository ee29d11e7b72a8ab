"""`shoplab instances`."""

import sys
from collections import Counter
from typing import TYPE_CHECKING, Annotated, Any

import typer

from shoplab.cli import options
from shoplab.cli.console import print_json, print_table, printable
from shoplab.cli.options import option
from shoplab.models.errors import InputError
from shoplab.models.problem import Objective
from shoplab.models.support.wording import counted

if TYPE_CHECKING:
    from shoplab.instances import Benchmark

Patterns = Annotated[
    list[str] | None,
    typer.Argument(metavar="[PATTERN]...", help="Names, globs such as 'la*', families or sets."),
]
ShopName = Annotated[str | None, option("--shop", "SHOP", "job-shop, flow-shop, single-machine.")]
Goal = Annotated[Objective | None, typer.Option("--objective", help="Only this objective.")]
RuleName = Annotated[str | None, option("--rule", "RULE", "alternatives, setups, or none.")]
Jobs = Annotated[str | None, option("--jobs", "N|A-B", "Such as 20, or 10-50.")]
Machines = Annotated[str | None, option("--machines", "N|A-B", "Such as 5, or 5-10.")]
Solved = Annotated[
    bool | None,
    typer.Option("--optimal/--open", help="Whether a published bound proves the best known value."),
]
Offline = Annotated[bool, typer.Option("--offline", help="Only those that need no download.")]
Download = Annotated[
    bool,
    typer.Option("--download", help="Fetch their files for use offline, instead of listing them."),
]

_RULES = ("alternatives", "setups", "none")
_SHOWN = (
    *("name", "shop", "rules", "objective", "jobs", "machines"),
    *("lower_bound", "best_known", "credit"),
)


def instances(
    patterns: Patterns = None,
    shop: ShopName = None,
    objective: Goal = None,
    jobs: Jobs = None,
    machines: Machines = None,
    optimal: Solved = None,
    offline: Offline = False,
    as_json: options.Json = False,
    rule: RuleName = None,
    download: Download = False,
) -> None:
    """List the published benchmarks and their best known values."""
    from shoplab.instances.catalogue.downloads import is_offline
    from shoplab.instances.catalogue.patterns import matching_benchmarks
    from shoplab.instances.generators.kinds import read_shop

    kind, job_counts = shop and read_shop(shop), _counts(jobs, "--jobs")
    machine_counts = _counts(machines, "--machines")
    if rule not in (None, *_RULES):
        raise InputError(f"--rule is {rule!r}; expected one of {', '.join(_RULES)}")
    found = [
        benchmark
        for benchmark in matching_benchmarks(patterns or ["*"])
        if kind in (None, benchmark.shop)
        and objective in (None, benchmark.objective)
        and rule in (None, *(benchmark.rules or ["none"]))
        and optimal in (None, benchmark.optimal)
        and benchmark.n_jobs in job_counts
        and benchmark.n_machines in machine_counts
        and (not offline or is_offline(benchmark))
    ]
    if download:
        _download([benchmark.name for benchmark in found], as_json=as_json)
    elif as_json:
        print_json(list(map(_facts, found)))
    else:
        shown = (
            _facts(item) | {"shop": item.shop.replace("_", "-"), "rules": ",".join(item.rules)}
            for item in found
        )
        rows = [[facts[key] for key in _SHOWN] for facts in shown]
        print_table([key.replace("_", " ") for key in _SHOWN], rows)


def _download(names: list[str], *, as_json: bool) -> None:
    from shoplab.instances import download

    paths = download(names)
    if as_json:
        print_json(list(map(str, paths)))
        return
    print(f"Ready for use offline: {counted(len(names), 'benchmark')}")
    for folder, count in Counter(path.parent for path in paths).items():
        print(printable(f"{counted(count, 'file')} in {folder}"))


def _facts(benchmark: "Benchmark") -> dict[str, Any]:
    sizes = {"jobs": benchmark.n_jobs, "machines": benchmark.n_machines}
    keys = (*_SHOWN, "optimal", "family", "values_from")
    return {key: sizes.get(key) or getattr(benchmark, key) for key in keys}


def _counts(text: str | None, flag: str) -> range:
    low, dash, high = (text or "-").partition("-")
    try:
        return range(int(low or 0), int((high if dash else low) or sys.maxsize) + 1)
    except ValueError:
        raise InputError(
            f"{flag} is {text!r}; expected a number, or a range such as 10-50"
        ) from None
