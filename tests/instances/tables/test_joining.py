"""What tables say about a shop, against the same shop stated in code."""

import re
from fractions import Fraction

import pytest

import shoplab as sl
from shoplab.instances.losses import lost_data

shop, single = sl.Instance.job_shop, sl.Instance.single_machine
MONDAY = {"start_time": "2027-03-01 00:00", "unit": "hours"}
ONE = "job,machine,duration / A,Saw,4"
TWO = "job,machine,duration,family / A,Saw,4,x / B,Saw,2,y / C,Mill,1,y"
CUT = "job,work centre,duration / A,Cut,6"


def two(setups):
    return shop([[("Saw", 4)], [("Saw", 2)], [("Mill", 1)]], families=list("xyy"), setups=setups)


def one(**calendar):
    return single([4], calendars={0: sl.Calendar(**calendar)})


SHOPS = {
    "rate": ({"jobs": "job,quantity,rate (pcs/h),setup (min) / A,50,100,10"}, {}, single([40])),
    "seconds per piece": ({"jobs": "job,qty,Run (s/pc),setup_min / A,90,20,5"}, {}, single([35])),
    "cycle time": ({"jobs": "job,qty,cycle time / A,5,2"}, {}, single([10])),
    "per piece": ({"jobs": "job,qty,time,setup / A,5,2,1"}, {"per_piece": True}, single([11])),
    "no time per piece": (
        {"jobs": "job,qty,time / A,5,0 / B,2,1"},
        {"per_piece": True},
        single([0, 2]),
    ),
    "per order": ({"jobs": "job,qty,time,setup / A,5,2,1"}, {"per_piece": False}, single([3])),
    "total": ({"jobs": "job,qty,total time / A,5,2"}, {}, single([2])),
    "units in a column": ({"jobs": "job,time,unit / A,30,min / B,1,h"}, {}, single([30, 60])),
    "line per piece": (
        {"jobs": "job,qty,Cut,Pack / A,2,1,3 / B,3,,1"},
        {"per_piece": True},
        sl.Instance.flow_shop([[2, 6], [0, 3]]),
    ),
    "speeds": (
        {"ops": CUT, "machines": "machine,work centre,speed / X,Cut,2 / Y,Cut,150%"},
        {},
        shop([[{"X": 3, "Y": 4}]]),
    ),
    "efficiency": (
        {"ops": CUT, "machines": "work centre,efficiency,count / Cut,75,2"},
        {},
        shop([[{"Cut 1": 8, "Cut 2": 8}]]),
    ),
    "rounding": (
        {"ops": CUT, "machines": "machine,work centre,speed / X,Cut,1.01 / Y,Cut,0.97"},
        {},
        shop([[{"X": 5.941, "Y": 6.186}]]),
    ),
    "resolution": (
        {"ops": CUT, "machines": "machine,work centre,speed / X,Cut,7"},
        {"resolution": 0.5},
        single([1]),
    ),
    "thirds": (
        {"ops": CUT, "machines": "machine,work centre,speed / X,Cut,9"},
        {},
        single([Fraction(2, 3)]),
    ),
    "machines' rates": (
        {"orders": "order,quantity / A,60", "lines": "machine,units per hour / X,30 / Y,20"},
        {},
        shop([[{"X": 2, "Y": 3}]]),
    ),
    "parallel": (
        {"jobs": "job,duration / A,4", "machines": "name / X / Y"},
        {},
        shop([[{"X": 4, "Y": 4}]]),
    ),
    "hybrid": (
        {"jobs": "job,Cut,Pack / A,4,1", "machines": "machine,count / Cut,2 / Pack,1"},
        {},
        shop([[{"Cut 1": 4, "Cut 2": 4}, ("Pack", 1)]]),
    ),
    "by code or name": (
        {
            "ops": ONE,
            "machines": "machine id,machine name / M1,Saw",
            "downtime": "machine,from,to / M1,1,2",
        },
        {},
        one(closed=[(1, 2)]),
    ),
    "rows per machine": (
        {"ops": "job,step,machine,time / A,1,X,4 / A,2,X,1 / A,1,Y,5"},
        {},
        shop([[{"X": 4, "Y": 5}, ("X", 1)]]),
    ),
    "list": (
        {"ops": 'job,step,eligible machines,time / A,1,"Saw, Laser",4'},
        {},
        shop([[{"Saw": 4, "Laser": 4}]]),
    ),
    "alternative": (
        {"ops": "job,machine,Machine (alt),time / A,X,Y,5 / B,Y,,1"},
        {},
        shop([[{"X": 5, "Y": 5}], [("Y", 1)]]),
    ),
    "orders by job": (
        {"ops": ONE + " / B,Saw,1", "orders": "order,due / B,3 / A,9"},
        {},
        single([1, 4], due=[3, 9]),
    ),
    "order lines": (
        {"routings": "part,machine,time / P,X,1 / Q,X,2", "orders": "order,part / 7,P / 7,Q"},
        {},
        single([1, 2]),
    ),
    "changeover rows": (
        {"ops": TWO, "changeovers": "from,to,time / x,y,3 / ,y,1"},
        {},
        two({"Saw": {("x", "y"): 3, (None, "y"): 1}, "Mill": {(None, "y"): 1}}),
    ),
    "one machine's": (
        {"ops": TWO, "setups": "machine,from,to,time / Saw,x,y,5 / ,*,*,2"},
        {},
        two({"Saw": {("x", "y"): 5, ("y", "x"): 2}}),
    ),
    "matrix": (
        {"ops": TWO, "Setup Saw": ",x,y / x,0,3 / y,7,-"},
        {},
        two({"Saw": {("x", "y"): 3, ("y", "x"): 7}}),
    ),
    "between jobs": (
        {"jobs": "job,time / 1,4 / 2,2", "setups": "job,1,2 / 1,0,3 / 2,7,0"},
        {},
        single([4, 2], setups=[[0, 3], [7, 0]]),
    ),
    "by colour": (
        {"jobs": "job,time,colour / A,4,x / B,2,y", "changeovers": "from,to,time / x,y,3"},
        {},
        single([4, 2], families=["x", "y"], setups={("x", "y"): 3}),
    ),
    "night shift": (
        {"ops": ONE, "shifts": "days,from,to / Sun,22:00,6:00"},
        MONDAY,
        one(open=[(0, 6), (166, 168)], every=168),
    ),
    "break": (
        {
            "ops": ONE,
            "shifts": "machine,day,start,end,break start,break end / Saw,Tue,8 am,4 pm,12:00,12:30",
        },
        MONDAY,
        one(open=[(32, 36), (36.5, 40)], every=168),
    ),
    "german shifts": (
        {"ops": ONE, "Schichten": "Tage;Von;Bis / Sa-Mo;6;14"},
        MONDAY,
        one(open=[(6, 14), (126, 134), (150, 158)], every=168),
    ),
    "holidays": (
        {"ops": ONE, "holidays": "date,name / 2027-03-02,Founders' Day"},
        MONDAY,
        one(closed=[(24, 48)]),
    ),
    "days of downtime": (
        {"ops": ONE, "maintenance": "from,to / 2027-03-02,2027-03-03"},
        MONDAY,
        one(closed=[(24, 72)]),
    ),
    "a length of downtime": (
        {"ops": ONE, "downtime": "machine,date,start,duration / Saw,2027-03-02,08:00,2"},
        MONDAY,
        one(closed=[(32, 34)]),
    ),
    "late machine": (
        {"ops": ONE, "machines": "machine,available from / Saw,3"},
        {},
        one(closed=[(0, 3)]),
    ),
    "waits": (
        {"ops": "job,machine,time,wait,move time / A,X,1,2,3 / A,Y,1,,"},
        {},
        shop([[("X", 1), ("Y", 1)]], lags=[[5, 0]]),
    ),
    "successors": (
        {"jobs": 'job,time,successors / 1,1,"2,3" / 2,1, / 3,1,0'},
        {},
        single([1, 1, 1], precedences=[(0, 1), (0, 2)]),
    ),
    "pairs": (
        {"jobs": "job,time / A,1 / B,2", "links": "predecessor,successor / B,A"},
        {},
        single([1, 2], precedences=[(1, 0)]),
    ),
    "the route again": (
        {"ops": "job,step,machine,time,predecessor / 1,1,X,1, / 1,2,Y,2,1 / 2,1,Y,3,"},
        {},
        shop([[("X", 1), ("Y", 2)], [("Y", 3)]]),
    ),
    "completed predecessor": (
        {"jobs": "job,time,after,status / A,1,,Done / B,2,A,"},
        {},
        single([2]),
    ),
    "machines by capability": (
        {
            "routing": "job,step,Verfahren,time / A,1,Cut,6",
            "machines": "machine,Verfahren / X,Cut / Y,Cut",
        },
        {},
        shop([[{"X": 6, "Y": 6}]]),
    ),
    "machines in a list": (
        {"ops": CUT, "machines": 'work centre,machines / Cut,"X, Y"'},
        {},
        shop([[{"X": 6, "Y": 6}]]),
    ),
    "a number of machines": (
        {"ops": CUT, "machines": "work centre,machines / Cut,2"},
        {},
        shop([[{"X": 6, "Y": 6}]]),
    ),
    "stages": (
        {"times": "job,stage,time / A,2,1 / A,1,4", "stages": "stage,machines / 1,2 / 2,1"},
        {},
        shop([[{"X": 4, "Y": 4}, ("Z", 1)]]),
    ),
    "steps and their times": (
        {
            "steps": "job,op id,sequence / A,b,2 / A,a,1",
            "times": "op id,machine,time / a,X,4 / a,Y,5 / b,X,1",
        },
        {},
        shop([[{"X": 4, "Y": 5}, ("X", 1)]]),
    ),
    "a product's machines": (
        {"rates": "product,machine,rate / P,X,2 / P,Y,4", "orders": "order,product,qty / A,P,8"},
        {"columns": {"alternatives": "machine"}},
        shop([[{"X": 4, "Y": 2}]]),
    ),
    "shifts in minutes": (
        {"ops": ONE, "machines": "machine,start (min),end (min),days / Saw,480,990,Mon"},
        MONDAY,
        one(open=[(8, 16.5)], every=168),
    ),
    "a machine's status": ({"jobs": "job,time,Machine status / A,1,Running"}, {}, single([1])),
    "done": ({"jobs": "job,time,Done / A,1,yes / B,2,no"}, {}, single([2])),
    "set up already": (
        {
            "ops": TWO,
            "setups": "from,to,time / x,y,3 / y,x,2",
            "machines": "machine,current family / Saw,y / Mill,",
        },
        {},
        two({"Saw": {("x", "y"): 3, ("y", "x"): 2, (None, "x"): 2}}),
    ),
    "japanese": (
        {"作業": "オーダー番号,工程,設備名,加工時間(分),納期 / A,1,X,3,9 / A,2,Y,1,9"},
        {},
        shop([[("X", 3), ("Y", 1)]], due=[9]),
    ),
    "polish": (
        {"dane": "Nr zlecenia;Maszyna;Czas trwania;Termin / A;X;3;9 / A;Y;1;9"},
        {},
        shop([[("X", 3), ("Y", 1)]], due=[9]),
    ),
}


