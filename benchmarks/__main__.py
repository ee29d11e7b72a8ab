"""Measures shoplab against its targets and its peers, and prints Markdown.

Finished runs are kept in --out and shared by the suites, so a command that was cut short resumes.
They are not repeated when shoplab's code changes: use a new folder then.
"""

import argparse
import os
import sys
import time
from importlib.util import find_spec
from pathlib import Path

from benchmarks.catalogue import SUITES
from benchmarks.claims import Claim, claims_grid
from benchmarks.records import records_grid
from benchmarks.settings import Setup
from shoplab.experiments.reporting.grid import Grid
from shoplab.experiments.runs import environment
from shoplab.models.errors import ShoplabError
from shoplab.models.running.threads import available_cores
from shoplab.models.support.files import write_atomically
from shoplab.models.support.wording import did_you_mean

ROOT = Path(__file__).resolve().parents[1]


def main(arguments: list[str] | None = None) -> int:
    """Exits with 2 if a suite could not be run. A missed target is a finding, not an error."""
    names, setup = _parse(arguments)
    if (files := setup.data / "files").is_dir():
        os.environ.setdefault("SHOPLAB_DATA", str(files))
    computer = environment.describe_computer(environment.hardware(), environment.versions())
    print(f"{computer}. Cores per run: {setup.threads}. Seeds: {setup.seeds}.\n")
    claims: list[Claim] = []
    status = 0
    for name in names:
        began = time.monotonic()
        try:
            claims += _measure(name, setup)
        except ShoplabError as error:
            print(f"{name} was not measured: {error}", file=sys.stderr)
            status = 2
        print(f"{name} took {time.monotonic() - began:.0f} s", file=sys.stderr)
    summary = claims_grid("All targets", claims if len(names) > 1 else [], setup.every)
    print(_markdown([summary, records_grid(setup.records)]))
    return status


def _measure(name: str, setup: Setup) -> list[Claim]:
    found, claims = SUITES[name].measure(setup), []
    if not isinstance(found, str):
        claims = list(found.claims)
        found = _markdown([*found.grids, claims_grid(f"Targets: {name}", claims, setup.every)])
    print(found, end="\n\n", flush=True)
    setup.out.mkdir(parents=True, exist_ok=True)
    write_atomically(setup.out / f"{name}.md", found + "\n")
    return claims


def _markdown(grids: list[Grid]) -> str:
    return "\n\n".join(grid.to_markdown() for grid in grids if grid.rows)


def _parse(arguments: list[str] | None) -> tuple[list[str], Setup]:
    costs = [
        f"  {name:24}{suite.cost}"
        + (f" (peers: {suite.cost_of_peers})" if suite.cost_of_peers else "")
        for name, suite in SUITES.items()
    ]
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog="\n".join(["suites, and about what they take on 2 cores with one seed:", *costs]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add, count = parser.add_argument, {"type": _count, "metavar": "N"}
    folder = {"type": lambda text: Path(text).resolve(), "metavar": "DIR"}
    add("suites", nargs="*", metavar="SUITE", help="default: all")
    add("--seeds", **count, default=1, help="default: 1; peers get one")
    add("--time-limit", type=float, metavar="S", help="in place of each suite's own")
    add("--threads", **count, default=min(2, available_cores()), help="cores per run; default: 2")
    add("--every", **count, default=1, help="a sample: every Nth instance")
    add("--peers", action="store_true", help="run plain CP-SAT and PyJobShop too")
    add("--peers-every", **count, default=1, help="peers on every Nth instance of the sample")
    add("--long-peers", action="store_true", help="add the runs of 120 s, where a suite has any")
    add("--out", **folder, default=ROOT / ".benchmarks", help="default: .benchmarks")
    files = Path(os.environ.get("SHOPLAB_DATA") or ROOT / ".benchmarks" / "data" / "files")
    add("--data", **folder, default=files.resolve().parent,
        help="holds files/, large/ and catalogue/; default: parent of SHOPLAB_DATA")  # fmt: skip
    add("--records", **folder, default=ROOT / "benchmarks" / "records",
        help="where schedules that beat a published value are kept")  # fmt: skip
    settings = vars(parser.parse_intermixed_args(arguments))
    names = settings.pop("suites") or list(SUITES)
    for name in set(names) - SUITES.keys():
        parser.error(f"there is no suite {name!r}.{did_you_mean(name, SUITES)}")
    if settings["peers"] and not find_spec("pyjobshop"):
        parser.error("--peers needs PyJobShop: pip install '.[peers]'")
    return names, Setup(**settings)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number, 1 or more; got {text!r}")
    return int(text)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
