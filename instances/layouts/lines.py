"""A benchmark file as lines of numbers, which remember where they stood."""

import re
import reprlib
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from shoplab.instances.limits import MAX_NUMBERS, MAX_ROWS, require_at_most
from shoplab.instances.numerals import read_numeral, write_numeral
from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_MACHINES, MAX_OPERATIONS
from shoplab.models.support.exact_numbers import Exact

Item = TypeVar("Item")

_SAMPLE = 100  # rows that show a layout's shape
_COMMENT = re.compile(r"(?:#|//).*")
_LIKE_SPACE = '\ufeff\u200b";'
_SIZES_WITH_COMMA = re.compile(r"^[ \t]*+\d++ *+(?:, *+\d*+[ \t]*+)++$", re.MULTILINE)
_NUMBER = re.compile(r"[-+\u2212]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?")


class Line(NamedTuple):
    number: int
    words: list[str]

    @property
    def is_prose(self) -> bool:
        """A title or a label, unlike a line of numbers with a slip in it."""
        sample = self.words[:8]
        numbers = sum(bool(_NUMBER.fullmatch(word)) for word in sample)
        return numbers == 0 or (2 * numbers < len(sample) + 1 and not _NUMBER.match(sample[0]))

    def whole(self, position: int) -> int:
        """The word at this position as a count; 0 if it is none."""
        value = read_numeral(self.words[position]) if position < len(self.words) else None
        return max(value, 0) if isinstance(value, int) else 0

    def values(self) -> list[Exact]:
        digits = "".join(self.words)
        if digits.isdecimal() and len(digits) < 20 * len(self.words):
            try:
                return list(map(int, self.words))
            except ValueError:
                raise self.error("a number is too large") from None
        return [self._value(word) for word in self.words]

    def exactly(self, count: int, what: str) -> list[Exact]:
        if len(self.words) != count:
            raise self.error(f"expected {count} {what}, found {len(self.words)}")
        return self.values()

    def durations(self, count: int, kind: str = "duration") -> list[Exact]:
        durations = self.exactly(count, f"{kind}s")
        self.refuse_negative(durations, kind)
        return durations

    def refuse_negative(self, durations: Sequence[Exact], kind: str = "duration") -> None:
        if (least := min(durations)) < 0:
            raise self.error(f"a {kind} is {write_numeral(least)}; it cannot be negative")

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.number}: {cause}")

    def _value(self, word: str) -> Exact:
        value = read_numeral(word)
        if "," in word:
            if value is not None:
                raise self.error(f"{word!r} is ambiguous; write it without the comma")
            value = read_numeral(word, ",")
        if value is None:
            raise self.error(f"{reprlib.repr(word)} is not a number")
        return value


def split_lines(text: str) -> list[Line]:
    """The lines that hold more than a comment."""
    require_at_most(text.count("\n"), 2 * MAX_ROWS, "lines")
    text = _COMMENT.sub("", text)
    for character in _LIKE_SPACE:
        text = text.replace(character, " ")
    if "," in text and _SIZES_WITH_COMMA.search(text):
        text = text.replace(",", " ")
    lines, count = [], 0
    for number, line in enumerate(text.split("\n"), start=1):
        if words := line.split(maxsplit=MAX_NUMBERS):
            count += len(words)
            require_at_most(count, MAX_NUMBERS, "numbers")
            lines.append(Line(number, words))
    return lines


def without_prose(lines: list[Line]) -> list[Line]:
    """From the first line of numbers to the last."""
    first = next((index for index, line in enumerate(lines) if not line.is_prose), None)
    if first is None:
        raise InputError("holds no line of numbers")
    last = next(index for index in reversed(range(len(lines))) if not lines[index].is_prose)
    return lines[first : last + 1]


def sizes_and_rows(lines: list[Line]) -> tuple[Line, list[Line]]:
    """The first line of numbers and the others. Sizes that stand on two lines are joined."""
    header, *rows = without_prose(lines)
    if len(header.words) == 1 and rows and len(rows[0].words) == 1:
        return Line(header.number, header.words + rows[0].words), rows[1:]
    return header, rows


def most(items: Sequence[Item], fits: Callable[[Item], bool]) -> bool:
    """Whether at least half of the first items fit, as they do in a file with a slip."""
    sample = items[:_SAMPLE]
    return 2 * sum(map(fits, sample)) >= len(sample)


def have_width(rows: Sequence[Line], width: int) -> bool:
    return most(rows, lambda row: len(row.words) == width)


def rewrapped(rows: list[Line], ends: Iterable[int]) -> list[Line]:
    """The same words, with the line breaks at these positions."""
    words = [(row.number, word) for row in rows for word in row.words]
    return [
        Line(words[start][0], [word for _, word in words[start:end]])
        for start, end in pairwise(ends)
    ]


def read_sizes(line: Line, *, rectangular: bool) -> tuple[int, int]:
    """The numbers of jobs and machines with which a line begins."""
    match line.values():
        case [int(jobs), int(machines), *_] if jobs > 0 and machines > 0:
            if (jobs * machines if rectangular else jobs) > MAX_OPERATIONS:
                raise line.error(f"more than {MAX_OPERATIONS:,} operations are not supported")
            if machines > MAX_MACHINES:
                raise line.error(f"more than {MAX_MACHINES:,} machines are not supported")
            return jobs, machines
    found = reprlib.repr(" ".join(line.words[:8]))
    raise line.error(f"expected the numbers of jobs and machines, each 1 or more; found {found}")


def require_rows(header: Line, rows: Sequence[Line], count: int, what: str) -> None:
    if len(rows) > count:
        raise rows[count].error(f"more rows follow the {count} {what} of line {header.number}")
    if len(rows) < count:
        raise header.error(f"expected {count} {what}, one row each, but found {len(rows)}")


def join_lines(rows: Iterable[Iterable[Exact] | str]) -> str:
    lines = (row if isinstance(row, str) else " ".join(map(write_numeral, row)) for row in rows)
    return "\n".join(lines) + "\n"
