"""Users' heuristics, well and badly behaved, and the instances that they are tried on."""

import os
import random
import signal
import time
from pathlib import Path

import shoplab as sl


def flow_shops(count=2, jobs=8):
    return [
        sl.instances.generate("flow-shop", jobs, 3, seed=seed, objective="tardiness")
        for seed in range(count)
    ]


def in_order(instance):
    return sl.Schedule.from_order(instance, range(instance.n_jobs))


def sampled(instance, tries=1):
    """The best of some random orders, from the global generator."""
    jobs = range(instance.n_jobs)
    drawn = [sl.Schedule.from_order(instance, random.sample(jobs, len(jobs))) for _ in range(tries)]
    return min(drawn, key=lambda schedule: sl.check(schedule).value)


def logged(instance, seed, log, gate=None, gated_seed=None):
    """Notes its seed and process in `log`. One seed waits until the file `gate` exists."""
    with Path(log).open("a") as file:
        print(seed, os.getpid(), file=file)
    while seed == gated_seed and not Path(gate).exists():
        time.sleep(0.02)
    return sampled(instance)


def troubled(instance, seed):
    """Each of the seeds 1 to 6 has its own way of failing."""
    print("this must not reach the pipe to the campaign")
    if seed == 1:
        raise ValueError("no idea")
    if seed == 2:
        os._exit(7)
    if seed == 3:
        os.kill(os.getpid(), signal.SIGKILL)
    if seed == 4:
        return all_at_once(instance)
    if seed == 5:
        return [0, 1]
    if seed == 6:
        raise SystemExit(0)
    return in_order(instance)


def all_at_once(instance):
    return sl.Schedule.from_starts(instance, [[0] * len(route) for route in instance.routes])


def logged_runs(log):
    """The (seed, process) of each run that `logged` has begun."""
    lines = log.read_text().split("\n")[:-1] if log.exists() else []
    return [tuple(map(int, line.split())) for line in lines]


def wait_until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
