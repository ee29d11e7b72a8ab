"""Replanning after steps that today's tables mark as completed, or no longer list."""

import pytest

import shoplab as sl
from shoplab.instances import keep_plan

HEADINGS = "job,step,machine,duration,wait after,family,status"
PLAN = "job,step_label,machine,start,end,family\nA,1,Saw,0,4,x\nA,2,Mill,14,16,x\nB,1,Saw,9,12,y\n"
OPEN = ["A,2,Mill,2,0,x,open", "B,1,Saw,3,0,y,open"]


def replanned(folder, rows, changeover="x,y,5", plan=PLAN):
    (shop := folder / "shop").mkdir()
    (shop / "operations.csv").write_text("\n".join([HEADINGS, *rows]))
    (shop / "changeovers.csv").write_text(f"from,to,time\n{changeover}\n")
    (folder / "plan.csv").write_text(plan)
    kept = keep_plan(folder / "plan.csv", sl.load(shop), until=5)
    return kept.warm_start.starts


@pytest.mark.parametrize("changeover", ["x,y,5", "*,y,5"])
def test_a_completed_step_leaves_its_wait_and_its_family(tmp_path, changeover):
    plan = PLAN.replace(",family", "").replace(",x", "").replace(",y", "")
    starts = replanned(tmp_path, ["A,1,Saw,4,10,x,done", *OPEN], changeover, plan)
    assert [list(job) for job in starts] == [[4 + 10], [4 + 5]]


def test_the_old_plan_tells_the_family_of_a_deleted_step(tmp_path):
    assert [list(job) for job in replanned(tmp_path, OPEN)] == [[5], [4 + 5]]


def test_no_setup_is_done_during_finished_work_when_the_start_moves_back(tmp_path):
    (shop := tmp_path / "shop").mkdir()
    rows = [HEADINGS, "B,1,Saw,3,0,y,open", "C,1,Mill,4,0,y,open"]
    (shop / "operations.csv").write_text("\n".join(rows))
    (shop / "changeovers.csv").write_text("from,to,time\nx,y,3\n")
    (tmp_path / "plan.csv").write_text(
        "job,machine,start,end,family\n"
        "A,Saw,2027-03-01 06:00,2027-03-01 08:00,x\nC,Mill,2027-03-01 06:00,2027-03-01 10:00,y\n"
    )
    today = sl.load(shop, start_time="2027-03-01 09:00", unit="hours")
    kept = keep_plan(tmp_path / "plan.csv", today, until=0)
    assert kept.warm_start.starts[0][0] == 2 + 3
