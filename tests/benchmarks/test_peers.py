"""The peers on shops with rules."""

import pytest

import shoplab as sl
from benchmarks.peers.plain_cpsat import plain_cpsat
from tests.support.real_shops import real_shop


@pytest.mark.parametrize("seed", range(30))
def test_pyjobshop_solves_the_same_problem_under_rules(seed):
    pytest.importorskip("pyjobshop")
    from benchmarks.peers.py_job_shop import py_job_shop

    shop = real_shop(seed)
    if shop.shop == "flow_shop" and not shop.instance.plant.option_duration.all():
        shop = real_shop(seed, "job_shop")
    result = py_job_shop(shop.instance, time_limit=300, seed=0, workers=1)
    assert result.lower_bound <= shop.optimum[0] <= sl.check(result.schedule).value
    assert sl.check(result.schedule)
    assert shop.calendars or result.status == "optimal"


def test_plain_cpsat_refuses_rules_by_name():
    with pytest.raises(sl.UnsupportedError, match="alternative machines"):
        plain_cpsat(sl.Instance.job_shop([[{0: 2, 1: 1}]]), time_limit=1, seed=0, workers=1)
