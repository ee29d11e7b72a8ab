"""Tables as planners keep them: totals, stacked tables, titles and other spellings."""

import warnings

import pytest

import shoplab as sl
from tests.support.commands import shoplab

shop, single, line = sl.Instance.job_shop, sl.Instance.single_machine, sl.Instance.flow_shop
MONDAY = {"start_time": "2027-03-01 00:00", "unit": "hours"}
ONE = "job,machine,duration / A,Saw,4"
TWO = "job,machine,duration,family / A,Saw,4,x / B,Saw,3,y / C,Mill,1,x / D,Mill,2,y"
MATRIX = "x,y / x,0,5 / y,2,0"
XY, YX = {("x", "y"): 5, ("y", "x"): 2}, {("x", "y"): 2, ("y", "x"): 5}
ROUTES = [[("Saw", 4), ("Mill", 2)], [("Mill", 3), ("Saw", 1)]]
STEPS = "A,1,Saw,4 / A,2,Mill,2 / B,1,Mill,3 / B,2,Saw,1"


def two(**setups):
    routes = [[("Saw", 4)], [("Saw", 3)], [("Mill", 1)], [("Mill", 2)]]
    return shop(routes, families=list("xyxy"), setups=setups)


def one(**calendar):
    return single([4], calendars={0: sl.Calendar(**calendar)})


