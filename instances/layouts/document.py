"""shoplab's own JSON, which holds all of an instance exactly."""

import json
from dataclasses import replace
from datetime import datetime
from typing import Any

from shoplab.instances.exact_data import Step, exact_data
from shoplab.instances.json_text import exact_value, expect, refuse_other_keys, stored_number
from shoplab.instances.layouts import document_rules
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance, Options
from shoplab.models.problem import Rule, Shop
from shoplab.models.support.formats import INSTANCE_FORMAT, require_format
from shoplab.models.timeline import Timeline, stored_timeline

_PLAIN_FORMAT = 1
_KEYS = ("format", "name", "shop", "objective", "timeline", "machines", "jobs")
_JOB_KEYS = ("name", "route", "due", "weight", "release")
_JOB_RULE_KEYS = ("family", "lags")


def to_dict(instance: Instance) -> dict[str, Any]:
    """The instance as plain JSON values: in format 1, which 0.1.0 reads too, if that will do."""
    rules = document_rules.stored_rules(instance)
    jobs = _stored_jobs(instance)
    # Plans are matched to routes without the steps' labels, so those alone are not worth format 2.
    has_columns = instance.descriptions.of_jobs or instance.descriptions.of_operations
    is_plain = instance.is_plain and not has_columns and rules.keys() <= {"descriptions"}
    is_plain = is_plain and jobs[0].keys().isdisjoint(_JOB_RULE_KEYS)
    return {
        "format": _PLAIN_FORMAT if is_plain else INSTANCE_FORMAT,
        "name": instance.name,
        "shop": instance.shop.value,
        "objective": instance.objective.value,
        "timeline": stored_timeline(instance.timeline),
        "machines": list(instance.machine_names),
        **({} if is_plain else rules),
        "jobs": jobs,
    }


def is_document(given: Any) -> bool:
    """Whether this is meant as shoplab's JSON, rather than another program's."""
    return isinstance(given, dict) and (
        str(given.get("format")).isdecimal() or given.get("shop") in list(Shop)
    )


def from_dict(document: Any) -> Instance:
    """The instance that `to_dict` gave this for."""
    expect(document, dict, "the document", 'an object with "format" and "jobs"')
    if "operations" in document and "jobs" not in document:
        raise InputError("is a schedule, not an instance")
    version = expect(document.get("format"), int, '"format"', f"1 or {INSTANCE_FORMAT}")
    if version != _PLAIN_FORMAT:
        require_format(version, INSTANCE_FORMAT)
    refuse_other_keys(document, _KEYS + document_rules.RULE_KEYS, "the document")
    jobs = expect(document.get("jobs"), list, '"jobs"', "a list")
    routes = [_route(job, f"jobs[{index}]") for index, job in enumerate(jobs)]
    options = _options(document, jobs, routes)
    instance = _in_shop(document.get("shop", Shop.JOB_SHOP), routes, options)
    if (frozen := document.get("frozen")) is not None:
        instance = instance.freezing(document_rules.read_frozen(frozen, instance))
    if (columns := document.get("descriptions")) is not None:
        return replace(instance, descriptions=document_rules.read_descriptions(columns, instance))
    return instance


def write_document(instance: Instance) -> str:
    """One job per line, so that the file can be read and compared."""
    document = to_dict(instance)
    jobs = ",\n  ".join(map(json.dumps, document.pop("jobs")))
    rules = "".join(
        f'"{key}": {json.dumps(document.pop(key))},\n '
        for key in document_rules.RULE_KEYS
        if key in document
    )
    return f'{json.dumps(document)[:-1]}, {rules}"jobs": [\n  {jobs}\n]}}\n'


def _stored_jobs(instance: Instance) -> list[dict[str, Any]]:
    data = exact_data(instance)
    routes: list[Any]
    if Rule.ALTERNATIVES in instance.rules or instance.time_scale > 1:
        routes = [list(map(_stored_step, route)) for route in data.options]
    else:  # whole numbers are stored as they are
        routes = [list(map(list, route)) for route in data.routes]
    columns = zip(instance.job_names, routes, data.due, data.weights, data.release, strict=True)
    jobs: list[dict[str, Any]] = [
        {
            "name": name,
            "route": route,
            "due": None if due is None else stored_number(due),
            "weight": stored_number(weight),
            "release": stored_number(release),
        }
        for name, route, due, weight, release in columns
    ]
    if (families := instance.stated_rules.families) and not families.are_jobs:
        for job, family in zip(jobs, instance.families, strict=True):
            job["family"] = list(family) if isinstance(family, tuple) else family
    for job, lags in zip(jobs, data.lags or (), strict=False):
        job["lags"] = list(map(stored_number, lags))
    return jobs


