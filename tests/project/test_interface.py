import inspect
import pkgutil
import re
import subprocess
import sys

import pytest

import shoplab as sl
from tests.project.public_surface import (
    PINNED,
    breaks,
    exports,
    member_names,
    returned_classes,
    surface,
)
from tests.support.folders import ROOT

HEAVY = {"numpy", "numba", "pandas", "ortools", "networkx", "matplotlib", "scipy", "openpyxl"}


def test_the_released_surface_still_works():
    assert breaks(PINNED.read_text().splitlines(), surface()) == []


def test_the_overview_lists_every_public_name_and_member():
    lines = (ROOT / "docs" / "api.md").read_text("utf-8").splitlines()

    def names_in(some_lines):
        return set(re.findall(r"`(\w+)", "\n".join(some_lines)))

    prose = [line for line in lines if not line.startswith("|")]
    listed, missing = names_in(lines), []
    exported = exports()
    for item in [*exported.values(), *returned_classes(exported)]:
        name = item.__name__
        missing += [name] * (name not in listed)
        if inspect.isclass(item) and name not in sl.methods.__all__:
            # A class has the members in its row and its bases' rows, and those that the text adds.
            starts = tuple(f"| `{base.__name__}`" for base in item.__mro__)
            members = names_in(prose + [line for line in lines if line.startswith(starts)])
            missing += [f"{name}.{each}" for each in member_names(item) if each not in members]
    assert missing == []


def test_the_citation_has_the_version():
    assert f"\nversion: {sl.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


@pytest.mark.parametrize(
    ("released", "current", "is_break"),
    [
        ("sl.f(a, b=1)", "sl.f(a, b=1, c=(1, 2), *, d=3)", False),
        ("sl.f(a, *, b=1)", "sl.f(a, b=1)", False),
        ("shoplab solve --out", "shoplab solve --out -o", False),
        ("sl.f(a)", "sl.g(a)", True),
        ("sl.f(a, b=1)", "sl.f(a)", True),
        ("sl.f(a, b=1)", "sl.f(a, b=2)", True),
        ("sl.f(a, b=1)", "sl.f(a, c=0, b=1)", True),
        ("sl.f(a, b=1)", "sl.f(a, *, b=1)", True),
        ("sl.f(a)", "sl.f(a, b)", True),
        ("sl.f(*, a=1)", "sl.f(*, b=1)", True),
        ("Optima.value", "Optima.proven", True),
        ("shoplab solve --out -o", "shoplab solve --out", True),
    ],
)
def test_additions_pass_and_removals_fail(released, current, is_break):
    assert breaks([released], [current]) == [released] * is_break


@pytest.mark.parametrize("program", [["-c", "import shoplab"], ["-m", "shoplab", "--help"]])
def test_starting_loads_nothing_heavy(program):
    command = [sys.executable, "-X", "importtime", *program]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert "shoplab" in imported
    assert not imported & HEAVY


@pytest.mark.parametrize(
    "name", [name for name in sl.__all__ if hasattr(getattr(sl, name), "__path__")]
)
def test_no_export_is_hidden_by_a_module_of_its_name(name):
    package = getattr(sl, name)
    assert not {module.name for module in pkgutil.iter_modules(package.__path__)} & {
        *package.__all__
    }
