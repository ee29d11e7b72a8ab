"""An inspection as a mapping file to edit."""

import json
import re
import textwrap
from collections.abc import Iterator
from datetime import date

from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.headings.vocabulary import VOCABULARIES, roles_of
from shoplab.instances.tables.recognition.directions import KINDS, mapping_of
from shoplab.instances.tables.recognition.inspection import Inspection
from shoplab.instances.tables.recognition.mapping import SETTINGS
from shoplab.instances.tables.recognition.reading import (
    ACROSS,
    DESCRIBE,
    IGNORE,
    IGNORED,
    KEY,
    MACHINE_MATRIX,
    STEP_DETAILS,
    TIME_MATRIX,
    Reading,
    samples,
)
from shoplab.instances.tables.recognition.summary import OPEN, UNUSED, part_of
from shoplab.instances.tables.reshaping.long_form import MADE
from shoplab.models.support.formats import MAPPING_FORMAT

_EXAMPLES = {
    "start_time": "2027-03-01 08:00",
    "unit": "hours",
    "per_piece": True,
    "day_first": True,
}
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


def mapping_text(inspection: Inspection, given: ReadOptions) -> str:
    """What is open or unused is written as a comment, so the file settles nothing by itself."""
    lines = [
        *_comment("How shoplab reads this export: give the file as --mapping. A column or table "
                  "that is not listed is recognised as usual. To settle a line that begins with #, "
                  "remove the # and fill it in."),
        *_comment(f"A table's kind is one of: {', '.join(KINDS)}."),
        f"format = {MAPPING_FORMAT}",
    ]  # fmt: skip
    asked = {key for question in inspection.findings.questions for key in question.answer}
    for key in SETTINGS:
        if (value := given.given().get(key)) is not None:
            lines.append(f"{key} = {_toml(value)}")
        elif key in asked and key in _EXAMPLES:
            lines.append(f"# {key} = {_toml(_EXAMPLES[key])}")
    for reading in inspection.readings:
        lines += _table(reading, given)
    for name in inspection.skipped:
        lines += ["", f"[tables.{_toml(name)}]", f"kind = {_toml(IGNORED)}"]
    return "\n".join(lines) + "\n"


def _table(reading: Reading, options: ReadOptions) -> Iterator[str]:
    name = f"tables.{_toml(reading.name)}"
    yield from ("", f"[{name}]")
    if reading.kind is None:
        yield f"# kind = {_toml(IGNORED)}"
    elif reading.is_matrix:
        yield f"kind = {_toml(TIME_MATRIX if reading.layout else MACHINE_MATRIX)}"
    else:
        yield f"kind = {_toml(reading.kind)}"
    if reading.kind in (IGNORED, STEP_DETAILS):
        return
    if reading.kind in VOCABULARIES:
        roles = [*roles_of(VOCABULARIES[reading.kind]), ACROSS, KEY, DESCRIBE, IGNORE]
        yield from _comment(f"Roles: {', '.join(roles)}.")
    yield f"[{name}.columns]"
    headings = [column.heading for column in reading.table.columns]
    for column in reading.table.columns:
        if column.position == MADE or not column.heading or headings.count(column.heading) > 1:
            continue
        part = part_of(reading, column)
        if column.table not in (None, reading.name):  # from a table that is joined to this one
            continue
        if reading.is_matrix and part in (ACROSS, "job"):
            continue
        # What says nothing this week may say something next week.
        settled = part not in (OPEN, UNUSED) and column not in reading.unconfirmed
        settled &= part != IGNORE or column in reading.ignored_by_user
        entry = f"{_toml(column.heading)} = {_toml(IGNORE if part in (OPEN, UNUSED) else part)}"
        remark = _UNPRINTABLE.sub(" ", f"{part}: " * (part in (OPEN, UNUSED)) + samples(column))
        yield f"{'' if settled else '# '}{entry}  # {remark or 'empty'}"
    mapping = mapping_of(reading.name, options, is_alone=reading.is_alone)
    for heading, values in mapping.values.items() if mapping else ():
        yield f"[{name}.values.{_toml(heading)}]"
        yield from (f"{_toml(cell)} = {_toml(value)}" for cell, value in values.items())


def _toml(value: object) -> str:
    plain = value if isinstance(value, bool | int | float) else str(value)
    if isinstance(value, date):
        plain = value.isoformat()
    return json.dumps(plain, ensure_ascii=False).replace("\x7f", "\\u007f")


def _comment(text: str) -> list[str]:
    return textwrap.wrap(
        text, 100, initial_indent="# ", subsequent_indent="# ", break_on_hyphens=False
    )