@pytest.mark.parametrize(("tables", "options", "expected"), SHOPS.values(), ids=SHOPS)
def test_tables_state_the_shop(folder, tables, options, expected):
    instance = sl.load(folder(**tables), **options)
    assert (instance.n_jobs, lost_data(expected, instance)) == (expected.n_jobs, [])


def test_a_step_in_progress_goes_first_when_its_machine_opens(folder):
    path = folder(
        ops="job,machine,time,status,time left / A,X,9,Running,2 / B,X,1,, / C,Y,1,,",
        downtime="machine,from,to / X,0,5",
    )
    instance = sl.load(path)
    assert instance.frozen == (0, {(0, 0): (0, 5)})
    assert sl.solve(instance, "spt").schedule.starts == ((5,), (7,), (0,))


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"ops": ONE, "machines": "machine / Mill"},
            "table 'ops', row 2, column 'machine': machine 'Saw' is not in table 'machines'",
        ),
        (
            {"ops": ONE, "orders": "order,due / A,1 / B,2"},
            "table 'orders', row 3, column 'order': job 'B' is not in table 'ops'",
        ),
        (
            {"ops": ONE + " / B,Saw,1", "orders": "order,due / A,1"},
            "row 3, column 'job': job 'B' is not in table 'orders'",
        ),
        (
            {"routings": "product,machine,time / P,X,1", "orders": "order,product / A,P / B,Q"},
            "row 3, column 'product': product 'Q'",
        ),
        (
            {"ops": ONE, "downtime": "machine,from,to / Sow,1,2"},
            "row 2, column 'machine': machine 'Sow'",
        ),
        ({"ops": ONE, "downtime": "from,to / 3,2"}, "row 2, column 'to': the downtime ends before"),
        (
            {
                "ops": ONE,
                "machines": "machine,calendar / Saw,Late",
                "shifts": "calendar,from,to / Day,6:00,9:00",
            },
            "calendar 'Late' is not in",
        ),
        (
            {"ops": ONE, "shifts": "days,from,to / Mon-Fry,6:00,9:00"},
            "row 2, column 'days': 'Mon-Fry' is not a list of weekdays",
        ),
        ({"ops": ONE, "shifts": "days,from,to / Mon,0.25,0.5"}, "'0.25' is not a time of day"),
        (
            {"ops": ONE, "shifts": "machine,Mon,Tue / Saw,8,8"},
            "may hold shifts, but its layout or name",
        ),
        (
            {"ops": ONE, "machines": "machine,capacity / Saw,3"},
            "may be a number of identical machines",
        ),
        ({"ops": ONE, "machines": "machine,speed / Saw,120"}, "does not look like a factor"),
        ({"ops": ONE, "machines": "machine,status / Saw,Down"}, "may hold machines out of service"),
        ({"ops": ONE, "machines": "machine,hours per day / Saw,8"}, "may hold working hours"),
        ({"ops": ONE, "workers": "name,skill / Ann,Saw"}, "table 'workers' suggests operators"),
        (
            {"ops": ONE, "transport": ",Saw,Mill / Saw,0,1 / Mill,1,0"},
            "table 'transport' suggests travel times",
        ),
        (
            {"ops": TWO, "changeovers": "from,to,time / X,y,3"},
            "the family 'X' hardly differs from 'x'",
        ),
        (
            {"ops": TWO, "changeovers": "from,to,time / x,y,3 / x,y,4"},
            "has another time in table 'changeovers', row 2",
        ),
        ({"jobs": "job,time,after / A,1,Z"}, "row 2, column 'after': job 'Z' is not in"),
        ({"jobs": "job,time,after / A,1,B / B,1,A"}, "form a cycle"),
        ({"ops": "job,machine,time,after / A,X,1, / B,X,1, / B,Y,1,A"}, "Only whole jobs can wait"),
        ({"jobs": "job,quantity,time per piece / A,,1 / B,2,1"}, "row 2: job 'A' has no quantity"),
        ({"jobs": "job,quantity,time / A,5,1"}, "Give --per-piece or --per-order"),
        ({"jobs": "job,quantity,time per 100 pcs / A,5,1"}, "no column holds the duration"),
        ({"jobs": "job,time,status / A,1,WIP / B,1,WIP"}, "and so is job 'A'"),
        (
            {"ops": "job,machine,time,status / A,X,1, / A,Y,1,Started"},
            "an earlier one is not completed",
        ),
        ({"jobs": "job,time,% complete / A,4,50"}, "may hold work that is already done"),
        ({"jobs": "job,time,Waiting time / A,4,0 / B,1,4"}, "may be a wait time of each step"),
        ({"jobs": "job,Cut,Setup,Pack / A,4,1,2"}, "If it is a machine, give"),
        ({"jobs": "job,class,time / A,Lathe,4 / B,Mill,1 / C,Mill,2"}, "If it is 'class'"),
        ({"ops": "job,work centre,machines,time / A,Cut,3,4"}, "numbers of identical machines"),
        ({"ops": "job,machine,time,Cooling time / A,X,3,4"}, "may hold waits between steps"),
        ({"ops": "job,machine,time,Start / A,X,3,4 / B,X,1,"}, "starts that are fixed or past"),
        ({"ops": ONE, "Sheet2": "machine,from,to / Saw,1,2"}, "may hold downtime or working hours"),
        (
            {"ops": ONE, "moves": "from machine,to machine,time / Saw,Mill,2"},
            "suggests travel times",
        ),
        ({"ops": ONE, "shifts": "days,from,to / 0-4,6:00,9:00"}, "day 0 may be Sunday or Monday"),
        (
            {
                "rates": "product,machine,rate / P,X,2 / P,Y,4",
                "orders": "order,product,qty / A,P,8",
            },
            "If any one of these machines will do",
        ),
        ({"jobs": "job,route,time / A,R1,4 / B,R2,1"}, "refers to routings, but no table holds"),
        ({"ops": "job,machine,time,Parent / A,X,3,B / B,X,1,"}, '--column "before=Parent"'),
        ({"ops": "job,machine,time,Queue time / A,X,3,1"}, "waits before a step"),
        (
            {"ops": ONE, "orders": "order,machine,due / A,Mill,3"},
            "belong in the table of operations",
        ),
        ({"ops": ONE, "shifts": "days,from,to,working / Sat,6:00,9:00,no"}, "are not worked"),
        (
            {"jobs": "job,part,time / A,P,1", "machines": "machine,makes / X,P / Y,Q"},
            "the products or families of each machine",
        ),
        ({"jobs": "job,time,Max wait / A,4,0"}, "examples/no_wait.py"),
        ({"jobs": "job,time,Deadline (hard) / A,4,9"}, "suggests hard deadlines"),
        (
            {"jobs": "job,Where,time / A,M1,4 / B,M2,1"},
            "If it is 'Where', give --column \"machine=Where\"",
        ),
        (
            {"ops": "job,operation,machine,time / A,Cut,X,1 / A,Cut,Y,2"},
            "If such rows are alternatives",
        ),
    ],
)
def test_what_does_not_fit_is_refused_with_its_place(folder, tables, message):
    with pytest.raises(sl.InputError, match=re.escape(message)):
        sl.load(folder(**tables), **MONDAY)


