"""`shoplab verify`."""

import math
import random
import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, Annotated, Any

import typer

from shoplab.cli import options
from shoplab.cli.console import print_json, print_table, printable
from shoplab.cli.options import option
from shoplab.cli.reader_flags import ReaderFlags, spread
from shoplab.models.errors import InputError
from shoplab.models.support.arguments import key_values

if TYPE_CHECKING:
    import pandas as pd

Words = Annotated[
    list[str],
    typer.Argument(
        metavar="[HEURISTIC] INSTANCE...",
        help="The heuristic, unless --method gives it. Then names, globs, named sets or files.",
    ),
]
Method = Annotated[
    list[str] | None,
    option(
        "--method",
        "HEURISTIC",
        "MODULE:FUNCTION, FILE.py:FUNCTION or 'exec:./solver {instance} {out}'.",
    ),
]
Params = Annotated[
    list[str] | None, option("--param", "KEY=VALUE", "A keyword for the function. Repeatable.")
]
Gap = Annotated[
    str | None, option("--gap", "GAP", "Exit with 1 if a gap is above this: 0.05 or 5%.")
]
ThenGap = Annotated[
    str | None, option("--then-gap", "GAP", "The same for the second objective. Default: any.")
]
TimeLimit = Annotated[
    float,
    option("--time-limit", "S", "Seconds for each proof, and for a heuristic that takes a limit."),
]
Seed = Annotated[int | None, option("--seed", "N", "The seed, for a heuristic that takes one.")]


@spread("reader", ReaderFlags)
def verify(
    words: Words,
    reader: ReaderFlags,
    method: Method = None,
    params: Params = None,
    gap: Gap = None,
    then_gap: ThenGap = None,
    time_limit: TimeLimit = 10,
    seed: Seed = None,
    timeout: options.Timeout = None,
    as_json: options.Json = False,
) -> None:
    """Check your heuristic, and measure its gaps to proven optima.

    Exit status 1 if a schedule is missing or invalid, or further from optimal than --gap.
    """
    import numpy as np

    from shoplab.verification import verifying
    from shoplab.verification.asserting import describe_failures
    from shoplab.verification.naming import with_settings

    heuristic, *sources = (method or []) + words
    if not sources or len(method or ()) > 1:
        raise InputError(
            "expected one heuristic and some instances: shoplab verify plan.py:plan ta01"
        )
    allowed = math.inf if gap is None else _share(gap, "--gap")
    then_allowed = None if then_gap is None else _share(then_gap, "--then-gap")
    heuristic = with_settings(heuristic, key_values(params, "--param"))
    instances = reader.load_all(sources)
    # As in a campaign, so that a function which draws from these gives the same answer each time.
    random.seed(seed or 0)
    np.random.seed((seed or 0) % 2**32)  # noqa: NPY002
    with redirect_stdout(sys.stderr):  # what the function prints is no part of the table
        table = verifying.verify(
            heuristic, instances, time_limit=time_limit, seed=seed, timeout=timeout
        )

    failures = describe_failures(table, allowed, then_allowed)
    if as_json:
        print_json({"passed": not failures, "instances": _records(table)})
    else:
        _print(table)
    if failures:
        print(printable(failures), file=sys.stderr)
        raise typer.Exit(1)


def _share(text: str, flag: str) -> float:
    try:
        share = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        share = math.nan
    if not share >= 0:
        raise InputError(f"{flag} is {text!r}; expected a share, 0 or more, such as 0.05 or 5%")
    return share


def _records(table: "pd.DataFrame") -> list[dict[str, Any]]:
    """JSON has neither NaN nor infinity."""
    finite = table.replace(math.inf, math.nan)
    return finite.astype(object).where(finite.notna(), None).to_dict("records")


def _print(table: "pd.DataFrame") -> None:
    rows = [
        [
            row.instance,
            f"{row.value:.16g}" if row.valid else "failed",
            f"{row.lower_bound:.16g}",
            "optimum" if row.proven else "bound",
            f"{'' if row.proven else 'at most '}{row.gap:.2%}" if row.valid else "",
            f"{row.time:.2f} s",
        ]
        for row in table.itertuples()
    ]
    header = ["instance", "value", "against", "which is", "gap", "time"]
    if "then_gap" in table:
        header += ["then", "against", "gap"]
        for cells, row in zip(rows, table.itertuples(), strict=True):
            second = f"{row.then_value:.16g}", f"{row.then_lower_bound:.16g}", f"{row.then_gap:.2%}"
            cells += ("", "", "") if math.isnan(row.then_gap) else second
    print_table(header, rows)
    if len(gaps := table.loc[table["valid"], "gap"]) > 1:
        print(f"\nMean gap {gaps.mean():.2%}, worst {gaps.max():.2%}")
