"""Section 3: Table 1 and Figure 3, on the functions f9."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from shoplab.landscape import intervals
from shoplab.landscape.uv.f9 import F9
from shoplab.landscape.uv.undx import SIDE, undx_axes
from shoplab.reproductions.findings import Claim, Finding, Plot, Table, beside
from shoplab.reproductions.lab import Lab

FUNCTIONS = {
    "f9c": F9(),
    "f9s": F9(r2=0),
    "f9e": F9(r1=0, r2=0),
    "f9s+": F9(r2=0, d_opt=8),
    "f9s*": F9(r2=0, c_loc=6),
}
PUBLISHED = pd.DataFrame(
    [[46, 11, 4, 2, 5], [60, 34, 8, 13, 16], [60, 60, 27, 28, 54]],
    index=pd.Index([20, 100, 500], name="population"),
    columns=list(FUNCTIONS),
)
_PAPER_TRIALS = 60
_BIAS = {"centre": 20, "side": 12, "edge": 8}  # percent
_MATINGS = 50_000


def study(lab: Lab) -> Iterator[Finding]:
    count = lab.seed_count(quick=6, full=_PAPER_TRIALS)
    lab.announce(f"f9: {PUBLISHED.size * count:,} trials")
    trials = {
        (size, name): function.trials(size, count, workers=lab.workers)
        for size, (name, function) in product(PUBLISHED.index, FUNCTIONS.items())
    }
    hits = pd.Series({key: runs["success"].sum() for key, runs in trials.items()}).unstack()
    hits = hits.rename_axis("population")[list(FUNCTIONS)]
    yield Table(
        "Table 1: successes of UNDX with DDA",
        beside(hits.astype(str) + f"/{count}", PUBLISHED.astype(str) + f"/{_PAPER_TRIALS}"),
        "A success is a value below 1e-7 within 1000 generations.",
    )
    size = PUBLISHED.index[-1]
    yield _figure_3(size, trials[size, "f9e"]["success"])
    yield from claims(hits.sum(), count * len(hits))
    yield from offspring_bias()


def offspring_bias() -> Iterator[Finding]:
    """Where the children of a uniform population fall. Those outside the domain are lost."""
    rng = np.random.default_rng(0)
    parents = rng.uniform(0, SIDE, (_MATINGS, 3, 2)) @ [1, 1j]
    axes = np.array([undx_axes(*three) for three in parents.tolist()])
    children = parents[:, :2].mean(axis=1) + (axes * rng.normal(size=axes.shape)).sum(axis=1)
    squares = np.floor([children.real, children.imag])
    squares = squares[:, ((squares >= 0) & (squares < SIDE)).all(axis=0)]
    off_centre = np.bincount((squares != 1).sum(axis=0))
    # One centre, four sides and four corners, which the paper calls edges.
    shares = [
        intervals.Estimate(*(end / valleys for end in intervals.share(count, off_centre.sum())))
        for count, valleys in zip(off_centre, (1, 4, 4), strict=True)
    ]
    table = {"valley": list(_BIAS), "here": [100 * share.value for share in shares]}
    yield Table(
        "Section 3: percent of UNDX's children in one valley",
        pd.DataFrame(table | {"paper": list(_BIAS.values())}),
        f"{_MATINGS:,} matings in a uniform population, which has 11.1% in each valley.",
        decimals=1,
    )
    yield Claim(
        "UNDX puts more children in the centre than at a side, and more there than at an edge",
        intervals.all_positive(*map(intervals.share_difference, shares, shares[1:])),
        ", ".join(f"{share.value:.1%}" for share in shares) + " (paper: 20%, 12%, 8%)",
    )


def claims(hits: pd.Series, trials: int) -> Iterator[Claim]:
    """`hits` are each function's successes, over all population sizes."""
    for title, names in (
        ("On f9, a valley nearer the edge is harder to find (class 2)", ("f9c", "f9s", "f9e")),
        ("On f9, a valley that looks worse is harder to find (class 1)", ("f9s", "f9s+")),
        ("On f9, rivals that are quicker to descend make it harder (class 3)", ("f9s", "f9s*")),
    ):
        shares = [intervals.share(int(hits[name]), trials) for name in names]
        steps = map(intervals.share_difference, shares, shares[1:])
        evidence = ", ".join(
            f"{name} {share.value:.0%} (paper: {PUBLISHED[name].mean() / _PAPER_TRIALS:.0%})"
            for name, share in zip(names, shares, strict=True)
        )
        yield Claim(title, intervals.all_positive(*steps), f"successes: {evidence}")


def _figure_3(size: int, success: pd.Series) -> Plot:
    cases = success.drop_duplicates().sort_values(ascending=False)
    figure = Figure(figsize=(5.5 * len(cases), 4), layout="constrained")
    for place, (trial, succeeded) in enumerate(cases.items(), start=1):
        ax = figure.add_subplot(1, len(cases), place)
        FUNCTIONS["f9e"].census(size, trial).plot(ax)
        ax.set(title="a success" if succeeded else "a failure", xscale="symlog", xlim=(0, None))
    note = f"The first trial of each outcome that occurred, with {size} members."
    return Plot("Figure 3: members near the optimum of f9e", figure, note)
