import warnings

import pytest

import shoplab as sl


@pytest.fixture(autouse=True)
def no_unexpected_warnings():
    with warnings.catch_warnings(action="error", category=sl.InputWarning):
        yield


@pytest.fixture
def folder(tmp_path):
    """Writes one CSV file per keyword, whose rows are separated by " / "."""

    def write(**tables):
        (path := tmp_path / "shop").mkdir(exist_ok=True)
        for name, text in tables.items():
            (path / f"{name}.csv").write_text(text.replace(" / ", "\n"), "utf-8")
        return path

    return write
