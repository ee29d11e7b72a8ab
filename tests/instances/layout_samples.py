"""A small file in every benchmark layout, with the instance that it holds."""

import shoplab as sl

JOB_SHOP = sl.Instance.job_shop([[(0, 3), (1, 2)], [(1, 4), (0, 1)], [(0, 5), (1, 6)]])
FLOW_SHOP = sl.Instance.flow_shop([[3, 2], [4, 1], [5, 6]])
DUE_FLOW_SHOP = FLOW_SHOP.with_due_dates([7, -8, 9])
ONE_MACHINE = sl.Instance.single_machine([3, 2, 5, 1], weights=[1, 5, 2, 2], due=[2, 4, 0, 9])
FLEXIBLE_SHOP = sl.Instance.job_shop([[{0: 4, 1: 6}, (1, 3)], [(0, 5), {0: 2, 1: 2}]])
SETUP_FLOW_SHOP = sl.Instance.flow_shop(
    [[3, 2], [4, 1], [5, 6]], setups={0: {(0, 1): 7, (2, 0): 1}, 1: {(1, 2): 8}}
)
SETUP_MACHINE = sl.Instance.single_machine(
    [3, 2], weights=[0, 5], due=[4, 6], setups={(None, 0): 1, (None, 1): 2, (0, 1): 3, (1, 0): 4}
)

STANDARD = "3 2\n0 3 1 2\n1 4 0 1\n0 5 1 6\n"
PAIRS = "3 2\n0 3 1 2\n0 4 1 1\n0 5 1 6\n"
TAILLARD = (
    "Nb of jobs, Nb of Machines\n3 2 1 1 9 9\nTimes\n3 2\n4 1\n5 6\nMachines\n1 2\n2 1\n1 2\n"
)
COLLECTION = (
    f"Two of 1 kind\n+++\n instance one\n+++\n a 1x1 shop\n1 1\n0 1\n"
    f"+++\n instance two\n+++\n a 3x2 shop (Table 1)\n{STANDARD}+++ EOF +++\n"
)
JSPLIB = (
    '{"jobs": 1, "machines": 2, "data": [{"job": 0, "operation": 1, "machine": 0, "duration": 3},'
    '\n{"job": 0, "operation": 0, "machine": 1, "duration": 2.5}]}'
)
VALLADA = PAIRS + "Reldue\n-1 7 -1 -1\n-1 -8 -1 -1\n-1 9 -1 -1\n"
FLEXIBLE = "2 2 1.5\n2 2 1 4 2 6 1 2 3\n2 1 1 5 2 1 2 2 2\n"
FLOW_SETUPS = "3\n2\n3 2\n4 1\n5 6\n0 7 0\n0 0 0\n1 0 0\n0 0 0\n0 0 8\n0 0 0\n"
ONE_SETUPS = (
    "Problem Size: 2\nBegin Generator Parameters\nTau: 0.3\nEnd Generator Parameters\n"
    "Begin Problem Specification\nProcess Times:\n3\n2\nWeights:\n0\n5\nDuedates:\n4\n6\n"
    "Setup Times:\n-1 0 1\n-1 1 2\n0 1 3\n1 0 4\nEnd Problem Specification\n"
)
LEKIN = (
    "Shop: Job\nJob: A\n  Due: 5\n  Weight: 2\n  RGB: 1;2;3\n  Oper: Saw;4;A\n  Oper: Mill;3;B\n"
    "Job: B\n  Release: 1\n  Due: 9\n  Oper: Saw;2;B\n"
)

