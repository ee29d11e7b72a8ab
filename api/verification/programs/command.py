"""The command line of an `exec:` method, and its placeholders."""

import re
import shlex
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from shoplab.instances.layouts.recognition import known_format
from shoplab.models.errors import InputError
from shoplab.models.support.wording import did_you_mean

FILES = ("instance", "out")
SETTINGS = ("seed", "time_limit", "max_iterations", "target", "threads")
# {name} or {name:layout}. Doubled braces stand for themselves, once.
_PLACEHOLDER = re.compile(r"\{(\{[a-z][\w:.-]*\})\}|\{([a-z][\w.-]*)(?::([\w-]+))?\}")


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]
    placeholders: frozenset[str]
    layout: str | None  # of the instance's file; None is the usual one for its problem

    @classmethod
    def parse(cls, text: str) -> Self:
        """Split at spaces outside quotes. No other character has a special meaning."""
        lexer = shlex.shlex(text, posix=True)
        lexer.whitespace_split, lexer.commenters = True, ""
        if sys.platform == "win32":
            lexer.escape = ""  # a backslash is part of a path there
        try:
            words = tuple(lexer)
        except ValueError as error:
            raise InputError(f"cannot be split into words: {str(error).lower()}") from None
        if not words or "\0" in text:
            raise InputError("expected a command, such as exec:./solver {instance} {out}")

        found = [match for word in words for match in _PLACEHOLDER.finditer(word) if match[2]]
        for match in found:
            _require_known(match)
        layouts = {match[3] and known_format(match[3]) for match in found if match[2] == "instance"}
        if len(layouts) > 1:
            raise InputError("asks for the instance in two layouts; give one")
        return cls(words, frozenset(match[2] for match in found), next(iter(layouts), None))

    def arguments(self, values: Mapping[str, object]) -> list[str]:
        """The words after the program's name, with the placeholders filled in."""

        def fill(match: re.Match[str]) -> str:
            return match[1] or _spelled(values[match[2]])

        return [_PLACEHOLDER.sub(fill, word) for word in self.words[1:]]


def _require_known(match: re.Match[str]) -> None:
    known = (*FILES, *SETTINGS)
    if match[2] not in known or (match[3] and match[2] != "instance"):
        raise InputError(
            f"there is no placeholder {match[0]}.{did_you_mean(match[2], known)} "
            f"The placeholders: {', '.join(known)}. For the text itself, write {{{match[0]}}}"
        )


def _spelled(value: object) -> str:
    """10 rather than 10.0, which a program that expects a whole number may refuse."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
