"""`shoplab landscape`."""

from pathlib import Path
from typing import Annotated, Any

from shoplab.cli import options
from shoplab.cli.console import printable
from shoplab.cli.options import option
from shoplab.cli.source import InstanceSource, takes_instance
from shoplab.models.errors import InputError
from shoplab.models.support.files import require_writable

Page = Annotated[Path, option("--out", "FILE.html", "The page to write.")]
Moves = Annotated[
    str | None,
    option(
        "--neighbourhood",
        "adjacent|swap|insert",
        "Default: insert, and adjacent on large instances.",
    ),
]
Measure = Annotated[
    str,
    option("--distance", "i2|disagree|successor|arcs", "Between schedules."),
]


@takes_instance
def landscape(
    source: InstanceSource,
    out: Page,
    neighbourhood: Moves = None,
    distance: Measure = "i2",
    time_limit: options.TimeLimit = 20,
    seed: options.Seed = 0,
    workers: options.Workers = None,
) -> None:
    """Show why an instance is hard, on one page."""
    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{out}: the report is a web page; expected a name that ends in .html")
    require_writable(out, [source.path])
    instance = source.load()

    from shoplab.landscape import survey

    choices: dict[str, Any] = {"neighbourhood": neighbourhood, "distance": distance}
    found = survey(instance, **choices, time_limit=time_limit, seed=seed, workers=workers)
    found.save(out)
    print(printable(f"{found.summary}\nThe page, with its plots: {out}"))
