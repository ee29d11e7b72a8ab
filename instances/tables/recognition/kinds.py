"""Tells what each of several tables holds, from its name, its headings and its cells."""

from shoplab.instances.tables.cells.columns import Column
from shoplab.instances.tables.cells.contents import has_clock_times, has_dates, has_numbers
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.headings.lexicon import concept, kinds_named, mentions
from shoplab.instances.tables.headings.vocabulary import is_numbered_machine, symbols
from shoplab.instances.tables.recognition.reading import Reading, of_kind
from shoplab.instances.tables.recognition.unsupported import rule_of_table

_FEATURES = {
    "job": "order batch job",
    "product": "product material routing",
    "label": "task name id",
    "step": "step stage",
    "machine": "machine machines work_centre work-centre line alternatives",
    "route": "route",
    "time": "duration total_duration time piece_time cycle_time time-per-piece",
    "rate": "rate",
    "setup": "setup changeover",
    "job data": "due deadline delivery release arrival weight importance priority quantity",
    "from": "from from_family",
    "to": "to to_family",
    "start": "start start_date",
    "end": "end end_date",
    "date": "date",
    "days": "weekday days every",
    "after": "after",
    "before": "before",
    "value": "value",
    "setting": "setting",
    "family": "family type",
    "machine data": "count speed efficiency calendar group",
}
_FEATURE = {name: feature for feature, names in _FEATURES.items() for name in names.split()}

RULE_KINDS = ("shifts", "downtime", "changeovers", "precedences")

Features = dict[str, Column]


def decide_kinds(readings: list[Reading]) -> None:
    """A table that fits no kind keeps None."""
    if len(readings) == 1:
        readings[0].kind = "operations"
    decided = [reading for reading in readings if reading.kind is None]
    for reading in decided:
        reading.kind = _kind(reading, readings)
    _keep_routed_operations(readings, decided)
    if not of_kind(readings, "operations"):
        # Its questions will say what it lacks.
        rest = of_kind(decided, "orders") or [r for r in decided if r.kind in (None, "products")]
        rest = [reading for reading in rest if not rule_of_table(reading)]
        if rest:
            max(rest, key=_promise).kind = "operations"


def matrix_labels(reading: Reading) -> Column | None:
    """The column whose cells are the headings again, as in a square matrix."""
    headings = {clean_name(column.heading) for column in reading.table.columns}
    for column in reading.table.columns[:3]:
        names = set(map(clean_name, column.filled))
        if len(names & headings) > max(len(names) / 2, 1):
            return column
    return None


def _kind(reading: Reading, readings: list[Reading]) -> str | None:
    has, said = features(reading), kinds_named(reading.name)
    if "value" in has and ("setting" in has or "settings" in said):
        return "settings"
    if reading.name.lower() == "frozen" and {"job", "start"} <= has.keys():
        return "frozen"
    if rule_of_table(reading):
        return None
    if kind := _of_pairs(reading, has, said, readings) or _of_periods(has, said):
        return kind
    if "downtime" in said and not has.keys() & {"job", "product"}:
        return "downtime"
    if set(said) & set(RULE_KINDS) and not has.keys() & {"job", "product", "machine data", "setup"}:
        return None
    if "machines" in said and not has.keys() & {"job", "product", "time"}:
        return "machines" if has.keys() & {"machine", "label", "step"} else None
    return _of_jobs(reading, has, said) or _of_machines(has)


