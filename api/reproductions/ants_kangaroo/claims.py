"""What the ant colony paper concludes from its tables. The sample is one mean per seed."""

from collections.abc import Iterator

import pandas as pd

from shoplab.landscape.intervals import Estimate, all_positive, share
from shoplab.reproductions.ants_kangaroo.published import RECOMMENDED, VALUES, deviations
from shoplab.reproductions.findings import Claim
from shoplab.reproductions.verdicts import all_of, at_least, at_most, mean

_ALMOST_ALL = 0.9


def claims(runs: pd.DataFrame) -> Iterator[Claim]:
    """`runs` has the instance, method, seed and value of each run."""
    paper = VALUES.loc[runs["instance"].unique()]
    there = deviations(paper).mean()
    runs = runs.assign(above=100 * (runs["value"] / runs["instance"].map(paper["optimum"]) - 1))
    by_seed = runs.pivot_table("above", "seed", "method")

    def here(method: str) -> Estimate:
        return mean(by_seed[method])

    edd = runs[runs["method"] == "EDD"].groupby("instance")["value"].first()
    equal = int((edd[paper.index] == paper["EDD"]).sum())
    yield Claim(
        "EDD gives the values of Table 3",
        equal == len(paper),
        f"Equal on {equal} of {len(paper)} instances, given the last digits that the table drops.",
    )
    yield Claim(
        f"At M=5000 the hybrid is on average within {there[RECOMMENDED]:.2f}% of the optimum",
        at_most(here(RECOMMENDED), there[RECOMMENDED]),
        f"Percent above it: {here(RECOMMENDED):.2f}.",
    )
    lead = mean(by_seed["ACS"] - by_seed[RECOMMENDED])
    yield Claim(
        "The hybrid beats the ant colony alone",
        all_positive(lead),
        f"At M=5000 its lead, in percent of the optimum, is {lead:.1f}.",
    )
    yield Claim(
        f"The ant colony alone is on average within {there['ACS']:.0f}% of the optimum",
        at_most(here("ACS"), there["ACS"]),
        f"Percent above it: {here('ACS'):.1f}; if all pheromone fades, "
        f"{here('ACS, evaporation=all'):.0f}.",
    )
    longest = runs.loc[runs["method"] == "M=10000", "above"]
    optimal = share(int((longest == 0).sum()), len(longest))
    yield Claim(
        f"At M=10000 nearly every run (read as {_ALMOST_ALL:.0%}) is optimal",
        at_least(optimal, _ALMOST_ALL),
        f"{optimal:.0%} are; in the paper's own table, "
        f"{(paper['M=10000'] == paper['optimum']).mean():.0%}.",
    )
    small = runs[~runs["instance"].str.startswith("wt100")]
    enough = deviations(paper.loc[small["instance"].unique()])["M=1000"].mean()
    short = [mean(small.pivot_table("above", "seed", "method")[f"M={m}"]) for m in (1000, 2000)]
    yield Claim(
        f"For 40 and 50 jobs, M=1000 or 2000 is enough (read as the paper's own {enough:.2f}%)",
        all_of(*(at_most(estimate, enough) for estimate in short)),
        f"Percent above the optimum: {short[0]:.2f} and {short[1]:.2f}.",
    )
