import json

import pytest

import shoplab as sl
from tests.support.commands import shoplab

IN_ORDER = "tests.api.experiments.entrants:in_order"


@pytest.fixture
def oven(tmp_path):
    """The jobs cost 6 in the order given, and 3 at best."""
    path = tmp_path / "oven.csv"
    path.write_text("job,duration,due,weight\na,3,2,1\nb,2,4,5\n")
    return path


@pytest.mark.parametrize(
    ("flags", "status"),
    [([], 0), (["--gap", 1], 0), (["--gap", "100%"], 0), (["--gap", 0.99], 1), (["--gap=5%"], 1)],
)
def test_the_gap_decides_the_exit_status(oven, flags, status):
    done = shoplab("verify", IN_ORDER, oven, *flags)
    assert done.returncode == status
    assert done.stdout.splitlines()[1].split()[:5] == ["oven", "6", "3", "optimum", "100.00%"]
    assert ("oven: 6 is 100.00% above the optimum 3" in done.stderr) == bool(status)


def test_json_has_the_table_of_verify_and_nothing_that_the_function_prints(oven):
    method = "tests.api.experiments.entrants:troubled"
    done = shoplab("verify", oven, "--method", method, "--json", "--objective", "makespan")
    (row,) = json.loads(done.stdout)["instances"]
    assert list(row) == list(sl.verify(method, oven))
    assert (done.returncode, row["value"], row["gap"], row["valid"]) == (0, 5, 0, True)

    done = shoplab("verify", method, oven, "--json", "--seed", 4)
    document = json.loads(done.stdout)
    assert (done.returncode, document["passed"], document["instances"][0]["gap"]) == (
        1,
        False,
        None,
    )
    assert "oven: the schedule is invalid" in done.stderr


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["ta01"], "expected one heuristic"),
        (["ta01", "ta02"], "expected a function of an instance"),
        ([IN_ORDER, "ta01", "--gap", "small"], "--gap is 'small'"),
        ([IN_ORDER, "ta01", "--gap", "nan"], "--gap is 'nan'"),
        ([IN_ORDER, "ta01", "--seed", -1], "seed is -1"),
        ([IN_ORDER, "ta01", "--timeout", 5], "timeout is for programs"),
        (["exec:true", "ta01", "--param", "a=1"], "--param does not apply"),
        (["absent.py:plan", "ta01"], "cannot be imported"),
    ],
)
def test_bad_input(words, complaint):
    done = shoplab("verify", *words)
    assert (done.returncode, complaint in done.stderr) == (2, True), done.stderr
