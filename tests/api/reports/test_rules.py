"""Every writer against every rule and objective, held to a brute force that steps tick by tick."""

import csv
import json
import random
import re
import warnings
from dataclasses import replace
from itertools import pairwise

import openpyxl
import pytest
from matplotlib import font_manager

import shoplab as sl
from shoplab.instances import read_schedule
from shoplab.models.result import Progress
from shoplab.reports import fonts
from shoplab.reports.plotting import offscreen_axes
from tests.instances.samples import DATA
from tests.support.awkward_names import awkward_result
from tests.support.commands import shoplab
from tests.support.folders import FIXTURES
from tests.support.paint_shop import paint_shop
from tests.support.real_shops import OBJECTIVES, RULES, real_shop

# A writer treats objectives and rules apart, so each rule alone meets one objective, and each
# objective all rules together.
MIXES = [((rule,), OBJECTIVES[index % 5]) for index, rule in enumerate(RULES)]
MIXES += [(RULES, objective) for objective in OBJECTIVES]


class Planned:
    """A shop in which the rules take effect, and a plan for it that shoplab had no part in."""

    def __init__(self, rules, objective):
        shops = (real_shop(seed, "job_shop", rules, objective, jobs=4) for seed in range(999))
        self.shop = shop = next(s for s in shops if len(s.instance.rules) == len(rules))
        self.plan, self.completions = shop.random_plan(random.Random(1))
        self.values = shop.values(self.completions)
        self.result = replace(
            sl.solve(shop.instance, "spt", workers=1),
            schedule=shop.schedule(self.plan),
            value=self.values[0],
            then_value=self.values[1] if shop.then else None,
        )
        self.rows = []  # job, step, machine, start, end
        for (job, step), (on, start) in sorted(self.plan.items()):
            end = shop.after(on, start, shop.steps[job][step][on])
            self.rows.append((job, step, on, start * shop.unit, end * shop.unit))

    def setups(self, machine):
        family = None
        for job, step, on, start, end in sorted(self.rows, key=lambda row: row[3]):
            if on == machine and end > start:
                yield start, self.shop.setup(machine, family, job, step) * self.shop.unit
                family = self.shop.family(job, step)


@pytest.fixture(
    scope="module",
    params=MIXES,
    ids=lambda mix: f"{'all' if mix[0] == RULES else mix[0][0]}-{mix[1]}",
)
def planned(request):
    return Planned(*request.param)


def saved(result, path):
    sl.reports.save(result, path)
    return path


def test_the_files_hold_the_plan_and_give_it_back(planned, tmp_path):
    result = planned.result
    paths = [saved(result, tmp_path / f"plan.{kind}") for kind in ("csv", "xlsx", "json")]
    _, *lines = csv.reader(paths[0].read_text().splitlines())
    assert [tuple(map(float, line[:5])) for line in lines] == planned.rows
    book = openpyxl.load_workbook(paths[1])
    assert [row[:5] for row in book["Operations"].values][1:] == planned.rows
    for machine, jobs in enumerate(result.schedule.sequences):
        if jobs:
            assert tuple(row[0] for row in book[f"Machine {machine}"].values)[2:] == jobs
    document = json.loads(paths[2].read_text())
    assert [tuple(row.values())[:5] for row in document["operations"]] == planned.rows
    for path in paths:
        assert read_schedule(path, result.instance) == result.schedule


def test_the_tables(planned):
    shop, makespan = planned.shop, max(planned.completions)
    jobs, machines = sl.reports.job_table(planned.result), sl.reports.machine_table(planned.result)
    assert list(jobs.completion) == [end * shop.unit for end in planned.completions]
    tardiness = replace(shop, objective="tardiness", then=None).values(planned.completions)
    assert (jobs.weighted_tardiness.sum(),) == tardiness
    for machine, row in enumerate(machines.to_dict("records")):
        busy = sum(shop.steps[j][s][on] for j, s, on, *_ in planned.rows if on == machine)
        open_time = sum(shop.is_open(machine, tick) for tick in range(makespan))
        assert row["load"] == pytest.approx(busy / open_time)
        assert row.get("setup", 0) == sum(time for _, time in planned.setups(machine))


