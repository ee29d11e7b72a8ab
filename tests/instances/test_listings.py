"""Plans without times: job orders and machine sequences."""

import json
import random

import pytest

import shoplab as sl
from shoplab.instances import read_schedule
from tests.support.commands import shoplab
from tests.support.real_shops import real_shop

LINE = sl.Instance.flow_shop([[3, 2], [1, 4], [2, 2]])
SHOP = sl.Instance.job_shop(
    [[("Saw", 2), ("Mill", 3), ("Saw", 1)], [("Mill", 2), ("Saw", 2)]],
    job_names=["Big gear", "Pin"],
)


@pytest.mark.parametrize(
    "text",
    [
        *("1 2 0", "2 3 1\n", "1,2,0", "1\n2\n0\n", "J2 J3 J1", "job\n1\n2\n0", "order: 1 2 0"),
        *("# by NEH\n1 2 0", "[1, 2, 0]", '{"order": [2, 3, 1]}', "1 2 0\n1 2 0", "1 1 2 2 0 0"),
        *("M1: 2 3 1\nM2: 2 3 1", "Machine 1: 1 2 0\nMachine 0: 1 2 0", "[[1, 2, 0], [1, 2, 0]]"),
    ],
)
def test_the_forms_of_one_order(stored, text):
    assert read_schedule(stored(text), LINE) == sl.Schedule.from_order(LINE, [1, 2, 0])


@pytest.mark.parametrize(
    "text",
    [
        "0 1 0\n1 0\n",
        "1 2 1\n\n2 1",
        "Big gear,Pin,Big gear\nPin,Big gear",
        "Mill: Pin; Big gear\nSaw: Big gear; Pin; Big gear",
        '{"sequences": {"Mill": ["Pin", "Big gear"], "Saw": ["Big gear", "Pin", "Big gear"]}}',
        "0 1 1 0 0",
    ],
)
def test_the_forms_of_sequences(stored, text):
    assert read_schedule(stored(text), SHOP).starts == ((0, 2, 5), (0, 2))


def test_sequences_give_the_schedule_under_any_rules_or_say_that_they_cannot(stored):
    read = 0
    for seed in range(150):
        shop = real_shop(seed)
        if any(0 in step.values() for route in shop.steps for step in route):
            continue
        schedule = shop.schedule(shop.random_plan(random.Random(seed))[0])
        lines = [f"{on}: {' '.join(map(str, jobs))}" for on, jobs in enumerate(schedule.sequences)]
        for text in ("\n".join(lines), json.dumps(schedule.sequences)):
            try:
                found = read_schedule(stored(text), shop.instance)
            except sl.InputError as error:
                found = str(error)
            assert found == schedule or "do not tell which of its machines" in found
            read += found == schedule
    assert read > 150


def test_lines_choose_among_parallel_machines(stored):
    instance = sl.Instance.job_shop([[{0: 2, 1: 3, 2: 4}]] * 3)
    assert read_schedule(stored("2\n0\n1"), instance).machines == ((1,), (2,), (0,))
    assert read_schedule(stored("2 0\n\n1"), instance).machines == ((0,), (2,), (0,))


def test_numbers_that_are_names_too_are_not_guessed(stored):
    instance = sl.Instance.single_machine([1, 2, 3], job_names=["3", "1", "2"])
    with pytest.raises(sl.InputError, match="names or their positions"):
        read_schedule(stored("1 2 3"), instance)
    assert read_schedule(stored('["1", "2", "3"]'), instance).sequences == ((1, 2, 0),)
    assert read_schedule(stored("[1, 2, 3]"), instance).sequences == ((0, 1, 2),)


@pytest.mark.parametrize(
    ("text", "status", "message"),
    [
        ("1 2 0", 0, "valid"),
        ("1 0", 1, "missing"),
        ("1 1 0", 1, "lists job 1 2 times"),
        ("1 7 0", 1, "no job '7'"),
        ("0 1 2\n2 1 0", 1, "invalid"),
        ("12\n0 1 2\n0 1 2", 2, "3 lines of jobs for 2 machines"),
        ("[[0, 1.5], []]", 2, "a list of jobs"),
        ("no solution found", 2, "or else a job order"),
    ],
)
def test_the_check_command(stored, text, status, message):
    line = stored("", "line.json")
    sl.instances.save(LINE, line)
    done = shoplab("check", line, stored(text))
    assert done.returncode == status
    assert message in done.stdout + done.stderr
