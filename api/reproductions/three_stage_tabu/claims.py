"""The statements of section 6. The sample is one mean per instance.

Between the tabu searches, time is judged by the count of evaluations, which load does not change.
"""

from collections.abc import Iterator, Mapping

import pandas as pd

from shoplab.landscape.intervals import all_positive, within
from shoplab.reproductions.findings import Claim
from shoplab.reproductions.three_stage_tabu.data import CASES, gain, stage_means
from shoplab.reproductions.three_stage_tabu.published import RCGA, STATISTICS
from shoplab.reproductions.verdicts import all_of, at_least, at_most, mean, ratio

Cases = Mapping[int, pd.DataFrame]  # the runs of each case

PAPER_RUNS = 100
_FEWEST_RUNS = 10  # fewer may all be equal by chance, which makes any difference significant
_HARD = (3, 4)
_SMALL_GAIN = 0.02  # the paper's largest total outside Case 4 is 0.016
_FAR_WORSE = 1.25  # half way to the paper's least ratio, 1.5


def comparison_claims(variant: str, runs: Cases) -> Iterator[Claim]:
    values, efforts = (
        [runs[case].pivot_table(measure, "instance", "method") for case in _HARD]
        for measure in ("value", "evaluations")
    )
    for rival in ("BTS", RCGA):
        leads = [mean(gain(table[rival], table["TS3S"])) for table in values]
        yield Claim(
            f"In Cases 3 and 4 TS3S has lower values than {rival}: {variant}",
            all_positive(*leads),
            f"By {leads[0]:.1%} and {leads[1]:.1%}.",
        )
    excess = [
        ratio(table[["EDD", "ERT"]].min(axis=1), table[["BTS", "TS3S"]].max(axis=1))
        for table in values
    ]
    yield Claim(
        f"In Cases 3 and 4 EDD and ERT are far worse (read as {_FAR_WORSE} times): {variant}",
        all_of(*(at_least(times, _FAR_WORSE) for times in excess)),
        f"The better rule has {excess[0]:.1f} and {excess[1]:.1f} times the value of the worse "
        "tabu search; in the paper, 1.5 and 7.0 times.",
    )
    shares = [ratio(table["TS3S"], table["BTS"]) for table in efforts]
    yield Claim(
        f"In Cases 3 and 4 TS3S is faster than BTS: {variant}",
        all_of(*(at_most(share, 1) for share in shares)),
        f"It takes {shares[0]:.0%} and {shares[1]:.0%} of the evaluations; in the paper, 32% and "
        "26% of the time.",
    )


def significance_claim(variant: str, statistics: pd.DataFrame, limit: float, runs: int) -> Claim:
    """With fewer runs than the paper's, only a clear loss refutes it: one by twice the limit,
    since there are 40 comparisons.
    """
    wins = (statistics > limit).sum(axis=1)
    holds = None
    if runs >= _FEWEST_RUNS and (statistics < -2 * limit).any(axis=None):
        holds = False
    elif (wins < statistics.shape[1]).any():
        holds = False if runs >= PAPER_RUNS else None
    elif statistics.shape[1] >= STATISTICS.shape[1]:
        holds = True
    return Claim(
        f"On every instance of Case 4 TS3S is significantly better and faster: {variant}",
        holds,
        f"Of {statistics.shape[1]} instances: "
        + ", ".join(f"{name} on {count}" for name, count in wins.items())
        + ".",
    )


def stage_claims(variant: str, runs: Cases) -> Iterator[Claim]:
    # One row per instance and one column per rho. NaN: there was no tardiness to lose.
    stages = {case: stage_means(runs[case]) for case in CASES}
    totals = {case: gain(means[0], means[2]).unstack("method") for case, means in stages.items()}
    by_case = {case: mean(total.mean(axis=1)) for case, total in totals.items()}
    yield Claim(
        f"Stages II and III matter in Case 4, and hardly (read as 2%) elsewhere: {variant}",
        all_of(
            at_least(by_case[4], _SMALL_GAIN),
            *(at_most(by_case[case], _SMALL_GAIN) for case in (1, 2, 3)),
        ),
        "; ".join(
            f"Case {case}: " + ("no tardiness" if pd.isna(total.value) else f"{total:.1%}")
            for case, total in by_case.items()
        ),
    )
    low, middle, high = (totals[4][f"rho={rho}%"] for rho in (65, 80, 95))
    rise, later = mean(middle - low), mean(high - middle)
    yield Claim(
        f"In Case 4 the gain grows with rho up to 80%, and then levels off: {variant}",
        all_of(all_positive(rise), within(later, _SMALL_GAIN)),
        f"It changes by {rise:+.1%} from 65% to 80%, and by {later:+.1%} from there to 95%.",
    )
    efforts = [runs[case].pivot_table("evaluations", "instance", "method") for case in _HARD]
    growth = [ratio(table["rho=95%"], table["rho=65%"]) for table in efforts]
    yield Claim(
        f"A larger rho takes longer: {variant}",
        all_of(*(at_least(times, 1) for times in growth)),
        f"From 65% to 95% the evaluations grow {growth[0]:.1f} times in Case 3 and "
        f"{growth[1]:.1f} times in Case 4; in the paper, the time grows 2.7 times in both.",
    )
