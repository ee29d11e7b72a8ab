"""The statements of section 4, judged by 95% intervals."""

from collections.abc import Iterator, Mapping

import pandas as pd

from shoplab.landscape import intervals
from shoplab.landscape.intervals import Estimate, all_positive, within
from shoplab.landscape.uv.convergence import ValleyConvergence
from shoplab.landscape.uv.diagnosis import evidence
from shoplab.landscape.uv.valleys import Valleys
from shoplab.reproductions.findings import Claim
from shoplab.reproductions.verdicts import all_of, at_least, at_most

Runs = Mapping[tuple[str, int], ValleyConvergence]

_MARGIN = 30  # at which both instances were run
_SELDOM = 0.25  # of the trials: a loss by merging that counts as small
_SAME_SPEED = 0.25  # of the generations that the rival takes
_EVEN = 0.1  # from a half: shares that count as an equal footing
_EMINENT = 0.01  # above the optimum; the paper's far-locals are 0.9% and 0.3% above it


def claims(
    figures: pd.Series, valleys: Mapping[str, Valleys], runs: Runs, elitist_runs: Runs
) -> Iterator[Claim]:
    """The verdicts are from `runs`. The other reading of weeding is shown where it matters."""
    yield far_local_claim(figures["ft10"], valleys["ft10"].centres.values[0])
    share = valleys["ft10"].share
    yield Claim(
        "On ft10, the two valleys are on an equal footing",
        all_of(at_least(share, 0.5 - _EVEN), at_most(share, 0.5 + _EVEN)),
        f"{share:.1%} of random schedules are nearer the optimum (paper: 52%)",
    )
    looks_worse, *_ = evidence(runs["abz5", _MARGIN])
    yield Claim(
        "On abz5, the optimum lies in an outland (class 2)",
        at_most(valleys["abz5"].share, 0.5 - _EVEN),
        f"{valleys['abz5'].share:.1%} of random schedules are nearer it (paper: 26%)",
    )
    yield Claim(
        "On abz5, the optimum's valley looks worse (class 1)",
        all_positive(looks_worse),
        f"at d = {_MARGIN}, its mean makespan is higher by {looks_worse:.0f} (paper: 38)",
    )
    (slower, margin), (elitist, its_margin) = map(_speed_difference, (runs, elitist_runs))
    yield Claim(
        f"On abz5, the valleys evolve equally fast (class 3; read as within {_SAME_SPEED:.0%})",
        within(slower, margin),
        f"at d = {_MARGIN}, generations to settle in its valley, less the rival's: {slower:+.1f}; "
        f"the margin is {margin:.1f}. With elitist weeding: {elitist:+.1f}, and {its_margin:.1f}",
    )
    loss, counts = _loss_by_merging(runs, "abz5")
    yield Claim(
        "On abz5, merging the valleys loses the optimum (the UV-phenomenon)",
        all_positive(loss),
        f"{counts} (paper: 30 and 8 of 60)",
    )
    loss, counts = _loss_by_merging(runs, "ft10")
    yield Claim(
        "On ft10, the UV-phenomenon is seldom",
        at_most(loss, _SELDOM),
        f"{counts} (paper: 11 and 9 of 20)",
    )


def far_local_claim(figures: pd.Series, optimum: float) -> Claim:
    """One such schedule confirms it. A search that finds none does not refute it."""
    value, apart, random = figures[
        ["far-local", "its I2 to the optimum", "I2 between random schedules"]
    ]
    is_found = value <= (1 + _EMINENT) * optimum and apart > random / 2
    return Claim(
        f"ft10 has an eminent (read as within {_EMINENT:.0%}) local optimum far from the optimum",
        True if is_found else None,
        f"{value:.0f} lies at an I2 distance of {apart:.0f}; random schedules are {random:.0f} "
        "apart (paper: 938, 170 and 231)",
    )


def _speed_difference(runs: Runs) -> tuple[Estimate, float]:
    """How much later the optimum's valley of abz5 settles, and what would count as no later."""
    run = runs["abz5", _MARGIN]
    _, _, slower, _ = evidence(run)
    return slower, _SAME_SPEED * run.of("far-local", "settled").mean()


def _loss_by_merging(runs: Runs, name: str) -> tuple[Estimate, str]:
    chosen = [run for (instance, _), run in runs.items() if instance == name]
    trials = sum(run.trials for run in chosen)
    alone, merged = (sum(run.hits[start] for run in chosen) for start in ("optimum", "merged"))
    loss = intervals.share_difference(
        intervals.share(alone, trials), intervals.share(merged, trials)
    )
    return loss, f"its own valley finds it in {alone} of {trials} trials, both together in {merged}"
