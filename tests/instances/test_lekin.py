import pytest

import shoplab as sl
from tests.instances.layout_samples import LEKIN

MACHINES = (
    "Flexible\nWorkcenter: Saw\n  Release: 0\n  Status: A\n  Setup: A;B;2 B;A;1\n  RGB: 1;2;3\n"
    "  Machine: S1\n    Release: 3\n    Status: B\n    Batch: 1\n  Machine: S2\n    Status: A\n"
    "Workcenter: Mill\n  Release: 0\n  Status: A\n"
)
DATES = {"due": [5, 9], "weights": [2, 1], "release": [0, 1]}


@pytest.mark.parametrize("name", ["shop.mch", "SHOP.MCH", "Machines.mch"])
def test_the_machine_file_gives_alternatives_setups_and_availability(stored, name):
    stored(MACHINES.replace("\n", "\r\n"), name)
    between = {("A", "B"): 2, ("B", "A"): 1}
    assert sl.load(stored(LEKIN, "shop.job")) == sl.Instance.job_shop(
        [[{"S1": 4, "S2": 4}, ("Mill", 3)], [{"S1": 2, "S2": 2}]],
        families=[["A", "B"], "B"],
        setups={"S1": between | {(None, "A"): 1}, "S2": between | {(None, "B"): 2}},
        calendars={"S1": sl.Calendar(closed=[(0, 3)])},
        **DATES,
    )


def test_jobs_without_their_machine_file_get_a_warning(stored):
    stored(MACHINES, "other.mch")
    stored(LEKIN, "other.job")
    with pytest.warns(sl.InputWarning, match="no shop.mch beside it"):
        instance = sl.load(stored(LEKIN, "shop.job"))
    assert instance == sl.Instance.job_shop([[(0, 4), (1, 3)], [(0, 2)]], **DATES)
    assert (instance.job_names, instance.machine_names) == (("A", "B"), ("Saw", "Mill"))


@pytest.mark.parametrize(
    ("jobs", "machines", "cause"),
    [
        (LEKIN + "  Deadline: 4\n", MACHINES, "line 12: 'Deadline: 4' is not supported"),
        (LEKIN.replace(";4;", ";x;"), MACHINES, "line 6: 'x' is not a number"),
        (LEKIN.replace("Weight", "Due"), MACHINES, "line 4: A has Due twice"),
        (LEKIN, MACHINES.replace("Batch: 1", "Batch: 2"), "shop.mch: line 10: 'Batch: 2' is not"),
        (LEKIN, MACHINES.replace("Mill", "Drill"), "shop.mch: has no work centre 'Mill'"),
        (MACHINES, "", "holds LEKIN's machines; give the .job file"),
        ("Schedule: SPT\n  Machine: Saw\n    Oper: A\n", "", "holds LEKIN's schedules"),
    ],
    ids=lambda value: value[-20:],
)
def test_what_could_change_the_problem_is_refused(stored, jobs, machines, cause):
    stored(machines, "shop.mch")
    with pytest.raises(sl.InputError, match=cause):
        sl.load(stored(jobs, "shop.job"))
