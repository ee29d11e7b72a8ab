import pytest

import shoplab as sl
from shoplab import landscape
from shoplab.landscape.page import TOPICS
from tests.api.landscape.enumeration import TINY
from tests.support.commands import shoplab

NAME = "<script>alert(1)</script> $a_$"


@pytest.fixture(autouse=True)
def few_runs(monkeypatch):
    for constant, value in (("_RUNS_OF_A_METHOD", 5), ("_SHORT_RUNS", 20), ("_PATIENCE", 2)):
        monkeypatch.setattr(f"shoplab.landscape.surveying.{constant}", value)


def test_the_page_in_a_browser(page, tmp_path):
    routes = sl.instances.generate("job-shop", 6, 4, seed=1).routes
    instance = sl.Instance.job_shop(routes, name=NAME)
    drawn = {NAME: sl.Schedule.from_order(instance, range(6)), "_rule": "spt"}
    found = landscape.survey(instance, methods=drawn, time_limit=None)
    assert list(found.samples) == ["local optima", "short tabu runs", *drawn]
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
    assert NAME in page.inner_text("#fitness_distance .finding")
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


def test_the_command_draws_a_users_function_and_schedule(tmp_path):
    (tmp_path / "shop.txt").write_text("3 2\n0 1 1 4\n1 2 0 3\n0 3 1 1\n")
    (tmp_path / "plan.txt").write_text("2 1 0\n")
    (tmp_path / "rules.py").write_text(
        "import shoplab as sl\ndef fifo(shop): return sl.Schedule.from_order(shop, [0, 1, 2])"
    )
    flags = ["--method", f"{tmp_path / 'rules.py'}:fifo", "--schedule", tmp_path / "plan.txt"]
    done = shoplab(
        "landscape", tmp_path / "shop.txt", "--out", tmp_path / "a.html", "--time-limit", 3, *flags
    )
    assert done.returncode == 0, done.stderr
    assert ":fifo 14.0" in done.stdout
    assert "your schedules 14.0" in done.stdout


@pytest.mark.parametrize(
    ("out", "flags", "message"),
    [
        ("page.png", [], "ends in .html"),
        ("absent/page.html", [], "there is no folder"),
        ("page.html", ["--distance", "far"], "expected one of i2"),
        ("page.html", ["--neighbourhood", "n5"], "expected one of adjacent"),
        ("page.html", ["--time-limit", "-1"], "time_limit"),
        ("page.html", ["--method", "json:dumps"], "json:dumps failed with seed"),
    ],
)
def test_the_command_refuses_bad_flags_before_it_works(tmp_path, out, flags, message):
    done = shoplab("landscape", "ta01", "--out", tmp_path / out, *flags)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert message in done.stderr