def test_the_chart(planned):
    shop, ax = planned.shop, sl.reports.plot_gantt(planned.result, offscreen_axes())

    def boxes(collections):
        extents = [path.get_extents() for item in collections for path in item.get_paths()]
        return [(round((box.y0 + box.y1) / 2), box.x0, box.x1) for box in extents]

    def marked(label):
        return boxes(item for item in ax.collections if item.get_label() == label)

    def open_time(machine, begin, end):
        ticks = range(round(begin / shop.unit), round(end / shop.unit))
        return shop.unit * sum(shop.is_open(machine, tick) for tick in ticks)

    busy = [row for row in planned.rows if row[4] > row[3]]
    assert boxes(ax.collections[:1]) == [row[2:] for row in busy]
    assert marked("frozen") == [row[2:] for row in busy if row[:2] in shop.frozen]
    machines, closed = range(shop.n_machines), marked("closed")
    assert [(on, end, open_time(on, begin, end)) for on, begin, end in marked("setup")] == [
        (on, *setup) for on in machines for setup in planned.setups(on) if setup[1]
    ]
    for machine in machines:
        for tick in range(int(max(row[4] for row in busy) / shop.unit)):
            veiled = any(on == machine and a <= tick * shop.unit < b for on, a, b in closed)
            assert veiled != shop.is_open(machine, tick)


