"""A method that takes part in a campaign: one of shoplab's, or a user's function."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any, TypeAlias

from shoplab import methods
from shoplab.experiments.runs.user_function import (
    Function,
    UserFunction,
    import_function,
    innermost,
)
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.running.method import Method
from shoplab.models.support.arguments import key_values, parse_setting
from shoplab.verification.subjects import one_or_many

Entry: TypeAlias = str | Method | Function
Entries: TypeAlias = Entry | Iterable[Entry] | Mapping[str, Entry]


@dataclass(frozen=True)
class Algorithm:
    label: str  # its name in the campaign
    name: str  # a row of the table of methods, or module:function
    parameters: dict[str, Any]
    is_function: bool = False
    code: UserFunction | None = None  # the function, or a user's subclass of a method

    def supports(self, instance: Instance) -> bool:
        problem = (instance.shop, instance.objective)
        return self.is_function or problem in methods.find(self.name).problems

    def unpack(self) -> Any:
        """The function, or the method's parameter object."""
        if self.code is None:
            return methods.find(self.name).parameters(**self.parameters)
        code = self.code.unpack()
        return code if self.is_function else code(**self.parameters)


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


def with_settings(text: str, settings: Mapping[str, str]) -> str:
    """The text of a method, with these parameters added."""
    name, pairs = _split(text)
    pairs += [f"{key}={value}" for key, value in settings.items()]
    return f"{name}:{','.join(pairs)}" if pairs else name


def _algorithm(entry: object, label: str | None = None) -> Algorithm:
    if isinstance(entry, str):
        return _algorithm(_parse(entry), label or entry)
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


def _split(text: str) -> tuple[str, list[str]]:
    """NAME or MODULE:FUNCTION, either followed by :KEY=VALUE,KEY=VALUE."""
    name, _, pairs = text.rpartition(":")
    return (name, pairs.split(",")) if name and "=" in pairs else (text, [])


def _parse(text: str) -> Method | Function:
    name, pairs = _split(text)
    settings = key_values(pairs, f"the method {text!r}")
    if ":" not in name:
        return methods.find(name).parameters.from_settings(settings)
    keywords = {key: parse_setting(value) for key, value in settings.items()}
    return partial(import_function(name), **keywords)


def _spelled(name: str, settings: Mapping[str, Any]) -> str:
    pairs = ",".join(f"{key}={value}" for key, value in sorted(settings.items()))
    return f"{name}:{pairs}" if pairs else name
