"""The files of LEKIN, a teaching system: jobs in .job, and work centres in the .mch beside it."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from shoplab.instances.cautions import warning
from shoplab.instances.decoding import decode
from shoplab.instances.exact_data import noted
from shoplab.instances.files import read_bytes
from shoplab.instances.layouts.lines import Line
from shoplab.instances.limits import MAX_ROWS, require_at_most
from shoplab.instances.options import ReadOptions
from shoplab.models.errors import InputError, UnsupportedError, blaming
from shoplab.models.instance import Instance, Options
from shoplab.models.rules.calendar import Calendar
from shoplab.models.support.exact_numbers import Exact

_SAMPLE_CHARACTERS = 5000
_KEY = re.compile(r"^[ \t]*(job|oper|workcenter|status|schedule) *:", re.IGNORECASE | re.MULTILINE)
_DESCRIPTIVE = ("rgb", "comment", "shop", "ordinary", "flexible")
_NEUTRAL = {"batch": "1", "speed": "1"}
_FIRST_STATUS = "A"


@dataclass
class _Record:
    """A job, a work centre or a machine: its name, and the `Key: value` lines below it."""

    kind: str
    name: str
    entries: dict[str, list[Line]] = field(default_factory=dict)

    def text(self, key: str, default: str) -> str:
        return self.entries[key][0].words[0] if key in self.entries else default

    def number(self, key: str, default: Exact | None) -> Exact | None:
        return self.entries[key][0].values()[0] if key in self.entries else default


class _Machine(NamedTuple):
    centre: str
    name: str
    release: Exact
    setups: dict[tuple[str | None, str], Exact]


def is_lekin(text: str) -> bool:
    keys = {key.lower() for key in _KEY.findall(text[:_SAMPLE_CHARACTERS])}
    return "oper" in keys or {"workcenter", "status"} <= keys


def read_lekin(text: str, options: ReadOptions, path: Path) -> Instance:
    if first := _KEY.search(text):
        if first[1].lower() == "workcenter":
            raise InputError("holds LEKIN's machines; give the .job file, and this is read with it")
        if first[1].lower() == "schedule":
            raise InputError("holds LEKIN's schedules, not an instance; give the .job file")
    jobs = _records(text, {"job": ("release", "due", "weight", "oper")})
    steps = [[_operation(line) for line in job.entries.get("oper", [])] for job in jobs]
    centres = list(dict.fromkeys(centre for route in steps for centre, _, _ in route))
    machines, note = _machines_beside(path, centres, options)
    of_centre = {name: [on.name for on in machines if on.centre == name] for name in centres}
    due = [job.number("due", None) for job in jobs]
    keywords = Options(
        job_names=[job.name for job in jobs],
        machine_names=[machine.name for machine in machines],
        due=due if any(due) else None,  # LEKIN writes 0 where none were entered
        weights=[job.number("weight", 1) for job in jobs],
        release=[job.number("release", 0) for job in jobs],
        calendars={on.name: Calendar(closed=[(0, on.release)]) for on in machines if on.release},
    )
    if setups := {machine.name: machine.setups for machine in machines if machine.setups}:
        families = [[status for _, _, status in route] for route in steps]
        keywords |= Options(setups=setups, families=families)
    if len(machines) == 1 and all(len(route) == 1 for route in steps):
        instance = Instance.single_machine([route[0][1] for route in steps], **keywords)
    else:
        routes = [[dict.fromkeys(of_centre[on], time) for on, time, _ in route] for route in steps]
        instance = Instance.job_shop(routes, **keywords)
    return noted(instance, "Read in the lekin layout.", note)


def _records(text: str, keys: dict[str, tuple[str, ...]]) -> list[_Record]:
    """`keys` has the kinds of record, and what may stand below each."""
    require_at_most(text.count("\n"), 2 * MAX_ROWS, "lines")
    records: list[_Record] = []
    for number, content in enumerate(text.split("\n"), start=1):
        word, colon, rest = content.partition(":")
        key, line = word.strip().lower(), Line(number, [rest.strip().strip('"')])
        is_title = not (colon or records)
        if is_title or key in ("", *_DESCRIPTIVE) or _NEUTRAL.get(key) == line.words[0]:
            continue
        if key in keys:
            records.append(_Record(key, line.words[0]))
        elif records and key in keys[records[-1].kind]:
            if key in records[-1].entries and key not in ("oper", "setup"):
                raise line.error(f"{records[-1].name} has {word.strip()} twice")
            records[-1].entries.setdefault(key, []).append(line)
        else:
            shown = " ".join(content.split())[:60]
            raise UnsupportedError(f"line {number}: {shown!r} is not supported in a LEKIN file")
    return records


def _operation(line: Line) -> tuple[str, Exact, str]:
    match [part.strip() for part in line.words[0].split(";")]:
        case [centre, time, *status] if centre and len(status) <= 1:
            (duration,) = Line(line.number, [time]).durations(1)
            return centre, duration, "".join(status) or _FIRST_STATUS
    raise line.error(f"expected an operation as WORKCENTER;DURATION;STATUS, got {line.words[0]!r}")


def _machines_beside(
    path: Path, centres: list[str], options: ReadOptions
) -> tuple[list[_Machine], str]:
    if (file := _machine_file(path)) is None:
        return [_Machine(centre, centre, 0, {}) for centre in centres], warning(
            f"There is no {path.stem}.mch beside it, so each work centre is taken to be one "
            "machine, without setups."
        )
    data = read_bytes(file)
    with blaming(file.name):
        machines = _machines(decode(data, options.encoding)[0])
        known = {machine.centre for machine in machines}
        if missing := [centre for centre in centres if centre not in known]:
            raise InputError(f"has no work centre {missing[0]!r}, which the jobs use")
    return machines, f"The machines are those of {file.name}."


def _machine_file(path: Path) -> Path | None:
    """The .mch of the same name; or the folder's only one, beside its only .job."""
    jobs, machines = (
        list(path.parent.glob(f"*.{end}")) for end in ("[jJ][oO][bB]", "[mM][cC][hH]")
    )
    namesakes = [file for file in machines if file.stem.lower() == path.stem.lower()]
    return next(
        iter(namesakes or (machines if len(machines) == 1 and jobs == [path] else [])), None
    )


