"""The disk cache of compiled kernels.

numba's own cache misses edits to callees in other files, raises where nothing is writable, trusts
damaged files, and shares an index that two processes can garble. Here each compiled signature is
one checksummed file, named after everything that went into it.

That takes private parts of numba. Where a release has changed them, kernels are compiled in each
process instead, with a warning.
"""

import hashlib
import logging
import pickle
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numba

from shoplab.models.errors import InputError
from shoplab.models.support.cache_folder import cache_folder
from shoplab.models.support.files import write_atomically

_IMPORT = re.compile(r"^from (shoplab[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
# Of the models, only these reach compiled code.
_PLAIN_MODEL = re.compile(r"shoplab\.models\.(?!kernels|ticks|plant|criterion)")
_CHECKSUM_BYTES = 32


def attach_cache(dispatcher: Any, function: Callable[..., Any]) -> None:
    """Make numba's dispatcher for `function` load and save its machine code here."""
    if hasattr(getattr(dispatcher, "_cache", None), "load_overload"):
        dispatcher._cache = _KernelCache(function, dispatcher._cache)
    else:
        _warn_of_no_cache()


@cache
def _warn_of_no_cache() -> None:
    logging.getLogger("shoplab").warning(
        "Warning: shoplab's kernel cache does not work with numba %s, so each process compiles "
        "again. Results are not affected. A newer shoplab or an older numba avoids the wait.",
        numba.__version__,
    )


class _KernelCache:
    """Takes the place of a dispatcher's empty cache, and leaves all other requests to that one."""

    def __init__(self, function: Callable[..., Any], empty_cache: Any) -> None:
        self._empty_cache = empty_cache
        self._module, self._name = function.__module__, function.__qualname__
        self._sources = _digest_of_sources(self._module)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._empty_cache, name)

    def load_overload(self, *arguments: Any, **keywords: Any) -> Any:
        return _unless_numba_changed(self._load, *arguments, **keywords)

    def save_overload(self, *arguments: Any, **keywords: Any) -> None:
        _unless_numba_changed(self._save, *arguments, **keywords)

    def _load(self, signature: Any, context: Any) -> Any:
        from numba.core.compiler import CompileResult
        from numba.core.runtime import rtsys

        if (path := self._path(signature, context)) is None:
            return None
        try:
            stored = path.read_bytes()
        except OSError:
            return None
        checksum, payload = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if hashlib.sha256(payload).digest() != checksum:
            return None
        # Enough to run machine code. A full `context.refresh()` would import the whole compiler.
        rtsys.initialize(context)
        return CompileResult._rebuild(context, *pickle.loads(payload))

    def _save(self, signature: Any, compiled: Any) -> None:
        from numba.core import serialize

        path = self._path(signature, compiled.target_context)
        if path is None or compiled.library.has_dynamic_globals:
            return
        payload = serialize.dumps(compiled._reduce())
        with suppress(InputError):  # a full disk only costs compiling again
            write_atomically(path, hashlib.sha256(payload).digest() + payload)

    def _path(self, signature: Any, context: Any) -> Path | None:
        if (folder := cache_folder("kernels")) is None:
            return None
        toolchain = (sys.version, numba.__version__, numba.config.BOUNDSCHECK, numba.config.OPT)
        key = (self._module, self._sources, signature, toolchain, context.codegen().magic_tuple())
        return folder / f"{self._name}-{hashlib.sha256(repr(key).encode()).hexdigest()[:32]}.bin"


def _unless_numba_changed(step: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    try:
        return step(*arguments, **keywords)
    except Exception:  # a private interface can change in any way
        _warn_of_no_cache()
        return None


@cache
def _digest_of_sources(module: str) -> str:
    """A digest of a module and of all the shoplab modules that it imports, however indirectly."""
    sources: dict[str, str] = {}
    pending = [module]
    while pending:
        name = pending.pop()
        if name not in sources and not _PLAIN_MODEL.match(name):
            sources[name], is_package = _source(name)
            if not is_package:
                pending += _imported_modules(sources[name])
    return hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest()


def _imported_modules(source: str) -> list[str]:
    modules = []
    for origin, names in _IMPORT.findall(source):
        is_package = _source(origin)[1]
        modules += (
            [f"{origin}.{name}" for name in re.findall(r"\w+", names)] if is_package else [origin]
        )
    return modules


@cache
def _source(name: str) -> tuple[str, bool]:
    """A module's text, and whether it is a package."""
    if module := sys.modules.get(name):
        file = getattr(module, "__file__", None)
    else:
        file = spec.origin if (spec := find_spec(name)) else None
    if file is None:
        return "", False
    return Path(file).read_text(encoding="utf-8"), Path(file).name == "__init__.py"
