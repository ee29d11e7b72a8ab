"""The user's own modules, carried to workers as text.

So a cluster needs no shared disk, and an edit during a campaign does not reach its later runs.
"""

import ast
import inspect
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.abc import MetaPathFinder, SourceLoader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, resolve_name, spec_from_file_location
from pathlib import Path
from typing import Any, NamedTuple


class Source(NamedTuple):
    module: str
    file: str
    text: bytes
    folders: tuple[str, ...] | None  # where its submodules are, if it is a package


def sources_behind(function: object) -> tuple[Source, ...]:
    """The function's module and all that it imports, except for what is installed."""
    pending = [_home(function)]
    if pending == ["__main__"]:  # a script or a notebook: its functions are pickled whole
        pending = [_home(item) for item in vars(sys.modules["__main__"]).values()]
    seen, sources = {"", "__main__"}, []
    while pending:
        if (name := pending.pop()) not in seen:
            seen.add(name)
            if (source := _own_source(name)) is not None:
                sources.append(source)
                pending += [name.rpartition(".")[0], *_imports(source)]
    return tuple(sorted(sources, key=lambda source: source.module))


def serve_sources(sources: Iterable[Source]) -> None:
    """Make `import` find these modules, in preference to the disk."""
    sys.meta_path.insert(0, _Carried(sources))


class _Carried(MetaPathFinder, SourceLoader):  # type: ignore[misc]
    def __init__(self, sources: Iterable[Source]) -> None:
        self._sources = {source.module: source for source in sources}

    def find_spec(self, fullname: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if (source := self._sources.get(fullname)) is None:
            return None
        folders = None if source.folders is None else list(source.folders)
        return spec_from_file_location(
            fullname, source.file, loader=self, submodule_search_locations=folders
        )

    def get_filename(self, fullname: str) -> str:
        return self._sources[fullname].file

    def get_data(self, path: str) -> bytes:
        texts = {source.file: source.text for source in self._sources.values()}
        return texts[path] if path in texts else Path(path).read_bytes()


def _home(item: object) -> str:
    name = item.__name__ if inspect.ismodule(item) else getattr(item, "__module__", None)
    return name if isinstance(name, str) else ""


def _own_source(name: str) -> Source | None:
    package = name.rpartition(".")[0]
    # Looking for a submodule imports its package, which must not happen to an installed one.
    if name == "shoplab" or (package and _own_source(package) is None):
        return None
    with suppress(ImportError, ValueError, OSError):
        if (spec := find_spec(name)) is None:
            return None
        inside = spec.submodule_search_locations
        folders = None if inside is None else tuple(inside)
        if spec.origin is None and folders and _is_own(folders[0]):  # a namespace package
            return Source(name, f"{name}/__init__.py", b"", folders)
        if spec.origin and spec.origin.endswith(".py") and _is_own(spec.origin):
            return Source(name, spec.origin, Path(spec.origin).read_bytes(), folders)
    return None


def _is_own(location: str) -> bool:
    path = Path(location)
    installed = {"site-packages", "dist-packages"} & set(path.parts)
    return not installed and not path.is_relative_to(sysconfig.get_path("stdlib"))


def _imports(source: Source) -> Iterator[str]:
    package = source.module if source.folders is not None else source.module.rpartition(".")[0]
    with suppress(SyntaxError, ImportError):
        for node in ast.walk(ast.parse(source.text)):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                origin = resolve_name("." * node.level + (node.module or ""), package)
                yield from (origin, *(f"{origin}.{alias.name}" for alias in node.names))
