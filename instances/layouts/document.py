"""shoplab's own JSON, which holds all of an instance exactly."""

import json
import re
from collections.abc import Collection
from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from typing import Any

from shoplab.instances.exact_data import exact_data
from shoplab.instances.json_text import expect
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.instance import Instance, Options
from shoplab.models.problem import Shop
from shoplab.models.support.exact_numbers import Exact, to_exact
from shoplab.models.support.formats import INSTANCE_FORMAT, require_format
from shoplab.models.timeline import Timeline, stored_timeline

_KEYS = ("format", "name", "shop", "objective", "timeline", "machines", "jobs")
_JOB_KEYS = ("name", "route", "due", "weight", "release")
_FRACTION = re.compile(r"-?[0-9]{1,40}/[1-9][0-9]{0,40}")


def to_dict(instance: Instance) -> dict[str, Any]:
    """The instance as plain JSON values. A number that no short decimal equals is text: "1/3"."""
    return {
        "format": INSTANCE_FORMAT,
        "name": instance.name,
        "shop": instance.shop.value,
        "objective": instance.objective.value,
        "timeline": stored_timeline(instance.timeline),
        "machines": list(instance.machine_names),
        "jobs": [
            {
                "name": name,
                "route": [[machine, _stored(duration)] for machine, duration in route],
                "due": None if due is None else _stored(due),
                "weight": _stored(weight),
                "release": _stored(release),
            }
            for name, route, due, weight, release in zip(
                instance.job_names, *exact_data(instance), strict=True
            )
        ],
    }


def from_dict(document: Any) -> Instance:
    """The instance that `to_dict` gave this for."""
    expect(document, dict, "the document", 'an object with "format" and "jobs"')
    if "operations" in document and "jobs" not in document:
        raise InputError("is a schedule, not an instance")
    version = expect(document.get("format"), int, '"format"', str(INSTANCE_FORMAT))
    require_format(version, INSTANCE_FORMAT)
    _refuse_other_keys(document, _KEYS, "the document")
    jobs = expect(document.get("jobs"), list, '"jobs"', "a list")
    routes = [_route(job, f"jobs[{index}]") for index, job in enumerate(jobs)]
    options = Options(
        due=[_number(job.get("due")) for job in jobs],
        weights=[_number(job.get("weight", 1)) for job in jobs],
        release=[_number(job.get("release", 0)) for job in jobs],
        objective=expect(document.get("objective"), str | None, '"objective"', "text"),
        name=expect(document.get("name"), str | None, '"name"', "text"),
        job_names=_names([job.get("name", index) for index, job in enumerate(jobs)], "job"),
        machine_names=_names(document.get("machines"), "machine"),
        timeline=_timeline(document.get("timeline")),
    )
    return _in_shop(Instance.job_shop(routes, **options), document.get("shop", Shop.JOB_SHOP))


def write_document(instance: Instance) -> str:
    """A job a line, so that the file can be read and compared."""
    document = to_dict(instance)
    jobs = ",\n  ".join(map(json.dumps, document.pop("jobs")))
    return f'{json.dumps(document)[:-1]}, "jobs": [\n  {jobs}\n]}}\n'


def _stored(number: Exact) -> int | float | str:
    if isinstance(number, int):
        return number
    return float(number) if to_exact(float(number)) == number else str(number)


def _number(value: Any) -> Any:
    return Fraction(value) if isinstance(value, str) and _FRACTION.fullmatch(value) else value


def _route(job: Any, place: str) -> list[Any]:
    _refuse_other_keys(expect(job, dict, place, "an object"), _JOB_KEYS, place)
    steps = expect(job.get("route"), list, f"{place}.route", "a list of [machine, duration]")
    return [list(map(_number, step)) if isinstance(step, list) else step for step in steps]


def _names(names: Any, kind: str) -> Any:
    for name in expect(names, list | None, f'"{kind}s"', "a list") or []:
        expect(name, str | int, f"the name of a {kind}", "text or a whole number")
    return names


def _timeline(given: Any) -> Timeline | None:
    if expect(given, dict | None, '"timeline"', "an object") is None:
        return None
    _refuse_other_keys(given, ("start", "unit"), "the timeline")
    start, unit = (
        expect(given.get(key), str, f"timeline.{key}", "text") for key in ("start", "unit")
    )
    try:
        moment = datetime.fromisoformat(start)
    except ValueError:
        raise InputError(f"timeline.start is {start!r}; expected an ISO date and time") from None
    return Timeline(moment, unit)


def _in_shop(instance: Instance, shop: Any) -> Instance:
    if shop not in list(Shop):
        raise InputError(f'"shop" is {shop!r}; expected {", ".join(Shop)}')
    if shop == Shop.JOB_SHOP:
        return instance
    if shop == Shop.SINGLE_MACHINE and instance.n_machines > 1:
        raise InputError(f"a single machine shop has {instance.n_machines} machines")
    line = list(range(instance.n_machines))
    for name, route in zip(instance.job_names, instance.routes, strict=True):
        if [machine for machine, _ in route] != line:
            raise InputError(
                f"job {name!r}: in a {Shop(shop).label} every route lists each machine once, "
                "in order; give duration 0 where a job skips one"
            )
    return replace(instance, shop=Shop(shop))


def _refuse_other_keys(entries: dict[str, Any], known: Collection[str], place: str) -> None:
    for key in entries:
        if key not in known:
            raise UnsupportedError(
                f"{place} has {key!r}, which is not supported; the keys are {', '.join(known)}"
            )