@pytest.mark.parametrize(
    ("tables", "message", "silencer"),
    [
        ({"ops": ONE, "prices": "colour,euros / red,3"}, "Not used: table 'prices'", "prices"),
        ({"jobs": "job,time,Order date / A,1,2027-01-01"}, "Not used: 'Order date'", "Order date"),
        ({"jobs": "job,time,status / A,1,Odd"}, "'Odd' is taken as work still to do", "status"),
        (
            {"ops": TWO, "changeovers": "from,to,time / z,z,3"},
            "never mention the family 'x', 'y'",
            "changeovers",
        ),
        (
            {"ops": ONE, "plan": "job,machine,start,end,duration / A,Saw,0,4,4"},
            "Not used: table 'plan'",
            "plan",
        ),
    ],
)
def test_what_is_passed_over_gives_a_warning_that_ignore_silences(
    folder, tables, message, silencer
):
    with pytest.warns(sl.InputWarning, match=re.escape(message)):
        instance = sl.load(folder(**tables))
    assert any(message in note for note in instance.notes)
    assert sl.load(folder(), ignore=[silencer]) == instance


@pytest.mark.parametrize(
    "tables",
    [
        {
            "routings": "part,step,machine,time / Frme,1,X,1 / Frame,2,Y,1",
            "orders": "order,part / A,Frame",
        },
        {"ops": TWO, "changeovers": "from,to,time / z,y,3 / y,x,1"},
    ],
)
def test_a_name_that_seems_misspelt_gives_a_warning(folder, tables):
    with pytest.warns(sl.InputWarning, match="misspelt"):
        sl.load(folder(**tables))


def test_sheet_chooses_among_tables_of_jobs(folder):
    path = folder(
        routings="product,step,machine,time / P,1,X,2",
        may="order,product / A,P",
        june="order,product / B,P / C,P",
        list="job,time / Z,7",
        downtime="from,to / 0,1",
    )
    june = sl.load(path, sheet="june", ignore="list")
    assert (june.job_names, june.calendars["X"].closed) == (("B", "C"), ((0, 1),))
    assert sl.load(path, sheet="list", ignore=["may", "june"]).job_names == ("Z",)
    with pytest.raises(sl.InputError, match="that table holds downtime"):
        sl.load(path, sheet="downtime")
