"""A verdict needs evidence: less data never makes a claim easier to hold."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from shoplab.reproductions.ants_kangaroo.claims import claims
from shoplab.reproductions.ants_kangaroo.published import VALUES
from shoplab.reproductions.diversity_ga.claims import claims as diversity_claims
from shoplab.reproductions.diversity_ga.design import LABELS, METHOD_B, Runs
from shoplab.reproductions.flow_shop_tabu.data import SIZES
from shoplab.reproductions.flow_shop_tabu.search_points import advice
from shoplab.reproductions.three_stage_tabu.claims import (
    comparison_claims,
    significance_claim,
    stage_claims,
)
from shoplab.reproductions.three_stage_tabu.published import RCGA, STATISTICS
from shoplab.reproductions.uv_structure.valley_claims import far_local_claim
from shoplab.reproductions.verdicts import all_of, at_least, at_most, mean, ratio


def verdict_on(words, found):
    [claim] = [claim for claim in found if words in claim.title]
    return claim.holds


def test_one_sample_is_shown_without_an_interval():
    assert f"{mean([2]):.1f}" == "2.0 (too few samples for an interval)"
    assert f"{ratio([6], [2]):.1f}" == "3.0 (too few samples for an interval)"
    assert f"{mean([2, 4]):.1f}" == "3.0 (95% interval -9.7 to 15.7)"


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


def diversity_runs(seeds, gain_of_b):
    """Div is 0.4 and some noise, and in method B as much more as `gain_of_b` gives for a run."""
    rng = np.random.default_rng(0)

    def frame(**settings):
        keys = product(LABELS, range(seeds), *settings.values())
        runs = pd.DataFrame(keys, columns=["algorithm", "seed", *settings])
        gain = (runs["algorithm"] == METHOD_B) * runs.apply(gain_of_b, axis=1)
        return runs.assign(value=1000, diversity=rng.normal(0.4 + gain, 0.05))

    return Runs(frame(), frame(Pm=(0.05, 0.2, 1)), frame(G=(201, 301), N=(40, 80), M=(3, 10)))


@pytest.mark.parametrize(
    ("gain", "seeds", "verdict"), [(0, 40, True), (0.2, 40, False), (0, 1, None)]
)
@pytest.mark.parametrize(
    ("words", "setting", "level"),
    [("M affects diversity only slightly", "M", 10), ("method B has lost its lead", "Pm", 1)],
)
def test_no_difference_needs_a_narrow_interval(words, setting, level, gain, seeds, verdict):
    runs = diversity_runs(seeds, lambda run: gain * (run.get(setting) == level))
    assert verdict_on(words, diversity_claims(runs)) is verdict


@pytest.mark.parametrize(("of_rules", "verdict"), [(200, True), (105, False)])
def test_far_worse_is_more_than_worse(of_rules, verdict):
    values = {"EDD": of_rules, "ERT": 500, "BTS": 100, "TS3S": 95, RCGA: 110}
    runs = pd.DataFrame(
        {"instance": instance, "method": method, "value": value + instance, "evaluations": 1}
        for instance, (method, value) in product(range(10), values.items())
    )
    assert verdict_on("far worse", comparison_claims("", {3: runs, 4: runs})) is verdict


@pytest.mark.parametrize(
    ("stages", "verdict"), [((900, 899, 898), True), ((900, 850, 800), False), ((0,), None)]
)
def test_a_case_without_tardiness_says_nothing_of_the_later_stages(stages, verdict):
    def runs(values):
        details = {"stages": [{"value": value} for value in values]}
        return pd.DataFrame(
            {"instance": instance, "method": f"rho={rho}%", "evaluations": 1, "details": details}
            for instance, rho in product(range(10), (65, 80, 95))
        )

    cases = dict.fromkeys((1, 2, 3), runs(stages)) | {4: runs((900, 800, 700))}
    assert verdict_on("Stages II and III matter", stage_claims("", cases)) is verdict


@pytest.mark.parametrize(
    ("value", "apart", "verdict"), [(938, 170, True), (990, 170, None), (938, 60, None)]
)
def test_a_far_local_must_be_good_and_far_and_finding_none_refutes_nothing(value, apart, verdict):
    figures = pd.Series(
        {"far-local": value, "its I2 to the optimum": apart, "I2 between random schedules": 231}
    )
    assert far_local_claim(figures, 930).holds is verdict
