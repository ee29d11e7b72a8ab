"""The roles that columns play in each kind of table, and the headings that stand for them.

A role lists keys of [headings] in the files of languages/, the surest first.
"""

import re
from collections.abc import Iterable, Mapping

from shoplab.instances.tables.headings.lexicon import concept

# A heading's concept -> its role, and its rank among the concepts for that role: 0 is the surest.
Vocabulary = Mapping[str, tuple[str, int]]

_SYMBOLS = {"j": "job", "m": "machine", "p": "duration", "d": "due", "r": "release", "w": "weight"}
_SUBSCRIPTED = re.compile(r"([a-z])(?:_\{?|\[|\()?[ijk]{1,2}[])}]?", re.IGNORECASE)
_TIME_ON_MACHINE = re.compile(r"p_?j?\d+", re.IGNORECASE)
_NUMBERED = re.compile(r"(\D*?)[ _#.-]*(\d+)")


def meaning(text: str, vocabulary: Vocabulary) -> tuple[str, int] | None:
    return vocabulary.get(concept(text) or "")


def roles_of(vocabulary: Vocabulary) -> list[str]:
    return list(dict.fromkeys(role for role, _ in vocabulary.values()))


def symbols(headings: Iterable[str]) -> dict[str, str]:
    """The roles of the textbook's symbols: p_i, or p and d where they are not machines A to D."""
    texts = list(headings)
    found = {text: letter for text in texts if (letter := subscripted_letter(text))}
    letters = [text for text in texts if len(text) == 1 and text.isalpha()]
    lowered = set(map(str.lower, letters))
    has_times = "p" in lowered or sum(bool(_TIME_ON_MACHINE.fullmatch(t)) for t in texts) > 1
    if has_times and lowered & set("drw") and lowered <= _SYMBOLS.keys():
        found |= {letter: letter.lower() for letter in letters}
    return {text: _SYMBOLS[letter] for text, letter in found.items() if letter in "pdrw" or
            len(text) == 1}  # fmt: skip


def subscripted_letter(heading: str) -> str | None:
    """The p of p_i."""
    found = _SUBSCRIPTED.fullmatch(heading)
    return found[1].lower() if found else None


def is_numbered_machine(text: str) -> bool:
    """Whether the text is like M1 or Machine 2."""
    found = _NUMBERED.fullmatch(text)
    kinds = ("machine", "stage", "work_centre", "line")
    return found is not None and (found[1].lower() == "m" or concept(found[1]) in kinds)


def number_jobs(headings: list[str], *, bare: bool = False) -> bool:
    """Whether the headings are like J1, J2 or Order 1, Order 2; with `bare`, also like 1, 2."""
    found = [match for heading in headings if (match := _NUMBERED.fullmatch(heading))]
    if not found or len(found) < len(headings) or len({match[1] for match in found}) > 1:
        return False
    if prefix := found[0][1]:
        return prefix.lower() == "j" or concept(prefix) in ("order", "task", "product", "batch")
    numbers = [int(match[2]) for match in found]
    return bare and numbers[0] < 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _vocabulary(**roles: str) -> Vocabulary:
    return {
        name: (role.strip("_").replace("_", "-"), rank)
        for role, concepts in roles.items()
        for rank, name in enumerate(concepts.split())
    }


_JOB_DATA = {
    "product": "product material",
    "routing": "routing",
    "quantity": "quantity",
    "family": "family",
    "due": "due delivery deadline",
    "release": "release arrival",
    "weight": "weight importance",
    "after": "after",
    "before": "before",
    "status": "status done",
}
_JOB = "order batch task name id"
_PLACE = {"machine": "machine machines line", "work_centre": "work_centre"}
_SPAN = {"from_": "from start start_date", "to": "to end end_date"}

OPERATIONS = _vocabulary(
    job=_JOB,
    step="step stage",
    **_PLACE,
    alternatives="alternatives",
    route="route",
    count="count",
    duration="duration time total_duration",
    time_per_piece="piece_time cycle_time",
    rate="rate",
    remaining="remaining",
    setup="setup",
    teardown="teardown",
    wait="wait",
    transport="transport",
    **_JOB_DATA,
)

VOCABULARIES = {
    "operations": OPERATIONS,
    "orders": _vocabulary(job=_JOB, **_JOB_DATA),
    "products": _vocabulary(product="product material name id", family="family"),
    "machines": _vocabulary(
        machine="machine machines name id",
        work_centre="work_centre group stage step type line",
        count="count quantity",
        speed="speed",
        efficiency="efficiency",
        rate="rate",
        setup="setup",
        calendar="calendar shift",
        days="weekday",
        **_SPAN,
        release="release arrival",
        family="first_family",
        resumable="resumable",
    ),
    "shifts": _vocabulary(
        calendar="calendar shift name",
        **_PLACE,
        days="weekday",
        date="date",
        **_SPAN,
        break_from="break_start",
        break_to="break_end",
        every="every",
    ),
    "downtime": _vocabulary(
        **_PLACE, calendar="calendar", date="date weekday", **_SPAN, duration="duration"
    ),
    "changeovers": _vocabulary(
        **_PLACE,
        from_="from_family from",
        to="to_family to",
        time="changeover setup time duration value",
    ),
    "precedences": _vocabulary(from_="after from_family from", to="before to_family to order task"),
    "frozen": _vocabulary(job="order", step="step", machine="machine", start="start"),
    "settings": _vocabulary(setting="setting name id", value="value"),
}

# What marks the row of headings: in a lone table, and in one of several.
LONE_TABLE = {
    name: (role, rank)
    for name, (role, rank) in OPERATIONS.items()
    if role not in ("count", "after", "before", "status", "rate", "remaining")
}
ANY_TABLE = {
    name: found for kind in reversed(VOCABULARIES.values()) for name, found in kind.items()
}

PLANS = _vocabulary(
    job="order batch product material task name id",
    step="step stage",
    machine="machine machines work_centre line",
    duration="duration time cycle_time",
    start="start start_date from",
    end="end end_date to",
)
