"""Tables that must be read, and what they must be read as."""

import random
import re
from datetime import datetime
from fractions import Fraction

import pytest

import shoplab as sl
from tests.instances.samples import (
    DATED,
    SAMPLES,
    START,
    content,
    delimited,
    sample,
    sample_rows,
    workbook,
)

SHOP_WORDS = {
    "job": "Order No.",
    "step": "OPERATION",
    "machine": "Work Center",
    "duration": "processing_time",
    "due": "DueDate",
    "release": " Release\nDate ",
}


def with_commas(rows):
    return [[re.sub(r"(?<=\d)\.(?=\d)", ",", cell) for cell in row] for row in rows]


def typed(cell):
    for kind in (int, float, datetime.fromisoformat):
        try:
            return kind(cell)
        except ValueError:
            continue
    return cell or None


HABITS = {
    "mark": lambda rows: delimited(rows).encode("utf-8-sig"),
    "Unicode text": lambda rows: delimited(rows, "\t").encode("utf-16"),
    "semicolons": lambda rows: delimited(with_commas(rows), ";"),
    "quoted commas": lambda rows: delimited(with_commas(rows), quoting=1),
    "sep line": lambda rows: "sep=|\r\n" + delimited(rows, "|"),
    "titles": lambda rows: delimited([["Orders, week 9"], ["Order", "by Ann"], [], *rows]),
    "empty rows": lambda rows: delimited(row for line in rows for row in (line, ["", " "], [])),
    "spaces": lambda rows: delimited([f" {cell}\xa0" for cell in row] for row in rows),
    "margins": lambda rows: delimited(["", *row, "", ""] for row in rows),
    "pages": lambda rows: delimited([*rows[:3], rows[0], *rows[3:]]),
    "index": lambda rows: delimited([index or "", *row] for index, row in enumerate(rows)),
    "shop words": lambda rows: delimited([[SHOP_WORDS.get(c, c) for c in rows[0]], *rows[1:]]),
    "remarks": lambda rows: delimited([[*rows[0], "Note"], *([*r, 'a,\n"b"'] for r in rows[1:])]),
    "workbook": lambda rows: workbook(Plan=[list(map(typed, row)) for row in rows]),
    "workbook of text": lambda rows: workbook(Cover=[["Week 9"]], Plan=[["Title"], [], *rows]),
}


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_of_saving_changes_nothing(read, name, habit):
    instance = read(HABITS[habit](sample_rows(name)), **SAMPLES[name])
    assert instance == sample(name)
    assert content(instance) == content(sample(name))


@pytest.mark.parametrize(
    ("name", "shop", "optimum"),
    [
        ("orders", "job_shop", 95),
        ("line", "flow_shop", 15.5),
        ("oven", "single_machine", 897),
        ("dated", "job_shop", 7),
    ],
)
def test_the_samples_have_their_optima(name, shop, optimum):
    result = sl.solve(sample(name), "cpsat", time_limit=120, workers=1)
    assert (result.instance.shop, result.value, result.status) == (shop, optimum, "optimal")


def test_steps_sort_by_number_whatever_the_order_of_rows_and_columns(read):
    header, *rows = sample_rows("orders")
    rows = [[job, f"Op {5 * int(step)}", *rest] for job, step, *rest in rows]
    random.Random(1).shuffle(rows)
    instance = read(delimited(row[::-1] for row in [header, *rows]))
    assert content(instance) == content(sample("orders"))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Säge", "cp1252"), ("Größe", "cp1252"), ("Fräse", "cp850"), ("Токарный станок", "cp1251")],
)
def test_code_pages_are_guessed_aloud(read, name, encoding):
    with pytest.warns(sl.InputWarning, match="code page is a guess"):
        instance = read(f"job,machine,duration\nA,{name},3\n".encode(encoding))
    assert instance.machine_names == (name,)
    assert encoding in instance.notes[-1]


def test_one_name_in_two_encodings_is_one_name(read):
    data = "job,machine,time\nA,Säge,3\nB,Sa\u0308ge,3\n".encode() + "C,Säge,1".encode("cp1252")
    assert read(data).machine_names == ("Säge",)


def test_names_stay_text(read):
    instance = read('job,machine,duration\n007,NA,1\n7,1.0,2\n\'=A1,null,3\n="08",1,4\n')
    assert instance.job_names == ("007", "7", "=A1", "08")
    assert instance.machine_names == ("NA", "1.0", "null", "1")


def test_a_jobs_data_may_stand_on_any_one_row(read):
    instance = read("job,machine,time,due,weight\nA,X,1,,\nA,Y,1,5,\nB,X,1,,0\nB,Y,1,n/a,0\n")
    assert (instance.due, instance.weights) == ((5, None), (1, 0))
    assert "Read as empty cells: 'n/a'." in instance.notes


def test_the_name_of_an_operation_is_not_its_number(read):
    header = "Order,Operation,Resource,Duration\n"
    assert read(header + "A,Cut 5,X,1\nA,Drill 2,Y,2").routes == (((0, 1), (1, 2)),)
    assert read(header + "A,20 Cut,X,1\nA,10 Drill,Y,2").routes == (((1, 2), (0, 1)),)
    assert read("Order,Operation,Duration\nA,Cut,1\nA,Drill,2").machine_names == ("Cut", "Drill")


