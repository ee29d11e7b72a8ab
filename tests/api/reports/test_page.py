from datetime import datetime

import pytest

import shoplab as sl
from tests.support.awkward_names import NAMES, awkward_result
from tests.support.paint_shop import paint_shop
from tests.support.sample_shops import sample_shop


@pytest.fixture
def show(page, tmp_path):
    def open_plan(result):
        sl.reports.save(result, tmp_path / "plan.html")
        page.goto((tmp_path / "plan.html").as_uri())
        return page

    return open_plan


def test_the_verdict_the_chart_and_the_late_jobs(show):
    result = sl.solve(sample_shop("job_shop", "tardiness", jobs=6), "spt")
    page = show(result)
    cards = page.locator(".cards dd").all_inner_texts()
    assert cards == [str(result.value), str(result.lower_bound), f"{result.gap:.2%}", result.status]
    assert page.locator("#gantt .bar").count() == 48
    assert page.locator("#gantt .critical").count() == len(sl.check(result.schedule).critical_path)
    late = sl.reports.job_table(result).query("tardiness > 0").job
    assert sorted(page.locator("#late td:first-child").all_inner_texts()) == list(map(str, late))
    assert page.locator("img").evaluate("image => image.naturalWidth") > 0

    page.uncheck("#show-critical")
    assert page.locator("#gantt .critical").count() == 0


def test_hover_zoom_and_drag(show):
    timeline = sl.Timeline(datetime(2027, 3, 1, 8), "hours")
    options = {"job_names": ["A", "B", "C"], "machine_names": ["Oven"], "timeline": timeline}
    instance = sl.Instance.single_machine([4, 1.5, 4], due=[4, 5, 20], **options)
    page = show(sl.solve(instance, "edd"))
    middle = page.locator("#gantt .bar").nth(1)
    middle.hover()
    assert page.inner_text("#tooltip").splitlines() == [
        "Job B, step 0",
        "Machine Oven",
        "2027-03-01 12:00 to 2027-03-01 13:30 (takes 1.5)",
        "Due 2027-03-01 13:00",
        "Ends 0.5 after the due date",
        "On the critical path",
    ]
    whole = middle.bounding_box()
    page.click("#zoom-in")
    zoomed = middle.bounding_box()
    assert zoomed["width"] == pytest.approx(2 * whole["width"], abs=3)

    page.mouse.move(600, zoomed["y"] + 5)
    page.mouse.down()
    page.mouse.move(500, zoomed["y"] + 5)
    page.mouse.up()
    assert middle.bounding_box()["x"] == pytest.approx(zoomed["x"] - 100, abs=1)
    page.click("#zoom-reset")
    assert middle.bounding_box() == whole

    page.select_option("#rows", "jobs")
    assert page.locator("#gantt .due").count() == 2


def test_names_stay_text(show):
    page = show(awkward_result())
    assert page.title() == f"Plan for {NAMES[4]}"
    assert sorted(page.locator("#late td:first-child").all_inner_texts()) == sorted(NAMES)
    page.locator("#gantt .bar").nth(1).hover()
    assert page.inner_text("#tooltip").startswith("Job <b>bold</b>, step 0")
    assert page.locator("b").count() == 0


def test_a_notebook_shows_the_facts_and_a_chart(page):
    result = awkward_result()
    page.set_content(result._repr_html_())
    assert page.locator("td").first.inner_text() == str(result.value)
    assert page.locator("rect").count() == result.instance.n_operations
    assert page.locator("text").all_text_contents() == NAMES


def test_setups_closed_time_and_frozen_work(show):
    page = show(sl.solve(paint_shop(), "ert"))
    counts = [page.locator(f"#gantt .{kind}").count() for kind in ("setup", "frozen", "until")]
    assert counts == [2, 1, 1]
    assert page.locator("#gantt .closed").count() == 2
    page.locator("#gantt .bar").last.hover(position={"x": 3, "y": 9})
    assert page.inner_text("#tooltip").splitlines()[:6] == [
        "Job fork, step 20",
        "Customer: <b>Beta</b>",
        "Machine paint",
        "12 to 32 (takes 4)",
        "Setup of 4, from 8",
        "Then waits 3",
    ]
    assert page.locator("#load tr").last.inner_text().split() == [
        "paint",
        "2",
        "5",
        "5",
        "13",
        "38%",
    ]
    assert "then makespan" in page.inner_text(".cards")
    page.select_option("#rows", "jobs")
    assert [page.locator(f"#gantt .{kind}").count() for kind in ("closed", "lag")] == [1, 1]
