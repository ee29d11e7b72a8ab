import pytest

import shoplab as sl
from shoplab import landscape
from shoplab.landscape.page import TOPICS
from tests.api.landscape.enumeration import TINY
from tests.support.commands import shoplab

NAME = "<script>alert(1)</script> $a_$"


def test_the_page_in_a_browser(page, tmp_path):
    routes = sl.instances.generate("job-shop", 6, 4, seed=1).routes
    found = landscape.survey(sl.Instance.job_shop(routes, name=NAME), time_limit=None)
    found.save(tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    assert page.inner_text("h1") == f"Landscape of {NAME}"
    assert f"{found.optima.value} is proven optimal" in page.inner_text("#reference")
    assert (
        page.locator("section").count() == len(TOPICS) == len(found.measures) + len(found.omitted)
    )
    for name, measure in found.measures.items():
        assert page.inner_text(f"#{name} .finding") == measure.summary
        assert page.locator(f"#{name} img").evaluate("image => image.naturalWidth") > 500
    for name, reason in found.omitted.items():
        assert reason in page.inner_text(f"#{name} .finding")
    assert "nan" not in page.inner_text("main").lower().split()
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


@pytest.mark.parametrize("name", [name for name in TINY if name != "job_shop makespan"])
def test_every_problem_is_surveyed(name, monkeypatch):
    monkeypatch.setattr("shoplab.landscape.surveying._GENERATIONS", 5)
    found = landscape.survey(TINY[name], "adjacent", "arcs", time_limit=None)
    assert {
        "spread",
        "ruggedness",
        "neutrality",
        "optima_network",
        "census",
    } <= found.measures.keys()
    assert "nan" not in found.summary.split()


def test_the_command_says_what_it_could_not_measure(tmp_path):
    (tmp_path / "flat.txt").write_text("3 1\n0 1\n0 2\n0 3\n")
    done = shoplab(
        "landscape", tmp_path / "flat.txt", "--out", tmp_path / "flat.html", "--time-limit", 600
    )
    assert done.returncode == 0
    for text in (done.stdout, (tmp_path / "flat.html").read_text(encoding="utf-8")):
        assert "Not measured: the value along the walks is 6 throughout" in text


@pytest.mark.parametrize(
    ("out", "flags", "message"),
    [
        ("page.png", [], "ends in .html"),
        ("absent/page.html", [], "there is no folder"),
        ("page.html", ["--distance", "far"], "expected one of i2"),
        ("page.html", ["--neighbourhood", "n5"], "expected one of adjacent"),
        ("page.html", ["--time-limit", "-1"], "time_limit"),
    ],
)
def test_the_command_refuses_bad_flags_before_it_works(tmp_path, out, flags, message):
    done = shoplab("landscape", "ta01", "--out", tmp_path / out, *flags)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert message in done.stderr
