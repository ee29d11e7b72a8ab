import math

import numpy as np
import pandas as pd
import pytest

from shoplab.experiments.reporting.statistics import holm, judge, paired_tests, relative_differences


def runs(**values):
    """A run of each method on each instance."""
    rows = [
        (instance, method, 0, value)
        for method, found in values.items()
        for instance, value in enumerate(found)
    ]
    return pd.DataFrame(rows, columns=["instance", "method", "seed", "value"])


def test_holm_by_hand():
    assert holm([0.04, 0.01, 0.03, 0.5]) == pytest.approx([0.09, 0.04, 0.09, 0.5])


def test_ten_wins_of_ten_have_the_chance_of_ten_equal_coins():
    base = np.arange(100, 110)
    table = paired_tests(runs(good=base, bad=base + 9, twin=base)).set_index(["first", "second"])
    assert table.loc["good", "bad"]["p_value"] == pytest.approx(2 / 2**10)
    assert table.loc["good", "bad"]["p_adjusted"] == pytest.approx(3 * 2 / 2**10)
    assert table["better"].tolist() == ["good", "", "twin"]


def test_seeds_do_not_pass_for_instances():
    frame = pd.concat(runs(a=[1, 3] * 5, b=[2, 2] * 5).assign(seed=seed) for seed in range(30))
    assert paired_tests(frame)[["paired_by", "pairs", "better"]].iloc[0].tolist() == [
        "instance",
        10,
        "",
    ]


def test_zeros_tie_and_a_failure_loses():
    first, second = pd.Series([0, 0, math.nan, 5, math.nan]), pd.Series([0, 4, 3, 4, math.nan])
    assert relative_differences(first, second).tolist() == [0, -1, 1, 0.2, 0]


@pytest.mark.parametrize("pairs", [3, 12])
def test_noise_is_seldom_taken_for_a_difference(pairs):
    samples = np.random.default_rng(pairs).normal(0, 0.01, (200, pairs))
    assert sum(judge(pd.Series(row), "greater")["p_value"] < 0.05 for row in samples) <= 18
    assert sum(judge(pd.Series(row + 0.04), "greater")["p_value"] < 0.05 for row in samples) >= 180
