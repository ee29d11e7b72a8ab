import pkgutil
import subprocess
import sys

import pytest

import shoplab as sl
from tests.project.public_surface import PINNED, breaks, surface

HEAVY = {"numpy", "numba", "pandas", "ortools", "networkx", "matplotlib", "scipy", "openpyxl"}


def test_the_released_surface_still_works():
    assert breaks(PINNED.read_text().splitlines(), surface()) == []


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