def test_the_page_and_the_notebook(planned, tmp_path):
    page = saved(planned.result, tmp_path / "plan.html").read_text()
    chart = json.loads(re.search('"application/json">(.*)</script>', page)[1])
    busy = [row for row in planned.rows if row[4] > row[3]]
    assert [tuple(row[:5]) for row in chart["operations"]] == busy
    drawn = re.findall(
        r'y="(\d+)"[^>]*><title>(\d)[^:]*: (\S+) to ([^<]+)', planned.result._repr_html_()
    )
    assert [(int(job), int(y) // 16, float(a), float(b)) for y, job, a, b in drawn] == [
        (job, *rest) for job, _, *rest in planned.rows
    ]


def test_the_commands(planned, tmp_path):
    shop, plan = tmp_path / "shop.json", saved(planned.result, tmp_path / "plan.csv")
    sl.instances.save(planned.shop.instance, shop)
    report = json.loads(shoplab("check", shop, plan, "--json").stdout)
    assert (report["value"], report["then_value"])[: len(planned.values)] == planned.values
    for printed in (shoplab("check", shop, plan), shoplab("solve", shop, "--method", "spt")):
        assert planned.shop.objective in printed.stdout
        assert ("\nthen " in printed.stdout) == bool(planned.shop.then)


def test_the_flags_choose_both_objectives():
    flags = ("--objective", "late-jobs", "--then", "flow-time", "--method", "edd", "--json")
    document = json.loads(shoplab("solve", DATA / "orders.csv", *flags).stdout)
    assert (document["objective"], document["then"]) == ("late-jobs", "flow-time")
    assert "no due dates" in shoplab("solve", "ta01", "--then", "max-tardiness").stderr


def test_a_stored_result_with_every_rule(tmp_path):
    stored, instance = FIXTURES / "result-1-rules.json", paint_shop()
    assert read_schedule(stored, instance).starts == ((0, 7), (8, 12))
    written = saved(sl.solve(instance, "ert", workers=1), tmp_path / "plan.json")
    old, new = (json.loads(path.read_text()) for path in (stored, written))
    for key in ("format", "operations", "rules", "frozen_until", "then", "then_value", "value"):
        assert new[key] == old[key]


def test_an_edit_may_change_the_machine(tmp_path):
    instance, plan = sl.Instance.job_shop([[{"saw": 3, "laser": 2}]]), tmp_path / "plan.csv"
    for row in ("laser,0,2", "laser,0,", ",0,2"):
        plan.write_text(f"job,step,machine,start,end\n0,0,{row}")
        assert sl.check(read_schedule(plan, instance)).value == 2
    plan.write_text("job,step,machine,start,end\n0,0,laser,0,3")
    with pytest.raises(sl.InvalidScheduleError, match="on machine 'laser', so it ends at 2"):
        read_schedule(plan, instance)


def test_descriptions_and_work_lists(tmp_path):
    result = sl.solve(paint_shop(), "ert")
    book = openpyxl.load_workbook(path := saved(result, tmp_path / "plan.xlsx"))
    assert read_schedule(path, result.instance) == result.schedule
    assert [row[-1] for row in book["Jobs"].values] == ["Customer", "=Alpha", "<b>Beta</b>"]
    _, headings, _, last = book["paint"].values
    assert dict(zip(headings, last, strict=True)) == {
        **{"job": "fork", "step": "20", "set up from": 8, "setup": 4, "start": 12, "end": 32},
        **{"due": 33, "frozen": "no", "Customer": "<b>Beta</b>"},
        **{"Start (input)": "later", "Time": "pm"},
    }
    assert book["paint"].print_title_rows == "$1:$2"
    assert book["paint"].sheet_properties.pageSetUpPr.fitToPage


def test_any_machine_gets_a_sheet_that_excel_accepts(tmp_path):
    names = ["a/b", "a:b", "A B", "'", "jobs", "History", "x" * 40, "x" * 41, "😀" * 20, "_x0041_"]
    result = sl.solve(sl.Instance.job_shop([[(name, 1) for name in names]]), "spt")
    titles = openpyxl.load_workbook(saved(result, tmp_path / "plan.xlsx")).sheetnames
    assert len({title.casefold() for title in titles}) == len(names) + 4
    assert all(re.fullmatch(r"[\w ()]{1,31}", title) and title != "History" for title in titles)


@pytest.mark.parametrize("first", [0.0001, 0.004, 0.02])
@pytest.mark.parametrize("ratio", [1.01, 31, 101, 5000])
def test_the_times_of_the_convergence_chart_do_not_overlap(first, ratio):
    result = awkward_result()
    trace = (Progress(first, result.value, 0),)
    ax = sl.reports.plot_convergence(
        replace(result, trace=trace, runtime=first * ratio), offscreen_axes((5, 3))
    )
    ax.figure.draw_without_rendering()
    left, right = ax.get_xlim()
    labels = [item for item in ax.get_xticklabels(which="both") if item.get_text()]
    boxes = [item.get_window_extent() for item in labels if left <= item.get_position()[0] <= right]
    assert len(boxes) >= 2
    assert all(a.x1 < b.x0 for a, b in pairwise(sorted(boxes, key=lambda box: box.x0)))


def test_letters_get_a_font_or_a_warning(tmp_path):
    result = sl.solve(sl.load(FIXTURES / "cases" / "japanese-names.csv"), "spt")
    with warnings.catch_warnings(record=True, action="always") as caught:
        saved(result, tmp_path / "plan.png")
    assert bool(caught) == (fonts._family_with(result.instance.machine_names[0][0]) is None)

    # matplotlib's STIX fonts have this letter, and its usual font has not.
    ax = sl.reports.plot_gantt(sl.Schedule.from_order(named("\U0001d49c"), [0]), offscreen_axes())
    fallback = ax.get_yticklabels()[0].get_fontfamily()[-1]
    font = font_manager.get_font(font_manager.findfont(fallback.replace("-", "\\-")))
    assert font.get_char_index(0x1D49C)
    with pytest.warns(sl.InputWarning, match="No installed font"):
        saved(sl.solve(named("\U00016fe1"), "spt"), tmp_path / "plan.png")


def named(machine):
    return sl.Instance.single_machine([1], machine_names=[machine])
