import csv
import json
from datetime import datetime
from xml.etree import ElementTree

import openpyxl
import pytest
from matplotlib import rc_context
from matplotlib.figure import Figure

import shoplab as sl
from shoplab.reports.plotting import offscreen_axes
from tests.support.awkward_names import NAMES, awkward_result
from tests.support.folders import FIXTURES

DATED = sl.Instance.job_shop(
    [[("Lathe", 1.5), ("Mill", 2)], [("Mill", 0.25)]],
    due=[3, None],
    weights=[2, 1],
    job_names=["Gear", "Pin"],
    timeline=sl.Timeline(datetime(2027, 3, 1, 8), "hours"),
)


def saved(result, path):
    sl.reports.save(result, path)
    return path


def sheet_rows(path, title):
    return list(openpyxl.load_workbook(path)[title].iter_rows(min_row=2, values_only=True))


def test_the_tables_of_jobs_and_machines():
    result = sl.solve(DATED, "edd")
    jobs, machines = sl.reports.job_table(result), sl.reports.machine_table(result.schedule)
    assert list(jobs.completion) == [datetime(2027, 3, 1, 11, 30), datetime(2027, 3, 1, 8, 15)]
    assert list(jobs.lateness.isna()) == [False, True]
    assert (list(jobs.tardiness), list(jobs.weighted_tardiness)) == ([0.5, 0], [1, 0])
    assert machines.to_numpy().tolist() == [["Lathe", 1, 1.5, 3 / 7], ["Mill", 2, 2.25, 9 / 14]]


def test_a_dated_plan_comes_back_in_dates(tmp_path):
    result = sl.solve(DATED, "edd")
    lines = saved(result, tmp_path / "plan.csv").read_text().splitlines()
    assert lines[:2] == [
        "job,step,machine,start,end",
        "Gear,0,Lathe,2027-03-01 08:00:00,2027-03-01 09:30:00",
    ]
    first, *_ = sheet_rows(saved(result, tmp_path / "plan.xlsx"), "Operations")
    assert first == ("Gear", 0, "Lathe", datetime(2027, 3, 1, 8), datetime(2027, 3, 1, 9, 30))


def test_the_json_document_keeps_all_that_format_1_holds(tmp_path):
    stored = json.loads((FIXTURES / "result-1.json").read_text())
    written = json.loads(saved(sl.solve(DATED, "edd", workers=1), tmp_path / "a.json").read_text())
    assert written.keys() >= stored.keys()
    assert written["trace"][0].keys() >= stored["trace"][0].keys()
    assert written["parameters"].items() >= stored["parameters"].items()
    for key in stored.keys() - {"shoplab", "runtime", "trace", "parameters"}:
        assert written[key] == stored[key], key
    assert sl.check(sl.instances.read_schedule(FIXTURES / "result-1.json", DATED)).value == 1


@pytest.mark.parametrize("extension", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("dated", [False, True])
def test_a_plan_reads_back_as_it_was(tmp_path, extension, dated):
    result = sl.solve(DATED, "edd") if dated else awkward_result()
    path = saved(result, tmp_path / f"plan.{extension}")
    assert sl.instances.read_schedule(path, result.instance) == result.schedule


def test_names_stay_text_in_a_workbook(tmp_path):
    book = openpyxl.load_workbook(saved(awkward_result(), tmp_path / "plan.xlsx"))
    assert [cell.value for cell in book["Jobs"]["A"][1:]] == NAMES
    kinds = {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row}
    assert kinds == {"s", "n"}


def test_no_csv_cell_is_a_formula(tmp_path):
    with saved(awkward_result(), tmp_path / "plan.csv").open(encoding="utf-8-sig") as file:
        cells = {cell for row in csv.reader(file) for cell in row}
    assert "'=SUM(A1)" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_names_stay_text_in_a_chart(tmp_path):
    figure = Figure(figsize=(60, 4))
    ax = figure.add_subplot()
    assert sl.reports.plot_gantt(awkward_result(), ax) is ax
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(tmp_path / "plan.svg")
    texts = {element.text for element in ElementTree.parse(tmp_path / "plan.svg").iter()}
    assert texts >= set(NAMES)


@pytest.mark.parametrize(
    ("kind", "mark"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")]
)
@pytest.mark.parametrize(
    "instance", [DATED, sl.Instance.single_machine([0])], ids=["dated", "empty"]
)
def test_charts_are_written(tmp_path, kind, mark, instance):
    assert saved(sl.solve(instance, "spt"), tmp_path / f"plan.{kind}").read_bytes().startswith(mark)


def test_the_gantt_chart_draws_each_operation_where_it_is():
    instance = sl.Instance.flow_shop([[3, 0], [1, 2]])
    ax = sl.reports.plot_gantt(sl.Schedule.from_order(instance, [0, 1]), Figure().add_subplot())
    boxes = [path.get_extents() for path in ax.collections[0].get_paths()]
    drawn = [(box.x0, box.x1, round((box.y0 + box.y1) / 2)) for box in boxes]
    assert drawn == [(0, 3, 0), (3, 4, 0), (4, 6, 1)]


def test_the_convergence_chart_ends_at_the_result():
    result = awkward_result()
    ax = sl.reports.plot_convergence(result, Figure().add_subplot())
    assert [line.get_ydata()[-1] for line in ax.lines] == [result.value, result.lower_bound]


def test_an_incomplete_schedule_has_no_chart():
    with pytest.raises(sl.InvalidScheduleError, match="missing"):
        sl.reports.plot_gantt(sl.Schedule.from_order(DATED, [0]))


def test_every_label_of_a_gantt_chart_stays_in_its_row():
    routes = [[(row, 10), (1 - row, 200)] for row in (0, 1)] + [[(row, 1) for row in (2, 3, 4)]]
    shop = sl.Instance.job_shop(routes, job_names=["Pulley-450", "Bracket-104", "Cover"])
    ax = sl.reports.plot_gantt(sl.solve(shop, "spt"), offscreen_axes((11, 3.5)))
    ax.figure.draw_without_rendering()
    assert {label.get_rotation() for label in ax.texts} == {0, 90}
    for label in ax.texts:
        box = label.get_window_extent().transformed(ax.transData.inverted())
        assert max(abs(box.intervaly - label.get_position()[1])) < 0.5
