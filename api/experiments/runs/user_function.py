"""A user's function, packed to run in another process and to be recognised next time."""

import hashlib
import inspect
import pickle
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from types import CodeType, FunctionType, ModuleType
from typing import Any, Self

import cloudpickle

from shoplab.experiments.runs.user_modules import Source, serve_sources, sources_behind
from shoplab.models.errors import InputError
from shoplab.verification.naming import Function


@dataclass(frozen=True)
class UserFunction:
    pickled: bytes
    sources: tuple[Source, ...]
    digest: str  # changes with the code, its bound values and the user's modules behind it

    @classmethod
    def pack(cls, function: Function) -> Self:
        try:
            pickled = cloudpickle.dumps(function)
        except Exception as error:
            raise InputError(f"{function!r} cannot be sent to a worker process: {error}") from error
        sources = sources_behind(innermost(function))
        content = [*_parts(function, set()), *(source.text for source in sources)]
        return cls(pickled, sources, hashlib.sha256(repr(content).encode()).hexdigest()[:16])

    def unpack(self) -> Function:
        return _unpacked(self)


@cache
def _unpacked(function: UserFunction) -> Function:
    serve_sources(function.sources)
    return pickle.loads(function.pickled)


def innermost(function: Function) -> Function:
    return innermost(function.func) if isinstance(function, partial) else function


def _parts(item: Any, seen: set[int]) -> Iterator[object]:
    """What a callable is made of, free of addresses and line numbers."""
    if isinstance(item, partial):
        members = [item.func, *item.args, *sorted(item.keywords.items())]
    elif isinstance(item, FunctionType):
        if id(item) in seen:
            return
        seen.add(id(item))
        members = [item.__qualname__, item.__code__, item.__defaults__, item.__kwdefaults__]
        # The globals of a script or a notebook are in no module that is read.
        if item.__module__ == "__main__":
            members += [item.__globals__.get(name) for name in _names(item.__code__)]
        members += inspect.getclosurevars(item).nonlocals.values()
    elif isinstance(item, CodeType):
        members = [item.co_code, item.co_names, *item.co_consts]
    elif isinstance(item, tuple | list):
        members = list(item)
    elif isinstance(item, dict):
        members = list(item.items())
    elif isinstance(item, set | frozenset):
        members = sorted(item, key=repr)
    elif isinstance(item, type | ModuleType):
        members = [item.__name__]
        if getattr(item, "__module__", None) == "__main__":
            members += [member for member in vars(item).values() if inspect.isfunction(member)]
    elif inspect.ismethod(item):
        members = [item.__func__, item.__self__]
    elif hasattr(item, "__wrapped__"):
        members = [item.__wrapped__]
    elif hasattr(item, "__dict__") and id(item) not in seen:
        seen.add(id(item))
        members = [type(item), vars(item)]
    else:
        yield item.tobytes() if hasattr(item, "tobytes") else repr(item).partition(" at 0x")[0]
        return
    for member in members:
        yield from _parts(member, seen)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
