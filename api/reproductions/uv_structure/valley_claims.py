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


def claims(figures: pd.Series, valleys: Mapping[str, Valleys], runs: Runs) -> Iterator[Claim]:
    apart, random = figures["ft10"][["its I2 to the optimum", "I2 between random schedules"]]
    yield Claim(
        "ft10 has an eminent local optimum far from the optimum",
        bool(apart > random / 2),
        f"{figures['ft10', 'far-local']:.0f} lies at an I2 distance of {apart:.0f}; random "
        f"schedules are {random:.0f} apart (paper: 938, 170 and 231)",
    )
    share = valleys["ft10"].share
    yield Claim(
        "On ft10, the two valleys are on an equal footing",
        all_of(at_least(share, 0.5 - _EVEN), at_most(share, 0.5 + _EVEN)),
        f"{share:.1%} of random schedules are nearer the optimum (paper: 52%)",
    )
    looks_worse, _, slower, _ = evidence(runs["abz5", _MARGIN])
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
    margin = _SAME_SPEED * runs["abz5", _MARGIN].of("far-local", "settled").mean()
    yield Claim(
        f"On abz5, the valleys evolve equally fast (class 3; read as within {_SAME_SPEED:.0%})",
        within(slower, margin),
        f"at d = {_MARGIN}, generations to settle in its valley, less the rival's: {slower:+.1f}; "
        f"the margin is {margin:.1f}",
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


def _loss_by_merging(runs: Runs, name: str) -> tuple[Estimate, str]:
    chosen = [run for (instance, _), run in runs.items() if instance == name]
    trials = sum(run.trials for run in chosen)
    alone, merged = (sum(run.hits[start] for run in chosen) for start in ("optimum", "merged"))
    loss = intervals.share_difference(
        intervals.share(alone, trials), intervals.share(merged, trials)
    )
    return loss, f"its own valley finds it in {alone} of {trials} trials, both together in {merged}"
