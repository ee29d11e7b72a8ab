import json

import pytest

import shoplab as sl
from tests.instances.layout_samples import FLEXIBLE_SHOP, FLOW_SHOP, JOB_SHOP, ONE_MACHINE

pytestmark = pytest.mark.filterwarnings("error::shoplab.InputWarning")

TIMES, ORDERS = [[3, 2], [4, 1], [5, 6]], [[0, 1], [1, 0], [0, 1]]
MATRICES = {"name": "tiny", "duration_matrix": TIMES, "machines_matrix": ORDERS, "metadata": {}}
PAIRS = [list(map(list, route)) for route in JOB_SHOP.routes]
NESTED = [
    {"operations": [{"machine": m, "processingTime": p} for m, p in route]} for route in PAIRS
]
CHOICES = [[list(map(list, step)) for step in route] for route in FLEXIBLE_SHOP.options]
FLAT = [
    {"job": job, "operation": step, "machine": machine, "duration": duration}
    for job, route in enumerate(CHOICES)
    for step, options in enumerate(route)
    for machine, duration in options
]
LINKED = [
    {
        "operation": 2 * item["job"] + item["operation"],
        "option": 0,
        "machine": item["machine"],
        "duration": item["duration"],
    }
    for item in FLAT
]


def linked(*links):
    return {"operations": LINKED, "precedences": [{"before": a, "after": b} for a, b in links]}


@pytest.fixture
def parse(read):
    return lambda document, **options: read(json.dumps(document), **options)


@pytest.mark.parametrize(
    ("document", "options", "expected"),
    [
        (MATRICES, {}, JOB_SHOP),
        ({"a": MATRICES | {"duration_matrix": ORDERS}, "b": MATRICES}, {"select": "b"}, JOB_SHOP),
        ([MATRICES, MATRICES], {"select": 2}, JOB_SHOP),
        ({"n_jobs": 3, "times": TIMES, "machines": [[1, 2], [2, 1], [1, 2]]}, {}, JOB_SHOP),
        ({"processing_times": TIMES}, {"permutation": True}, FLOW_SHOP),
        (
            MATRICES
            | {
                "release_dates_matrix": [[2, 0], [0, 0], [1, 1]],
                "due_dates_matrix": [[None, 7], [None, None], [None, 9]],
                "deadlines_matrix": [[None, None]] * 3,
            },
            {},
            sl.Instance.job_shop(PAIRS, release=[2, 0, 1], due=[7, None, 9]),
        ),
        (PAIRS, {}, JOB_SHOP),
        ({"jobs_data": PAIRS, "num_machines": 2, "bks": 14}, {}, JOB_SHOP),
        ({"jobs": NESTED, "machines": ["lathe", "mill"]}, {}, JOB_SHOP),
        ({"jobs": dict(zip("abc", PAIRS, strict=True))}, {}, JOB_SHOP),
        (NESTED, {}, JOB_SHOP),
        (
            [{"id": job, "machines": ORDERS[job], "durations": TIMES[job]} for job in range(3)],
            {},
            JOB_SHOP,
        ),
        ({"auftraege": NESTED}, {"columns": {"jobs": "auftraege"}}, JOB_SHOP),
        ({"jobs": CHOICES}, {}, FLEXIBLE_SHOP),
        (
            {"jobs": [[{"machines": dict(step)} for step in job] for job in CHOICES]},
            {},
            FLEXIBLE_SHOP,
        ),
        (FLAT, {}, FLEXIBLE_SHOP),
        ({"jobs": 2, "data": FLAT[3:] + FLAT[2:3] + FLAT[:2]}, {}, FLEXIBLE_SHOP),
        (linked((0, 1), (2, 3)), {}, FLEXIBLE_SHOP),
        (
            linked((0, 1), (1, 3), (2, 3)),
            {},
            sl.Instance.job_shop(
                [[{0: 4, 1: 6}, (1, 3)], [(0, 5)], [{0: 2, 1: 2}]], precedences=[(0, 2), (1, 2)]
            ),
        ),
        (
            {"durations": [3, 2, 5, 1], "weights": [1, 5, 2, 2], "due_dates": [2, 4, 0, 9]},
            {},
            ONE_MACHINE,
        ),
        (
            {"jobs": [{"p": 3, "deadline": 2, "quantity": 1, "setup_time": 0}]},
            {"columns": {"due": "deadline"}},
            sl.Instance.single_machine([3], due=[2]),
        ),
    ],
)
def test_a_shape_is_read(parse, document, options, expected):
    assert parse(document, **options) == expected


def test_an_unknown_key_gets_a_warning_until_it_is_ignored(parse):
    document = {"jobs": [job | {"energy": 4} for job in NESTED]}
    with pytest.warns(sl.InputWarning, match="Left out the keys 'energy'"):
        assert parse(document) == JOB_SHOP
    assert parse(document, ignore=["energy"]) == JOB_SHOP


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (MATRICES | {"deadlines_matrix": TIMES}, "'deadlines_matrix' is not supported"),
        (MATRICES | {"release_dates_matrix": ORDERS}, "job 0: a release for each operation"),
        (MATRICES | {"due_dates_matrix": TIMES}, "job 0: a due for each operation"),
        (MATRICES | {"machines_matrix": ORDERS[1:]}, "durations for 3 jobs, but machines for 2"),
        ({"a": MATRICES, "b": MATRICES}, "holds 2 instances; choose one with --select: a, b"),
        ({"processing_times": TIMES}, "give --permutation"),
        ({"jobs": NESTED, "setup_times": TIMES}, "--ignore setup_times"),
        ({"jobs": NESTED, "precedences": [[0, 1]]}, "'precedences' is not supported"),
        ({"jobs": NESTED, "machines": [{"id": 0, "capacity": 2}]}, "'capacity' is not supported"),
        ({"jobs": NESTED, "objective": "energy"}, "the objective is 'energy'"),
        ({"jobs": NESTED, "n_jobs": 4}, "states 4 jobs, but has 3"),
        ({"jobs": [{"p": 3}], "machines": 2}, "does not say on which it runs"),
        ({"jobs": [[{"machine": 0, "time": 1, "duration": 2}]]}, "could both be the duration"),
        ([[pair[::-1] for pair in route] for route in PAIRS], "do not look like machines"),
        (linked((0, 1), (1, 0)), "form a cycle"),
        ([item | {"start": 0} for item in FLAT], "is a schedule"),
        ({"cities": [1, 2]}, "its layout is not recognised"),
        ([{"city": 1}], "its layout is not recognised"),
    ],
)
def test_what_could_change_the_problem_is_refused(parse, document, cause):
    with pytest.raises(sl.InputError, match=cause):
        parse(document)
