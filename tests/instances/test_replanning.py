import json
import random
from dataclasses import replace
from datetime import datetime, timedelta

import openpyxl
import pytest

import shoplab as sl
from shoplab.instances import keep_plan
from shoplab.models.descriptions import Descriptions
from shoplab.models.rules.reading import Frozen
from tests.support.commands import shoplab
from tests.support.folders import FIXTURES
from tests.support.real_shops import real_shop

MONDAY = datetime(2027, 3, 1, 8)
RULES = ("alternatives", "setups", "calendars", "lags", "precedences")
# Gear-1 has been turned and Gear-2 milled; Gear-3 is cancelled, and there is a rush order.
TODAY = """job,machine,duration,due
Rush,Mill,2,2027-03-01 19:00
Gear-2,Lathe,4,2027-03-02 01:00
Gear-1,Mill,5,2027-03-01 18:00
"""


def frozen_work(instance):
    return {
        (instance.job_names[job], step): (instance.machine_names[machine], start)
        for (job, step), (machine, start) in instance.frozen.operations.items()
    }


@pytest.mark.parametrize("seed", range(40))
def test_an_unchanged_shop_keeps_its_plan(seed):
    shop, rng = real_shop(seed, "job_shop", RULES), random.Random(seed)
    plan, until = shop.random_plan(rng)[0], rng.randint(1, 12)
    old = shop.schedule(plan)
    kept = keep_plan(old.to_frame(), shop.instance, until * shop.unit)
    begun = {key: (on, start * shop.unit) for key, (on, start) in plan.items() if start < until}
    assert frozen_work(kept.instance) == begun
    assert kept.warm_start.starts == old.starts
    assert kept.warm_start.machines == old.machines
    assert {change.change for change in kept.changes(kept.warm_start)} == {"unchanged"}


@pytest.mark.parametrize("seed", range(40))
def test_a_later_start_keeps_the_dates(seed):
    rules = [rule for rule in RULES if rule != "setups" or seed % 2]
    shop, rng = real_shop(seed, "job_shop", rules, "tardiness"), random.Random(seed)
    monday = replace(shop.instance, timeline=sl.Timeline(MONDAY, "hours"))
    old, later = shop.schedule(shop.random_plan(rng)[0], monday), rng.randint(1, 8)
    jobs, keywords = monday.arguments()
    keywords |= {
        "timeline": sl.Timeline(MONDAY + timedelta(hours=later), "hours"),
        "release": [max(time - later, 0) for time in monday.release],
        "due": [None if due is None else due - later for due in monday.due],
        "calendars": {name: item.delayed(-later) for name, item in monday.calendars.items()},
    }
    until = MONDAY + timedelta(hours=later + rng.randint(0, 3))
    kept = keep_plan(old.to_frame(), sl.Instance.job_shop(jobs, **keywords), until)
    before, after = old.to_frame(), kept.warm_start.to_frame()
    assert after[after.start < until].equals(before[before.start < until])
    assert sl.check(kept.warm_start).valid
    if not shop.setups:  # a machine without frozen work is not set up before the new start
        assert after.equals(before)
        assert sl.check(kept.warm_start).value == sl.check(old).value


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("start", [(), ("--start-time", "2027-03-01 16:00")])
def test_plans_of_the_first_release(stored, tmp_path, kind, start):
    old, new = FIXTURES / "plans-0.1.0" / f"plan.{kind}", tmp_path / "new.xlsx"
    flags = ("--unit", "hours", *start, "--keep", old, "--until", "2027-03-01 16:00")
    today = stored(TODAY)
    done = shoplab("solve", today, *flags, "--method", "edd", "--out", new, "--json")
    document = json.loads(done.stdout)
    starts = {row["job"]: (row["start_date"], row["frozen"]) for row in document["operations"]}
    assert starts == {
        "Gear-1": ("2027-03-01T15:00:00", True),
        "Gear-2": ("2027-03-01T16:00:00", False),
        "Rush": ("2027-03-01T20:00:00", False),
    }
    assert {row["job"]: (row["change"], row["shift"]) for row in document["changes"]} == {
        **{"Rush": ("new", None), "Gear-1": ("unchanged", 0)},
        **{"Gear-2": ("moved", -7), "Gear-3": ("gone", None)},
    }
    assert len(list(openpyxl.load_workbook(new)["Changes"].values)) == 5
    assert shoplab("check", today, new, *flags).returncode == 0


