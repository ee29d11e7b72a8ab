"""A verdict needs evidence: less data never makes a claim easier to hold."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from shoplab.reproductions.ants_kangaroo.claims import claims
from shoplab.reproductions.ants_kangaroo.published import VALUES
from shoplab.reproductions.flow_shop_tabu.data import SIZES
from shoplab.reproductions.flow_shop_tabu.search_points import advice
from shoplab.reproductions.three_stage_tabu.claims import significance_claim
from shoplab.reproductions.three_stage_tabu.published import STATISTICS
from shoplab.reproductions.verdicts import all_of, at_least, at_most, mean, ratio


def test_the_mean_has_students_interval():
    values = [3, 5, 4, 9, 6]
    assert mean([*values, np.nan])[1:] == pytest.approx(
        stats.ttest_1samp(values, 0).confidence_interval()
    )
    assert ratio([2, 8, 5], [1, 1, 0]).value == pytest.approx(4)


@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        ([], None),
        ([np.nan], None),
        ([1], None),
        ([1, 9], None),
        ([1, 2, 1], True),
        ([8, 9, 8], False),
    ],
)
def test_a_limit_is_judged_by_the_whole_interval(values, verdict):
    assert at_most(mean(values), 5) is verdict
    assert at_least(mean(values), 5) is (None if verdict is None else not verdict)


def test_one_failure_refutes_and_one_doubt_leaves_open():
    assert (all_of(True, None, False), all_of(True, None), all_of(True, True)) == (
        False,
        None,
        True,
    )


@pytest.mark.parametrize(
    ("best", "seeds", "verdict"), [(30, 9, True), (45, 9, False), (30, 1, None)]
)
def test_the_advised_neighbourhood_size(best, seeds, verdict):
    runs = pd.DataFrame(
        {"instance": "a", "seed": seed, "K": size, "L": points, "value": abs(size - best) + seed}
        for seed in range(seeds)
        for size in SIZES
        for points in (4000, 6000)
    )
    assert advice("COSM", runs).holds is verdict


def test_significance_is_refuted_only_at_the_papers_scale_or_by_a_loss():
    weak, few = STATISTICS / 2, STATISTICS.iloc[:, :3]
    cases = [(STATISTICS, 10), (few, 100), (weak, 10), (weak, 100), (-few, 10)]
    verdicts = [significance_claim("", table, 1.96, runs).holds for table, runs in cases]
    assert verdicts == [True, None, None, False, False]


def test_small_instances_are_held_to_the_papers_own_figure_for_them():
    values = VALUES.assign(**{"M=1000": VALUES["optimum"] * 1.012, "ACS, evaporation=all": 1})
    runs = values.reset_index().melt("instance", var_name="method")
    *_, enough = claims(pd.concat([runs.assign(seed=0), runs.assign(seed=1)]))
    assert (enough.holds, "0.85%" in enough.title) == (False, True)
