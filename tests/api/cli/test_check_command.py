import json

import pytest

from tests.support.commands import shoplab

ORDERS = "job,machine,duration,due\nA,Saw,3,4\nA,Mill,2,4\nB,Saw,1,9\n"
PLAN = "job,step,machine,start,end\nA,0,Saw,0,3\nA,1,Mill,3,5\nB,0,Saw,3,4\n"


@pytest.fixture
def files(tmp_path):
    def write(plan):
        (tmp_path / "orders.csv").write_text(ORDERS)
        (tmp_path / "plan.csv").write_text(plan)
        return tmp_path / "orders.csv", tmp_path / "plan.csv"

    return write


def test_a_valid_plan(files):
    done = shoplab("check", *files(PLAN))
    assert done.returncode == 0
    assert "A step 0, A step 1" in done.stdout
    document = json.loads(shoplab("check", *files(PLAN), "--json").stdout)
    assert (document["valid"], document["value"], document["violations"]) == (True, 1, [])


@pytest.mark.parametrize(
    ("last_row", "kind"),
    [("B,0,Saw,2,3", "overlap"), ("", "missing"), ("B,0,Mill,9,10", "mismatch")],
)
def test_an_invalid_plan_fails_the_check_and_is_no_warm_start(files, last_row, kind):
    orders, plan = files(PLAN.replace("B,0,Saw,3,4", last_row))
    (violation,) = json.loads(shoplab("check", orders, plan, "--json").stdout)["violations"]
    assert violation["kind"] == kind
    checked, started = (
        shoplab("check", orders, plan),
        shoplab("solve", orders, "--warm-start", plan),
    )
    assert checked.returncode == started.returncode == 1
    assert violation["message"] in checked.stdout
    assert violation["message"] in started.stderr


def test_a_file_that_is_no_plan_is_bad_input(files):
    done = shoplab("check", *files("nothing of the kind\n"))
    assert done.returncode == 2
    assert "plan.csv" in done.stderr
