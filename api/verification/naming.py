"""The text that names a heuristic: a method, MODULE:FUNCTION, or exec:COMMAND."""

import sys
from collections.abc import Callable, Mapping
from functools import partial, reduce
from importlib import import_module
from pathlib import Path
from typing import Any

from shoplab import methods
from shoplab.models.errors import InputError
from shoplab.models.running.method import Method
from shoplab.models.support.arguments import key_values, parse_setting
from shoplab.verification.programs.program import PREFIX, Program

Function = Callable[..., Any]


def parse_heuristic(text: str) -> Method | Function | Program:
    if text.startswith(PREFIX):
        return Program.parse(text)
    name, pairs = _split(text)
    settings = key_values(pairs, f"the method {text!r}")
    if ":" not in name:
        return methods.find(name).parameters.from_settings(settings)
    keywords = {key: parse_setting(value) for key, value in settings.items()}
    return partial(import_function(name), **keywords)


def with_settings(text: str, settings: Mapping[str, str]) -> str:
    """The text of a heuristic, with these parameters added."""
    if not settings:
        return text
    if text.startswith(PREFIX):
        raise InputError(f"--param does not apply to {text!r}; put the value in its command")
    name, pairs = _split(text)
    pairs += [f"{key}={value}" for key, value in settings.items()]
    return f"{name}:{','.join(pairs)}"


def _split(text: str) -> tuple[str, list[str]]:
    """NAME or MODULE:FUNCTION, either followed by :KEY=VALUE,KEY=VALUE."""
    name, _, pairs = text.rpartition(":")
    return (name, pairs.split(",")) if name and "=" in pairs else (text, [])


def import_function(reference: str) -> Function:
    """The function that `module:function` or `path/to/module.py:function` names."""
    module, _, name = reference.rpartition(":")
    folder, file = Path.cwd(), None
    if module.endswith(".py"):
        file = Path(module).resolve()
        folder, module = file.parent, file.stem
    if str(folder) not in sys.path:
        sys.path.insert(0, str(folder))
    try:
        function = reduce(getattr, name.split("."), import_module(module))
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {error}"
        raise InputError(f"the method {reference!r} cannot be imported: {cause}") from error
    found = getattr(sys.modules[module], "__file__", None)
    if file is not None and not (found and Path(found).resolve() == file):
        raise InputError(f"{file}: the module name {module!r} is taken by {found}; rename the file")
    if not callable(function):
        raise InputError(f"the method {reference!r} is not a function")
    return function
