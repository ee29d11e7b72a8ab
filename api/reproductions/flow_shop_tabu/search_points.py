"""Tables 1 and 2: the value and the rate of convergence, by K and by the budget L."""

from collections.abc import Iterator

import pandas as pd

from shoplab.landscape.intervals import all_positive, share
from shoplab.reproductions.findings import Claim, Finding, Table, beside
from shoplab.reproductions.flow_shop_tabu.data import SIZES, class_instances, run_sizes
from shoplab.reproductions.lab import Lab
from shoplab.reproductions.verdicts import all_of, at_least, mean

_POINTS = (4000, 6000, 25_000)
_ROWS = pd.MultiIndex.from_product([_POINTS, ["Z_diff", "R_conv %"]], names=["L", "measure"])
# None: not legible in the text that these were taken from.
_PAPER = {
    "COSM": [
        [None, None, 167.8, 144.1, 195.4, 251.5, 249.0, 318.2],
        [56, 18, 5, 1.9, 0.3, 0.3, 0, 0],
        [None, None, None, 43.7, 71.8, 56.8, 134.7, 128.2],
        [96, 82, 46, 21, 10, 2.9, 2.0, 0.6],
        [300.9, 153.5, 65.3, 51.0, 0, 10.5, 5.5, 7.1],
        [100] * 8,
    ],
    "RPDF": [
        [4923.0, None, None, 2098.1, 1689.7, 1673.6, 1356.7, 1433.3],
        [None, None, None, 0, 0, 0, 0, 0],
        [4630.1, 3066.9, 2210.7, 1499.6, 1138.5, 947.2, 758.7, 743.1],
        [None, None, None, None, None, 0, 0, 0],
        [4503.5, 3084.2, 1915.4, 1095.8, 674.4, 427.6, 89.6, 0],
        [100] * 8,
    ],
}
# The sizes that the paper recommends, and the budgets for which it does.
_ADVICE = {"COSM": (25, 35, _POINTS[:2]), "RPDF": (45, 49, _POINTS)}


def search_points(lab: Lab) -> Iterator[Finding]:
    seeds = lab.seed_count(quick=8, full=50)
    all_runs = run_sizes(lab, "Tables 1 and 2", class_instances(lab), _POINTS, seeds)
    all_runs["converged"] = [100 * details["converged"] for details in all_runs["details"]]
    for number, (name, published) in enumerate(_PAPER.items(), start=1):
        runs = all_runs[all_runs["group"] == name]
        means, rates = (runs.pivot_table(column, "L", "K") for column in ("value", "converged"))
        best = means.loc[_POINTS[-1]].min()
        rows = [frame.loc[points] for points in _POINTS for frame in (means - best, rates)]
        paper = pd.DataFrame(published, index=_ROWS, columns=SIZES, dtype=float)
        yield Table(
            f"Table {number}: K and L on {name} data",
            beside(pd.DataFrame(rows, index=_ROWS).add_prefix("K="), paper.add_prefix("K=")),
            f"{runs['instance'].nunique()} instances, {seeds} runs each. Z_diff is the "
            f"mean value less the best mean at L = 25000, which is {best:.0f}. R_conv counts "
            "runs that ended by themselves.",
            decimals=1,
        )
        yield advice(name, runs)
    ended = all_runs.loc[all_runs["L"] == _POINTS[-1], "converged"] > 0
    yield Claim(
        "With L = 25000 every run ends by itself",
        # One run refutes this. To confirm it, the interval must lie above 99%.
        bool(ended.all()) and at_least(share(len(ended), len(ended)), 0.99),
        f"{ended.sum():,} of {len(ended):,} do, over both classes and all K.",
    )


def advice(name: str, runs: pd.DataFrame) -> Claim:
    """It holds if one advised K beats all others, and fails if another beats all advised ones."""
    least, most, budgets = _ADVICE[name]
    advised = [size for size in SIZES if least <= size <= most]
    others = [size for size in SIZES if size not in advised]
    verdicts, found = [], []
    for points in budgets:
        values = runs[runs["L"] == points].pivot_table("value", ["instance", "seed"], "K")
        best = values.mean().idxmin()
        rivals = others if best in advised else advised
        is_clear = all_positive(*(mean(values[size] - values[best]) for size in rivals))
        verdicts.append(best in advised if is_clear else None)
        found.append(f"{best} at L = {points}")
    return Claim(
        f"On {name} data and a limited budget, the best K is from {least} to {most}",
        all_of(*verdicts),
        f"It is {', '.join(found)}.",
    )
