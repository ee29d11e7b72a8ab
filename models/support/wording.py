"""Pieces of messages."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def abridged(items: Sequence[str], most: int, separator: str = ", ") -> str:
    """The first items, and how many more there are."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return separator.join(items[:most]) + more


def did_you_mean(given: str, known: Iterable[str]) -> str:
    """A sentence naming the known words near a mistyped one, led by a space; or nothing."""
    near = get_close_matches(given.lower(), list(known), n=3)
    return f" Did you mean {' or '.join(near)}?" if near else ""
