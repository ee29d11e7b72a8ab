import pytest

import shoplab as sl
from tests.support.commands import shoplab
from tests.support.folders import FIXTURES

SAMPLED = "tests.api.experiments.entrants:sampled"


def bench(method, *words, instances="ta00[1-3]"):
    return shoplab("bench", instances, "--method", method, "--seeds", 3, "--workers", 1, *words)


@pytest.fixture(scope="module")
def baseline(tmp_path_factory):
    folder = tmp_path_factory.mktemp("baseline")
    assert bench(SAMPLED, "--param", "tries=8", "--out", folder).returncode == 0
    return folder


@pytest.mark.parametrize(
    ("method", "status", "verdict"),
    [
        (f"{SAMPLED}:tries=8", 0, "not worse"),
        (f"{SAMPLED}:tries=30", 0, "not worse"),
        (f"{SAMPLED}:tries=1", 1, "WORSE"),
        ("tests.api.experiments.entrants:troubled", 1, "WORSE"),
    ],
)
def test_only_a_worse_method_is_a_regression(baseline, method, status, verdict):
    done = bench(method, "--baseline", baseline)
    assert done.returncode == status
    assert done.stdout.rstrip().endswith(verdict)


def test_a_baseline_that_says_nothing_does_not_pass(baseline, tmp_path):
    for done, words in [
        (bench("spt", "--baseline", baseline, instances="ta009"), "nothing can be compared"),
        (bench("spt", "--baseline", tmp_path), "missing or damaged"),
        (bench("spt", "--baseline", baseline, "--out", baseline), "both --out and --baseline"),
    ]:
        assert done.returncode == 2
        assert words in done.stderr


def test_a_folder_of_an_earlier_release_is_a_baseline(tmp_path):
    oven = tmp_path / "oven.json"  # release 0.1.0 stored edd's value of 6 for this instance
    sl.instances.save(sl.Instance.single_machine([3, 2], due=[2, 4], weights=[1, 5]), oven)
    done = bench("edd", "--baseline", FIXTURES / "campaign-1", instances=oven)
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines()[-1].split()[:4] == ["edd", "edd", "+0.00%", "0/1/0"]


def test_an_invalid_schedule_exits_with_1():
    done = bench("spt", "--method", "tests.api.experiments.entrants:all_at_once", instances="ta001")
    assert done.returncode == 1
    assert "the schedule is invalid" in done.stdout