def test_an_outline_names_each_job_once(read):
    instance = read("job,machine,duration\nA,X,1\n,Y,2\nB,Y,3\n,X,4\n")
    assert instance.routes == (((0, 1), (1, 2)), ((1, 3), (0, 4)))


def test_permutation_lines_up_the_machines_that_jobs_skip(read):
    text = "job,machine,duration\nA,Pack,1\nB,Cut,2\nB,Pack,3\nC,Print,4\nC,Cut,5\n"
    instance = read(text, permutation=True)
    assert instance.machine_names == ("Print", "Cut", "Pack")
    assert instance == sl.Instance.flow_shop([[0, 0, 1], [0, 2, 3], [4, 5, 0]])


def test_notes_account_for_every_column(read):
    text = "Order,Cut,Customer no.,Colour,Setup,Qty,Pack,Total\nA,1,4711,red,0,1,,1\nB,2,7,,,1,3,5"
    with pytest.warns(sl.InputWarning, match=r"Not used: 'Customer no.' \(4711, 7\)"):
        instance = read(text)
    assert instance == sl.Instance.flow_shop([[1, 0], [2, 3]])
    assert instance.notes[1:3] == (
        "Columns: job = 'Order', setup = 'Setup', quantity = 'Qty', machines = 'Cut', 'Pack'.",
        "Descriptive columns: 'Colour'.",
    )


def test_a_machine_may_share_a_word_with_a_label(read):
    with pytest.warns(sl.InputWarning, match="Drawing no."):
        instance = read("job,End mill,Oven no. 2,Drawing no.,Dye,Oven H\nA,1,2,3,4,5")
    assert instance.machine_names == ("End mill", "Oven no. 2", "Dye", "Oven H")


def test_flags_name_and_drop_columns(read):
    text = "Thing,Where,Minutes,Prio,Qty\nA,X,3,2,50\n"
    columns = {"job": "thing", "machine": "Where", "duration": "Minutes", "weight": "Prio"}
    instance = read(text, columns=columns, ignore=["qty"])
    assert content(instance) == {"A": ([("X", 3)], None, 2, 0)}
    line = read("job,Setup,Cut,Width\nA,1,2,3\n", columns={"machines": "Cut, Setup"})
    assert content(line)["A"][0] == [("Cut", 2), ("Setup", 1)]


@pytest.mark.parametrize(
    ("text", "options", "durations", "due"),
    [
        ("job,time,due\nA,0.1,0.3\nB,0.30000000000000004,(2)", {}, [0.1, 0.3], [0.3, -2]),
        ("job,time,due\nA,0.333333333333333,1e3", {}, [Fraction(1, 3)], [1000]),
        ("job;time;due\nA;1,5;1.250", {}, [1.5], [1250]),
        ("job;time;due\nA;1,250;1 250", {"decimal": ","}, [1.25], [1250]),
        ('job,time,due\nA,1.5,"1,250"', {}, [1.5], [1250]),
        ("job,time (min),due [h]\nA,90,2\nB,1.5 h,", {}, [90, 90], [120, None]),
        ("job,time,due\n,min,h\nA,90,2", {}, [90], [120]),
        ("job,time,due\nA,1:30,2", {"unit": "h"}, [1.5], [2]),
        ("job,time,due\nA,20 min,25", {}, [20], [25]),
        ("job,time,due\nA,2,5\nB,3,5\nTotal,5,", {}, [2, 3], [5, 5]),
        ("job,time,due\nA,2,5\nTotal,2,6", {}, [2, 2], [5, 6]),
        ("j,p,d\n1,2,5\n2,3,6", {}, [2, 3], [5, 6]),
        ("duration,due\n2,5", {}, [2], [5]),
    ],
)
def test_numbers_are_exact(read, text, options, durations, due):
    assert read(text, **options) == sl.Instance.single_machine(durations, due=due)


@pytest.mark.parametrize(
    ("due", "options", "hours"),
    [
        ("2027-03-02T09:20:00", {}, Fraction(76, 3)),
        ("2027-03-02", {}, 40),
        ("2027/02/28 24:00", {}, -8),
        ("13.03.2027 08:00", {}, 288),
        ("3/13/27 8:00 AM", {}, 288),
        ("02/03/2027 12:00 am", {"day_first": True}, 16),
        ("03/02/2027 12 pm", {"day_first": False}, 28),
        ("03/03/2027 08:00", {}, 48),
        ("Tue, 2 March 2027 8:00", {}, 24),
        ("Mar 2, 2027 8:00 pm", {}, 36),
        ("2027-03-01T09:00Z", {"start_time": "2027-03-01T08:00+01:00"}, 2),
        ("2027-03-01 09:00", {"start_time": START, "unit": "min"}, 60),
        ("36", {}, 36),
    ],
)
def test_due_dates_count_from_the_start_time(read, due, options, hours):
    instance = read(f'job,duration,due\nA,1,"{due}"\n', **DATED | options)
    assert instance == sl.Instance.single_machine([1], due=[hours])


def test_a_date_alone_is_released_at_its_start_and_due_at_its_end(read):
    text = "job,duration (h),release,due\nA,1,2027-03-02,2027-03-02\nB,1,2027-02-01,\n"
    instance = read(text, start_time=START)
    assert (instance.release, instance.due) == ((16, 0), (40, None))
    assert instance.timeline == sl.Timeline(START, "hours")
    assert "A due date without a time of day means the end of that day." in instance.notes
