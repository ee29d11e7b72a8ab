"""`shoplab solve`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from shoplab.cli import options
from shoplab.cli.console import print_json, printable
from shoplab.cli.keeping import Keep, Until, load_keeping
from shoplab.cli.options import option
from shoplab.cli.source import InstanceSource, takes_instance
from shoplab.models.errors import InputError
from shoplab.models.running.interrupts import deferred_interrupts
from shoplab.models.support.arguments import key_values

if TYPE_CHECKING:
    from shoplab.models.result import Result
    from shoplab.reports.changes import Changes

MethodName = Annotated[str, option("--method", "NAME", "See `shoplab methods`.")]
WarmStart = Annotated[
    Path | None,
    option("--warm-start", "FILE", "A schedule to improve: .json, .csv, .xlsx."),
]
Outputs = Annotated[
    list[Path] | None,
    option(
        "--out",
        "FILE",
        "Write .csv, .xlsx, .json, .html, or a Gantt chart as .png, .svg, .pdf. Repeatable.",
    ),
]


@takes_instance
def solve(
    source: InstanceSource,
    method: MethodName = "auto",
    params: options.Params = None,
    time_limit: options.TimeLimit = 10,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    max_iterations: options.MaxIterations = None,
    target: options.Target = None,
    warm_start: WarmStart = None,
    keep: Keep = None,
    until: Until = None,
    out: Outputs = None,
    as_json: options.Json = False,
) -> None:
    """Find a schedule, check it, and prove a bound on it."""
    import shoplab as sl
    from shoplab.cli.progress import live_progress
    from shoplab.cli.summary import print_summary
    from shoplab.reports.document import result_document
    from shoplab.reports.saving import require_savable
    from shoplab.validation.checking import require_valid

    for path in out or []:
        require_savable(path, [source.path])
    settings = key_values(params, "--param")
    parameters = sl.methods.find(method).parameters.from_settings(settings)
    instance, kept = load_keeping(source, keep, until)
    start = kept.warm_start if kept else None
    if warm_start is not None:
        start = source.read_schedule(warm_start, instance)
        require_valid(start, f"{warm_start}: the warm start")

    with deferred_interrupts():
        with live_progress() as callback:
            result = sl.solve(
                instance,
                parameters,
                time_limit,
                seed,
                workers,
                warm_start=start,
                max_iterations=max_iterations,
                target=target,
                callback=callback,
            )
        changes = kept.changes(result.schedule) if kept else []
        # Files come first: a reader that closes the pipe early must not cost them.
        written = [path for path in out or [] if _saved(result, path, changes)]
    if as_json:
        print_json(result_document(result, changes))
    else:
        print_summary(result, source.published(instance), written, changes)
    if len(written) < len(out or []):
        raise InputError(f"not every file was written; {_rescue(result, printed=as_json)}")


def _saved(result: "Result", path: Path, changes: "Changes" = ()) -> bool:
    from shoplab.reports.saving import save

    try:
        save(result, path, changes=changes)
    except InputError as error:
        print(f"Error: {printable(error)}", file=sys.stderr)
        return False
    return True


def _rescue(result: "Result", *, printed: bool) -> str:
    """Keep a result that could not go where it was asked to, and say where it is."""
    from shoplab.models.support.cache_folder import cache_folder
    from shoplab.reports.document import result_document

    if not printed:
        name = f"{result.instance.fingerprint[:12]}-{result.value}.json"
        if (folder := cache_folder("rescued")) and _saved(result, folder / name):
            return f"the result is kept in {folder / name}, which --warm-start reads"
        print_json(result_document(result))
    return "the result is on standard output, as JSON"
