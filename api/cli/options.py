"""The options that several commands share, so that each has one spelling."""

from typing import Annotated, Any

import typer


def option(flag: str, metavar: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=meaning)


Json = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Seed = Annotated[int, option("--seed", "N", "The seed of the random numbers.")]
TimeLimit = Annotated[float, option("--time-limit", "S", "The time limit, in seconds.")]
Workers = Annotated[int | None, option("--workers", "N", "Cores to use. Default: all.")]
MaxIterations = Annotated[
    int | None,
    option("--max-iterations", "N", "Stop after this many iterations of the method."),
]
Target = Annotated[float | None, option("--target", "VALUE", "Stop at this value or better.")]
Timeout = Annotated[
    float | None,
    option("--timeout", "S", "Seconds until a run fails. Default: 1.5 x time limit + 10."),
]
Params = Annotated[
    list[str] | None,
    option("--param", "KEY=VALUE", "A parameter from `shoplab methods NAME`. Repeatable."),
]
