import _thread
import time

import pytest

import shoplab as sl
from shoplab import landscape
from shoplab.landscape.tasks import Crew
from shoplab.models.running.clock import clock
from tests.api.landscape.enumeration import TINY

SHOP = TINY["job_shop makespan"]
FLAT = sl.Instance.single_machine([1, 2, 3])
ALONE = sl.Instance.job_shop([[(0, 1), (0, 2)], [(1, 1)]])
LINE = sl.Instance.flow_shop([[1, 1], [1, 1]])


def some(instance, size=10):
    return landscape.random_schedules(instance, size)


REFUSALS = {
    "different instances": lambda: landscape.distance_matrix(some(SHOP), some(FLAT)),
    "belong to different": lambda: landscape.diversity([some(SHOP)[0], some(FLAT)[0]]),
    "value of the schedules is 6 throughout": lambda: landscape.fitness_distance(
        some(FLAT), some(FLAT)
    ),
    "is 0 throughout": lambda: landscape.fitness_distance(some(SHOP), some(SHOP)),
    "along the walks is 6 throughout": lambda: landscape.ruggedness(FLAT, 100),
    "nothing to map": lambda: landscape.optima_map(some(SHOP, 1), some(SHOP, 1)),
    "only one schedule": lambda: landscape.optima_network(ALONE),
    "no two jobs share": lambda: landscape.neutrality(some(ALONE)),
    "no landscape": lambda: some(sl.Instance.single_machine([0, 0])),
    "at least two": lambda: landscape.diversity(some(SHOP, 1)),
    "got none": lambda: landscape.diversity([]),
    "expected schedules, got str": lambda: landscape.diversity("ta01"),
    "expected an Instance": lambda: some("ta01"),
    "schedule 0 is invalid": lambda: landscape.diversity(sl.Schedule.from_starts(FLAT, [0, 0, 0])),
    "is invalid": lambda: landscape.diversity(sl.Schedule.from_starts(LINE, [[0, 3], [1, 2]])),
    "expected one of i2": lambda: landscape.diversity(some(SHOP), "hamming"),
    "expected one of adjacent": lambda: landscape.local_optima(SHOP, 2, "n7"),
    "size is 0": lambda: some(SHOP, 0),
    "schedules of this size are held": lambda: some(SHOP, 10**12),
    "seed is -1": lambda: landscape.random_schedules(SHOP, seed=-1),
    "time_limit is": lambda: landscape.random_schedules(SHOP, time_limit=-1),
    "too little time": lambda: landscape.optima_network(SHOP, patience=10**15, time_limit=0.01),
    "does not show its population": lambda: landscape.evolve(SHOP, "tabu"),
    "does not support single machine": lambda: landscape.evolve(FLAT, "ism"),
    "radius 0": lambda: landscape.census([some(SHOP)], some(SHOP), [-1]),
    "nearer to one of the two": lambda: landscape.split_valleys(some(ALONE), some(ALONE), 10),
    "result of split_valleys": lambda: landscape.valley_convergence(SHOP),
    "only an even number": lambda: landscape.F9(c_opt=3),
    "defined from 0": lambda: landscape.F9()(3, 1),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_bad_input_gets_a_clear_message(message):
    with pytest.raises(sl.InputError, match=message):
        REFUSALS[message]()


def wait_for_the_flag(task):
    while not task.stop_flag[0]:
        time.sleep(0.001)


def test_ctrl_c_stops_the_tasks_and_is_raised():
    def work(task):
        _thread.interrupt_main()
        wait_for_the_flag(task)

    with pytest.raises(KeyboardInterrupt):
        Crew(workers=1).gather(work, 5, "a task")


def test_an_error_in_one_task_stops_the_others():
    with pytest.raises(ZeroDivisionError):
        Crew(workers=2).gather(
            lambda task: 1 / 0 if task.number else wait_for_the_flag(task), 2, ""
        )


def test_a_task_that_was_cut_short_is_left_out(monkeypatch):
    now = [0]
    monkeypatch.setattr(clock, "now", lambda: now[0])

    def work(task):
        if task.number == 2:
            now[0] = 100
            wait_for_the_flag(task)
        return task.number

    assert Crew(workers=1, time_limit=10).gather(work, 5, "a task") == [0, 1]