def labelled(steps, **options):
    """One job, from {label: (machine, duration)}."""
    instance = sl.Instance.job_shop([list(steps.values())], job_names=["A"], **options)
    return replace(instance, descriptions=Descriptions(tuple(steps)))


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_steps_are_matched_by_label(tmp_path, kind):
    old = labelled({"010": ("saw", 1), "020": ("saw", 2), "030": ("saw", 3)})
    sl.reports.save(sl.solve(old, "spt"), plan := tmp_path / f"plan.{kind}")
    today = labelled({"20": ("saw", 2), "30": ("saw", 3), "40": ("saw", 4)})
    assert frozen_work(keep_plan(plan, today, 2).instance) == {("A", 0): ("saw", 1)}


@pytest.mark.parametrize(
    ("route", "starts"), [("bcd", [1, 2, 3]), ("cde", [2, 3]), ("bd", [1, 3]), ("ab", [0, 1])]
)
def test_steps_without_labels_are_matched_by_machine(stored, route, starts):
    plan = stored(
        "job,step,machine,start\n" + "".join(f"0,{i},{m},{i}\n" for i, m in enumerate("abcd"))
    )
    kept = keep_plan(plan, sl.Instance.job_shop([[(machine, 1) for machine in route]]), 9)
    assert [start for _, (_, start) in sorted(frozen_work(kept.instance).items())] == starts


@pytest.mark.parametrize(("until", "start"), [(1, 1), (3, 2), (7, 7)])
def test_work_in_progress_stays_frozen(stored, until, start):
    instance = sl.Instance.single_machine([3]).freezing(Frozen(0, {(0, 0): (0, 0)}))
    kept = keep_plan(stored("job,start,end\n0,2,5"), instance, until)
    assert frozen_work(kept.instance) == {(0, 0): (0, start)}


def test_the_summary_and_the_page_name_the_jobs_that_became_late(stored, tmp_path):
    old = stored("job,duration,due\nA,2,2\nB,2,4\nC,1,9\n", "old.csv")
    today = stored("job,duration,due\nA,3,9\nB,2,4\nC,1,1\n", "today.csv")
    plan, page = tmp_path / "plan.xlsx", tmp_path / "plan.html"
    shoplab("solve", old, "--method", "edd", "--out", plan)
    done = shoplab("solve", today, "--method", "ert", "--keep", plan, "--until", 1, "--out", page)
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert any(line.startswith("moved 3 jobs: ") and "A (+1)" in line for line in lines)
    assert any(line.startswith("became late 2 jobs: ") and "A" not in line for line in lines)
    assert "Became late: 2 jobs" in page.read_text()


@pytest.mark.parametrize(
    ("row", "until", "message"),
    [
        ("A,0,drill,0", "1", "on machine 'drill', which is gone"),
        ("A,0,saw,0\nB,0,saw,1", "2", "busy with other frozen work. Correct the old plan"),
        ("A,0,saw,0", "soon", "--until: 'soon' is neither a number nor a date"),
        ("A,0,saw,0", "-1", "--until"),
        ("A,0,saw,0", "2027-03-01 10:00", "give --start-time"),
        ("A,0,saw,2027-03-01 10:00", "1", "give --start-time"),
    ],
)
def test_refusals(stored, row, until, message):
    instance = sl.Instance.job_shop([[{"saw": 2, "laser": 1}], [("saw", 2)]], job_names=["A", "B"])
    with pytest.raises(sl.InputError, match=message):
        keep_plan(stored(f"job,step,machine,start\n{row}"), instance, until)


def test_a_plan_of_other_jobs_is_warned_of(stored):
    with pytest.warns(sl.InputWarning, match="nothing is kept"):
        keep_plan(stored("job,start\nX,0"), sl.Instance.single_machine([1]), 1)


def test_a_setup_after_work_that_is_left_out_is_warned_of(stored):
    instance = sl.Instance.single_machine(
        [1], job_names=["B"], setups={("B", "B"): 1, ("A", "B"): 5}
    )
    with pytest.warns(sl.InputWarning, match="next setup there may be missing"):
        keep_plan(stored("job,machine,start\nA,0,0\nB,0,6"), instance, 1)


def test_the_two_flags_go_together():
    assert "go together" in shoplab("solve", "ta01", "--until", 5).stderr