SHOPS = {
    "a total in Japanese": ({"jobs": "job,time / A,3 / B,4 / 合計,7"}, single([3, 4])),
    "a total and an average": (
        {"jobs": "job,time / A,3 / B,4 / Total hours:,7 / Average,3.5"},
        single([3, 4]),
    ),
    "subtotals": (
        {
            "ops": "job,step,machine,time / A,1,Saw,4 / A,2,Mill,2 / A Total,,,6 / "
            "B,1,Mill,3 / B,2,Saw,1 / B Total,,,4 / Grand Total,,,10"
        },
        shop(ROUTES),
    ),
    "a column of totals": ({"jobs": "job,M1,M2,Summe / A,1,2,3 / B,4,5,9"}, line([[1, 2], [4, 5]])),
    "two matrices in one file": (
        {"shop": "Times / job,O1,O2 / A,4,2 / B,3,1 /  / Machines / job,O1,O2 / A,1,2 / B,2,1"},
        shop(ROUTES),
    ),
    "two bare matrices": ({"shop": "Times / 4,2 / 3,1 /  / Machines / 1,2 / 2,1"}, shop(ROUTES)),
    "two matrices without telling names": (
        {"a": "job,O1,O2 / A,4,2 / B,3,1", "b": "job,O1,O2 / A,M1,M2 / B,M2,M1"},
        shop(ROUTES),
    ),
    "orders below operations": (
        {"ops": f"job,step,machine,time / {STEPS} /  / job,due / A,9 / B,7"},
        shop(ROUTES, due=[9, 7]),
    ),
    "headings on each page": ({"jobs": "job,time / A,3 /  / job,time / B,4"}, single([3, 4])),
    "a matrix": ({"ops": TWO, "setups": f",{MATRIX}"}, two(Saw=XY, Mill=XY)),
    "rows that are targets": ({"ops": TWO, "setups": f"To/From,{MATRIX}"}, two(Saw=YX, Mill=YX)),
    "a machine in the corner": ({"ops": TWO, "setups": f"Saw,{MATRIX}"}, two(Saw=XY)),
    "a machine in the title": ({"ops": TWO, "setups": f"Machine: Saw / ,{MATRIX}"}, two(Saw=XY)),
    "a number in the title": (
        {"ops": TWO.replace("Saw", "1").replace("Mill", "2"), "setups": f"Week 1 / ,{MATRIX}"},
        two(Saw=XY, Mill=XY),
    ),
    "a machine as the name": ({"ops": TWO, "Saw": f",{MATRIX}"}, two(Saw=XY)),
    "stacked matrices": (
        {"ops": TWO, "setups": f"Saw / ,{MATRIX} /  / Mill / ,x,y / x,0,2 / y,5,0"},
        two(Saw=XY, Mill=YX),
    ),
    "a unit in the name": (
        {"ops": TWO.replace("duration", "duration (min)"), "Setups Saw (h)": f",{MATRIX}"},
        two(Saw={("x", "y"): 300, ("y", "x"): 120}),
    ),
    "marks in a matrix": (
        {"ops": "job,op,M1,M2 / A,1,4,6 / A,2,X,2 / B,1,3,inf"},
        shop([[{0: 4, 1: 6}, (1, 2)], [(0, 3)]]),
    ),
    "a list in German": ({"ops": "job,machine,time / A,S1 oder S2,4"}, shop([[{0: 4, 1: 4}]])),
    "numbered predecessors": (
        {"jobs": "job,time,Predecessor 1,Predecessor 2 / A,4,, / B,3,, / C,1,A,B"},
        single([4, 3, 1], precedences=[(0, 2), (1, 2)]),
    ),
    "times per piece by machine": (
        {
            "orders": "order,item,qty / A,P,10",
            "routings": "item,Cut (min/pc),Paint (min/pc) / P,2,1",
        },
        shop([[(0, 20), (1, 10)]]),
    ),
    "SAP": (
        {"ops": "AUFNR,VORNR,ARBPL,time,System status / A,1,S,4,CNF PRT REL / A,2,M,2,PRT REL"},
        shop([[("M", 2)]], machine_names=["S", "M"]),
    ),
    "Hungarian": ({"ops": f"Munka,Művelet,Gép,Időtartam / {STEPS}"}, shop(ROUTES)),
    "Greek": ({"ops": f"Εργασία,Βήμα,Μηχανή,Διάρκεια / {STEPS}"}, shop(ROUTES)),
    "times in parts": ({"jobs": "job,time / A,1h 30m / B,PT45M"}, single([90, 45])),
    "minutes and seconds": ({"jobs": "job,time (mm:ss) / A,01:30"}, single([1.5])),
    "symbols down the side": (
        {"t": "jobs,1,2,3 / pj,4,2,5 / dj,6,7,9"},
        single([4, 2, 5], due=[6, 7, 9]),
    ),
}
DATED = {
    "a date in Chinese": ({"jobs": "job,time,due / A,2,2027年3月1日"}, single([2], due=[24])),
    "holidays without a heading": (
        {"ops": ONE, "holidays": "2027-03-02 / 2027-03-03"},
        one(closed=[(24, 72)]),
    ),
    "hours by weekday": (
        {"ops": ONE, "shifts": "machine,Mon,Tue,Wed,Thu,Fri / Saw,6-14,22:00-06:00,,off,"},
        one(open=[(6, 14), (46, 54)], every=168),
    ),
    "marks by weekday": (
        {"ops": ONE, "shifts": "start,end,Mon,Tue,Wed,Thu,Fri / 06:00,14:00,x,,1,0,no"},
        one(open=[(6, 14), (54, 62)], every=168),
    ),
}


@pytest.mark.parametrize("name", [*SHOPS, *DATED])
def test_it_is_read_the_same_with_and_without_its_mapping(folder, tmp_path, name):
    (tables, expected), options = (SHOPS | DATED)[name], MONDAY if name in DATED else {}
    path, mapping = folder(**tables), tmp_path / "mapping.toml"
    path = next(path.iterdir()) if len(tables) == 1 else path
    assert sl.load(path, **options) == expected
    flags = ["--start-time", MONDAY["start_time"], "--unit", "hours"] * bool(options)
    shoplab("inspect", path, "--out", mapping, *flags)
    assert sl.load(path, mapping=mapping) == expected


