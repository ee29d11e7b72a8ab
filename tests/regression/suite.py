"""Seeded, iteration-limited runs of every method, held against optima and recorded values."""

import json
from functools import cache
from pathlib import Path
from statistics import mean

import shoplab as sl

FOLDER = Path(__file__).parent
RECORD = FOLDER / "recorded.json"
FORMAT = 1
SEEDS = range(3)
# How far the mean of value / recorded value may rise, over a method's runs on one problem.
# Any change to a search moves its random path, and tardiness swings more with that.
TOLERANCE = {"makespan": 0.01, "tardiness": 0.03, "flow-time": 0.02}
TOLERANCE |= {"late-jobs": 0.1, "max-tardiness": 0.05}  # whose steps are coarse
# Few enough that a search is still gaining, so that a weaker one shows. Others need no limit.
ITERATIONS = {
    "tabu": 5000,
    "memetic": 50_000,
    "beam": 4,
    "iterated-greedy": 30,
    "dynasearch": 10,
    "annealing": 100,
    "cpsat": 500,
    **dict.fromkeys(["tsrn", "ts3s", "bts", "flow-ga"], 30),
    **dict.fromkeys(["sga", "dos1", "dos2", "ism", "ccm"], 30),
    **dict.fromkeys(["acs", "acs-kangaroo"], 3),
    "kangaroo": 3000,
}
# At their papers' sizes, one generation takes seconds.
SETTINGS = {
    "ism": {"groups": 3, "group_size": 6, "children": 4},
    "ccm": {"population": 18, "children": 4},
}
_SEARCHES = {"job_shop": "memetic", "flow_shop": "iterated-greedy", "single_machine": "dynasearch"}


@cache
def instances():
    """For each textbook problem, a small instance with a proven optimum and a larger one; and
    shops with every rule and every other objective.
    """
    return {file.stem: sl.load(file) for file in sorted(FOLDER.glob("instances/*.json"))}


def cases():
    return sorted(
        {
            (row.name, str(instance.shop), str(instance.objective))
            for row in sl.methods.TABLE
            for label, instance in instances().items()
            if _is_run(row.name, label)
        }
    )


def _is_run(name, label):
    instance = instances()[label]
    if sl.methods.find(name).refusal(instance):
        return False
    if name in ("auto", "exact", "cpsat") and not instance.is_plain:
        return label.endswith("small")  # on the others, `auto` is the search that has its own row
    # On the larger instances, `exact` would only repeat the runs of `auto` and `cpsat`.
    return name != "exact" or label.endswith("small")


def measure(name, shop, objective, method=None):
    """The results by instance, one per seed. `method` stands in for the method of that name."""
    limit = ITERATIONS.get(_SEARCHES[shop] if name in ("auto", "exact") else name)
    method = method or sl.methods.find(name).parameters(**SETTINGS.get(name, {}))
    return {
        label: [sl.solve(instance, method, None, seed, 1, max_iterations=limit) for seed in SEEDS]
        for label, instance in instances().items()
        if (instance.shop, instance.objective) == (shop, objective) and _is_run(name, label)
    }


@cache
def recorded():
    document = json.loads(RECORD.read_text())
    assert document["format"] == FORMAT
    return document


def assert_no_regression(name, objective, results):
    assert name in recorded()["values"], "a new method: run `python -m tests.regression.record`"
    ratios = []
    for label, runs in results.items():
        for result, before in zip(runs, recorded()["values"][name][label], strict=True):
            if (optimum := recorded()["optima"].get(label)) is not None:
                assert result.lower_bound <= optimum <= result.value, f"{label}: beside the optimum"
            ratios.append(result.value / before)
    rise = mean(ratios) - 1
    assert rise <= TOLERANCE[objective], f"{name} is {rise:.1%} worse than recorded"
