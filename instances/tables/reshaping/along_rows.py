"""Machines and times in pairs of columns: Machine 1, Time 1, Machine 2, Time 2."""

import re

from shoplab.instances.tables.cells.columns import Column, is_nothing
from shoplab.instances.tables.headings.lexicon import concept
from shoplab.instances.tables.headings.parsing import words_of
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.instances.tables.reshaping.long_form import Operation, lengthen, rows_are_steps

_DIGITS = re.compile(r"\d+(?:st|nd|rd|th)?")
_LETTERS = {"m": "machine", "p": "time", "t": "time", "s": "setup"}
_PARTS = {
    **dict.fromkeys(("machine", "work_centre"), "machine"),
    **dict.fromkeys(("duration", "time"), "time"),
    **dict.fromkeys(("step", "stage"), "step"),
    "setup": "setup",
}


def reshape_pairs_of_columns(reading: Reading) -> bool:
    groups: dict[str | None, list[Column]] = {}
    for column in reading.free:
        groups.setdefault(_part(column.heading), []).append(column)
    times = groups.get("time", [])
    machines = groups.get("machine") or groups.get("step", [])
    numbered = all(_DIGITS.search(column.heading) for column in (*machines, *times))
    if not times or len(machines) != len(times) or (len(times) == 1 and not numbered):
        return False
    # Machine ID and Machine name beside two times are not two steps.
    forms = {_DIGITS.sub("", column.heading).rstrip(". _") for column in machines}
    if len(forms) > 1 or len({column.unit for column in times}) > 1:
        return False
    setups = groups.get("setup", [])
    setups = setups if [c.unit for c in setups] == [c.unit for c in times] else []
    used = [*machines, *times, *setups]
    reading.free = [column for column in reading.free if column not in used]
    are_options = rows_are_steps(reading)
    operations = [
        Operation(
            row,
            None if are_options else step + 1,
            machine.cells[row],
            time.cells[row],
            setups[step].cells[row] if setups else "",
        )
        for row in range(reading.size)
        for step, (machine, time) in enumerate(zip(machines, times, strict=True))
        if not (
            is_nothing(machine.cells[row])
            and (is_nothing(time.cells[row]) or time.cells[row] in (0, "0"))
        )
    ]
    what = "a step's alternatives" if are_options else "a job's route"
    lengthen(reading, operations, used, times[0].unit, f"{what} in pairs of columns")
    return True


def _part(heading: str) -> str | None:
    bare = _DIGITS.sub(" ", heading)
    words = words_of(bare)
    if len(words) > 1 and words[0] == "o":  # O1 machine
        bare = " ".join(words[1:])
    if bare != heading and len(words) == 1 and words[0] in _LETTERS:
        return _LETTERS[words[0]]
    return _PARTS.get(concept(bare.strip(" ._-")) or "")
