"""Finds installed fonts for the letters that matplotlib's own font lacks."""

import warnings
from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.figure import FigureBase
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from shoplab.models.errors import InputWarning

_LETTERS_SHOWN = 8


def fit_fonts(figure: FigureBase, *, warn: bool = False) -> None:
    """Give each text the fonts that it needs; `warn` of letters that no installed font has."""
    missing: set[str] = set()
    for text in figure.findobj(Text):
        if text.get_text().isascii():
            continue
        own = _letters_of(font_manager.findfont(text.get_fontproperties()))
        needed = {letter for letter in text.get_text() if letter.isprintable()} - own
        families = {letter: _family_with(letter) for letter in sorted(needed)}
        missing.update(letter for letter, family in families.items() if not family)
        if found := list(filter(None, families.values())):
            text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *found])))
    if warn and missing:
        letters = "".join(sorted(missing)[:_LETTERS_SHOWN])
        warnings.warn(
            f"No installed font has the letters {letters}, so the "
            "chart shows boxes for them. Install one, such as Noto Sans, and clear matplotlib's "
            "cache; or write an .html page, which uses the browser's fonts.",
            InputWarning,
            stacklevel=2,
        )


@cache
def _family_with(letter: str) -> str | None:
    return next((name for name, path in _families() if letter in _letters_of(path)), None)


@cache
def _families() -> list[tuple[str, str]]:
    """Upright ones, sans-serif first. Last Resort has a box for every letter."""
    usable = {
        (font.name, font.fname)
        for font in font_manager.fontManager.ttflist
        if font.style == "normal" and font.weight in (400, "normal", "regular")
        if not font.name.replace(" ", "").lstrip(".").startswith(("LastResort", "cm"))
    }
    return sorted(usable, key=lambda font: ("Sans" not in font[0], font))


@cache
def _letters_of(path: str) -> frozenset[str]:
    with suppress(OSError, RuntimeError):  # the font was removed, or is damaged
        return frozenset(map(chr, FT2Font(str(path)).get_charmap()))
    return frozenset()
