"""The statements of sections 5 and 6.

A difference counts where its 95% interval leaves out 0, and "no difference" where the interval lies
within a stated margin.
"""

from collections.abc import Iterator

import pandas as pd

from shoplab.landscape.intervals import Estimate, all_positive, within
from shoplab.reproductions.diversity_ga.design import LABELS, METHOD_A, METHOD_B, SGA, Runs
from shoplab.reproductions.findings import Claim
from shoplab.reproductions.verdicts import all_of, at_most, mean

_SETTINGS = ("algorithm", "Pm", "G", "N", "M", "seed")
_SLIGHT = 0.1  # of the mean diversity
_NO_LEAD = 0.05  # in Div: a tenth of method B's
_NO_CHANGE = 0.02  # of the mean makespan


def claims(runs: Runs) -> Iterator[Claim]:
    for title, measure, spec in (
        (
            "Method B keeps more diversity than A, and A more than the standard GA",
            "diversity",
            ".3f",
        ),
        ("Accuracy falls in the same order as diversity rises", "value", ".0f"),
    ):
        steps = [
            _gain(runs.standard, "algorithm", *pair, measure)
            for pair in ((SGA, METHOD_A), (METHOD_A, METHOD_B))
        ]
        means = runs.standard.groupby("algorithm")[measure].mean()
        evidence = ", ".join(f"{label} {means[label]:{spec}}" for label in LABELS)
        yield Claim(title, all_positive(*steps), evidence)
    yield from _mutation_claims(runs.mutation)
    yield from _size_claims(runs.sizes)


def _mutation_claims(runs: pd.DataFrame) -> Iterator[Claim]:
    for algorithm, limit in ((METHOD_A, 0.1), (METHOD_B, 0.2)):
        leads = {
            rate: _gain(group, "algorithm", SGA, algorithm) for rate, group in runs.groupby("Pm")
        }
        shown = ", ".join(f"{lead.value:+.2f} at {rate:g}" for rate, lead in leads.items())
        yield Claim(
            f"Up to Pm = {limit}, {algorithm} is more diverse than the standard GA",
            all_positive(*(lead for rate, lead in leads.items() if rate <= limit)),
            f"its lead in Div: {shown}",
        )
        # The paper gives the end of each lead only roughly.
        later = {rate: lead for rate, lead in leads.items() if rate > 2 * limit}
        rate = max(later, key=lambda rate: later[rate].value)
        yield Claim(
            f"Beyond Pm = {2 * limit}, {algorithm} has lost its lead",
            all_of(*(at_most(lead, _NO_LEAD) for lead in later.values())),
            f"its largest lead is {later[rate]:+.2f}, at {rate:g}; up to {_NO_LEAD} counts as none",
        )


def _size_claims(runs: pd.DataFrame) -> Iterator[Claim]:
    of_a, of_b = (runs[runs["algorithm"] == algorithm] for algorithm in (METHOD_A, METHOD_B))
    for title, setting, low, high, group in (
        ("In method A, diversity grows with M", "M", 3, 10, of_a),
        ("In method A, diversity grows with G", "G", 201, 301, of_a),
        ("In method B, diversity grows with G", "G", 201, 301, of_b),
        ("In method B, diversity grows with N", "N", 40, 80, of_b),
    ):
        gain = _gain(group, setting, low, high)
        yield Claim(title, all_positive(gain), f"from {low} to {high}, Div changes by {gain:+.3f}")
    for title, setting, low, high, group in (
        ("In method B, M affects diversity only slightly", "M", 3, 10, of_b),
        ("In method A, N does not raise diversity", "N", 40, 80, of_a),
    ):
        gain, slight = _gain(group, setting, low, high), _SLIGHT * group["diversity"].mean()
        yield Claim(
            title,
            within(gain, slight),
            f"from {low} to {high}, Div changes by {gain:+.3f}; slight is within {slight:.3f}",
        )
    gains = [_gain(group, "M", 3, 10, "value") for group in (of_a, of_b)]
    yield Claim(
        f"Makespan has no clear relation to M (read as within {_NO_CHANGE:.0%})",
        all_of(*(within(gain, _NO_CHANGE * runs["value"].mean()) for gain in gains)),
        f"from 3 to 10, it changes by {gains[0]:+.0f} in method A and {gains[1]:+.0f} in B",
    )


def _gain(
    runs: pd.DataFrame, setting: str, before: object, after: object, measure: str = "diversity"
) -> Estimate:
    """The mean change between runs that agree in their seed and in all other settings."""
    others = [key for key in _SETTINGS if key in runs and key != setting]
    table = runs.pivot_table(measure, others, setting)
    return mean(table[after] - table[before])
