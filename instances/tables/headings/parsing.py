"""The parts of a heading, whatever its case, spacing and punctuation."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from shoplab.instances.tables.cells.units import UNIT_IN_BRACKETS, UNIT_OF_WORD

_LONGEST = 200
_BRACKETS = re.compile(r"[(\[【](.*?)[)\]】]")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-zD])")
_ACCENTS = re.compile("[\u0300-\u036f]")
_STRUCK_LETTERS = str.maketrans("\u0131łøđ", "ilod")  # Unicode does not take these apart
_WORD = re.compile(r"(?:[^\W_]|[\u3099\u309a\u0e31-\u0e4e])+")  # with Japanese and Thai marks


class Heading(NamedTuple):
    words: tuple[str, ...]
    core: tuple[str, ...]  # without the unit or a remark in brackets
    unit: str | None


@lru_cache(maxsize=1024)
def parse_heading(text: str) -> Heading:
    text = unicodedata.normalize("NFKC", text[:_LONGEST])
    remarks = words_of(" ".join(_BRACKETS.findall(text)))
    words = words_of(_BRACKETS.sub(" ", text)) or remarks
    unit = next(filter(None, map(_unit_in_brackets, remarks)), None)
    core = list(words)
    # A lone letter is a unit in duration_h, but not in the name of Oven H.
    if core and (last := _unit(core[-1])) and (len(core[-1]) > 1 or text[-2:-1] in ("_", "/")):
        unit = last
        core = core[:-2] if core[-2:-1] == ["in"] else core[:-1]
    spoken = words_of(text.replace("/", " per "))
    if "per" in spoken[1:-1]:  # m/h is per hour, and min/pc is in minutes
        at = spoken.index("per", 1)
        unit = _unit(spoken[at + 1]) or _unit(spoken[at - 1]) or unit
    everything = words if words is remarks else [*words, *remarks]
    return Heading(tuple(everything), tuple(core or words), unit)


def same_heading(first: str, second: str) -> bool:
    return first == second or spelling(first) == spelling(second) != ""


def spelling(text: str) -> str:
    """The letters and digits alone."""
    return "".join(words_of(text))


def words_of(text: str) -> list[str]:
    bare = _CAMEL_CASE.sub(" ", text).casefold()
    if not bare.isascii():
        bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", bare)).translate(_STRUCK_LETTERS)
    return _WORD.findall(bare)


def _unit(word: str) -> str | None:
    return UNIT_OF_WORD.get(unicodedata.normalize("NFC", word))


def _unit_in_brackets(word: str) -> str | None:
    return _unit(word) or UNIT_IN_BRACKETS.get(unicodedata.normalize("NFC", word))
