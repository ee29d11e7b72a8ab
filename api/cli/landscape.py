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
        "adjacent|swap|insert|reassign",
        "Default: insert, and adjacent on large instances.",
    ),
]
Measure = Annotated[
    str,
    option(
        "--distance",
        "i2|disagree|successor|arcs|assignment",
        "The measure of distance between schedules.",
    ),
]
Methods = Annotated[
    list[str] | None,
    option(
        "--method",
        "NAME",
        "Draw this method's schedules too. It is named as in `shoplab bench`, so it may be your "
        "MODULE:FUNCTION or exec:COMMAND. Repeatable.",
    ),
]
TimePerRun = Annotated[
    float | None,
    option("--time-per-run", "S", "Seconds for each run of a method. Default: 25 runs fit."),
]
Plans = Annotated[
    list[Path] | None, option("--schedule", "FILE", "Draw this schedule too. Repeatable.")
]


@takes_instance
def landscape(
    source: InstanceSource,
    out: Page,
    neighbourhood: Moves = None,
    distance: Measure = "i2",
    methods: Methods = None,
    schedules: Plans = None,
    max_iterations: options.MaxIterations = None,
    time_per_run: TimePerRun = None,
    time_limit: options.TimeLimit = 20,
    seed: options.Seed = 0,
    workers: options.Workers = None,
) -> None:
    """Show why an instance is hard: its fitness landscape, as a page."""
    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{out}: the report is a web page; expected a name that ends in .html")
    require_writable(out, [source.path, *(schedules or ())])
    instance = source.load()

    from shoplab.landscape import survey
    from shoplab.validation.checking import require_valid

    choices: dict[str, Any] = {"neighbourhood": neighbourhood, "distance": distance}
    choices |= {"max_iterations": max_iterations, "time_per_run": time_per_run}
    choices["methods"] = [*(methods or ())]
    if schedules:
        plans = [source.read_schedule(file, instance) for file in schedules]
        for file, plan in zip(schedules, plans, strict=True):
            require_valid(plan, f"{file}: the schedule")
        choices["methods"].append(plans)
    found = survey(instance, **choices, time_limit=time_limit, seed=seed, workers=workers)
    found.save(out)
    print(printable(f"{found.summary}\nThe page, with its plots: {out}"))