@pytest.mark.parametrize(
    "shifts",
    [
        "date,from,to / 2027-03-01,06:00,14:00 / 2027-03-02,22:00,06:00 / 2027-03-03,,",
        "from,to / 2027-03-01 06:00,2027-03-01 14:00 / 2027-03-02 22:00,2027-03-03 06:00",
    ],
)
def test_dated_shifts_repeat_after_the_last(folder, shifts):
    with pytest.warns(sl.InputWarning, match="last dated shift"):
        instance = sl.load(folder(ops="job,machine,time / A,Saw,18", shifts=shifts), **MONDAY)
    assert sl.solve(instance, "spt").value == 168 + 6 + 2


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"jobs": "job,time / A,3 / B,4 / Total,9"}, "'Total', is read as data"),
        ({"ops": "job,machine,time / A,M1+M2,4"}, "several machines at once"),
        ({"ops": TWO, "Setups Swa": f",{MATRIX}"}, "names no machine.*'Saw'"),
        ({"jobs": "job,time,Xyz / A,3,Completed / B,4,Open"}, "status=Xyz"),
        ({"jobs": "job,time,Xyz / J1,3, / J2,4,J1"}, "after=Xyz"),
        ({"jobs": "job,time,Xyz / A,3, / B,4,A"}, "Not used: 'Xyz'"),
        ({"jobs": "job,time / A,3 /  / job,time,due / B,4,5"}, "2 tables hold jobs"),
        ({"jobs": "job,time,Rush / A,3,yes / B,4,no"}, "may hold priorities"),
        ({"jobs": "job,time,On hold / A,3,yes / B,4,no"}, "Not used: 'On hold'"),
        ({"jobs": "job,time,Qty / A,3,20 pcs"}, "Not used: 'Qty'"),
        ({"jobs": "job,time,Fällig am / A,3,1. März 2027"}, "Fällig am"),
        ({"jobs": "job,time,Window / A,3,08:00-12:00 / B,4,10:00-16:00"}, "Not used: 'Window'"),
        ({"ops": "job,machine,time,Second machine / A,X,3,Crane / B,X,1,"}, "Second machine"),
        ({"ops": "scenario,job,machine,time / a,A,X,3 / a,B,X,1 / b,A,X,4"}, "several problems"),
        ({"ops": "order,lot,step,machine,time / A,L1,1,X,3 / A,L2,1,X,3"}, "'L1' and 'L2'"),
        ({"ops": ONE, "machines": "machine,working days / Saw,Mon-Fri"}, "working days"),
        ({"ops": TWO, "downtime": "Affected,from,to / Saw,2,6"}, "machine=Affected"),
        ({"ops": ONE, "downtime": "from,to,Recurring / 2,6,weekly"}, "Recurring"),
        ({"ops": TWO, "setups": "from,to,time,Symmetric / x,y,5,yes"}, "Symmetric"),
        ({"ops": ONE, "breaks": "days,from,to / Mon-Fri,10:00,10:30"}, "downtime happens once"),
        (
            {"ops": ONE, "shifts": "name,days,from,to / Day,Mon,6,14 / Break,Mon,10,11"},
            "'Break' would be read as working time",
        ),
        ({"jobs": "job,time,Die / A,3,D1 / B,4,D1"}, "shared tools"),
        ({"jobs": "job,Quantity (t),Rate (kg/h) / A,2,100"}, "different units"),
        ({"ops": ONE, "calendar": "date,from,to / 2027-03-01,06:00,14:00"}, "or downtime"),
        ({"ops": ONE, "shifts": "date,days,from,to / 2027-03-01,Mon-Fri,06:00,14:00"}, "one date"),
        (
            {
                "ops": ONE,
                "shifts": "days,from,to / Mon,06:00,14:00",
                "extra shifts": "date,from,to / 2027-03-06,06:00,14:00",
            },
            "both weekly and dated",
        ),
    ],
)
def test_a_doubt_is_put_before_the_user(folder, tables, cause):
    expected = (sl.InputWarning, sl.InputError, sl.UnsupportedError)
    with warnings.catch_warnings(action="error"), pytest.raises(expected, match=cause):
        sl.load(folder(**tables), **MONDAY)


def test_a_bare_matrix_is_refused_with_advice_that_works(tmp_path):
    (path := tmp_path / "times.csv").write_text("4,6,2\n3,1,7\n5,4,4\n2,2,9\n")
    with pytest.raises(sl.InputError, match="add a first row of machines"):
        sl.load(path)
    path.write_text("M1,M2,M3\n" + path.read_text())
    assert sl.load(path) == line([[4, 6, 2], [3, 1, 7], [5, 4, 4], [2, 2, 9]])
