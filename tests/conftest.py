import os
import shutil
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ["SHOPLAB_OFFLINE"] = "1"
os.environ["MPLBACKEND"] = "agg"
# Made absolute, since some tests change folder.
if BENCHMARK_FILES := os.environ.get("SHOPLAB_DATA"):
    BENCHMARK_FILES = os.environ["SHOPLAB_DATA"] = str(Path(BENCHMARK_FILES).resolve())

# A shell makes its background jobs ignore Ctrl-C, and the tests that press it would wait for ever.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """Other people's benchmark files: the parent of SHOPLAB_DATA, with formats/ and large/."""
    if not BENCHMARK_FILES or not (Path(BENCHMARK_FILES).parent / "formats").is_dir():
        pytest.skip("needs the benchmark files: set SHOPLAB_DATA")
    return Path(BENCHMARK_FILES).parent


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if program is None:
        if os.environ.get("CI"):
            pytest.fail("chromium is not installed")
        pytest.skip("needs chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser):
    """A Chromium tab. The test fails if the page raises an error or asks for anything outside."""
    context = browser.new_context(offline=True, viewport={"width": 1280, "height": 900})
    tab, faults = context.new_page(), []
    tab.set_default_timeout(120_000)
    tab.on("pageerror", faults.append)
    tab.on("request", lambda ask: ask.url.startswith(("file:", "data:")) or faults.append(ask.url))
    yield tab
    context.close()
    assert not faults