def _machines(text: str) -> list[_Machine]:
    centres: list[tuple[_Record, list[_Record]]] = []
    keys = {"workcenter": ("release", "status", "setup"), "machine": ("release", "status")}
    for record in _records(text, keys):
        if record.kind == "workcenter":
            centres.append((record, []))
        elif not centres:
            raise InputError(f"the machine {record.name!r} stands above the first work centre")
        else:
            centres[-1][1].append(record)
    machines = [_machine(centre, own) for centre, listed in centres for own in listed or [centre]]
    names = Counter(machine.name for machine in machines)
    return [
        on._replace(name=f"{on.centre}/{on.name}") if names[on.name] > 1 else on for on in machines
    ]


def _machine(centre: _Record, own: _Record) -> _Machine:
    """A status is a family. The machine's own is the one that it is set up for at first."""
    status = own.text("status", centre.text("status", _FIRST_STATUS))
    setups: dict[tuple[str | None, str], Exact] = {}
    for line in centre.entries.get("setup", []):
        for entry in line.words[0].split():
            if entry.count(";") != 2:
                raise line.error(f"expected a setup as FROM;TO;TIME, got {entry!r}")
            before, after, time = entry.split(";")
            (setups[before, after],) = Line(line.number, [time]).durations(1, "setup")
            if before == status:
                setups[None, after] = setups[before, after]
    release = max(record.number("release", 0) or 0 for record in (centre, own))
    return _Machine(centre.name, own.name, release, setups)
