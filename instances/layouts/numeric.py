"""The table of the layouts that are lines of numbers, and how to tell them apart."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from shoplab.instances.layouts import due_dates, flexible, or_library, setups, standard, taillard
from shoplab.instances.layouts.lines import Line, sizes_and_rows, split_lines, without_prose
from shoplab.instances.options import ReadOptions
from shoplab.instances.permutation import as_flow_shop
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.problem import Rule

Resemblance = Callable[[Line, list[Line]], bool]


class Layout(NamedTuple):
    read: Callable[[list[Line], ReadOptions], Instance]
    write: Callable[[Instance], str]
    # Whether the sizes and the rows have this shape, but for a slip.
    resembles: Resemblance = lambda header, rows: False
    options: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()  # those that it can hold


NUMERIC_LAYOUTS = {
    "standard": Layout(
        standard.read_standard, standard.write_standard, standard.resembles_standard
    ),
    "flexible": Layout(
        flexible.read_flexible,
        flexible.write_flexible,
        flexible.resembles_flexible,
        rules=(Rule.ALTERNATIVES,),
    ),
    "flow-shop": Layout(
        standard.read_flow_shop, lambda instance: standard.write_standard(as_flow_shop(instance))
    ),
    "or-library": Layout(
        or_library.read_collection, or_library.write_collection, options=("select",)
    ),
    "taillard-job-shop": Layout(
        taillard.read_job_shop, taillard.write_job_shop, taillard.resembles_job_shop, ("select",)
    ),
    "taillard-flow-shop": Layout(
        taillard.read_flow_shop, taillard.write_flow_shop, taillard.resembles_flow_shop, ("select",)
    ),
    "flow-shop-matrix": Layout(taillard.read_rows_of_jobs, taillard.write_rows_of_jobs),
    "flow-shop-due-dates": Layout(
        due_dates.read_due_dates_first,
        due_dates.write_due_dates_first,
        due_dates.resembles_due_dates_first,
    ),
    "vallada": Layout(due_dates.read_vallada, due_dates.write_vallada),
    "flow-shop-setups": Layout(
        setups.read_flow_shop_setups,
        setups.write_flow_shop_setups,
        setups.resembles_flow_shop,
        rules=(Rule.SETUPS,),
    ),
    "weighted-tardiness": Layout(
        or_library.read_weighted_tardiness,
        or_library.write_weighted_tardiness,
        or_library.resembles_weighted_tardiness,
        ("select", "jobs"),
    ),
    "single-machine-setups": Layout(
        setups.read_single_machine, setups.write_single_machine, rules=(Rule.SETUPS,)
    ),
}
# Open shops and parallel machines are published as bare matrices too, so the user has to say.
_BARE_MATRICES = {
    "flow-shop-matrix": taillard.resembles_rows_of_jobs,
    "taillard-flow-shop": taillard.resembles_rows_of_machines,
}


def read_numbers(lines: list[Line], options: ReadOptions, path: Path) -> Instance | None:
    """The instance in the chosen layout, or in the only one that fits; None if none resembles."""
    if layout := options.format or _labelled_layout(lines):
        return _read(layout, lines, options, path)
    candidates, matrices = _resembled(lines)
    if "flexible" in candidates and path.suffix.lower() == ".fjs":
        candidates, matrices = ["flexible"], []
    readings, errors = {}, {}
    for name in candidates:
        try:
            readings[name] = _read(name, lines, options, path)
        except InputError as error:
            errors[name] = error
    if matrices or len(set(readings.values())) > 1:
        raise _undecided(list(readings), matrices)
    if errors and not readings:
        raise _slip(errors)
    return next(iter(readings.values()), None)


def is_evident(text: str, layout: str) -> bool:
    """Whether the text is sure to be recognised as this layout."""
    lines = split_lines(text)
    labelled = _labelled_layout(lines)
    return labelled == layout if labelled else _resembled(lines) == ([layout], [])


def _resembled(lines: list[Line]) -> tuple[list[str], list[str]]:
    """The layouts that have the shape of these lines, and the bare matrices that do."""
    if all(line.is_prose for line in lines):
        return [], []
    shape = sizes_and_rows(lines)
    if due_dates.resembles_vallada(*shape):  # which begins as the standard layout does
        return ["vallada"], []
    names = [name for name, layout in NUMERIC_LAYOUTS.items() if layout.resembles(*shape)]
    # The extra row could hold anything, unless the sizes stand on two lines as published.
    if len(without_prose(lines)[0].words) > 1:
        names = [name for name in names if name != "flow-shop-due-dates"]
    return names, [name for name, resembles in _BARE_MATRICES.items() if resembles(*shape)]


def _labelled_layout(lines: list[Line]) -> str | None:
    """The layout that the file's own words give away."""
    words = [line for line in lines if not line.words[0].isdecimal()]
    if setups.has_headed_lists(words):
        return "single-machine-setups"
    if setups.has_matrix_labels(words):
        return "flow-shop-setups"
    if taillard.has_label(words, "times") and taillard.has_label(words, "machines"):
        return "taillard-job-shop"
    if taillard.has_title(words) and taillard.has_label(words, "processing", "times"):
        return "taillard-flow-shop"
    return "or-library" if any(map(or_library.is_title, words)) else None


def _read(layout: str, lines: list[Line], options: ReadOptions, path: Path) -> Instance:
    options.refuse_unused(("format", *NUMERIC_LAYOUTS[layout].options), f"the {layout} layout")
    instance = NUMERIC_LAYOUTS[layout].read(lines, options)
    # Where a file has no names for its instances, the readers give positions.
    name = f"{path.stem}-{instance.name}" if str(instance.name).isdecimal() else instance.name
    return replace(instance, name=name, notes=(f"Read in the {layout} layout.", *instance.notes))


def _undecided(readings: list[str], matrices: list[str]) -> InputError:
    flags = " or ".join(f"--format {name}" for name in readings + matrices)
    if readings:
        return InputError(f"its numbers fit several layouts, which differ in meaning; give {flags}")
    return InputError(
        "is a matrix that does not say what it describes. If it holds a flow shop's durations, "
        f"give {flags}" + (" (one row per job, or one per machine)" if len(matrices) > 1 else "")
    )


def _slip(errors: dict[str, InputError]) -> InputError:
    if len(errors) > 1:
        return InputError(
            f"resembles the {' and '.join(errors)} layouts, but fits none; "
            "give --format to see the cause"
        )
    ((layout, error),) = errors.items()
    return type(error)(f"in the {layout} layout (--format gives another): {error}")
