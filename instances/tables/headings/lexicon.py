"""Looks up headings, sheets' names and cells in the word lists of languages/."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise

from shoplab.instances.tables.cells.units import UNIT_OF_WORD
from shoplab.instances.tables.headings.parsing import parse_heading, spelling, words_of

_UNSPACED = re.compile("[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]")  # Thai, Korean, CJK
_TIMES = {"duration", "time", "cycle_time", "piece_time"}
_OUTPUTS = {"quantity", "rate", "speed"}
# "Standard order" and "machine name" are not an order and a name.
_NEVER_QUALIFIED = {"order", "batch", "name", "id", "from", "to", "date", "value", "group"}


@lru_cache(maxsize=4096)
def concept(text: str) -> str | None:
    """What a heading means, as a key of [headings] in the language files."""
    heading, known = parse_heading(text), _section("headings")
    if found := known.get("".join(heading.words) or text.strip()):
        return found
    before, after = _around_per(text)
    if after and after[0].isdecimal():  # per 100 pieces
        return None
    if found := _ratio(before, after, heading.unit):
        return found
    core = heading.core
    found = _labelled(core)
    while not found and len(core) > 1 and core[0] in _words("qualifiers"):
        core = core[1:]
        found = _labelled(core) if _labelled(core) not in _NEVER_QUALIFIED else None
    if not found and len(core) > 1 and (side := {"from", "to"} & {core[0], core[-1]}):
        return f"{min(side)}_family"  # From job type
    if heading.unit and found in ("machine", "step", "task", "order", "stage"):
        return "duration"  # Machine hours
    return found


@lru_cache(maxsize=4096)
def mentions(text: str) -> frozenset[str]:
    """The keys of [mentions] that have a word in the text."""
    words = parse_heading(text).words
    pairs = [joined for a, b in pairwise(words) for joined in (a + b, b + a)]
    terms = [*words, *pairs, "".join(words)]
    terms += [term.removesuffix("time") for term in terms]
    found = set(_found("mentions", terms)) - {"processes"}
    if any(word.startswith(_process_stems()) for word in words):
        found.add("processes")
    return frozenset(found)


def kinds_named(name: str) -> list[str]:
    """The kinds of table that the name of a sheet or file speaks of."""
    words = words_of(name)
    return list(dict.fromkeys(_found("tables", [*map("".join, pairwise(words)), *words])))


def cell_means(cell: object, *meanings: str) -> str | None:
    """The first of these keys of [cells] under which the cell is listed."""
    text = spelling(str(cell)[:100])
    return next((key for key in meanings if text in _listed("cells").get(key, ())), None)


def has_word(cell: object, meaning: str) -> bool:
    """Whether the cell begins or ends with a word that is listed under this key of [cells]."""
    words = words_of(str(cell)[:100])
    return any(word in _listed("cells")[meaning] for word in (*words[:1], *words[-1:]))


def spellings(*concepts: str) -> list[str]:
    return [text for text, found in _section("headings").items() if found in concepts]


def is_label(word: str) -> bool:
    """Whether the word is one such as "no." or "id"."""
    return word in _words("labels")


def _labelled(core: tuple[str, ...]) -> str | None:
    """The concept of "Order", "Order no.", "ORDERID" or "No. order"."""
    known, key = _section("headings"), "".join(core)
    stems = [key, *(key.removesuffix(label) for label in _words("labels"))]
    if len(core) > 1 and is_label(core[0]):
        stems.append("".join(core[1:]))
    # What is left of "Paid" or "Fromage" without a label is no heading.
    return next((known[stem] for stem in stems if stem in known and _may_stand(stem, key)), None)


def _may_stand(stem: str, key: str) -> bool:
    return stem == key or _section("headings")[stem] not in ("from", "to", "weekday")


def _around_per(text: str) -> tuple[list[str], list[str]]:
    words = words_of(text[:200].replace("/", " per "))
    at = next((at for at, word in enumerate(words) if at and word in _words("per")), len(words))
    return words[:at], words[at + 1 :]


def _ratio(before: list[str], after: list[str], unit: str | None) -> str | None:
    """A time per piece, or pieces per time."""
    if not after or mentions(" ".join(before)) & {"descriptive", "setup", "operators", "measures"}:
        return None
    known = _section("headings")
    said = {known.get(word) for word in (*before, "".join(before))}
    if after[0] in _words("pieces") and (unit or said & _TIMES):
        return "piece_time"
    if after[0] in UNIT_OF_WORD and (said & _OUTPUTS or before[-1] in _words("pieces")):
        return "rate"
    return None


def _found(section: str, terms: list[str]) -> Iterator[str]:
    """Scripts without spaces are searched inside the words."""
    unspaced = [term for term in terms if _UNSPACED.search(term)]
    for key, listed in _listed(section).items():
        inside = (word in term for term in unspaced for word in listed if not word.isascii())
        if any(term in listed for term in terms) or any(inside):
            yield key


def _words(key: str) -> Mapping[str, None]:
    return _listed("words")[key]


@cache
def _process_stems() -> tuple[str, ...]:
    return tuple(_listed("mentions")["processes"])


@cache
def _section(section: str) -> dict[str, str]:
    """Each spelling's key."""
    keys: dict[str, str] = {}
    for language in _languages():
        for key, texts in language.get(section, {}).items():
            for text in texts:
                keys.setdefault(spelling(text) or text, key)
    return keys


@cache
def _listed(section: str) -> dict[str, dict[str, None]]:
    """Each key's spellings, in order."""
    listed: dict[str, dict[str, None]] = {}
    for language in _languages():
        for key, texts in language.get(section, {}).items():
            listed.setdefault(key, {}).update(dict.fromkeys(map(spelling, texts)))
    return listed


@cache
def _languages() -> list[dict[str, dict[str, list[str]]]]:
    folder = files("shoplab.instances.tables.headings") / "languages"
    found = [file for file in folder.iterdir() if file.name.endswith(".toml")]
    found.sort(key=lambda file: (file.name != "english.toml", file.name))
    return [tomllib.loads(file.read_text("utf-8")) for file in found]