def _stored_step(step: Step) -> list[Any]:
    pairs = [[machine, stored_number(duration)] for machine, duration in step.items()]
    return pairs if len(pairs) > 1 else pairs[0]


def _route(job: Any, place: str) -> list[Any]:
    refuse_other_keys(job, _JOB_KEYS + _JOB_RULE_KEYS, place)
    steps = expect(job.get("route"), list, f"{place}.route", "a list of [machine, duration]")
    return [_step(step, place) for step in steps]


def _step(step: Any, place: str) -> Any:
    """[machine, duration], or a list of those where there is a choice."""
    expect(step, list, f"a step of {place}", "[machine, duration]")
    if not (step and isinstance(step[0], list)):
        return [*step[:1], *map(exact_value, step[1:])]
    options = {}
    for pair in step:
        if not isinstance(pair, list) or len(pair) != 2:
            raise InputError(
                f"{place}: expected alternative machines as [[machine, duration], ...]"
            )
        if expect(pair[0], str | int, f"a machine of {place}", "a position") in options:
            raise InputError(f"{place}: a step lists machine {pair[0]!r} twice")
        options[pair[0]] = exact_value(pair[1])
    return options


def _options(document: dict[str, Any], jobs: list[Any], routes: list[list[Any]]) -> Options:
    job_names = _names([job.get("name", index) for index, job in enumerate(jobs)], "job")
    machine_names = _names(document.get("machines"), "machine")
    options = Options(
        due=[exact_value(job.get("due")) for job in jobs],
        weights=[exact_value(job.get("weight", 1)) for job in jobs],
        release=[exact_value(job.get("release", 0)) for job in jobs],
        objective=expect(document.get("objective"), str | None, '"objective"', "text"),
        name=expect(document.get("name"), str | None, '"name"', "text"),
        job_names=job_names,
        machine_names=machine_names,
        timeline=_timeline(document.get("timeline")),
    )
    if any("family" in job for job in jobs):
        kinds, expected = str | int | list, "a name, or a list with one per step"
        options["families"] = [
            expect(job.get("family"), kinds, f"jobs[{index}].family", expected)
            for index, job in enumerate(jobs)
        ]
    if any("lags" in job for job in jobs):
        options["lags"] = [
            list(
                map(
                    exact_value,
                    expect(
                        job.get("lags", [0] * len(route)), list, f"jobs[{index}].lags", "a list"
                    ),
                )
            )
            for index, (job, route) in enumerate(zip(jobs, routes, strict=True))
        ]
    return options | document_rules.rule_options(document, job_names, machine_names)


def _names(names: Any, kind: str) -> Any:
    for name in expect(names, list | None, f'"{kind}s"', "a list") or []:
        expect(name, str | int, f"the name of a {kind}", "text or a whole number")
    return names


def _timeline(given: Any) -> Timeline | None:
    if expect(given, dict | None, '"timeline"', "an object") is None:
        return None
    refuse_other_keys(given, ("start", "unit"), "the timeline")
    start, unit = (
        expect(given.get(key), str, f"timeline.{key}", "text") for key in ("start", "unit")
    )
    try:
        moment = datetime.fromisoformat(start)
    except ValueError:
        raise InputError(f"timeline.start is {start!r}; expected an ISO date and time") from None
    return Timeline(moment, unit)


def _in_shop(shop: Any, routes: list[list[Any]], options: Options) -> Instance:
    if shop not in list(Shop):
        raise InputError(f'"shop" is {shop!r}; expected {", ".join(Shop)}')
    if shop == Shop.JOB_SHOP or not routes:
        return Instance.job_shop(routes, **options)
    orders = [
        [step[0] if isinstance(step, list) and len(step) == 2 else None for step in route]
        for route in routes
    ]
    by_name = orders[0] and all(isinstance(machine, str) for machine in orders[0])
    names = options["machine_names"] or (orders[0] if by_name else range(len(orders[0])))
    if shop == Shop.SINGLE_MACHINE and len(names) > 1:
        raise InputError(f"a single machine shop has {len(names)} machines")
    line = list(names if by_name else range(len(names)))
    for name, order in zip(options["job_names"], orders, strict=True):
        if order != line or not order:
            raise InputError(
                f"job {name!r}: in a {Shop(shop).label} every route lists each machine once, "
                "in order; give duration 0 where a job skips one"
            )
    options |= Options(machine_names=names)
    if shop == Shop.FLOW_SHOP:
        return Instance.flow_shop([[step[1] for step in route] for route in routes], **options)
    return Instance.single_machine([route[0][1] for route in routes], **options)
