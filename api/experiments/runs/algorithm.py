"""A method that takes part in a campaign: one of shoplab's, or a user's function or program."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any, TypeAlias

from shoplab import methods
from shoplab.experiments.runs.user_function import (
    UserFunction,
    innermost,
)
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.running.method import Method
from shoplab.verification.naming import Function, parse_heuristic
from shoplab.verification.programs.program import Program
from shoplab.verification.subjects import one_or_many

Entry: TypeAlias = str | Method | Function
Entries: TypeAlias = Entry | Iterable[Entry] | Mapping[str, Entry]


@dataclass(frozen=True)
class Algorithm:
    label: str  # its name in the campaign
    name: str  # a row of the table of methods, module:function or exec:program
    parameters: dict[str, Any]
    is_users: bool = False  # a function or a program: its answers are checked, not believed
    code: UserFunction | Program | None = None  # also a user's subclass of a method

    def supports(self, instance: Instance) -> bool:
        return self.is_users or not methods.find(self.name).refusal(instance)

    def unpack(self) -> Any:
        """The function, the program, or the method's parameter object."""
        if self.code is None:
            return methods.find(self.name).parameters(**self.parameters)
        if isinstance(self.code, Program):
            return self.code
        code = self.code.unpack()
        return code if self.is_users else code(**self.parameters)


def algorithms(entries: Entries) -> list[Algorithm]:
    if isinstance(entries, Mapping):
        found = [_algorithm(entry, str(label)) for label, entry in entries.items()]
    else:
        found = [_algorithm(entry) for entry in one_or_many(entries)]
    if not found:
        raise InputError("there are no methods")
    labels = [algorithm.label for algorithm in found]
    if twice := next((label for label in labels if labels.count(label) > 1), None):
        raise InputError(f"two methods are called {twice!r}; give each once, or label them")
    return found


def _algorithm(entry: object, label: str | None = None) -> Algorithm:
    if isinstance(entry, str):
        return _algorithm(parse_heuristic(entry), label or entry)
    if isinstance(entry, Program):
        return Algorithm(label or entry.name, entry.name, {"command": entry.text}, True, entry)
    if isinstance(entry, type) and issubclass(entry, Method):
        entry = entry()
    if isinstance(entry, Method):
        row, parameters = methods.find(entry), asdict(entry)
        code = None if type(entry) is row.parameters else UserFunction.pack(type(entry))
        changed = dict(parameters.items() - asdict(row.parameters()).items())
        name = row.name if code is None else type(entry).__name__
        return Algorithm(label or _spelled(name, changed), row.name, parameters, code=code)
    if not callable(entry):
        raise InputError(
            f"a method is {entry!r}; expected a name, a parameter object or a function"
        )
    function = innermost(entry)
    name = getattr(function, "__name__", type(function).__name__)
    # Other bound values are covered by the digest of the code.
    bound = entry.keywords.items() if isinstance(entry, partial) else ()
    parameters = {key: value for key, value in bound if isinstance(value, str | int | float)}
    reference = f"{getattr(function, '__module__', '')}:{name}"
    code = UserFunction.pack(entry)
    return Algorithm(label or _spelled(name, parameters), reference, parameters, True, code)


def _spelled(name: str, settings: Mapping[str, Any]) -> str:
    pairs = ",".join(f"{key}={value}" for key, value in sorted(settings.items()))
    return f"{name}:{pairs}" if pairs else name
