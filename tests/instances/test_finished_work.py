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
