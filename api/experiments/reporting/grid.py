"""A titled table of text, and how figures are written in one."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

NOTHING = "-"
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<!\w)_|_(?!\w)")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


class Grid(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    note: str = ""  # Markdown, never a user's text

    def to_markdown(self) -> str:
        cells = [[literal(cell) for cell in row] for row in (self.header, *self.rows)]
        cells.insert(1, ["---"] * len(self.header))
        table = "\n".join(f"| {' | '.join(row)} |" for row in cells)
        return "\n\n".join(filter(None, (f"## {self.title}", table, self.note)))


def literal(text: object) -> str:
    """The text on one line, safe from being read as Markdown or HTML."""
    return _MARKUP.sub(r"\\\g<0>", _CONTROL.sub(" ", str(text)))


def percent(share: Any) -> str:
    return NOTHING if pd.isna(share) else f"{share:.2%}"


def seconds(duration: Any) -> str:
    return NOTHING if pd.isna(duration) else f"{duration:.{3 if duration < 1 else 2}f} s"


def figure(value: Any, decimals: int = 6) -> str:
    """A value without an exponent or trailing zeros."""
    return NOTHING if pd.isna(value) else f"{value:#.{decimals}f}".rstrip("0").removesuffix(".")


def probability(p_value: float) -> str:
    return "below 0.0001" if p_value < 1e-4 else f"{p_value:.4f}"