FILES = {
    "standard": (STANDARD, {}, JOB_SHOP),
    "from 1": ("3 2\n1 3 2 2\n2 4 1 1\n1 5 2 6\n", {}, JOB_SHOP),
    "comments": ("# job, machine\n" + STANDARD.replace("2\n", "2 # two\n"), {}, JOB_SHOP),
    "wrapped": ("3 2\n0 3 1 2 1 4\n0 1 0 5 1 6\n", {}, JOB_SHOP),
    "commas": (STANDARD.replace(" ", ","), {}, JOB_SHOP),
    "ragged": (
        "2 3\n0 1,5 -1 -1\n2 0 1 4 2 2.25 -1 -1\n",
        {},
        sl.Instance.job_shop([[(0, 1.5)], [(2, 0), (1, 4), (2, 2.25)]]),
    ),
    "pairs": (PAIRS, {"format": "flow-shop"}, FLOW_SHOP),
    "permutation": (PAIRS, {"permutation": True}, FLOW_SHOP),
    "collection": (COLLECTION, {"select": "two"}, JOB_SHOP),
    "taillard job shop": (TAILLARD * 2, {"select": 2}, JOB_SHOP),
    "taillard flow shop": (
        "number of jobs, number of machines :\n3 2 1 9 9\nprocessing times :\n3 4 5\n2 1 6\n",
        {},
        FLOW_SHOP,
    ),
    "bare matrix": ("3 2\n3 4 5\n2 1 6\n", {"format": "taillard-flow-shop"}, FLOW_SHOP),
    "due dates first": ("3\n2\n7 -8 9\n3 2\n4 1\n5 6\n", {}, DUE_FLOW_SHOP),
    "vallada": (VALLADA, {}, DUE_FLOW_SHOP),
    "vallada with weights": (
        VALLADA.replace("7 -1 -1", "7 -1 4"),
        {},
        FLOW_SHOP.with_due_dates([7, -8, 9], [4, 1, 1]),
    ),
    "two matrices": ("3 2\n3 2\n4 1\n5 6\n1 2\n2 1\n1 2\n", {}, JOB_SHOP),
    "machines first": ("3\n2\n0 1\n1 0\n0 1\n3 2\n4 1\n5 6\n", {}, JOB_SHOP),
    "rows of jobs": ("3 2\n3 2\n4 1\n5 6\n", {"format": "flow-shop-matrix"}, FLOW_SHOP),
    "flexible": (FLEXIBLE, {}, FLEXIBLE_SHOP),
    "flexible from 0": ("2 2\n2 2 0 4 1 6 1 1 3\n2 1 0 5 2 0 2 1 2\n", {}, FLEXIBLE_SHOP),
    "flexible, wrapped": ("2 2\n2\n2 1 4 2 6\n1 2 3\n2\n1 1 5\n2 1 2 2 2\n", {}, FLEXIBLE_SHOP),
    "flow shop setups": (FLOW_SETUPS, {}, SETUP_FLOW_SHOP),
    "ruiz": (
        PAIRS + "SSD\nM0\n0 7 0\n0 0 0\n1 0 0\nM1\n0 0 0\n0 0 8\n0 0 0\n",
        {},
        SETUP_FLOW_SHOP,
    ),
    "one machine setups": (ONE_SETUPS, {}, SETUP_MACHINE),
    "job_shop_lib": (
        '{"duration_matrix": [[4, 3], [5, 2]],\n"machines_matrix": [[[0], [1]], [[0], [0, 1]]]}',
        {},
        sl.Instance.job_shop([[(0, 4), (1, 3)], [(0, 5), {0: 2, 1: 2}]]),
    ),
    "jobs in JSON": (
        '{"machines": ["a", "b"], "jobs": [{"id": "x", "due_date": 4, "operations":\n'
        '[{"machine_id": "b", "duration": 3}, {"options": [{"machine": "a", "time": 2}]}]}]}',
        {},
        sl.Instance.job_shop([[(1, 3), (0, 2)]], due=[4]),
    ),
    "125 instances": ("3 2 5 1 1 5\n2 2 2 4 0 9\n" * 125, {"select": 125}, ONE_MACHINE),
    "three rows": ("3 2 5 1\n1 5 2 2\n2 4 0 9\n", {"format": "weighted-tardiness"}, ONE_MACHINE),
    "jsplib": (JSPLIB, {}, sl.Instance.job_shop([[(1, 2.5), (0, 3)]])),
}
