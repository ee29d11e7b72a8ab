"""Package exports that are imported on first use, so that `import shoplab` stays instant."""

import ast
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any


def lazy_exports(package: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """Return a `__getattr__` and `__dir__` that serve a package's `if TYPE_CHECKING` imports.

    Reading those imports keeps one list for both the type checker and the interpreter.
    """
    module = sys.modules[package]

    @cache
    def origins() -> dict[str, str]:
        tree = ast.parse(Path(str(module.__file__)).read_text(encoding="utf-8"))
        return {
            alias.name: str(node.module)
            for node in ast.walk(tree)
            if isinstance(node, ast.ImportFrom)
            for alias in node.names
        }

    def load(name: str) -> Any:
        if name not in module.__all__:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        origin = origins()[name]
        if origin == package:
            return import_module(f"{package}.{name}")
        return getattr(import_module(origin), name)

    return load, lambda: sorted(module.__all__)
