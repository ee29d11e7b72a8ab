"""What recognition has to tell the user, and to ask. All questions are asked at once."""

import re
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from shoplab.instances.cautions import warning
from shoplab.instances.options import ReadOptions
from shoplab.models.errors import InputError, UnsupportedError

Keywords = Mapping[str, Any]  # of `load`

_BARE = re.compile(r"[\w./:-]+")
_SHELL_SIGNS = re.compile(r'["$`\\!]')
_SWITCHES = {
    "day_first": ("--month-first", "--day-first"),
    "per_piece": ("--per-order", "--per-piece"),
    "permutation": ("", "--permutation"),
}


class Question(NamedTuple):
    text: str
    answer: Keywords  # the first that the text offers; empty where the file has to change
    unsupported: bool


@dataclass
class Findings:
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def ask(self, text: str, answer: Keywords | None = None, *, unsupported: bool = False) -> None:
        self.questions.append(Question(text, answer or {}, unsupported))

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def warn(self, sentence: str) -> None:
        self.note(warning(sentence))

    def require_no_questions(self, options: ReadOptions) -> None:
        if not self.questions:
            return
        lines = [question.text for question in self.questions]
        if len(lines) > 1:
            numbered = (f"  {number}. {line}" for number, line in enumerate(lines, start=1))
            lines = [f"{len(lines)} points are open:", *numbered]
        if all(question.answer for question in self.questions):
            lines += ["A command to check and copy:", f"  {self._command(options)}"]
        if options.source and len(self.questions) > 1:
            inspect = f"shoplab inspect {quoted(options.source)} --out mapping.toml"
            lines.append(f"To answer once for all such files, edit what this writes: {inspect}")
        unsupported = any(question.unsupported for question in self.questions)
        raise (UnsupportedError if unsupported else InputError)("\n".join(lines))

    def _command(self, options: ReadOptions) -> str:
        merged = options.given()
        for key, value in (item for question in self.questions for item in question.answer.items()):
            if key == "columns":
                value = {**merged.get(key, {}), **value}
            elif key == "ignore":
                value = [*merged.get(key, ()), *value]
            merged[key] = value
        if options.source is None:
            return f"load(..., {', '.join(f'{key}={value!r}' for key, value in merged.items())})"
        return f"shoplab solve {quoted(options.source)} {flags(merged)}"


def flags(keywords: Keywords) -> str:
    """The flags of a command line that stand for keywords of `load`."""
    return " ".join(flag for key, value in keywords.items() for flag in _flags(key, value))


def quoted(word: object) -> str:
    """Double quotes serve every shell, so they are used wherever they are safe."""
    text = str(word)
    if _BARE.fullmatch(text):
        return text
    return shlex.quote(text) if _SHELL_SIGNS.search(text) else f'"{text}"'


def _flags(key: str, value: Any) -> Iterator[str]:
    if key == "columns":
        yield from (f"--column {quoted(f'{role}={heading}')}" for role, heading in value.items())
    elif key == "ignore":
        yield from (f"--ignore {quoted(name)}" for name in value)
    elif key in _SWITCHES:
        yield _SWITCHES[key][bool(value)]
    else:
        yield f"--{key.replace('_', '-')} {quoted(value)}"
