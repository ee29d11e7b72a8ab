"""Guesses the code page of text that is not Unicode."""

import re
from collections import Counter

_OTHER_SCRIPTS = ["cp1251", "cp1252", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "gbk", "big5"]
_WESTERN = ["äöüß", "àâçèéêëîïôùûœ", "áéíñóúü", "àáâãçéêíóôõú", "àèéìòù", "åæøé", "åäöé"]
_CENTRAL = ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"]
# The accented letters of the languages that each code page serves. Ties go to the first.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ["çğıİöşüâ"],
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
    "cp1257": ["ąčęėįšųūž", "āčēģīķļņšūž"],
    "cp852": _CENTRAL,
}
_KANA = re.compile("[\u3041-\u30fc]{2}")
_USUAL_SIGNS = "\xa0°§µ€\u2013\u2019“”Ø"


def guess_code_page(sample: bytes) -> str:
    """Accents stand alone among plain letters, where other scripts come in runs.

    A table has too few accents for statistics, so among the Latin code pages the one is taken
    that comes closest to the alphabet of a single language.
    """
    runs = re.findall(rb"[\x80-\xff]+", sample)
    high = b"".join(runs)
    in_words = re.findall(rb"[A-Za-z][\x80-\xff]{2}[a-z]", sample)  # as in Größe
    if len(high) - len(in_words) > 1.5 * len(runs):
        if _KANA.search(sample.decode("cp932", "replace")):
            return "cp932"  # of a short table, statistics would make Korean
        from charset_normalizer import from_bytes

        lines = b"\n".join(line for line in sample.split(b"\n")[:1000] if not line.isascii())
        if match := from_bytes(lines, cp_isolation=_OTHER_SCRIPTS).best():
            return match.encoding
    # Signs such as £ and ³ stand beside digits, where no letter of any language is expected.
    lettered = re.sub(rb"(?<=\d)[\x80-\xbf]|[\x80-\xbf](?= ?\d)|(?<=\bm)[\xb2\xb3]\B", b"", sample)
    high = b"".join(re.findall(rb"[\x80-\xff]+", lettered))
    oddity = {name: _oddity(high.decode(name, "replace"), _ALPHABETS[name]) for name in _ALPHABETS}
    # The commonest code page may hold several languages at once, so another has to fit far better.
    return min(oddity, key=lambda name: oddity[name] * (1 if name == "cp1252" else 2))


def _oddity(text: str, alphabets: list[str]) -> int:
    """A letter of another language counts once, and what is no letter at all three times."""
    counts = Counter(text)
    return min(
        sum(
            count * (1 if sign.isalpha() else 3)
            for sign, count in counts.items()
            if sign not in alphabet + alphabet.upper() + _USUAL_SIGNS
        )
        for alphabet in alphabets
    )