def _of_pairs(
    reading: Reading, has: Features, said: list[str], readings: list[Reading]
) -> str | None:
    """Changeovers and precedences both have a row, or a cell, per pair."""
    if labels := matrix_labels(reading):
        named = not has_numbers(labels) and not any(
            map(is_numbered_machine, map(str, labels.filled))
        )
        corner = concept(labels.heading) in ("from", "family") or "setup" in mentions(
            labels.heading
        )
        # A sheet may be named after its machine alone.
        is_bare = not labels.heading and not said and not mentions(reading.name) - {"processes"}
        if "changeovers" in said or (
            named and (corner or (is_bare and _are_families(labels, readings)))
        ):
            return "changeovers"
    if {"from", "to"} <= has.keys() and not has_dates(has["from"]):
        if "precedences" in said:
            return "precedences"
        timed = has.keys() & {"time", "setup", "value"}
        by_family = concept(has["from"].heading) == "from_family" or not has_numbers(has["from"])
        if "changeovers" in said or (timed and by_family):
            return "changeovers"
    if "after" in has and not has.keys() & {"time", "machine", "job data"}:
        paired = "before" in has and not has.keys() & {"job", "label"}
        return "precedences" if paired or "precedences" in said else None
    return None


def _are_families(labels: Column, readings: list[Reading]) -> bool:
    columns = (features(reading).get("family") for reading in readings)
    names = set(map(clean_name, labels.filled))
    return any(names & set(map(clean_name, column.filled)) for column in columns if column)


def _of_periods(has: Features, said: list[str]) -> str | None:
    begin, end = has.get("from") or has.get("start"), has.get("to") or has.get("end")
    if has.keys() & {"job", "product"} or not (begin and end):
        return None
    if "downtime" in said or (not said and "downtime" in kinds_named(begin.heading)):
        return "downtime"
    if "machines" in said and "shifts" not in said:
        return "machines"
    if "shifts" in said or "days" in has or (has_clock_times(begin) and "date" not in has):
        return "shifts"
    return None


def _of_jobs(reading: Reading, has: Features, said: list[str]) -> str | None:
    worked = "time" in has or "route" in has or _has_machine_columns(reading)
    if not has.keys() & {"job", "product"} and not ("label" in has and (worked or said)):
        return "operations" if worked and ("job data" in has or "operations" in said) else None
    if worked or "step" in has or ("rate" in has and "job" not in has):
        return "operations"
    if "job" in has or "job data" in has or "orders" in said:
        return "orders"
    return "products" if "product" in has or "products" in said else None


def _of_machines(has: Features) -> str | None:
    other = has.keys() & {"job", "product", "from", "start", "date", "time"}
    return "machines" if "machine" in has and not other else None


def _keep_routed_operations(readings: list[Reading], decided: list[Reading]) -> None:
    """Orders may have a total time, and an old plan has operations: neither is the routing."""
    tables = of_kind(readings, "operations")
    plans = [r for r in tables if r in decided and {"start", "end"} <= features(r).keys()]
    if len(plans) < len(tables):
        for reading in plans:
            reading.kind = None
    tables = of_kind(readings, "operations")
    routed = [reading for reading in tables if reading not in decided or _is_routed(reading)]
    for reading in tables:
        if routed and reading not in routed:
            has = features(reading)
            reading.kind = "orders" if has.keys() & {"job", "job data"} else "products"


def _is_routed(reading: Reading) -> bool:
    has = features(reading)
    timed = has.keys() & {"time", "rate"}
    return bool(timed and has.keys() & {"machine", "step", "route"}) or _has_machine_columns(
        reading
    )


def _has_machine_columns(reading: Reading) -> bool:
    headings = [column.heading for column in reading.free if has_numbers(column)]
    likely = [
        text for text in headings if is_numbered_machine(text) or "processes" in mentions(text)
    ]
    return bool(reading.across) or len(likely) > 1


def features(reading: Reading) -> Features:
    lettered = symbols(column.heading for column in reading.free)
    found = [(lettered.get(c.heading) or concept(c.heading), c) for c in reversed(reading.free)]
    named = [*found, *reading.named.items()]
    return {_FEATURE[name]: column for name, column in named if name in _FEATURE}


def _promise(reading: Reading) -> tuple[bool, int, int]:
    numeric = sum(map(has_numbers, reading.free))
    return "operations" in kinds_named(reading.name), len(features(reading)), numeric
